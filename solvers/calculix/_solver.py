"""CalculiX behind the solvers' protocol: decks out, processes, positions back."""

from collections.abc import Iterator, Sequence
from contextlib import closing, contextmanager
from dataclasses import dataclass, replace
from pathlib import Path

from .._machine import core_count, usable_memory
from .._problem import Problem
from .._protocol import Cost, DeckSolver, Progress, Solver
from .._solution import Position, SolverError
from ._archive import load_archive, save_archive
from ._deck import deck_text
from ._model import ContactModel, expected_memory
from ._process import Job, check_log, run_jobs
from ._program import ccx_version, find_ccx, solved_by
from ._results import read_position
from ._shelf import Shelf, discard_results
from ._sizing import contact_model, planned, require_room, rough_cost


@dataclass(frozen=True)
class CalculiX(DeckSolver):
    executable: str | None = None
    contact: str = "mortar"
    penalty: float | None = None  # N/mm³; None suits it to the contact
    time_limit: float = 7200.0  # seconds for one position
    jobs: int | None = None  # positions at once; None is one for each core
    shelf: Path | None = None  # where finished positions are kept until the run has ended well

    name = "ccx"
    title = "CalculiX"
    has_friction = True

    def solve(
        self, problem: Problem, indices: Sequence[int], folder: Path, progress: Progress
    ) -> Iterator[tuple[int, Position]]:
        jobs = {}
        for number, index in enumerate(indices, 1):
            progress(f"Meshing position {number} of {len(indices)}")
            job = self._job(problem, index, self.deck(folder, index))
            require_room(job.memory)
            jobs[job] = index
        program, workers = find_ccx(self.executable), self.jobs or core_count()
        shelf = None
        if self.shelf and len(jobs) > 1:
            shelf = Shelf(self.shelf, f"{program} {ccx_version(program)}")
            for job in [each for each in jobs if shelf.take(each.deck)]:
                try:
                    position = self.read_deck(problem, job.deck)
                except SolverError:
                    discard_results(job.deck)
                    continue
                index = jobs.pop(job)
                progress(f"{self.title}: position {index + 1} is kept from an unfinished run")
                yield index, position
        ended = run_jobs(program, list(jobs), workers, usable_memory(), self.time_limit, progress)
        with closing(ended):
            for job in ended:
                if shelf:
                    shelf.put(job.deck)
                yield jobs[job], self.read_deck(problem, job.deck)

    @contextmanager
    def resumable(self, folder: Path) -> Iterator[Solver]:
        yield replace(self, shelf=folder)
        Shelf(folder).clear()

    def check(self, problem: Problem) -> None:
        find_ccx(self.executable)
        _, expected, cells = planned(problem, problem.angles[0])
        require_room(expected_memory(cells, len(expected.patches)))

    def versions(self) -> dict[str, str | None]:
        return {self.name: ccx_version(find_ccx(self.executable))}

    def cost(self, problem: Problem) -> Cost:
        return rough_cost(problem)

    def bias(self, problem: Problem) -> float:
        """Linear bricks are too stiff, by the square of their size: docs/convergence.md."""
        return round(0.75 / problem.density.depth**2, 3)

    def model(self, problem: Problem, index: int) -> ContactModel:
        return contact_model(problem, problem.angles[index], self.contact, self.penalty)

    def deck(self, folder: Path, index: int) -> Path:
        return folder / f"position-{index:03d}" / "job.inp"

    def write_deck(self, problem: Problem, index: int, deck: Path) -> None:
        self._job(problem, index, deck)

    def read_deck(self, problem: Problem, deck: Path) -> Position:
        mesh, notes = load_archive(deck)
        load = problem.gear_torque, notes["penalty"], problem.friction
        model = ContactModel(problem.pair, mesh, *load, self.contact, problem.running)
        return read_position(deck, model)

    def shell_command(self, deck: Path) -> str:
        return f"OMP_NUM_THREADS=1 CCX_NPROC_EQUATION_SOLVER=1 ccx {deck.stem} > {deck.stem}.log"

    def is_solved(self, deck: Path) -> bool:
        try:
            with self.results_file(deck).open("rb") as file:
                file.seek(-16, 2)
                return file.read().rstrip().endswith(b" 9999")  # the record that ends the file
        except OSError:
            return False

    def check_deck(self, deck: Path) -> None:
        log = deck.with_suffix(".log")
        if log.exists() and "*ERROR" in log.read_text(errors="replace"):
            check_log(log)

    def results_file(self, deck: Path) -> Path:
        return deck.with_suffix(".frd")

    def written_by_program(self, deck: Path) -> list[Path]:
        suffixes = ".log", ".frd", ".dat", ".sta", ".cvg", ".12d"
        return [*map(deck.with_suffix, suffixes), deck.with_name("spooles.out")]

    def from_decks(self, decks: Sequence[Path]) -> Solver:
        return _Solved(self.executable, self.contact, decks=tuple(decks))

    def _job(self, problem: Problem, index: int, deck: Path) -> Job:
        """Write a deck and, beside it, all that is needed to read its results."""
        model = self.model(problem, index)
        deck.parent.mkdir(parents=True, exist_ok=True)
        deck.write_text(deck_text(model), "ascii", newline="\n")
        count = len(problem.angles)
        notes = {"case": problem.origin, "penalty": model.penalty, "index": index, "count": count}
        save_archive(deck, model.mesh, notes)
        return Job(deck, expected_memory(model.node_offsets[2], len(model.mesh.teeth)))


@dataclass(frozen=True)
class _Solved(CalculiX):
    """It reads decks that were solved elsewhere, and so needs no CalculiX here."""

    decks: tuple[Path, ...] = ()

    def solve(
        self, problem: Problem, indices: Sequence[int], folder: Path, progress: Progress
    ) -> Iterator[tuple[int, Position]]:
        return ((index, self.read_deck(problem, self.decks[index])) for index in indices)

    def check(self, problem: Problem) -> None:
        pass

    def versions(self) -> dict[str, str | None]:
        return {self.name: solved_by(self.decks[0])}
