"""Caches of what is built from a gear, for the next position or variant."""

from collections.abc import Callable, Hashable
from dataclasses import fields, replace
from typing import Generic, TypeVar

import numpy as np

from ...surfaces import Gear, Modifications

Built = TypeVar("Built")
_ALL: list["Cache"] = []


class Cache(Generic[Built]):
    """The `size` most recently used results of a function of a gear."""

    def __init__(self, size: int) -> None:
        self.size, self.kept = size, dict[Hashable, Built]()
        _ALL.append(self)

    def get(self, build: Callable[..., Built], gear: Gear, *settings: Hashable) -> Built:
        """The result of `build(gear, *settings)`, for the gear without its modifications and tip
        rounding. It is built only if it is not kept."""
        gear = replace(gear, modifications=Modifications(), tip_rounding=0.0)
        values = (getattr(gear, field.name) for field in fields(gear))
        key = *(v.tobytes() if isinstance(v, np.ndarray) else v for v in values), *settings
        found = self.kept[key] = self.kept.pop(key, None) or build(gear, *settings)
        for stale in list(self.kept)[: -self.size]:
            self.kept.pop(stale, None)
        return found


def forget_bodies() -> None:
    """Free the memory of every compliance that is kept."""
    for cache in _ALL:
        cache.kept.clear()
