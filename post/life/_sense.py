"""The bins of a load spectrum that load one pair of flanks, and the S-N curves that they meet."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from ...rating import AgmaLife, IsoLife, Loaded, Loading, Lubrication, OiledMesh, SNCurve
from ...surfaces import SIDE_NAMES, Array, Indices

_FEW_BINS, _CLASS = 400, 0.02  # more bins are pooled within this share of torque and load factor
_FEW_SPEEDS, _SPEED_CLASS = 64, 0.01  # likewise for the oil
_STANDING = 1e-6  # turns a minute, below which nothing slides


class Bins(NamedTuple):
    """A spectrum's bins, as the pinion's torque, speed and turns."""

    torque: Array  # N mm
    speed: Array
    turns: Array
    number: Indices  # in the case's spectrum

    def merged(self) -> "Bins":
        """The bins with the highest torque first. Equal bins become one, so that neither their
        order nor a split can matter."""
        order = np.lexsort((self.turns, self.speed, -self.torque))
        torque, speed, turns, index = (each[order] for each in self)
        starts = np.flatnonzero(np.append(True, (np.diff(torque) != 0) | (np.diff(speed) != 0)))
        turns, index = np.add.reduceat(turns, starts), np.minimum.reduceat(index, starts)
        return Bins(torque[starts], speed[starts], turns, index)


@dataclass(frozen=True, eq=False)
class Sense:
    """The bins of one sense of torque, with the standards' ratings of the flanks that they load."""

    life: IsoLife  # of the pair that is loaded so
    agma: AgmaLife
    lubrication: Lubrication | None  # at any speed
    unit: float  # one N mm of the pinion's torque, as a signed torque of the case
    bins: Bins  # merged
    all_turns: float  # the pinion's, under load in either sense
    reading: int = 0  # which way the shafts' other loads are read

    @property
    def flank(self) -> str:
        return SIDE_NAMES[self.life.pair.side]

    @cached_property
    def loaded(self) -> Loaded:
        return self.life.under(self.bins.torque, self.bins.speed)

    def scaled(self, factor: float) -> "Sense":
        return replace(self, bins=self.bins._replace(torque=factor * self.bins.torque))

    def cycles(self, member: int) -> Array:
        """A member's load cycles by bin. If its own count for its life is higher than their sum,
        all grow to make it."""
        return np.asarray(self.bins.turns * self._all_cycles(member) / self.all_turns)

    def _all_cycles(self, member: int) -> float:
        own = float(self.life.cycles(member, self.all_turns / 60, 1.0))
        return max(own, self.life.duty.members[member].cycles or 0.0)

    def curve(self, member: int, is_flank: bool) -> SNCurve | None:
        """ISO's S-N curve of a flank or a root, by bin. A given life factor lowers it, but never
        raises it."""
        life = self.life
        curve = life.flank_curve(member, self.bins.speed) if is_flank else life.root_curve(member)
        given = life.duty.members[member].factors.get("Z_NT" if is_flank else "Y_NT")
        if curve is None or given is None:
            return curve
        knee = curve.points[-2][1]
        share = np.minimum(given * knee / curve.stress(self._all_cycles(member)), 1)
        return SNCurve(tuple((cycles, share * stress) for cycles, stress in curve.points))

    def loading(self, member: int, stress: Array | None, curve: SNCurve | None) -> Loading | None:
        """A member's cycles on a `curve`, under stresses of (point, bin) or of (bin,). It is None
        if either is missing."""
        if stress is None or curve is None:
            return None
        return Loading.of(np.atleast_2d(stress), self.cycles(member), curve, self.bins.number)

    def in_classes(self) -> "Sense":
        """A long spectrum's like bins as one, at their means by cycles. The highest stays."""
        torque, speed, turns, index = self.bins
        if len(torque) <= _FEW_BINS:
            return self
        found = self.loaded.factors
        factor = found.K_v * found.K_Fbeta * found.K_Falpha
        # The speed only tells in the oil film, and far less than the torque.
        keys = np.log([torque.clip(torque[0] / 20), factor, speed.clip(1) ** 0.03])
        keys = np.floor(keys / _CLASS).astype(int)
        keys[0, torque == torque[0]] += 2
        # One number for each class, since np.unique is slow on rows.
        keys -= keys.min(axis=1, keepdims=True)
        classes = np.ravel_multi_index(keys, keys.max(axis=1) + 1)
        _, first, place = np.unique(classes, return_index=True, return_inverse=True)
        total = np.bincount(place, turns)
        mean, pace = (np.bincount(place, turns * each) / total for each in (torque, speed))
        return replace(
            self, bins=Bins(mean.clip(max=torque[0]), pace, total, index[first]).merged()
        )

    @cached_property
    def oiled(self) -> dict[int, OiledMesh]:
        """The meshes of the bins that may be worst for the oil, by their place among the `bins`.
        Of many, those are the highest torques at each speed."""
        given, (torque, speed, *_) = self.lubrication, self.bins
        if given is None or not (given.fzg_stage or given.permissible_lambda):
            return {}
        places = np.flatnonzero(speed > _STANDING)
        if len(places) > _FEW_SPEEDS:
            classes = np.floor(np.log(speed[places]) / _SPEED_CLASS)
            places = places[np.unique(classes, return_index=True)[1]]
        pair, loaded = self.life.pair, self.loaded
        K_H = loaded.factors.K_Hbeta * loaded.factors.K_Halpha
        return {
            place: OiledMesh(
                pair.half().pair,
                float(torque[place]) / len(pair.halves),
                replace(given, speed=float(speed[place])),
                loaded.outer,
                float(loaded.factors.K_v[place]),
                float(K_H[place]),
            )
            for place in places.tolist()
        }


# The one or two senses of a spectrum, under one reading of the shafts' other loads.
Senses = Sequence[Sense]
