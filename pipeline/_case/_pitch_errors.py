"""The members' pitch errors as gaps of their tooth pairs. docs/pitch-errors.md has the signs."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from ...rating import COARSEST_CLASS, pitch_tolerances
from ...surfaces import Array, Diagnosis, Gear, InputError, Pair, is_rack
from ._accuracy import accuracy_classes
from ._schema import Case, MemberTable

# Errors of this many times the coarsest class's are taken for a slip of the unit.
_BEYOND_BELIEF = 3


def with_pitch_errors(pair: Pair, case: Case) -> tuple[Pair, list[Diagnosis]]:
    gaps, found = [], list[Diagnosis]()
    for gear, table in zip(pair.members, (case.pinion, case.gear), strict=True):
        errors = np.zeros(gear.teeth)
        # A flank that comes late opens the gap on the pinion, and closes it on the gear.
        opening = 1 if gear is pair.pinion else -1
        if table.pitch_errors == "worst":
            errors = opening * _worst(pair, gear, table)
        elif table.pitch_errors:
            errors = _listed(pair, gear, table.pitch_errors)
            found += _doubts(pair, gear, table, errors)
        # The tooth that comes into mesh i pitches after the reference tooth is tooth -i.
        by_tooth = errors[-np.arange(gear.teeth)]
        gaps.append(opening * by_tooth * gear.lever / _measuring_radius(gear))
    if not any(each.any() for each in gaps):
        return pair, found
    unrated = (
        "Hertz, AGMA, ISO and the unloaded contact do not take pitch_errors over. The standards "
        "allow for such errors only in their load factors."
    )
    found.append(Diagnosis("pitch errors", unrated))
    return replace(pair, pitch_gaps=(gaps[0], gaps[1])), found


def proud_teeth(pair: Pair, case: Case) -> list[tuple[Pair, int]]:
    """What the accuracy classes allow beyond the case's own errors: each a pair with pitch errors,
    and the tooth pair that they load most.

    One flank stands proud by the larger of both gears' single pitch tolerances, as ISO 6336-1 takes
    it. Where only one gear lists its errors, its mate's tolerance also comes on top of that list's
    largest step into mesh, and of its largest step out of it.
    """
    tables = case.pinion, case.gear
    allowed = [
        _tolerances(pair, gear, accuracy)[0] * gear.lever / _measuring_radius(gear)
        for gear, accuracy in zip(pair.members, accuracy_classes(case), strict=True)
        if accuracy
    ]
    if not allowed:
        return []

    def proud(gaps: Array, tooth: int, by: float, member: int) -> tuple[Pair, int]:
        both = [np.zeros(gear.teeth) for gear in pair.members]
        both[member] = gaps.copy()
        both[member][tooth] -= by
        return replace(pair, pitch_gaps=(both[0], both[1])), tooth

    found = [proud(np.zeros(pair.pinion.teeth), 0, max(allowed), 0)]
    for member, (own, mate) in enumerate((tables, tables[::-1])):
        if pair.pitch_gaps and isinstance(own.pitch_errors, list) and not mate.pitch_errors:
            gaps = pair.pitch_gaps[member]
            teeth = {int(np.argmax(np.roll(gaps, way) - gaps)) for way in (1, -1)}
            # Counted backward from the reference tooth, as a rack's must be.
            found += [proud(gaps, -(-k % len(gaps)), allowed[1 - member], member) for k in teeth]
    return found


def _measuring_radius(gear: Gear) -> float:
    """ISO 1328-1 measures one module from the tip circle."""
    return max(gear.tip_radius - gear.sign * gear.module, gear.base_radius)


def _tolerances(pair: Pair, gear: Gear, accuracy: int) -> tuple[float, float]:
    """The standard has no racks. One takes the pinion's diameter."""
    sized = pair.pinion if is_rack(gear) else gear
    return pitch_tolerances(accuracy, gear.module, 2 * sized.reference_radius)


def _worst(pair: Pair, gear: Gear, table: MemberTable) -> Array:
    """One flank stands proud by the single pitch tolerance, and another far from it stands back.
    Both members have them at the same places, so that they meet whatever the tooth counts."""
    if table.accuracy is None:
        raise InputError(
            f'{gear.name}.pitch_errors = "worst" needs {gear.name}.accuracy. Give the ISO 1328-1 '
            "class, from 1 to 11, or list the errors."
        )
    single, openings = _tolerances(pair, gear, table.accuracy)[0], np.zeros(gear.teeth)
    openings[[0, min(pair.pinion.teeth, pair.gear.teeth) // 2]] = -single, single
    return openings


def _listed(pair: Pair, gear: Gear, values: list[float]) -> Array:
    key = f"{gear.name}.pitch_errors"
    if len(values) > gear.teeth:
        raise InputError(
            f"{key} has {len(values)} values, but {gear.name}.teeth = {gear.teeth}. Give one for "
            "each tooth at most, and do not repeat the first at the end."
        )
    errors = np.pad(values, (0, gear.teeth - len(values)))
    single, total = _tolerances(pair, gear, COARSEST_CLASS)
    largest, step = max(values, key=abs), np.abs(_single(errors)).max()
    if step > _BEYOND_BELIEF * single or abs(largest) > _BEYOND_BELIEF * total:
        raise InputError(
            f"{key} reaches {largest:g} mm, with {step:.3g} mm from one tooth to the next. The "
            f"coarsest ISO 1328-1 class allows {total:.3g} and {single:.3g} mm. A plain number is "
            f'in mm: for micrometres write "{largest:g} µm", or [µm] in the file\'s heading.'
        )
    return errors


def _single(errors: Array) -> Array:
    """The error of the pitch from each tooth to the next."""
    return np.roll(errors, -1) - errors


def _doubts(pair: Pair, gear: Gear, table: MemberTable, errors: Array) -> Iterator[Diagnosis]:
    key, count = f"{gear.name}.pitch_errors", len(table.pitch_errors or ())
    steps = np.abs(_single(errors))
    if count > 3 and steps[count - 1] > 2 * steps[: count - 1].max() > 0:
        yield Diagnosis(
            "pitch errors",
            f"{key} ends at {1e3 * errors[count - 1]:.3g} µm and the next tooth has "
            f"{1e3 * errors[count % gear.teeth]:.3g} µm, which makes the largest pitch error by "
            "far. If that step is not real, list more teeth, so that the errors close.",
        )
    if table.accuracy:
        single, total = _tolerances(pair, gear, table.accuracy)
        if steps.max() > 1.001 * single or np.ptp(errors) > 1.001 * total:
            yield Diagnosis(
                "pitch errors",
                f"{key} has a single error of {1e3 * steps.max():.3g} µm and a total of "
                f"{1e3 * np.ptp(errors):.3g} µm, but {gear.name}.accuracy = {table.accuracy} "
                f"allows {1e3 * single:.3g} and {1e3 * total:.3g} µm. Check the list or the class.",
            )
