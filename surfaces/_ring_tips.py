"""How far the tips of a ring overlap those of a pinion or a cutter inside it. In millimetres.

`tip` is the inner wheel's tip radius, and `distance` the centre distance in mesh.
"""

import math
from typing import TYPE_CHECKING

import numpy as np

from ._blank import Blank
from ._numerics import Array, involute

if TYPE_CHECKING:
    from ._gear import Gear

# In modules. Rounded shifts and centre distances give overlaps this small on sound pairs.
ROUNDING = 1e-3


def ring_tip_overlap(pinion: Blank, tip: float, ring: "Gear", distance: float) -> float:
    """The overlap of the tips where their circles cross, with the flanks in mesh."""
    return float(_tip_overlaps(pinion, tip, ring, distance, np.array([distance]))[0])


def trimming_overlap(pinion: Blank, tip: float, ring: "Gear", distance: float) -> float:
    """The same overlap at its worst while the pinion is drawn out of mesh along the centre line."""
    closest = abs(ring.flank_end_radius - tip)
    drawn = np.linspace(distance, min(closest, distance), 400, endpoint=False)
    return float(_tip_overlaps(pinion, tip, ring, distance, drawn).max())


def _tip_overlaps(pinion: Blank, tip: float, ring: "Gear", distance: float, drawn: Array) -> Array:
    inner = ring.flank_end_radius
    if tip >= distance + inner:
        return np.full(len(drawn), math.inf)
    # Where the tip circles cross, seen from each centre, from the direction of the pitch point.
    on_pinion = np.arccos(np.clip((inner**2 - tip**2 - drawn**2) / (2 * drawn * tip), -1, 1))
    on_ring = np.arccos(np.clip((inner**2 - tip**2 + drawn**2) / (2 * drawn * inner), -1, 1))
    working = involute(math.acos((ring.base_radius - pinion.base_radius) / distance))
    pinion_turn = on_pinion + involute(math.acos(pinion.base_radius / tip)) - working
    ring_corner = pinion_turn * pinion.teeth / ring.teeth + working
    return (on_ring - ring_corner + involute(math.acos(ring.base_radius / inner))) * inner
