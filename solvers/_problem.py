"""What every contact solver is asked."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from ..mesh import Density
from ..surfaces import Pair


@dataclass(frozen=True)
class Problem:
    """A pair under a torque, standing at each of several pinion angles in turn."""

    pair: Pair
    gear_torque: float  # N mm
    angles: tuple[float, ...]  # radians
    tooth_pairs: int | None  # in the model; None is all that can touch
    neighbor_teeth: int  # unloaded, on each side of those; with 0 a lone tooth is held beside it
    density: Density
    friction: float = 0.0
    # The caller's own record of the problem. It is stored beside decks, and never read here.
    origin: Mapping[str, Any] = field(default_factory=dict)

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
