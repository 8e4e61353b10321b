"""A load spectrum's keys: its checks, its default nominal load, and its bins as arrays."""

import math
from collections.abc import Container, Iterator
from typing import Any

import numpy as np

from ...surfaces import Array, InputError
from ._schema import Case
from ._shaft_loads import with_each_load

_TIMES = "hours", "cycles", "share"
_STANDING = 1e-9  # rpm: such a bin does no damage, and yet is checked against the static limit
_EXAMPLE = "{ torque = 300.0, speed = 1500.0, hours = 200.0 }"


def derive_nominal(data: dict[str, Any]) -> None:
    """Give a case that has no load.torque its spectrum's largest, with that bin's sign and
    speed."""
    load = data.get("load")
    if not isinstance(load, dict) or not isinstance(load.get("spectrum"), list):
        return
    if not load["spectrum"]:
        raise InputError(
            f"load.spectrum is empty. Give at least one bin, such as {_EXAMPLE}, or remove the key."
        )
    if {"torque", "power", "force"}.intersection(load):
        return
    if any(isinstance(row, dict) and "factor" in row for row in load["spectrum"]):
        raise InputError(
            "load.spectrum gives multiples of the nominal torque, but load.torque is missing. Give "
            "it, or power and speed."
        )

    def size(row: Any, key: str) -> float:
        value = row.get(key) if isinstance(row, dict) else None
        return abs(value) if isinstance(value, int | float) and math.isfinite(value) else 0

    def rank(row: Any) -> tuple[bool, float, bool, float]:
        lasts = any(size(row, key) for key in _TIMES) and size(row, "torque") > 0
        return lasts, size(row, "torque"), lasts and row["torque"] > 0, size(row, "speed")

    top = max(load["spectrum"], key=rank)
    # Where the bins are faulty, any torque lets the schema name the fault.
    load["torque"] = top["torque"] if size(top, "torque") else 1.0
    if size(top, "speed") and "velocity" not in load:
        load.setdefault("speed", size(top, "speed"))


def derive_bins(data: dict[str, Any]) -> None:
    """Turn each bin's `factor` into its torque, and default load.reversals to a log's count."""
    for index, row, torque in _multiples(data):
        if not math.isclose(given := row.setdefault("torque", torque), torque, rel_tol=1e-9):
            raise InputError(
                f"load.spectrum[{index}] has factor = {row['factor']:g}, which gives {torque:.6g} "
                f"N·m, and also torque = {given:g}. Remove one of the two."
            )
    if isinstance(load := data.get("load"), dict) and "logged_reversals" in load:
        load.setdefault("reversals", load["logged_reversals"])


def restore_bins(data: dict[str, Any], overrides: Container[str]) -> None:
    """Undo `derive_bins`, so that the bins follow a new torque, and another spectrum does not take
    this one's reversals."""
    for _, row, torque in _multiples(data):
        if row.get("torque") == torque:
            del row["torque"]
    if isinstance(load := data.get("load"), dict) and "logged_reversals" in load:
        if load.get("reversals") == load["logged_reversals"]:
            del load["reversals"]
        if "load.spectrum" in overrides or "load.spectrum.file" in overrides:
            del load["logged_reversals"]


def _multiples(data: dict[str, Any]) -> Iterator[tuple[int, dict[str, Any], float]]:
    """The index, keys and torque of each bin that has a factor. Faulty ones are left to the
    schema."""
    load = data.get("load")
    if isinstance(load, dict) and isinstance(load.get("spectrum"), list):
        for index, row in enumerate(load["spectrum"]):
            if isinstance(row, dict) and "factor" in row:
                both = row["factor"], load.get("torque"), row.get("torque", 0.0)
                if all(type(each) in (int, float) for each in both):
                    yield index, row, float(row["factor"] * load["torque"])


def check_spectrum(case: Case) -> None:
    """Refuse a torque without a spectrum that is not positive, and bins that make no duty."""
    load = case.load
    if load.torque == 0 or (load.torque < 0 and load.spectrum is None):
        raise InputError(
            f"load.torque = {load.torque:g} should be greater than 0. To load the other flanks, "
            "change load.flank."
        )
    if load.spectrum is None:
        if load.reversals is not None:
            raise InputError(
                f"load.reversals = {load.reversals:g} needs load.spectrum. Give bins of positive "
                "and negative torque, or remove the key."
            )
        return
    for index, row in enumerate(load.spectrum):
        if (row.hours is None) + (row.cycles is None) + (row.share is None) != 2:
            given = [key for key in _TIMES if getattr(row, key) is not None]
            fault = f"gives {' and '.join(given)}" if given else "does not say how long it lasts"
            raise InputError(
                f"load.spectrum[{index}] {fault}. Give one of hours, cycles and share."
            )
        if row.speed is None and load.speed is None:
            raise InputError(
                f"load.spectrum[{index}].speed is missing. Give it, or load.speed for all bins."
            )
    if shares := [row.share for row in load.spectrum if row.share is not None]:
        if load.life is None:
            raise InputError("load.spectrum gives shares of a life. Give load.life, in hours.")
        total = math.fsum(shares)
        if not (abs(total - 1) < 0.02 or abs(total - 100) < 2):
            raise InputError(
                f"load.spectrum's shares add up to {total:.6g}. Make that 1 or 100, with a bin of "
                "no torque for any idle time."
            )
    torque, _, turns = bins_of(case)
    if not (np.abs(torque) * turns).any():
        raise InputError(
            "load.spectrum has no load cycles: every bin's torque or time is 0. Give a bin "
            f"such as {_EXAMPLE}."
        )


def bins_of(case: Case) -> tuple[Array, Array, Array]:
    """Arrays (bin,) of signed torque in N·m, speed in rpm and turns, of the member `load.on`."""
    load = case.load
    rows = [(b.torque, b.speed, b.hours, b.cycles, b.share) for b in load.spectrum or ()]
    torque, speed, hours, turns, share = np.array(rows, float).T  # None becomes NaN
    speed = np.abs(np.where(np.isnan(speed), load.speed or 0.0, speed))
    speed = speed.clip(_STANDING)
    if not np.isnan(share).all():
        hours = np.where(np.isnan(share), hours, share / np.nansum(share) * (load.life or 0.0))
    return torque, speed, np.where(np.isnan(turns), 60 * speed * hours, turns)


def mirrored(case: Case) -> Case:
    """The same duty described from the other flanks, so that every torque changes its sign."""
    load = case.load
    other = {"left": "right", "right": "left", "pinion": "gear", "gear": "pinion"}
    bins = load.spectrum and [
        row.model_copy(update={"torque": -row.torque}) for row in load.spectrum
    ]
    turned = {"torque": -load.torque, "spectrum": bins, "flank": other[load.flank]}
    changes = {
        "load": load.model_copy(update=turned | {"driver": other.get(load.driver or "")}),
        # Skew is signed by the loaded flanks: what closes the one pair at +z opens the other there.
        "pair": case.pair.model_copy(update={"skew": -case.pair.skew}),
    }
    return with_each_load(
        case.model_copy(update=changes),
        lambda each: {"at_torque": each.at_torque and -each.at_torque},
    )


def at_torque(case: Case, torque: float) -> Case:
    """The case under a single torque of either sign, in place of its own load and spectrum.

    The returned case's torque is positive, on the flanks that are loaded. A shaft load that gives
    neither `constant` nor `at_torque` stays as typed, so for a duty of several torques call this on
    each of `readings(case)`.
    """
    load = {"torque": torque, "spectrum": None, "power": None, "force": None}
    load |= {"reversals": None, "logged_reversals": None}
    changes: dict[str, Any] = {"load": case.load.model_copy(update=load)}
    if case.iso.f_sh:  # a deformation, which holds at the case's torque
        f_sh = case.iso.f_sh * abs(torque / case.load.torque)
        changes["iso"] = case.iso.model_copy(update={"f_sh": f_sh})
    alone = case.model_copy(update=changes)
    return mirrored(alone) if torque < 0 else alone


def under_share(case: Case, share: float) -> Case:
    """The case under a single torque of `share` times the size of its own. See `at_torque`."""
    return at_torque(case, share * abs(case.load.torque))
