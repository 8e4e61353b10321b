"""Pydantic's findings as sentences that name the key, the value and the remedy."""

import difflib
import json
from collections.abc import Mapping
from typing import Any

from pydantic import BaseModel, ValidationError

from ._keys import dotted_keys, unit_of

_OR_ELSE = {
    "pair.normal_module": ", or diametral_pitch",
    "load.torque": ", in N·m, or power and speed",
}
# ISO 21771 gives these a minus sign on an internal gear.
_NEGATIVE_ON_RINGS = {"pinion.teeth", "gear.teeth", "gear.tip_diameter", "pair.center_distance"}


def explain(error: ValidationError, model: type[BaseModel]) -> str:
    keys = list(dotted_keys(model))
    findings = sorted(error.errors(), key=lambda finding: finding["type"] != "extra_forbidden")
    lines = [_sentence(finding, keys) for finding in findings]
    more = [f"... and {len(lines) - 10} more."] if len(lines) > 10 else []
    return "\n".join(lines[:10] + more)


def _sentence(finding: Mapping[str, Any], keys: list[str]) -> str:
    names = [part for part in finding["loc"] if isinstance(part, str) and not part.startswith("<")]
    key = ".".join(names) + "".join(f"[{part}]" for part in finding["loc"] if isinstance(part, int))
    kind = finding["type"]
    if kind == "extra_forbidden":
        return f"{key} is not a known key. {nearest_key(key, keys)}"
    if kind == "missing":
        table, _, name = key.rpartition(".")
        place = f"under [{table}]" if table else "above the first table"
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
        demand = f"should be a table, written [{key}]"
    is_count = key == "analysis.positions"  # only its list holds angles
    if (unit := unit_of(key)) and kind.startswith(("greater", "less")) and not is_count:
        demand += f", in {unit.symbol}"
    if kind in ("float_type", "int_type") and isinstance(finding["input"], str):
        demand += ", with a decimal point and no thousands separator"
    return f"{key} = {_shown(finding['input'])} is not valid: it {demand}."


def nearest_key(key: str, keys: list[str]) -> str:
    table, _, name = key.rpartition(".")
    siblings = {each.rpartition(".")[2]: each for each in keys if each.rpartition(".")[0] == table}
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
