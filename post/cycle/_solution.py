"""One solver's positions, read into result quantities."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Annotated

import numpy as np

from ...solvers import Position, Problem, Solver
from ...surfaces import Array, Half, Quantity, Unit, first_touch
from ..reading._position import PositionState, position_state
from ..reading._pressure import Reading
from ..reading._read import Read
from ._cycle import Cycle, cycle_of


@dataclass(frozen=True)
class Solution:
    """One solver's results by position and over the cycle, beside the positions as it gave them."""

    seconds: Annotated[float, Quantity("Time", Unit.SECONDS, "From meshing to extracted results")]
    positions: Annotated[list[PositionState], Quantity("Positions")]
    cycle: Annotated[Cycle, Quantity("Cycle")]
    solver: Solver
    # These three are in the order of `positions`. Checks and plots read them.
    indices: list[int]  # among the problem's angles
    solved: list[Position]
    readings: list[list[Reading]]  # by position, then tooth pair

    @property
    def governing(self) -> int:
        """Which of the positions has the highest regular pressure."""
        return int(np.argmax([state.max_pressure or 0 for state in self.positions]))

    @property
    def critical(self) -> list[int]:
        """The indices of the highest pressure, and of each gear's highest root tension."""
        peaks = [
            [state.max_pressure or 0.0, state.pinion.root_tension, state.gear.root_tension]
            for state in self.positions
        ]
        return sorted({self.indices[place] for place in np.argmax(peaks, axis=0)})


def solution_of(
    problem: Problem, solver: Solver, indices: Sequence[int], reads: Sequence[Read]
) -> Solution:
    """The solution of positions that are read already, without error bars."""
    pair = problem.pair
    touches = np.array([_first_touches(each, reads) for each in pair.halves])
    # A floating member moves until both halves touch.
    unloaded = touches.mean(axis=0) if pair.floating else touches.min(axis=0)
    states = [position_state(problem, *each) for each in zip(reads, unloaded, strict=True)]
    positions, readings = [each.position for each in reads], [each.readings for each in reads]
    cycle = cycle_of(problem, reads, states)
    return Solution(0.0, states, cycle, solver, list(indices), positions, readings)


def _first_touches(half: Half, reads: Sequence[Read]) -> Array:
    """Each position's transmission error without load, at which its smallest gap closes."""
    pair, near = half.pair, [_first_to_touch(half, each) for each in reads]
    teeth = np.concatenate(near)
    angles = np.repeat([each.position.angle for each in reads], list(map(len, near)))
    gaps = first_touch(pair, angles + teeth * pair.pinion.pitch_angle).gap + pair.pitch_gap(teeth)
    return np.minimum.reduceat(gaps, np.cumsum([0, *map(len, near[:-1])]))


def _first_to_touch(half: Half, read: Read) -> list[int]:
    """The tooth pairs that may have the smallest gap. Between two sections a gap dips by far less
    than a twentieth of the deflection."""
    gaps = {
        each.load.tooth: each.sections.line.gap.min() + half.pair.pitch_gap(each.load.tooth)
        for each in read.readings
        if each.load.half == half.sign
    }
    least = min(gaps.values())
    return [
        tooth
        for tooth, gap in gaps.items()
        if gap <= least + abs(read.position.loaded_te - least) / 20
    ]
