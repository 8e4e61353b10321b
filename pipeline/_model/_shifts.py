"""Profile shifts that a case leaves to its centre distance."""

from dataclasses import replace

from ...surfaces import Assumption, Blank, InputError, balanced_shift, shift_sum
from .._case._schema import Case

_FURTHEST = 3.0  # of a sum of shifts; no pair with more has teeth that can run


def with_auto_shifts(
    case: Case, pinion: Blank, gear: Blank
) -> tuple[Blank, Blank, list[Assumption]]:
    """The members, with the shifts that close the backlash where the case says "auto"."""
    open_ones = [name for name in ("pinion", "gear") if getattr(case, name).profile_shift == "auto"]
    if not open_ones:
        return pinion, gear, []
    given, distance = f'{open_ones[0]}.profile_shift = "auto"', case.pair.center_distance
    if distance is None:
        raise InputError(f"{given} needs pair.center_distance. Give it, or a number for the shift.")
    nominal = gear.reference_radius + gear.sign * pinion.reference_radius
    beyond = gear.reference_radius * gear.is_rack  # a rack's distance is to its reference line
    total = shift_sum(pinion, gear, distance + beyond)
    if (
        abs(total) > _FURTHEST
        or distance + beyond <= gear.base_radius + gear.sign * pinion.base_radius
    ):
        raise InputError(
            f"{given} finds no shift for pair.center_distance = {distance:g} mm. Without shifts it "
            f"is {nominal - beyond:.6g} mm. Give one nearer to that, or change the teeth."
        )
    first, assumed = pinion.profile_shift, []
    if open_ones == ["pinion"]:
        first = total - gear.profile_shift
    elif len(open_ones) == 2:
        first = balanced_shift(pinion, gear, distance)
        reason = f"The centre distance needs a sum of {total:.4f}. This split balances the sliding."
        assumed.append(Assumption("pinion.profile_shift", first, reason))
    second = total - first if "gear" in open_ones else gear.profile_shift
    return replace(pinion, profile_shift=first), replace(gear, profile_shift=second), assumed
