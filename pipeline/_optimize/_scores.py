"""From a design's quantities to its aims, its limits and one number to minimise."""

from collections.abc import Sequence

import numpy as np

from ...post import EDGE_ALLOWANCE
from ...surfaces import Array
from ._design import PRESSURE, TENSIONS, Design, Goal

OVER, INVALID = 1e6, 1e12  # merits from which a design passes a limit, or has no answer
# The column that has each one's zones in it.
_WITH_ZONES = {PRESSURE: "edge_mean_pressure"} | {each: f"any_{each}" for each in TENSIONS}


class Scores:
    """Reduces a design's `quantities`, which are (sample, torque, column), to single numbers."""

    def __init__(self, design: Design) -> None:
        self._places = {name: place for place, name in enumerate(design.columns)}
        self._share = design.file.percentile / 100

    def plain(self, quantities: Array, goal: Goal) -> float:
        """The column at its worst torque, and at the percentile of the samples."""
        return goal.sign * self._percentile(goal.sign * quantities[..., self._places[goal.column]])

    def judged(self, quantities: Array, goal: Goal) -> float:
        """The `plain` value times the goal's sign, so that less is better.

        A stress in an edge zone counts too, divided by the edge check's allowance, so that no
        design gains by moving load there.
        """
        return self._percentile(goal.sign * self._column(quantities, goal.column))

    def governing(self, quantities: Array, goal: Goal) -> int:
        """The index of the sample that lies nearest the percentile."""
        worst = (goal.sign * self._column(quantities, goal.column)).max(axis=1)
        return int(np.abs(worst - self.judged(quantities, goal)).argmin())

    def excess(self, quantities: Array, limit: Goal) -> float:
        """The share of its bound by which a limit is exceeded; negative within the limit."""
        bound = limit.sign * limit.bound
        return (
            -1.0
            if bound == np.inf
            else (self.judged(quantities, limit) - bound) / (abs(bound) or 1)
        )

    def merit(
        self, quantities: Array, aim: float, limits: Sequence[Goal], margin: float = 0
    ) -> float:
        """The number to minimise: the `aim` for a design within the limits, else OVER or more.

        `margin` tightens each limit by that share.
        """
        over = sum(max(self.excess(quantities, each) + margin, 0.0) for each in limits)
        if not np.isfinite(over + aim):
            return INVALID
        return OVER * (1 + min(over, 1e3)) if over else aim

    def _column(self, quantities: Array, name: str) -> Array:
        def ratio(name: str) -> Array:
            regular, zones = (quantities[..., self._places[n]] for n in (name, _WITH_ZONES[name]))
            return np.asarray(zones / np.maximum(regular, 1e-3 * zones + 1e-30))

        if name == "edge_contact":
            return ratio(PRESSURE)
        if name == "edge_root_stress":
            return np.asarray(np.maximum(*map(ratio, TENSIONS)))
        values = quantities[..., self._places[name]]
        if name in _WITH_ZONES:
            zones = quantities[..., self._places[_WITH_ZONES[name]]]
            return np.asarray(np.maximum(values, zones / (1 + EDGE_ALLOWANCE)))
        return values

    def _percentile(self, values: Array) -> float:
        """The percentile of the samples' worst torques, for values (sample, torque).

        Each of n samples stands for the middle of an n-th of all parts.
        """
        worst = np.sort(values.max(axis=1))
        if len(worst) == 1 or np.isnan(worst[-1]):
            return float(worst[-1])
        return float(np.interp(self._share * len(worst) - 0.5, np.arange(len(worst)), worst))
