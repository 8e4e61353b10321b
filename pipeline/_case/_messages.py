"""Pydantic's findings as sentences that name the key, the value and the remedy."""

import difflib
import json
from collections.abc import Mapping
from typing import Any

from pydantic import BaseModel, ValidationError

from ._keys import dotted_keys, unit_of, unit_suffix
from ._paths import bare, joined

_OR_ELSE = {
    "pair.normal_module": ", or transverse_module or diametral_pitch",
    "load.torque": ", in N·m, or power and speed",
}
# By how a key ends: what to write where it is missing, or has the wrong shape.
_FORMS = {
    "shaft.sections": "Each section is [from, to, diameter], or [from, to, diameter, bore].",
    "shaft.bearings": "Write bearings = [{ z = -40, axial = true }, { z = 60 }].",
    "shaft.loads": "Write loads = [{ z = 60, force = [0, 2000, 0] }].",
    "shaft.loads.force": "Write [x, y, z], in N.",
    "shaft.loads.moment": "Write [x, y, z], in N·m.",
    "shaft.torque_at": "It is the z at which the torque enters or leaves the shaft.",
    "spectrum": "Write spectrum = [{ torque = 300, speed = 1500, hours = 2 }], or name a CSV file.",
    "web.hub_diameter": "It is where the web meets the hub.",
}
_MISSHAPEN = "missing", "list_type", "model_type", "too_short", "too_long"
# ISO 21771 gives these a minus sign on an internal gear.
_NEGATIVE_ON_RINGS = {
    "pinion.teeth",
    "gear.teeth",
    "gear.tip_diameter",
    "gear.root_diameter",
    "pair.center_distance",
}


def explain(error: ValidationError, model: type[BaseModel]) -> str:
    """A sentence for each of the first ten findings, with unknown keys first."""
    keys = list(dotted_keys(model))
    findings = sorted(error.errors(), key=lambda finding: finding["type"] != "extra_forbidden")
    lines = [_sentence(finding, keys) for finding in findings]
    more = [f"... and {len(lines) - 10} more."] if len(lines) > 10 else []
    return "\n".join(lines[:10] + more)


def _sentence(finding: Mapping[str, Any], keys: list[str]) -> str:
    key = joined(part for part in finding["loc"] if not str(part).startswith("<"))
    form = _FORMS.get(bare(key).partition(".")[2]) if finding["type"] in _MISSHAPEN else None
    return " ".join(filter(None, [_fault(finding, key, keys), form]))


def _fault(finding: Mapping[str, Any], key: str, keys: list[str]) -> str:
    kind = finding["type"]
    if kind == "extra_forbidden":
        return f"{key} is not a known key. {nearest_key(key, keys)}"
    if kind == "missing":
        table, _, name = key.rpartition(".")
        place = f"under [{table}]" if table else "above the first table"
        place = "to that entry" if table.endswith("]") else place
        return f"{key} is missing. Add `{name} = ...` {place}{_OR_ELSE.get(key, '')}."
    if kind.startswith("greater") and key in _NEGATIVE_ON_RINGS and finding["input"] < 0:
        return (
            f"{key} = {_shown(finding['input'])} is not valid: it should be positive, for a ring "
            f"too. Write {_shown(-finding['input'])}, and mark a ring with `internal = true` under "
            f"[gear]{'; the pinion cannot be one' if key.startswith('pinion') else ''}."
        )
    demand = finding["msg"].split(" ", 1)[1].replace("valid integer", "whole number")
    demand = demand.replace("valid ", "").replace(" after validation", "")
    if kind == "model_type":
        demand = "should be a table" + f", written [{key}]" * (bare(key) == key)
    is_count = key == "analysis.positions"  # only its list holds angles
    if (unit := unit_of(key)) and kind.startswith(("greater", "less")) and not is_count:
        demand += f", in {unit.symbol}{unit_suffix(key)}"
    if kind in ("float_type", "int_type") and isinstance(finding["input"], str):
        demand += ", with a decimal point and no thousands separator"
    return f"{key} = {_shown(finding['input'])} is not valid: it {demand}."


def nearest_key(key: str, keys: list[str]) -> str:
    """A sentence that suggests the known keys nearest to an unknown one, or lists its table's."""
    table, _, name = bare(key).rpartition(".")
    start = key[: key.rfind(".") + 1]  # with its indices
    names = (each.rpartition(".")[2] for each in keys if each.rpartition(".")[0] == table)
    siblings = {each: start + each for each in names}
    elsewhere = [each for each in keys if each.rpartition(".")[2] == name]
    lowered = {sibling.lower(): each for sibling, each in siblings.items()}
    close = [lowered[each] for each in difflib.get_close_matches(name.lower(), lowered, 1, 0.6)]
    close = close or [each for sibling, each in lowered.items() if name.lower() in sibling][:1]
    if elsewhere:
        close = difflib.get_close_matches(key, elsewhere, 1, 0.0) + close
    if close:
        return f"Did you mean {' or '.join(close)}?"
    return f"Known here: {', '.join(siblings)}."


def _shown(value: Any) -> str:
    text = (
        repr(value)
        if isinstance(value, float)
        else json.dumps(value, default=str, ensure_ascii=False)
    )
    return text if len(text) < 60 else text[:57] + "..."
