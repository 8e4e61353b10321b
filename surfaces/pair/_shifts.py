"""The profile shifts that a centre distance leaves."""

import math
from dataclasses import replace

import numpy as np

from ..tools._blank import Blank, normal_backlash

_TRIED = np.arange(-1000, 1501) / 1000  # the pinion's shifts
_THINNEST_TIP = 0.3  # modules; a hardened tip any thinner is brittle
_STRAIGHT = 1.0  # modules; how deep a usual tool's flank reaches below its reference line


def shift_sum(pinion: Blank, gear: Blank, center_distance: float) -> float:
    """The sum of profile shifts that leaves no backlash at a centre distance. The backlash is
    linear in it."""
    first, second = (replace(each, profile_shift=0.0, thinning=0.0) for each in (pinion, gear))
    without, with_one = (
        normal_backlash(replace(first, profile_shift=each), second, center_distance)
        for each in (0.0, 1.0)
    )
    return without / (without - with_one)


def balanced_shift(pinion: Blank, gear: Blank, center_distance: float) -> float:
    """The pinion's share of the `shift_sum` that makes the larger specific sliding least, with
    addenda of one module. Shifts that undercut a tooth or point it come last.

    Where the pinion's roll length is ρ1 and the gear's ρ2, a flank's specific sliding is
    1 - (its mate's ρ / z) / (its own ρ / z). It is largest at that flank's root.
    """
    shifts = _TRIED, shift_sum(pinion, gear, center_distance) - _TRIED
    span = gear.base_radius + gear.sign * pinion.base_radius
    line = math.sqrt(max(center_distance**2 - span**2, 0.0))  # between the base circles
    rolls, faults = [], np.zeros(len(_TRIED))
    for blank, shift in zip((pinion, gear), shifts, strict=True):
        tip = blank.reference_radius + blank.sign * (1 + shift) * blank.module
        rolls.append(blank.roll(tip))
        half_angle = blank.involute_half_angle(tip, 0.0)
        half_angle += 2 * shift * math.tan(blank.pressure_angle) / blank.teeth
        faults += (_THINNEST_TIP - 2 * tip * half_angle / blank.module).clip(0)
        if not blank.internal:
            clear = blank.reference_radius * math.sin(blank.transverse_pressure_angle) ** 2
            faults += (_STRAIGHT - shift - clear / blank.module).clip(0)
    at_roots = gear.sign * (line - rolls[1]), line - gear.sign * rolls[0]
    ratio = pinion.teeth / gear.teeth
    sliding = np.maximum(
        ratio * rolls[1] / at_roots[0].clip(1e-9), rolls[0] / (ratio * at_roots[1].clip(1e-9))
    )
    return float(_TRIED[np.lexsort([sliding, faults])[0]])
