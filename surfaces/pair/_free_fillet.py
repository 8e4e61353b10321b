"""A fillet that no tool's tip shapes: a cubic Bézier curve from the root to the flank."""

import numpy as np

from .._errors import InputError
from .._numerics import Array, unit
from ..gear._gear import Gear, to_plane
from ._pair import Pair

_POINTS = 60
_LOWEST_ROLL = 0.02  # modules; at the base circle an involute has no tangent to join


def free_fillet(
    pair: Pair, gear: Gear, clearance: float, height: float, along_root: float, along_flank: float
) -> Array:
    """A Bézier fillet in the form of a measured one: (point, xy), with the tooth centred on +y.

    It starts in the middle of the gap along the root circle, and joins the flank along that, at a
    share `height` of the way up to where a mate's tip that is longer by `clearance` would touch.
    Its two handles reach the other two shares of the way to where those tangents cross.
    """
    mate, module = pair.mate_of(gear), gear.module
    reach = pair.mate_roll(mate, mate.roll(mate.flank_end_radius + mate.sign * clearance))
    highest = float(gear.radius(max(float(reach), _LOWEST_ROLL * module)))
    lowest = gear.root_radius
    if not gear.internal:
        lowest = max(lowest, float(gear.radius(_LOWEST_ROLL * module)))
    radii = lowest + height * (highest - lowest) + gear.sign * np.array([0, 1e-5 * module])
    end, above = to_plane(np.column_stack([radii, gear.involute_half_angle(radii)]))
    middle = gear.pitch_angle / 2
    start = to_plane(np.array([gear.root_radius, middle]))
    tangents = np.array([[np.sin(middle), -np.cos(middle)], unit(end - above)])
    # start + a t_0 = end + b t_1
    to_corner = np.linalg.solve(tangents.T * [1, -1], end - start)
    if to_corner.min() <= 0:
        raise InputError(f"the {gear.name}'s root leaves no room for a fillet below the contact.")
    handles = np.array([start, end]) + (to_corner * [along_root, along_flank])[:, None] * tangents
    t = np.linspace(0, 1, _POINTS)[:, None]
    curve = (1 - t) ** 3 * start + 3 * t * (1 - t) * ((1 - t) * handles[0] + t * handles[1])
    return np.asarray((curve + t**3 * end)[:, ::-1])
