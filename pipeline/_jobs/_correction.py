"""The mismatch across the face, and a lead correction for the load that governs, as keys."""

from dataclasses import replace

from ...post import Mismatch, Result, mismatch_of
from .._case._schema import Case
from .._case._shaft_loads import readings
from .._case._spectrum import bins_of
from .._model._setup import Setup
from ._spectrum import set_up_at


def with_mismatch(setup: Setup, result: Result) -> Result:
    """The result with the mismatch at the case's own torque, and its lead correction.

    Under a spectrum, the correction is for the bin with the lowest safety factor.
    """
    if (mismatch := mismatch_of(setup.problem)) is None:
        return result
    given, both_loaded = setup.given, False
    if given.load.spectrum:
        torque, _, turns = bins_of(given)
        loaded = [given.load.torque, *torque[turns > 0]]
        both_loaded = bool(min(loaded) < 0 < max(loaded))
        if (worst := result.safety and result.safety.factors[0]) and worst.bin is not None:
            own = set_up_at(readings(given)[worst.reading], float(torque[worst.bin]))
            mismatch = replace(
                mismatch, correction=(mismatch_of(own.problem) or mismatch).correction
            )
    return replace(result, mismatch=with_correction_keys(mismatch, given, both_loaded))


def with_correction_keys(mismatch: Mismatch, case: Case, both_loaded: bool) -> Mismatch:
    """The mismatch with its correction written as the case's keys, and as TOML to paste.

    The keys go into the flank's own table if the duty has `both_loaded`, since the flanks then need
    different leads, or if the member's shared table would not reach that flank.
    """
    found = mismatch.correction
    given, table = getattr(case, found.member).modifications, f"{found.member}.modifications"
    if both_loaded or getattr(given, found.flank) or given.flanks not in ("both", found.flank):
        table += f".{found.flank}"
    values = {"lead_slope": found.lead_slope, "lead_crowning": found.lead_crowning}
    lines = (f"{key} = {_decimal(value)}" for key, value in values.items())
    keys = {f"{table}.{key}": value for key, value in values.items()}
    toml = "\n".join([f"[{table}]", *lines]) + "\n"
    return replace(mismatch, correction=replace(found, keys=keys, toml=toml))


def _decimal(value: float) -> str:
    whole, _, rest = f"{value:.6f}".partition(".")
    return f"{whole}.{rest.rstrip('0') or 0}"
