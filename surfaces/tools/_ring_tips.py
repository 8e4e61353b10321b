"""How far the tips of a ring overlap those of a pinion or a cutter inside it, in millimetres.

`tips` are the points of the inner wheel's tip that may collide, and `distance` is the centre
distance in mesh.
"""

import math
from collections.abc import Iterator
from itertools import product
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from .._numerics import Array, involute
from ._blank import LEFT, RIGHT, Blank

if TYPE_CHECKING:
    from ..gear._gear import Gear

# In modules. Rounded shifts and centre distances give overlaps this small on sound pairs.
ROUNDING = 1e-3


class Corner(NamedTuple):
    """A point of a tooth's tip edge that may collide."""

    radius: float
    inset: float = 0.0  # the angle by which a rounding sets it back from the flank
    side: int = LEFT


def corners(gear: "Gear") -> list[Corner]:
    """The tip corners of the left flank, and of the right one too if it has another pressure
    angle."""

    def of(side: int) -> list[Corner]:
        if not gear.tip_rounding:
            return [Corner(gear.flank_end_radius, side=side)]
        own = gear.loaded_on(side)
        radii = np.array(own.corner_radii)
        insets = own.unrounded_half_angle(side, radii, 0.0) - own.half_angle(side, radii, 0.0)
        return list(map(Corner, radii.tolist(), insets.tolist(), [side] * len(radii)))

    return of(LEFT) + (of(RIGHT) if gear.is_asymmetric else [])


def ring_tip_overlap(pinion: Blank, tips: list[Corner], ring: "Gear", distance: float) -> float:
    """The overlap of the tips where their circles cross, with the flanks in mesh."""
    return max(
        float(_tip_overlaps(*each, distance, np.array([distance]))[0])
        for each in _meetings(pinion, tips, ring)
    )


def trimming_overlap(pinion: Blank, tips: list[Corner], ring: "Gear", distance: float) -> float:
    """The tips' worst overlap while the pinion is drawn out of mesh along the centre line."""

    def worst(inner: Blank, tip: Corner, outer: Blank, own: Corner) -> float:
        closest = abs(own.radius - tip.radius)
        drawn = np.linspace(distance, min(closest, distance), 400, endpoint=False)
        return float(_tip_overlaps(inner, tip, outer, own, distance, drawn).max())

    return max(worst(*each) for each in _meetings(pinion, tips, ring))


def _meetings(
    pinion: Blank, tips: list[Corner], ring: "Gear"
) -> Iterator[tuple[Blank, Corner, Blank, Corner]]:
    for tip, own in product(tips, corners(ring)):
        if tip.side == own.side:
            yield pinion.flank(own.side), tip, ring.flank(own.side), own


def _tip_overlaps(
    pinion: Blank, corner: Corner, ring: Blank, own: Corner, distance: float, drawn: Array
) -> Array:
    tip, inner = corner.radius, own.radius
    if tip >= distance + inner:
        return np.full(len(drawn), math.inf)
    # Where the tip circles cross, seen from each centre, from the direction of the pitch point.
    on_pinion = np.arccos(np.clip((inner**2 - tip**2 - drawn**2) / (2 * drawn * tip), -1, 1))
    on_ring = np.arccos(np.clip((inner**2 - tip**2 + drawn**2) / (2 * drawn * inner), -1, 1))
    working = involute(math.acos((ring.base_radius - pinion.base_radius) / distance))
    pinion_turn = on_pinion + involute(math.acos(pinion.base_radius / tip)) - working + corner.inset
    ring_corner = pinion_turn * pinion.teeth / ring.teeth + working + own.inset
    return (on_ring - ring_corner + involute(math.acos(ring.base_radius / inner))) * inner
