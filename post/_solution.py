"""One solver's positions, read into figures."""

from collections.abc import Mapping
from dataclasses import dataclass
from itertools import islice
from typing import Annotated

import numpy as np

from ..solvers import Position, Problem, Solver
from ..surfaces import Figure, Unit, first_touch
from ._cycle import Cycle, cycle_of
from ._position import PositionState, position_state
from ._pressure import Reading, read_pressures


@dataclass(frozen=True)
class Solution:
    seconds: Annotated[float, Figure("Time", Unit.SECONDS, "From meshing to extracted results")]
    positions: Annotated[list[PositionState], Figure("Positions")]
    cycle: Annotated[Cycle, Figure("Cycle")]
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


def summarise(problem: Problem, solver: Solver, numbered: Mapping[int, Position]) -> Solution:
    """`numbered` holds the positions by their index. The caller knows the `seconds`."""
    pair, indices = problem.pair, sorted(numbered)
    positions = [numbered[index] for index in indices]
    loads = [(each.angle, load) for each in positions for load in each.loads]
    found = read_pressures(pair, loads)
    readings = [list(islice(found, len(each.loads))) for each in positions]
    angles = np.array([angle + load.tooth * pair.pinion.pitch_angle for angle, load in loads])
    starts = np.cumsum([0] + [len(each.loads) for each in positions[:-1]])
    # Without load, the pair with the smallest gap touches first.
    unloaded = np.minimum.reduceat(first_touch(pair, angles).gap, starts)
    states = [
        position_state(pair, *each) for each in zip(positions, readings, unloaded, strict=True)
    ]
    cycle = cycle_of(problem, positions, states)
    return Solution(0.0, states, cycle, solver, indices, positions, readings)
