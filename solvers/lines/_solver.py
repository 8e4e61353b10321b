"""The lines solver behind the solvers' protocol."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING

from ...surfaces import InputError
from .._machine import require_memory
from .._problem import Problem
from .._protocol import Cost, Progress, Solver
from .._resolution import memory_for
from .._solution import Position
from ._variant import Variant

if TYPE_CHECKING:
    from ._model import LineModel

_TOGETHER = 48  # positions; more would trade memory for fewer calls of numpy


class Lines(Solver):
    """One line load on each slice of the contact lines, without friction."""

    name = "lines"
    is_fast = True
    title = "Lines solver"
    enforces_torque = True

    def solve(
        self, problem: Problem, indices: Sequence[int], folder: Path, progress: Progress
    ) -> Iterator[tuple[int, Position]]:
        from ._positions import positions_of

        progress(f"{self.title}: the compliance of both gears")
        for start in range(0, len(indices), _TOGETHER):
            own = indices[start : start + _TOGETHER]
            model = line_model(replace(problem, angles=tuple(problem.angles[i] for i in own)))
            solved = model.solve([Variant.of(problem)])
            yield from zip(own, positions_of(problem, solved), strict=True)

    def check(self, problem: Problem) -> None:
        if problem.tooth_pairs is not None:
            raise InputError(
                f"⟨tooth pairs⟩ = {problem.tooth_pairs} cannot be used with the lines solver: it "
                'always takes every pair that can touch. Use "auto", or the influence solver.'
            )
        if problem.friction:
            raise InputError(
                f"⟨friction⟩ = {problem.friction:g} does not go with the lines solver, which has "
                "no friction. Remove it, or use the influence solver."
            )
        require_memory(self.cost(problem).memory, "the lines solver", "or a narrower face")

    def cost(self, problem: Problem) -> Cost:
        """The influence solver's memory, since the bodies and the fillets take the most of it."""
        return Cost(memory_for(problem))


def line_model(problem: Problem, is_coarse: bool = False) -> "LineModel":
    """The problem's gears and positions, made ready for any number of `Variant`s. A coarse one has
    slices twice as long, which tells only in a helical pair's small ripple."""
    # Its imports are slow, and a rating needs none of them.
    from ._model import LineModel

    Lines().check(problem)
    return LineModel(problem, is_coarse)
