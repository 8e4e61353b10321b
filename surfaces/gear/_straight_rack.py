"""A straight rack as the mate: its heights, which stand where a round gear has diameters.

The generator and the solvers work in polar coordinates. They take a rack about an axis so far away
that its curvature is lost, and nothing that a user reads shows that axis.
"""

from .._quantities import Quantity, Unit
from ..tools._blank import Blank

# The error falls as the pinion's teeth over the rack's. Round-off and time grow with the latter.
_LEAST, _MOST, _LEAST_RATIO = 100_000, 1_000_000, 1000
HEIGHT = Quantity(
    "Height", Unit.LENGTH, "On a [rack](kinds.md#racks), above its reference line", optional=True
)


def rack_teeth(pinion_teeth: int) -> int:
    """The pitches of a whole turn about the far axis of a rack that meshes with this pinion."""
    return min(max(_LEAST, _LEAST_RATIO * pinion_teeth), _MOST)


def rack_height(rack: Blank, radius: float) -> float:
    """The height of a place on a rack, above its reference line and toward its tips."""
    return radius - rack.reference_radius


def diameter_at(gear: Blank, radius: float) -> float | None:
    """The diameter by which a result names a place on a tooth. None on a rack, which has
    `height_at` instead."""
    return None if gear.is_rack else 2 * radius


def height_at(gear: Blank, radius: float) -> float | None:
    """The height by which a result names a place on a rack's tooth. None on a round gear."""
    return rack_height(gear, radius) if gear.is_rack else None
