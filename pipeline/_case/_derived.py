"""Keys that stand in for others: a diametral pitch for the module, power and speed for the torque.

A checked case holds both, so that its report shows what was given.
"""

from collections.abc import Iterator, Mapping
from typing import Any

from ...surfaces import INCH, InputError
from .._files._units import torque_of

_STAND_INS = ("pair", "diametral_pitch", "normal_module"), ("load", "power", "torque")


def derive(data: dict[str, Any]) -> None:
    for name, table, source, target in _given(data):
        value = _value(table, source)
        if value is None:
            key = "speed" if source == "power" and _is_positive(table[source]) else source
            raise InputError(
                f"{name}.{key} "
                f"{f'= {table[key]!r} is not valid' if key in table else 'is missing'}. "
                f"Give a number above 0, from which {name}.{target} follows."
            )
        if target in table and not _agrees(table, source, target):
            raise InputError(
                f"{name}.{source} = {table[source]:g} gives {target} = {value:.6g}, but that is "
                f"given as {table[target]!r}. Remove one of the two."
            )
        table[target] = value


def restore_sources(data: dict[str, Any]) -> None:
    """Undo `derive`, so that a new speed gives a new torque."""
    for _, table, source, target in _given(data):
        if _agrees(table, source, target):
            del table[target]


def set_aside(data: dict[str, Any], overrides: Mapping[str, Any]) -> None:
    """An override of either key replaces the other one in the case."""
    for name, *keys in _STAND_INS:
        for key, other in keys, keys[::-1]:
            if overrides.get(f"{name}.{key}") is not None and isinstance(data.get(name), dict):
                data[name].pop(other, None)


def _given(data: dict[str, Any]) -> Iterator[tuple[str, dict[str, Any], str, str]]:
    for name, source, target in _STAND_INS:
        if isinstance(data.get(name), dict) and source in data[name]:
            yield name, data[name], source, target


def _value(table: dict[str, Any], source: str) -> float | None:
    if not _is_positive(table[source]):
        return None
    if source == "diametral_pitch":
        return float(INCH / table[source])
    if not _is_positive(table.get("speed")):
        return None
    return torque_of(table[source], table["speed"])


def _agrees(table: dict[str, Any], source: str, target: str) -> bool:
    value, given = _value(table, source), table.get(target)
    return value is not None and _is_positive(given) and abs(table[target] / value - 1) < 1e-9


def _is_positive(value: Any) -> bool:
    return type(value) in (int, float) and 1e-12 < value < 1e15
