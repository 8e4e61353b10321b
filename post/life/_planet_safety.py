"""A planet's solved swing of fillet stress, against ISO's limit for its root."""

from ...rating import IsoLife, centrifugal_stress
from ...surfaces import MEMBERS
from ..root._planet import PlanetStress


def planet_safety(life: IsoLife, planet: PlanetStress) -> float | None:
    """The planet's safety factor against root breakage, or None without a limit.

    An amplitude σ_a about a mean σ_m counts as the pulsating stress 2 (σ_a + M σ_m) / (1 + M), for
    the sensitivity M to mean stress. That stands in for Y_M. The model has even line loads, so all
    of ISO's load factors come on top.
    """
    index = MEMBERS.index(planet.member)
    rated, swing, found = life.rating.members[index], planet.solid or planet.whole_rim, life.loaded
    if not (
        rated.sigma_FG and (steps := rated.limit_steps) and steps.Y_M and steps.static_sigma_FG
    ):
        return None
    scale = float(found.outer * found.factors.K_v * found.factors.K_Fbeta * found.factors.K_Falpha)
    speed = (life.duty.speed or 0.0) / life.pair.ratio**index
    steady = float(centrifugal_stress(life.pair.members[index], speed))
    weight = life.mean_stress_weight(index) / steps.Y_M  # 2 M / (1 + M)
    # A mean in compression earns no credit.
    pulsating = (2 - weight) * scale * swing.amplitude + weight * max(
        scale * swing.mean + steady, 0
    )
    static = steps.static_sigma_FG / (scale * swing.tension + steady)
    return min(rated.sigma_FG / pulsating, static) / steps.Y_M
