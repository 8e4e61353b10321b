"""Keys that stand in for others, such as power and speed for the torque.

The others are a diametral pitch or transverse sizes for the normal ones, a rack's force and
velocity for the pinion's torque and speed, and AGMA's old quality number for its grade. A checked
case holds both keys, so that its report shows what was given.
"""

import math
from collections.abc import Iterator, Mapping
from functools import reduce
from itertools import product
from typing import Any

import numpy as np

from ...surfaces import INCH, InputError
from .._files._units import torque_of

# Each may need those before it.
_STAND_INS = (
    ("pair", "diametral_pitch", "normal_module"),
    ("pair", "transverse_module", "normal_module"),
    ("pair", "transverse_pressure_angle", "pressure_angle"),
    ("agma", "Q_v", "accuracy"),
    ("load", "velocity", "speed"),
    ("load", "power", "torque"),
    ("load", "force", "torque"),
)
# Each pair sets one quantity too, but converting between them needs the generated gear.
_EITHER = [
    (f"{table}{end}_relief_length", f"{table}{end}_relief_diameter")
    for end in ("tip", "root")
    for table in ("modifications.", "modifications.left.", "modifications.right.")
] + [("tool.addendum_factor", "root_diameter")]
_Q_V_AND_GRADE = 17  # their sum: AGMA 2101-C95's K_v has 12 - Q_v where D04's has A_v - 5
_NEEDS = {"power": "speed"} | dict.fromkeys(
    ["transverse_module", "transverse_pressure_angle"], "helix_angle"
)
_OF_A_RACK = "velocity", "force"


def derive(data: dict[str, Any]) -> None:
    """Add the key that each stand-in gives. Raises InputError if it is given too, and differs."""
    for name, table, source, target in _given(data):
        if source in _OF_A_RACK and _is_positive(table[source]):
            _check_rack(data, source, target)
            if _pinion_radius(data) is None:
                table.setdefault(target, 1.0)  # the schema names what is wrong with the pinion
                continue
        value = _value(data, table, source)
        if value is None:
            key = _NEEDS.get(source, source) if _is_sound(table[source]) else source
            fault = f"= {table[key]!r} is not valid" if key in table else "is missing"
            wanted = "an angle" if key == "helix_angle" else "a number above 0"
            raise InputError(
                f"{name}.{key} {fault}. Give {wanted}, from which {name}.{target} follows."
            )
        if target in table and not _agrees(data, table, source, target):
            raise InputError(
                f"{name}.{source} = {_shown(table[source])} gives {target} = {_shown(value)}, but "
                f"that is given as {table[target]!r}. Remove one of the two."
            )
        table[target] = value


def restore_sources(data: dict[str, Any]) -> None:
    """Undo `derive`, so that a new speed gives a new torque."""
    for _, table, source, target in reversed(list(_given(data))):
        if _agrees(data, table, source, target):
            del table[target]


def set_aside(data: dict[str, Any], overrides: Mapping[str, Any]) -> None:
    """Remove from `data` the keys that set the same quantity as one of the `overrides`."""
    for name, _, target in _STAND_INS:
        keys = {target, *(source for _, source, same in _STAND_INS if same == target)}
        for key in keys:
            if overrides.get(f"{name}.{key}") is not None and isinstance(data.get(name), dict):
                for other in keys - {key}:
                    data[name].pop(other, None)
    for member, both in product(("pinion", "gear"), _EITHER):
        for key, other in both, both[::-1]:
            if overrides.get(f"{member}.{key}") is not None:
                *tables, last = member, *other.split(".")
                reduce(_table_in, tables, data).pop(last, None)


def _table_in(table: dict[str, Any], name: str) -> dict[str, Any]:
    return table[name] if isinstance(table.get(name), dict) else {}


def _given(data: dict[str, Any]) -> Iterator[tuple[str, dict[str, Any], str, str]]:
    for name, source, target in _STAND_INS:
        if isinstance(data.get(name), dict) and source in data[name]:
            yield name, data[name], source, target


def _check_rack(data: dict[str, Any], source: str, target: str) -> None:
    load = data["load"]
    given = f"load.{source} = {load[source]:g}"
    if _entry(data, "gear", "rack") is not True:
        raise InputError(f"{given} is only for a rack. Give load.{target}, or gear.rack = true.")
    if source == "force" and "power" in load:
        raise InputError(
            f"{given} and load.power = {load['power']:g} both set the load. Remove one of the two."
        )


def _value(data: dict[str, Any], table: dict[str, Any], source: str) -> Any:
    if source.startswith("transverse") and _is_sound(given := table[source]):
        if (cosine := _helix_cosine(data)) is None or source == "transverse_module":
            return given * cosine if cosine and _is_positive(given) else None
        # tan α_n = tan α_t cos β
        return np.degrees(np.arctan(np.tan(np.radians(given)) * cosine)).round(12).tolist()
    if not _is_positive(table[source]):
        return None
    if source == "Q_v":  # one out of range is named by the schema, and its grade must not be too
        return min(max(_Q_V_AND_GRADE - round(table[source]), 6), 12)
    if source == "diametral_pitch":
        return float(INCH / table[source])
    if source in _OF_A_RACK:
        if (radius := _pinion_radius(data)) is None:
            return None
        if source == "force":
            return float(table[source] * radius / 1e3)
        return float(3e4 * table[source] / (math.pi * radius))
    if not _is_positive(table.get("speed")):
        return None
    return torque_of(table[source], table["speed"])


def _pinion_radius(data: dict[str, Any]) -> float | None:
    """The pinion's reference radius, at which it rolls on a rack whatever the profile shift."""
    module, teeth = _entry(data, "pair", "normal_module"), _entry(data, "pinion", "teeth")
    cosine = _helix_cosine(data)
    if not (_is_positive(module) and _is_positive(teeth) and cosine):
        return None
    return float(module * teeth / (2 * cosine))


def _helix_cosine(data: dict[str, Any]) -> float | None:
    helix = _entry(data, "pair", "helix_angle") or 0.0
    is_angle = type(helix) in (int, float) and abs(helix) < 89
    return math.cos(math.radians(helix)) if is_angle else None


def _entry(data: dict[str, Any], name: str, key: str) -> Any:
    return data[name].get(key) if isinstance(data.get(name), dict) else None


def _agrees(data: dict[str, Any], table: dict[str, Any], source: str, target: str) -> bool:
    value, given = _value(data, table, source), table.get(target)
    if value is None or not _is_sound(given) or np.shape(table[target]) != np.shape(value):
        return False
    return bool(np.allclose(table[target], value, rtol=1e-9, atol=0))


def _shown(value: Any) -> str:
    return f"[{', '.join(map(_shown, value))}]" if isinstance(value, list) else f"{value:.6g}"


def _is_sound(value: Any) -> bool:
    """Whether a value is a number above 0, or a list of such numbers."""
    return all(map(_is_positive, value if isinstance(value, list) and value else [value]))


def _is_positive(value: Any) -> bool:
    return type(value) in (int, float) and 1e-12 < value < 1e15
