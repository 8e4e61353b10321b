"""Dotted keys that reach into lists, such as pinion.shaft.bearings[1].z. Entries count from 0."""

import re
from collections.abc import Iterable
from typing import Any

from ...surfaces import InputError

Step = str | int
_INDEX = re.compile(r"\[\s*(-?\d{1,9})\s*\]|\.(\d{1,9})(?=[.\[]|$)")
_VECTORS = "force", "moment"  # zero unless given


def steps(key: str) -> list[Step]:
    """A dotted key's names and indices. An index may also follow a dot, as in bearings.1.z."""
    found: list[Step] = []
    for place, part in enumerate(_INDEX.split(key)):
        if place % 3 == 0 and (part or not place):
            found += (part.removeprefix(".") if place else part).split(".", 8)
        elif part:
            found.append(int(part))
    return found


def joined(path: Iterable[Step]) -> str:
    """The dotted key of those names and indices."""
    text = "".join(f"[{each}]" if isinstance(each, int) else f".{each}" for each in path)
    return text.removeprefix(".")


def bare(key: str) -> str:
    """A dotted key without its indices, as the schema knows it."""
    return _INDEX.sub("", key)


def is_within(key: str, other: str) -> bool:
    """Whether `key` lies inside the table or list that `other` names."""
    return key.startswith((f"{other}.", f"{other}["))


def put(data: dict[str, Any], key: str, value: Any) -> None:
    """Set a dotted key, or remove it if the value is None.

    Missing tables are made on the way, but missing entries of lists are not: someone who counts
    from 1 would add a bearing where they meant to move one.
    """
    path, parent = steps(key), data
    for depth, step in enumerate(path):
        _check_step(parent, path, depth)
        inner: Any = parent
        if depth == len(path) - 1:
            break
        if path[: depth + 1] == ["analysis", "mesh"] and isinstance(inner.get(step), str):
            inner[step] = {"preset": inner[step]}
        if isinstance(step, str) and step not in inner:
            is_list = isinstance(path[depth + 1], int)
            inner[step] = [0.0] * 3 * (step in _VECTORS) if is_list else {}
        parent = inner[step]
    if value is not None:
        inner[step] = value
    elif isinstance(step, str):
        inner.pop(step, None)
    else:
        raise InputError(f"{key} has no default. Give it a value, or give the whole list.")


def _check_step(parent: Any, path: list[Step], depth: int) -> None:
    step, above = path[depth], joined(path[:depth])
    fault = f"{joined(path)} cannot be set: {above}"
    if isinstance(step, str):
        if isinstance(parent, list) and parent and isinstance(parent[0], dict):
            example = joined([*path[:depth], 0, *path[depth:]])
            raise InputError(f"{fault} is a list. Say which entry, as in {example}.")
        if not isinstance(parent, dict):
            raise InputError(f"{fault} is not a table.")
        return
    if not isinstance(parent, list):
        raise InputError(f"{fault} is not a list. Remove [{step}].")
    if not parent:
        raise InputError(f"{fault} has no entries. Give the whole list.")
    if path[max(depth - 2, 0)] == "sections" and step == len(parent) == 3 and depth == 4:
        parent.append(0.0)  # a solid section's bore
    if not 0 <= step < len(parent):
        raise InputError(
            f"{fault} has only the entries [0] to [{len(parent) - 1}]. Count from 0, or give the "
            "whole list to add one."
        )


def value_at(table: object, key: str) -> Any:
    """The value that a checked table has under a dotted key, or None."""
    found: Any = table
    for step in steps(key):
        if isinstance(step, int):
            found = found[step] if isinstance(found, list) and 0 <= step < len(found) else None
        else:
            found = getattr(found, step, None)
    return found
