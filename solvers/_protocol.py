"""The interface between a contact solver and the rest of the program. docs/extending.md adds
one."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import AbstractContextManager, nullcontext
from dataclasses import dataclass
from pathlib import Path
from typing import Protocol, runtime_checkable

from ._problem import Problem
from ._solution import Position

Progress = Callable[[str], None]


class Lasting(str):
    """A line of progress that should stay in sight, and not give way to the next."""


def silent(text: str) -> None:
    """Ignore a line of progress."""


@dataclass(frozen=True)
class Cost:
    """Generous estimates, from which studies pack their tasks and ask a cluster for room."""

    memory: float = 0.0  # bytes at once
    seconds: float = 0.0  # for each position, beyond the little that reading any solution takes


class Solver(Protocol):
    """A contact solver. A subclass needs a `name`, a `title` and `solve`; the rest have
    defaults."""

    name: str  # its key in a result
    title: str  # for people
    # It writes no files and honours a problem's fineness. So it can be asked for position after
    # position until the cycle's peaks are found, and again more coarsely for error bars.
    is_fast: bool = False
    has_friction: bool = False  # of either kind
    has_running_friction: bool = False
    enforces_torque: bool = False  # its forces carry the torque by construction, right or wrong

    def solve(
        self, problem: Problem, indices: Sequence[int], folder: Path, progress: Progress
    ) -> Iterator[tuple[int, Position]]:
        """The problem's positions of the given indices, each with its index, in any order.

        Files to be kept with the result go into `folder`, which need not exist yet. Raises
        SolverError rather than give an answer that cannot be trusted.
        """
        ...

    def resumable(self, folder: Path) -> AbstractContextManager["Solver"]:
        """A context that gives this solver with checkpoints in `folder`, so that an interrupted run
        need not repeat costly positions. They are removed if the block ends without an error."""
        return nullcontext(self)

    def check(self, problem: Problem) -> None:
        """Raise InputError, before any costly work, if this machine cannot solve the problem."""

    def versions(self) -> dict[str, str | None]:
        """Versions of the outside programs that it uses. Raises InputError if one is missing."""
        return {}

    def feels_friction(self, problem: Problem) -> bool:
        """Whether the problem has friction of a kind that this solver models."""
        running = problem.running is not None and self.has_running_friction
        return bool(problem.friction) and (self.has_friction or running)

    def cost(self, problem: Problem) -> Cost:
        """The memory and the time that the problem is expected to take."""
        return Cost()


@runtime_checkable
class DeckSolver(Solver, Protocol):
    """A solver that hands each position to an outside program, which may run on another machine."""

    def deck(self, folder: Path, index: int) -> Path:
        """The path of a position's input deck, which is alone in its own subfolder."""
        ...

    def write_deck(self, problem: Problem, index: int, deck: Path) -> None: ...

    def read_deck(self, problem: Problem, deck: Path) -> Position: ...

    def shell_command(self, deck: Path) -> str:
        """The command that solves the deck, when run in its folder."""
        ...

    def is_solved(self, deck: Path) -> bool: ...

    def check_deck(self, deck: Path) -> None:
        """Raise SolverError if the outside program has tried the deck and failed."""

    def results_file(self, deck: Path) -> Path:
        """The file without which the deck counts as unsolved."""
        ...

    def written_by_program(self, deck: Path) -> list[Path]:
        """The files that `shell_command` will overwrite."""
        ...

    def from_decks(self, decks: Sequence[Path]) -> Solver:
        """A solver that only reads these solved decks, one for each position."""
        ...
