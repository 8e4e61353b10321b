"""A spectrum's stresses, bin by bin, from passages that are solved at a few of its torques.

Each point's stress is a power of the torque between two of those, as it is exactly for Hertz's line
and point and for a linear root.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ...surfaces import Array
from ..cycle._passage import Passage
from ..reading._edges import REMEDIES
from ._peak_maps import fillet_peaks, flank_peaks
from ._sense import Sense
from ._spectrum import standard_sums

EDGE_KINDS = tuple(REMEDIES)
# How a peak can grow with the torque: from one face end that bears alone to an even line.
_PRESSURE_POWERS, _ROOT_POWERS = (1 / 5, 1 / 2), (2 / 5, 1.0)


@dataclass(frozen=True, eq=False)
class Levels:
    """The passages of one sense at a few torques. Its stresses are (point, bin), without any load
    factor."""

    sense: Sense  # whose bins they are for
    torques: Sequence[float]  # the pinion's, rising
    passages: Sequence[Sequence[Passage]]  # by torque; the worst of each counts

    @cached_property
    def pressure(self) -> Array:
        """The contact pressure on the grid of `flank_peaks`."""
        return self._at_bins(flank_peaks, _PRESSURE_POWERS)

    @cached_property
    def edges(self) -> Array:
        """The mean pressure at each of the `EDGE_KINDS`."""

        def means(passage: Passage) -> Array:
            found = {each.kind: each.mean_pressure for each in passage.edges}
            return np.array([found.get(kind, 0.0) for kind in EDGE_KINDS])

        return self._at_bins(means, _PRESSURE_POWERS)

    def root(self, member: int, sign: int) -> Array:
        """The tension (`sign` 1) or the compression (-1) on the grid of `fillet_peaks`."""
        gear = self.sense.life.pair.members[member]
        return self._at_bins(lambda each: fillet_peaks(each, gear, sign), _ROOT_POWERS)

    def around(self, torque: float) -> list[tuple[Sequence[Passage], float]]:
        """The passages on either side of a torque, each with its weight."""
        x = np.log(self.torques)
        weights = [np.interp(np.log(torque), x, row) for row in np.eye(len(x))]
        return [(p, float(w)) for p, w in zip(self.passages, weights, strict=True) if w > 1e-9]

    def _at_bins(self, peaks: Callable[[Passage], Array], powers: tuple[float, float]) -> Array:
        stress = np.transpose([np.max([*map(peaks, own)], axis=0).ravel() for own in self.passages])
        return between(self.torques, stress, self.sense.bins.torque, powers)


def between(
    torques: Sequence[float], stress: Array, wanted: Array, powers: tuple[float, float]
) -> Array:
    """Interpolate stresses from (point, solved torque) to (point, wanted torque), straight in
    log-log. Below the lowest the line runs on, with its slope held within `powers`.

    A place that only starts to bear between two torques gets more than such a line gives it. So
    its load, which is its stress to the power of 1 / powers[1], is at least on the straight chord.
    """
    x, y = np.log(torques), np.log(np.maximum(stress, 1e-3 * stress.max(initial=1e-9)))
    slopes = np.diff(y) / np.diff(x)
    lowest = slopes[:, :1].clip(*powers) if len(x) > 1 else np.full((len(y), 1), powers[0])
    # Each wanted torque goes down from the solved one at or above it.
    above = np.searchsorted(x, np.log(wanted) - 1e-9).clip(max=len(x) - 1)
    slopes = np.hstack([lowest, slopes])[:, above]
    found = np.exp(y[:, above] + slopes * (np.log(wanted) - x[above]))
    weights = [np.interp(wanted, torques, row, left=0.0) for row in np.eye(len(x))]
    return np.asarray(np.maximum(found, (stress ** (1 / powers[1]) @ weights) ** powers[1]))


def lowest_harmful(sense: Sense) -> float:
    """The torque below which a standard finds a twentieth of any sum's damage at failure."""
    lowest = sense.bins.torque[0]
    for limits in "ISO", "AGMA":
        for member, is_flank in (0, True), (0, False), (1, True), (1, False):
            for _, loading in standard_sums([[sense]], member, is_flank, limits, None):
                shares = np.cumsum(loading.by_level(loading.safety()[0] * (1 + 1e-9))[0])
                lowest = min(lowest, sense.bins.torque[np.searchsorted(shares, 0.95 * shares[-1])])
    return float(lowest)


def level_torques(sense: Sense, lowest: float, count: int, free: float | None) -> list[float]:
    """Rising torques to solve at: the bins' own if they are few, or else an even ratio apart down
    to `lowest`. The `free` one is solved already."""
    own, top = np.unique(sense.bins.torque).tolist(), float(sense.bins.torque[0])
    own = [free if free and abs(each / free - 1) < 1e-9 else each for each in own]
    if len(set(own) - {free}) <= count:
        return own
    lowest = max(min(lowest, 0.7 * top), own[0], 0.1 * top)
    # Steps of under a fifth gain nothing.
    count = min(count + (own[-1] == free), 2 + int(np.log(top / lowest) / 0.2))
    levels = [*np.geomspace(lowest, top, count)[:-1].tolist(), own[-1]]
    nearest = min(levels, key=lambda each: abs(each - (free or 0)))
    if free and nearest != own[-1] and free < 0.97 * top and abs(free / nearest - 1) < 0.1:
        levels[levels.index(nearest)] = free
    return sorted(set(levels))
