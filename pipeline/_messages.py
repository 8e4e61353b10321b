"""Pydantic's findings as sentences that name the key, the value and the remedy."""

import difflib
import json
import typing
from collections.abc import Iterator, Mapping
from typing import Any

from pydantic import BaseModel, ValidationError

_UNITS = {
    "normal_module": "mm",
    "pressure_angle": "degrees",
    "helix_angle": "degrees",
    "inclination": "degrees",
    "skew": "degrees",
    "youngs_modulus": "MPa",
    "allowable_contact_stress": "MPa",
    "allowable_bending_stress": "MPa",
    "torque": "N·m",
}


def explain(error: ValidationError, model: type[BaseModel]) -> str:
    keys = list(dotted_keys(model))
    findings = sorted(error.errors(), key=lambda finding: finding["type"] != "extra_forbidden")
    lines = [_sentence(finding, keys) for finding in findings]
    more = [f"... and {len(lines) - 10} more."] if len(lines) > 10 else []
    return "\n".join(lines[:10] + more)


def dotted_keys(model: type[BaseModel], prefix: str = "") -> Iterator[str]:
    for name, field in model.model_fields.items():
        yield prefix + name
        for table in _tables(field.annotation):
            yield from dotted_keys(table, f"{prefix}{name}.")


def _tables(annotation: Any) -> Iterator[type[BaseModel]]:
    if isinstance(annotation, type) and issubclass(annotation, BaseModel):
        yield annotation
    for argument in typing.get_args(annotation):
        yield from _tables(argument)


def _sentence(finding: Mapping[str, Any], keys: list[str]) -> str:
    names = [part for part in finding["loc"] if isinstance(part, str) and not part.startswith("<")]
    key = ".".join(names) + "".join(f"[{part}]" for part in finding["loc"] if isinstance(part, int))
    kind = finding["type"]
    if kind == "extra_forbidden":
        return f"{key} is not a known key. {nearest_key(key, keys)}"
    if kind == "missing":
        table, _, name = key.rpartition(".")
        place = f"under [{table}]" if table else "above the first table"
        return f"{key} is missing. Add `{name} = ...` {place}."
    demand = finding["msg"].split(" ", 1)[1].replace("valid integer", "whole number")
    demand = demand.replace("valid ", "").replace(" after validation", "")
    if kind == "model_type":
        demand = f"should be a table, written [{key}]"
    if names and names[-1] in _UNITS:
        demand += f", in {_UNITS[names[-1]]}"
    if kind in ("float_type", "int_type") and isinstance(finding["input"], str):
        demand += ", with a decimal point and no quotes or unit"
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
