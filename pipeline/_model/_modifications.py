"""A member's table of modifications as those of its flanks."""

import math
from functools import partial

import numpy as np

from ...surfaces import (
    Blank,
    Diagnosis,
    FlankModifications,
    Gear,
    InputError,
    Modifications,
    Relief,
    rounded_down,
)
from .._case._schema import ModificationsTable
from ._deviations import Key, deviation_grid, measurement_warnings
from ._flanks import FLANKS, LARGEST_MODIFICATION, SIDES, check_size, flank_key, flank_table

_ENDS = {"both": (-1, 1), "+z": (1,), "-z": (-1,)}


def modifications_of(gear: Gear, table: ModificationsTable) -> Modifications:
    """The table's modifications, fitted to that gear's flanks. Any that it has already are
    ignored."""

    def on(flank: str) -> FlankModifications:
        key = partial(flank_key, gear.name, table, flank)
        return _flank_modifications(gear, SIDES[flank][0], flank_table(table, flank), key)

    if _are_alike(gear, table):
        return Modifications.alike(on("left"))
    return Modifications(on("left"), on("right"))


def _are_alike(blank: Blank, table: ModificationsTable) -> bool:
    """Whether one flank stands for both, which halves the work of a search."""
    return table.flanks == "both" and not (
        table.left or table.right or blank.is_asymmetric or table.root_relief_diameter
    )


def _flank_modifications(
    gear: Gear, side: int, table: ModificationsTable, key: Key
) -> FlankModifications:
    """One flank's modifications. `key` gives the dotted key that a value of `table` came from."""
    reliefs = "tip_relief", "root_relief", "end_relief"
    amounts = "profile_crowning", "lead_crowning", "profile_slope", "lead_slope"
    for name in *reliefs, *amounts, "twist":
        if amount := getattr(table, name):
            check_size(key(name), amount, LARGEST_MODIFICATION, gear.module)
    tip, root, end = (
        Relief(
            getattr(table, name),
            _relief_length(gear, side, table, name, key),
            getattr(table, f"{name}_shape") == "parabolic",
            table.relief_blend,
        )
        for name in reliefs
    )
    return FlankModifications(
        tip,
        root,
        end,
        **{name: getattr(table, name) for name in amounts},
        deviations=deviation_grid(gear, side, table, key),
        twist=table.twist or 0.0,
        ends=_ENDS[table.end_relief_at or "both"],
    )


def _relief_length(
    gear: Gear, side: int, table: ModificationsTable, name: str, key: Key
) -> float | None:
    """A relief's length as given, or the roll length from the relieved end to its given
    diameter."""
    length: float | None = getattr(table, f"{name}_length")
    if (diameter := getattr(table, f"{name}_diameter", None)) is None:
        return length
    given = f"{key(f'{name}_diameter')} = {diameter:g} mm"
    if length is not None:
        raise InputError(f"{given} and {key(f'{name}_length')} say the same. Give only one.")
    # A rounding starts where it meets the relieved flank, which moves it by next to nothing.
    bare = gear.modified(Modifications()) if gear.tip_rounding else gear
    ends = bare.form_radius(side), bare.flank_end(side)
    if not min(ends) < diameter / 2 < max(ends):
        raise InputError(
            f"{given} is not on the flank, which runs from {2 * ends[0]:.6g} to {2 * ends[1]:.6g} "
            "mm. Give the diameter where the relief starts."
        )
    rolls = gear.flank(side).roll(np.array([diameter / 2, ends[name == "tip_relief"]]))
    return float(np.ptp(rolls))


def check_against_flank(gear: Gear, table: ModificationsTable) -> list[Diagnosis]:
    """Refuse reliefs and blends that are too long for the gear's flanks, and return any
    warnings."""
    found: list[Diagnosis] = []
    blends: dict[str, bool] = {}  # by key and value, whether a blend does anything
    for flank in FLANKS[: 1 if _are_alike(gear, table) else 2]:
        side, key = SIDES[flank][0], partial(flank_key, gear.name, table, flank)
        own, ends = gear.modifications.on(side), [gear.form_radius(side), gear.flank_end(side)]
        span = float(np.ptp(gear.flank(side).roll(np.array(ends))))
        for name, room in (
            ("tip_relief", span),
            ("root_relief", span),
            ("end_relief", gear.face_width / len(own.ends)),
        ):
            length = getattr(own, name).length
            if length is not None and length > room:
                raise InputError(
                    f"{key(f'{name}_length')} = {length:g} mm is too long. Use at most "
                    f"{room:.4g} mm."
                )
        if blend := own.tip_relief.blend:
            given = f"{key('relief_blend')} = {blend:g} mm"
            _check_blend(own, own.relief_lengths(span, gear.face_width), given)
            blends[given] = blends.get(given, False) or bool(own.linear_reliefs)
        if own.deviations:
            found += measurement_warnings(gear, side, flank_table(table, flank), key)
    for given in (given for given, is_used in blends.items() if not is_used):
        text = f"{given} does nothing: the {gear.name} has no linear tip, root or end relief there."
        found.append(Diagnosis("unused blend", f"{text} Add one, or remove the key."))
    return list(dict.fromkeys(found))


def _check_blend(own: FlankModifications, lengths: dict[str, float], given: str) -> None:
    length, name = min(((lengths[n], n) for n in own.linear_reliefs), default=(math.inf, ""))
    if own.tip_relief.blend > 2 * length:
        raise InputError(
            f"{given} is too long: half of it must fit in the {name} relief's length of "
            f"{length:.4g} mm. Use at most {rounded_down(2 * length):g} mm."
        )
