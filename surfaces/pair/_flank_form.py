"""What modifications, deviations and curved tools amount to where the loaded flanks meet."""

from dataclasses import dataclass

import numpy as np

from .._numerics import Array
from ._pair import Pair

# In modules. Steel teeth under an ordinary load deflect 20 to 60 times as far.
NEGLIGIBLE_FORM = 1e-4
_SAMPLES = 63  # along the path of contact, and across the face


@dataclass(frozen=True)
class FlankForm:
    """The departure of both loaded flanks together from involutes, in millimetres along the normal.
    A negligible amount is 0."""

    unevenness: float  # between the highest and the lowest point
    lead_relief: float  # at the ends of the common face, on average, over its middle
    end_reliefs: tuple[float, float]  # the profile's at the pinion's root, and at its tip
    lead: Array  # what is removed at even places across the common face, without any slope


def flank_form(pair: Pair) -> FlankForm:
    """Measure the loaded flanks against involutes, over the path of contact and the common face.

    It does not matter how a form was stated. An even layer counts for nothing, and neither does
    anything on the other flanks or beyond the mate's reach.
    """
    roll = np.linspace(*pair.path, _SAMPLES)[:, None]
    z = np.linspace(*pair.face, _SAMPLES)
    removed = np.zeros((_SAMPLES, _SAMPLES))  # by roll length and z
    for gear, own_roll, own_z in (
        (pair.pinion, roll, z),
        (pair.gear, pair.mate_roll(pair.pinion, roll), z - pair.axial_offset),
    ):
        radius = gear.radius(own_roll)
        missing = gear.involute_half_angle(radius) - gear.half_angle(pair.side, radius, own_z)
        removed += gear.lever * missing
    profile, lead = removed.mean(axis=1), removed.mean(axis=0)
    # Means over the middle third, so that a measurement's noise is not taken for a form.
    middle = slice(_SAMPLES // 3, -(_SAMPLES // 3))
    amounts = (
        np.ptp(removed),
        *(profile[[0, -1]] - profile[middle].mean()),
        lead[[0, -1]].mean() - lead[middle].mean(),
    )
    least = NEGLIGIBLE_FORM * pair.pinion.module
    uneven, root, tip, ends = (float(each) if each > least else 0.0 for each in amounts)
    return FlankForm(uneven, ends, (root, tip), (lead + lead[::-1]) / 2)
