"""The input of every contact solver."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Any

from ..mesh import PRESETS, Density
from ..surfaces import Pair
from ._running import Running


@dataclass(frozen=True)
class Problem:
    """A pair under a torque, standing at each of several pinion angles in turn."""

    pair: Pair
    gear_torque: float  # N mm; as it would be without friction
    angles: tuple[float, ...]  # radians
    tooth_pairs: int | None  # in the model; None is all that can touch
    neighbor_teeth: int  # unloaded, on each side of those; with 0 a lone tooth is held beside it
    density: Density
    friction: float = 0.0
    running: Running | None = None  # without it, any friction is that of loading a standing pair
    # The one angle is only a start: a fast solver is to be asked for all that the cycle needs.
    is_open: bool = False
    fineness: float = 1.0  # what a fast solver multiplies the density's counts by
    next_fineness: float | None = None  # will be asked for later, and may be prepared meanwhile
    with_fields: bool = True  # whether anything will look at the positions' fields
    # The caller's own record of the problem. It is stored beside decks, and never read here.
    origin: Mapping[str, Any] = field(default_factory=dict)

    @property
    def may_refine(self) -> bool:
        """Whether the mesh may be refined to reach the error bounds: only if the user chose neither
        the positions nor the mesh."""
        return self.is_open and self.density == PRESETS["standard"]

    def of_half(self, sign: int = 1) -> "Problem":
        """The problem of one half of a double helical pair alone, under half of the torque. Any
        other pair's is returned unchanged."""
        if not self.pair.is_double:
            return self
        return replace(self, pair=self.pair.half(sign).pair, gear_torque=self.gear_torque / 2)

    @property
    def pinion_torque(self) -> float:
        return self.gear_torque / self.pair.ratio

    @property
    def normal_force(self) -> float:
        return self.gear_torque / self.pair.gear.lever

    @property
    def most_pairs(self) -> int:
        """How many tooth pairs may touch at once. Load lengthens the path by up to 0.2 pitches."""
        in_mesh = math.ceil(self.pair.transverse_contact_ratio + self.pair.overlap_ratio + 0.2)
        return min(self.tooth_pairs or in_mesh, in_mesh)
