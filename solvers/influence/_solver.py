"""The influence solver behind the solvers' protocol."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from pathlib import Path

from .._machine import require_memory
from .._problem import Problem
from .._protocol import Cost, Progress, Solver
from .._resolution import Resolution, memory_for
from .._solution import Position


class Influence(Solver):
    """The default solver: pressure cells on a half-space, plus the bodies' compliance."""

    name = "influence"
    is_fast = True
    title = "Influence solver"
    enforces_torque = True
    has_running_friction = True

    def solve(
        self, problem: Problem, indices: Sequence[int], folder: Path, progress: Progress
    ) -> Iterator[tuple[int, Position]]:
        # Its imports are slow, and a rating needs none of them.
        from ._solve import solve

        progress(f"{self.title}: computing the compliance of both gears")
        angles, count = [problem.angles[index] for index in indices], len(indices)
        alone = problem.neighbor_teeth == 0
        resolution = self.resolution(problem)
        later = problem.next_fineness
        positions = solve(
            problem.pair,
            angles,
            problem.gear_torque,
            problem.tooth_pairs,
            alone,
            resolution,
            problem.with_fields,
            self.resolution(replace(problem, fineness=later)) if later else None,
            problem.running,
        )
        for done, numbered in enumerate(zip(indices, positions, strict=True), 1):
            progress(f"{self.title}: {4 * done // count * 25} % of {count} positions done")
            yield numbered

    def resolution(self, problem: Problem) -> Resolution:
        return Resolution.for_problem(problem)

    def check(self, problem: Problem) -> None:
        size = self.cost(problem).memory
        require_memory(size, "the influence solver", "fewer positions or a narrower face")

    def cost(self, problem: Problem) -> Cost:
        return Cost(memory_for(problem))
