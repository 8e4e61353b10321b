"""How the flanks touch without load."""

import math
from dataclasses import dataclass
from typing import Annotated

import numpy as np

from ...surfaces import (
    Array,
    Pair,
    Quantity,
    Unit,
    curvatures,
    first_touch,
    unloaded_transmission_error,
)

_PRINCIPAL = "The two principal ones"


@dataclass(frozen=True)
class FirstTouch:
    pinion_angle: Annotated[float, Quantity("Pinion angle", Unit.ANGLE)]
    z: Annotated[float, Quantity("Face position", Unit.LENGTH)]
    pinion_diameter: Annotated[float, Quantity("Pinion diameter", Unit.LENGTH)]
    transmission_error: Annotated[
        float,
        Quantity("Transmission error", Unit.ERROR, "At which this tooth pair alone touches"),
    ]
    at_edge: Annotated[bool, Quantity("At an edge")]
    pinion_curvatures: Annotated[Array, Quantity("Pinion's curvatures", Unit.CURVATURE, _PRINCIPAL)]
    gear_curvatures: Annotated[Array, Quantity("Gear's curvatures", Unit.CURVATURE, _PRINCIPAL)]
    relative_curvatures: Annotated[
        Array, Quantity("Relative curvatures", Unit.CURVATURE, "Along and across the contact")
    ]
    ellipse_tilt: Annotated[
        float, Quantity("Tilt of the ellipse", Unit.ANGLE, "Of its long axis, to the gears' axes")
    ]


@dataclass(frozen=True)
class Unloaded:
    pinion_angle: Annotated[Array, Quantity("Pinion angles", Unit.ANGLE, "Over one pitch")]
    transmission_error: Annotated[
        Array, Quantity("Transmission error", Unit.ERROR, "Without load, at those angles")
    ]
    path: Annotated[
        list[FirstTouch],
        Quantity(
            "Path", meaning="Where the reference pair first touches, along its path of contact"
        ),
    ]


def unloaded_contact(pair: Pair) -> Unloaded:
    """The transmission error over a pitch, and the first touches along the path of contact."""
    pinion = pair.pinion
    over_pitch = np.linspace(-0.5, 0.5, 13) * pinion.pitch_angle
    along_path = (np.linspace(*pair.path, 9) - pair.pitch_roll) / pinion.base_radius
    touch = first_touch(pair, along_path)
    bend = curvatures(pair, along_path, touch.roll, touch.z)
    path = [
        FirstTouch(
            pinion_angle=math.degrees(along_path[index]),
            z=touch.z[index],
            pinion_diameter=2 * float(pinion.radius(touch.roll[index])),
            transmission_error=1e3 * touch.gap[index],
            at_edge=touch.at_edge[index],
            pinion_curvatures=bend.pinion[index],
            gear_curvatures=bend.gear[index],
            relative_curvatures=bend.relative[index],
            ellipse_tilt=math.degrees(math.acos(min(abs(bend.long_axis[index, 2]), 1))),
        )
        for index in np.flatnonzero(np.isfinite(touch.gap))
    ]
    errors = 1e3 * unloaded_transmission_error(pair, over_pitch)
    return Unloaded(np.degrees(over_pitch), errors, path)
