"""A straight rack as the mate: an external gear so large that its curvature is lost."""

from .._quantities import Quantity, Unit
from ..tools._blank import Blank

# The error falls as the pinion's teeth over the rack's. Round-off and time grow with the latter.
RACK_TEETH, _MOST, _LEAST_RATIO = 100_000, 1_000_000, 1000
HEIGHT = Quantity(
    "Height", Unit.LENGTH, "On a [rack](racks.md), above its reference line", optional=True
)


def rack_teeth(pinion_teeth: int) -> int:
    """Of the gear that stands for this pinion's rack."""
    return min(max(RACK_TEETH, _LEAST_RATIO * pinion_teeth), _MOST)


def is_rack(gear: Blank) -> bool:
    """Its diameters mean nothing then; `rack_height` turns a radius into what does."""
    return gear.teeth >= RACK_TEETH


def rack_height(rack: Blank, radius: float) -> float:
    """Above the reference line, toward the tips."""
    return radius - rack.reference_radius


def diameter_at(gear: Blank, radius: float) -> float | None:
    """As a result gives a place on a tooth. A rack has `height_at` instead."""
    return None if is_rack(gear) else 2 * radius


def height_at(gear: Blank, radius: float) -> float | None:
    return rack_height(gear, radius) if is_rack(gear) else None
