"""The members' pitch errors as gaps of their tooth pairs. docs/pitch-errors.md has the signs."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from ...rating import COARSEST_CLASS, pitch_tolerances
from ...surfaces import Array, Diagnosis, Gear, InputError, Pair
from .._case._accuracy import accuracy_classes
from .._case._schema import Case, MemberTable

# Errors of this many times the coarsest class's are taken to be in the wrong unit.
_IMPLAUSIBLE = 3


def with_pitch_errors(pair: Pair, case: Case) -> tuple[Pair, list[Diagnosis]]:
    """The pair with the case's pitch errors as normal gaps, tooth by tooth, and warnings on
    them."""
    gaps, found = [], list[Diagnosis]()
    tables = case.pinion, case.gear
    for gear, table, accuracy in zip(pair.members, tables, accuracy_classes(case), strict=True):
        errors = np.zeros(gear.teeth)
        # A flank that comes late opens the gap on the pinion, and closes it on the gear.
        opening = 1 if gear.is_pinion else -1
        if table.pitch_errors == "worst":
            errors = opening * _worst(pair, gear, accuracy)
        elif table.pitch_errors:
            errors = _listed(pair, gear, table.pitch_errors)
            found += _warnings(pair, gear, table, errors)
        # The tooth that comes into mesh i pitches after the reference tooth is tooth -i.
        by_tooth = errors[-np.arange(gear.teeth)]
        gaps.append(opening * by_tooth * gear.lever / _measuring_radius(gear))
    if not any(each.any() for each in gaps):
        return pair, found
    unrated = (
        "Hertz, AGMA, ISO and the unloaded contact do not use pitch_errors. The standards allow "
        "for such errors only in their load factors."
    )
    found.append(Diagnosis("pitch errors", unrated))
    return replace(pair, pitch_gaps=(gaps[0], gaps[1])), found


def with_proud_tooth(pair: Pair, case: Case) -> Pair:
    """The pair with the pitch errors that put the most load on its reference tooth.

    That tooth stands proud of all others by the larger of both classes' single pitch tolerances, as
    ISO 6336-1 takes it. The case's own errors may set a neighbour further back: by their largest
    step over that many pitches, plus the tolerance of a mate that has none listed.
    """
    tables, count = (case.pinion, case.gear), pair.pinion.teeth
    allowed = [
        _tolerances(pair, gear, accuracy)[0] * gear.lever / _measuring_radius(gear)
        if accuracy
        else 0.0
        for gear, accuracy in zip(pair.members, accuracy_classes(case), strict=True)
    ]
    pitches = (np.arange(count) + count // 2) % count - count // 2  # from the reference tooth
    gaps = np.zeros(count)
    for own, table, mate, tolerance in zip(
        pair.pitch_gaps or (), tables, tables[::-1], allowed[::-1], strict=False
    ):
        gaps += [(np.roll(own, -each) - own).max() for each in pitches]
        gaps += tolerance * (isinstance(table.pitch_errors, list) and not mate.pitch_errors)
    gaps = np.where(pitches, np.maximum(gaps, max(allowed)), 0.0)
    if not gaps.any():
        return pair
    # The neighbours keep their place, so the loaded transmission error stays near the nominal one.
    return replace(pair, pitch_gaps=(gaps - gaps[[1, -1]].min(), np.zeros(pair.gear.teeth)))


def _measuring_radius(gear: Gear) -> float:
    """The radius at which ISO 1328-1 measures pitch: one module from the tip circle."""
    return max(gear.tip_radius - gear.sign * gear.module, gear.base_radius)


def _tolerances(pair: Pair, gear: Gear, accuracy: int) -> tuple[float, float]:
    """The single and total pitch tolerances in mm. ISO 1328-1 has no racks, so a rack takes the
    pinion's diameter."""
    sized = pair.pinion if gear.is_rack else gear
    return pitch_tolerances(accuracy, gear.module, 2 * sized.reference_radius)


def _worst(pair: Pair, gear: Gear, accuracy: int | None) -> Array:
    """Gaps (tooth,) in which one flank stands proud by the single pitch tolerance, and one far from
    it stands back. Both members have them at the same places, so they meet at any ratio."""
    if accuracy is None:
        raise InputError(
            f'{gear.name}.pitch_errors = "worst" needs {gear.name}.accuracy. Give the ISO 1328-1 '
            "class, from 1 to 11, or list the errors."
        )
    single, openings = _tolerances(pair, gear, accuracy)[0], np.zeros(gear.teeth)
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
    if step > _IMPLAUSIBLE * single or abs(largest) > _IMPLAUSIBLE * total:
        raise InputError(
            f"{key} reaches {largest:g} mm, with {step:.3g} mm from one tooth to the next. The "
            f"coarsest ISO 1328-1 class allows {total:.3g} and {single:.3g} mm. A plain number is "
            f'in mm: for micrometres write "{largest:g} µm", or [µm] in the file\'s heading.'
        )
    return errors


def _single(errors: Array) -> Array:
    """The error of the pitch from each tooth to the next."""
    return np.roll(errors, -1) - errors


def _warnings(pair: Pair, gear: Gear, table: MemberTable, errors: Array) -> Iterator[Diagnosis]:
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
