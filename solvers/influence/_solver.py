"""The influence solver behind the solvers' protocol."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING

from .._machine import require_memory
from .._problem import Problem
from .._protocol import Cost, Progress, Solver
from .._solution import Position
from ._resolution import Resolution, expected_memory

if TYPE_CHECKING:
    from ._yielding import Yielding

_CYCLE = 64  # positions that an open problem is taken to need; most need half as many


class Influence(Solver):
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

        progress(f"{self.title}: the compliance of both gears")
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
        found = Resolution.of(problem.density, problem.fineness)
        # A shaft's model is close enough to converged to serve the error bars' coarser mesh too.
        has_web = any(gear.web for gear in problem.pair.members)
        support = found.support * (problem.fineness if has_web else 1)
        return replace(found, support=min(support, 1.6), sliding=problem.running is not None)

    def check(self, problem: Problem) -> None:
        size = self.cost(problem).memory
        require_memory(size, "the influence solver", "fewer positions or a narrower face")

    def cost(self, problem: Problem) -> Cost:
        count = _CYCLE if problem.is_open else len(problem.angles)
        return Cost(expected_memory(problem.pair, problem.density, problem.most_pairs, count))


def forget_bodies() -> None:
    """Empty the cache of the gears' compliances."""
    from ._body import _bodies
    from ._foundation import _foundations, _frames

    _bodies.clear()
    _foundations.clear()
    _frames.clear()


def support_gaps(problem: Problem, samples: int) -> "dict[str, Yielding]":
    """What each web or shaft opens of the mesh under an even load, evenly over the common face."""
    from threadpoolctl import threadpool_limits

    from ._yielding import yielding

    fineness = Influence().resolution(replace(problem, fineness=1.0)).support
    with threadpool_limits(1):
        return yielding(problem.pair, problem.normal_force, samples, fineness)
