"""A suggested lead correction, as keys of the case."""

from dataclasses import replace

from ...post import Mismatch
from .._case._schema import Case


def with_correction_keys(
    mismatch: Mismatch | None, case: Case, both_loaded: bool = False
) -> Mismatch | None:
    """The keys go into the flank's own table if the duty loads both flanks, which want different
    leads, or if the member's plain table would not reach that flank."""
    if mismatch is None:
        return None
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
