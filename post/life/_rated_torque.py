"""The torque at which a standard's safety factors fall to their required minimum."""

import math
from collections.abc import Callable, Sequence

from ...rating import AgmaLife, IsoLife, RatedTorque
from .._factor import Standard
from ._miner import weakest
from ._sense import Senses
from ._spectrum import standard_sums

# The lower of both members' factors under a multiple of the load, for the flank or the root. It is
# None unless both have one.
Safety = Callable[[float, bool], float | None]
_WIDEST = 1e6  # multiple of the load, either way


def rated_torque(torque: float, safety: Safety, S_Hmin: float, S_Fmin: float) -> RatedTorque:
    """The torques at which pitting and bending reach their minimum safety, in the unit of the
    case's `torque`."""
    shares = _share(lambda x: safety(x, True), S_Hmin), _share(lambda x: safety(x, False), S_Fmin)
    pitting, bending = (None if each is None else torque * each for each in shares)
    both = None if pitting is None or bending is None else min(pitting, bending)
    return RatedTorque(pitting, bending, both)


def _share(safety: Callable[[float], float | None], least: float) -> float | None:
    """The multiple of the load at which `safety` falls to `least`. The load factors fall as the
    load rises, so there is no closed form."""
    from scipy.optimize import brentq  # slow to import, and most ratings have no limits

    if (own := safety(1.0)) is None:
        return None

    def margin(log_share: float) -> float:
        return math.log((safety(math.exp(log_share)) or 0.0) / least)

    near, step = 0.0, math.copysign(0.7, own - least)
    while (margin(near + step) > 0) == (step > 0):
        if abs(near := near + step) > math.log(_WIDEST):
            return None if step > 0 else 0.0
    return math.exp(brentq(margin, near, near + step, xtol=1e-7))


def _lower(values: Sequence[float | None]) -> float | None:
    return None if None in values else min(each or 0.0 for each in values)


def iso_safety(life: IsoLife, is_static: bool = False) -> Safety:
    """ISO's safety under a multiple of the case's load, against the limits for its life or, if
    `is_static`, for a few cycles."""

    def safety(share: float, is_flank: bool) -> float | None:
        loaded = life.under(share * life.pinion_torque, life.duty.speed, life.factors.K_A)
        name, found = "sigma_HG" if is_flank else "sigma_FG", []
        stresses = loaded.sigma_H if is_flank else loaded.sigma_F
        for own, stress in zip(life.rating.members, stresses, strict=True):
            limit = (
                getattr(own.limit_steps, f"static_{name}", None)
                if is_static
                else getattr(own, name)
            )
            found.append(None if limit is None or stress is None else limit / float(stress))
        return _lower(found)

    return safety


def agma_safety(life: AgmaLife, is_static: bool = False) -> Safety:
    """AGMA's safety under a multiple of the case's load, against the limits for its life or, if
    `is_static`, for a few cycles."""

    def safety(share: float, is_flank: bool) -> float | None:
        found, load = [], (share * life.pinion_torque, life.service.speed or 0.0)
        for member, own in enumerate(life.rating.members):
            limit = own.allowable_contact_stress if is_flank else own.allowable_bending_stress
            if is_static and (curve := life.curve(member, is_flank)):
                limit = float(curve.static)
            stress = life.stress(member, is_flank, *load)
            found.append(None if limit is None or stress is None else limit / float(stress))
        return _lower(found)

    return safety


def spectrum_safety(
    duties: Sequence[Senses], limits: Standard, reversals: float | None, static: Safety
) -> Safety:
    """The lower of the Miner sums' safety and the `static` one of the case's own torque, under a
    multiple of the load."""
    pooled = [[each.in_classes() for each in senses] for senses in duties]

    def safety(share: float, is_flank: bool) -> float | None:
        scaled = [[each.scaled(share) for each in senses] for senses in pooled]
        found = (weakest(standard_sums(scaled, m, is_flank, limits, reversals)) for m in (0, 1))
        return _lower(
            [
                *(each.safety if each else None for each in found),
                static(share, is_flank) or math.inf,
            ]
        )

    return safety
