"""Walking a typed result by its declared quantities: the one place where it becomes a
dictionary."""

import math
import types
import typing
from collections.abc import Iterator, Mapping
from dataclasses import is_dataclass
from typing import Any

import numpy as np

from ...surfaces import Declared, declared


def declared_values(holder: Any) -> Iterator[tuple[Declared, Any]]:
    """A dataclass's own quantities and those of its inline parts, with their values."""
    for each in declared(type(holder)).values():
        value = getattr(holder, each.name)
        if value is None and each.quantity.optional:
            continue
        if each.quantity.inline:
            yield from declared_values(value)
        else:
            yield each, value


def plain(value: Any) -> Any:
    """A result, or any part of it, in JSON's types.

    Raises FloatingPointError if a number is not finite.
    """
    if isinstance(value, np.ndarray):
        if not np.isfinite(value).all():
            raise FloatingPointError("a result is not finite")
        # Curves carry the six digits that a solver can support.
        return [float(f"{each:.6g}") for each in value.tolist()]
    if isinstance(value, np.generic):
        value = float(str(value)) if isinstance(value, np.float32) else value.item()
    if isinstance(value, float) and not math.isfinite(value):
        raise FloatingPointError("a result is not finite")
    if value is None or isinstance(value, float | int | str):
        return value
    if isinstance(value, Mapping):
        return {key: plain(each) for key, each in value.items()}
    if isinstance(value, list | tuple):
        return [plain(each) for each in value]
    return {each.key: plain(part) for each, part in declared_values(value)}


def part_of(each: Declared) -> tuple[type | None, str]:
    """The dataclass that a quantity holds, if any, and how: "" for one, "[]" for a list of them,
    and ".NAME" for a mapping."""
    annotation, how = each.type, ""
    while not is_dataclass(annotation):
        origin = typing.get_origin(annotation)
        arguments = [part for part in typing.get_args(annotation) if part is not type(None)]
        if not arguments:
            return None, ""
        if origin not in (types.UnionType, typing.Union):
            how = ".NAME" if origin is dict else "[]"
        annotation = arguments[-1]
    assert isinstance(annotation, type)
    return annotation, how


def keys_of(holder: type) -> Iterator[Declared]:
    """The quantities that may stand in a dataclass's dictionary."""
    for each in declared(holder).values():
        part = part_of(each)[0]
        yield from keys_of(part) if part and each.quantity.inline else [each]
