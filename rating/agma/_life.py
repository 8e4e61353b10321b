"""AGMA 2101's stress numbers at any load and speed, and its life factors as S-N curves."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ...surfaces import Array, Pair, Values
from .._results import Agma
from .._sn_curve import SNCurve
from ..iso._credits import Credit, lead_credit
from ._factors import (
    bending_life_factor,
    dynamic_factor,
    lead_correction_factor,
    pitting_life_factor,
)
from ._stresses import Service, rate_agma

# The cycles at each curve's corners. The standard has no endurance limit, so the last is far off.
_PITTING, _BENDING = (1e4, 1e7, 1e17), (1e3, 3e6, 1e17)


@dataclass(frozen=True, eq=False)
class AgmaLife:
    """A pair's AGMA rating at any load and speed. Members are 0 for the pinion and 1 for the gear.
    The `pair` and the torques are the whole pair's, though a double helical one is rated as one
    half under half of the torque."""

    pair: Pair
    pinion_torque: float  # N mm
    service: Service

    @cached_property
    def rating(self) -> Agma:
        halves = self.pair.halves
        return rate_agma(self.pair.half().pair, self.pinion_torque / len(halves), self.service)

    def stress(self, member: int, is_flank: bool, torque: Values, speed: Values) -> Array | None:
        """The contact or bending stress number at pinion torques in N mm and speeds per minute.
        It is None where the standard gives none."""
        rated, service, own = self.rating, self.service, self.rating.members[member]
        if (stress := own.contact_stress if is_flank else own.bending_stress) is None:
            return None
        load = np.asarray(torque / self.pinion_torque)
        if service.accuracy and "K_v" not in service.given and rated.K_v:
            velocity = speed * np.pi * self.pair.working_radius(self.pair.pinion) / 30e3
            load = load * dynamic_factor(service.accuracy, velocity)[0] / rated.K_v
        if service.crowned is None and rated.K_H and rated.K_Hmc:
            K_Hmc = lead_correction_factor(self._credit.earned(torque / len(self.pair.halves)))
            load = load * (1 + (rated.K_H - 1) * K_Hmc / rated.K_Hmc) / rated.K_H
        return np.asarray(stress * load ** (0.5 if is_flank else 1))

    def allowable(self, member: int, is_flank: bool) -> float | None:
        """The allowable stress at a life factor of 1."""
        own = self.rating.members[member]
        if is_flank:
            return own.allowable_contact_stress and own.allowable_contact_stress / own.Z_N
        return own.allowable_bending_stress and own.allowable_bending_stress / own.Y_N

    def curve(self, member: int, is_flank: bool) -> SNCurve | None:
        """The S-N curve of a flank or a root, or None without an allowable stress. A life factor
        that is given holds for any count of cycles."""
        if (allowed := self.allowable(member, is_flank)) is None:
            return None
        own, critical = self.service.strengths[member], self.service.critical
        given = own.given.get("Z_N" if is_flank else "Y_N")
        corners, law = (
            (_PITTING, pitting_life_factor) if is_flank else (_BENDING, bending_life_factor)
        )
        factors = (given or law(cycles, own.treatment, critical) for cycles in corners)
        return SNCurve(tuple((n, allowed * each) for n, each in zip(corners, factors, strict=True)))

    @cached_property
    def _credit(self) -> Credit:
        return lead_credit(self.pair.half().pair)
