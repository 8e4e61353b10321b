"""How a study's layers of keys combine: [set], a variant's values, and --set."""

from collections.abc import Iterator, Mapping
from functools import cache
from typing import Any

from pydantic import ValidationError

from ...surfaces import InputError
from .._case._derived import set_aside
from .._case._keys import known_key, tidied
from .._case._paths import bare, is_within, steps
from .._case._schema import Case

_MESH, _PRESET = "analysis.mesh", "analysis.mesh.preset"


def layered(fixed: Mapping[str, Any], values: Mapping[str, Any]) -> dict[str, Any]:
    """The keys of one variant. Tables go first, or they would wipe out single keys of theirs."""
    kept = {
        # A table is spelt as the case spells it, so that a single key can replace one in it.
        key: in_own_units(key, value) if isinstance(value, dict) else value
        for key, value in fixed.items()
        if not any(same_quantity(key, other, each) for other, each in values.items())
    }
    return dict(sorted((kept | dict(values)).items(), key=lambda item: len(steps(item[0]))))


def same_quantity(key: str, other: str, value: Any) -> bool:
    """Whether `other`, when given `value`, leaves `key` nothing to say."""
    if {key, other} == {_MESH, _PRESET}:
        return other == _MESH and isinstance(value, str)
    return key == other or _stands_in(key, other)


def settings_within(overrides: Mapping[str, Any], prefix: str = "") -> Iterator[tuple[str, Any]]:
    """Each override as a dotted key and its value, and each key within those that are tables."""
    for name, value in overrides.items():
        key = known_key(f"{prefix}{name}", Case)
        yield key, value
        if isinstance(value, Mapping):
            yield from settings_within(value, f"{key}.")


def replacing(key: str, values: list[Any], overrides: Mapping[str, Any]) -> tuple[str, Any] | None:
    """The override that takes the place of a varied key's `values`, if any does."""
    for other, value in settings_within(overrides):
        if (
            same_quantity(key, other, value)
            or (value is None and is_within(key, other))
            or (bool(values) and all(same_quantity(other, key, each) for each in values))
        ):
            return other, value
    return None


def as_sweep(key: str, value: Any) -> list[Any]:
    """The values that an override gives a varied key.

    A list is a sweep, unless it is a value that the key can take. Pressure angles are always swept:
    one asymmetric pair is [[28, 18]].
    """
    if not (isinstance(value, list | tuple) and value):
        return [value]
    if key.endswith("pressure_angle"):
        return list(value)
    try:
        Case.model_validate(_nested(key, in_own_units(key, list(value))))
    except ValidationError as error:
        places = (bare(".".join(map(str, finding["loc"]))) for finding in error.errors())
        if any(f"{place}.".startswith(f"{bare(key)}.") for place in places):
            return list(value)
    return [value]


def in_own_units(key: str, value: Any) -> Any:
    """The value as the case takes it. What the case would refuse stays as it is."""
    if not isinstance(value, str | list | dict):
        return value
    try:
        found: Any = tidied(_nested(key, value), Case)
        for step in steps(key):
            found = found[step if isinstance(step, str) else 0]
    except (InputError, KeyError, TypeError):
        return value
    return found


def _nested(key: str, value: Any) -> Any:
    """Nested tables that hold only this dotted key.

    An indexed entry becomes its list's only one.
    """
    for step in reversed(steps(key)):
        value = {step: value} if isinstance(step, str) else [value]
    return value


@cache
def _stands_in(key: str, other: str) -> bool:
    """Whether giving `other` displaces `key`, as power does torque."""
    data = _nested(key, 1.0)
    set_aside(data, {other: 1.0})
    return bool(data != _nested(key, 1.0))
