"""Hertz contact of a gear pair at pinion angle 0."""

import math
from collections.abc import Callable
from typing import Any

import numpy as np

from ...surfaces import Pair, curvatures, first_touch, flank_form, pairs_near_mesh
from .._results import Hertz
from ._hertz import line_contact, point_contact

# The semi-major axis, in modules, up to which a tooth acts as a half-space within about 3 %.
LONGEST_ELLIPSE = 1.5


def rate_hertz(pair: Pair, gear_torque: float, share: Callable[[], float] = lambda: 1.0) -> Hertz:
    """Hertz's contact at pinion angle 0, under a torque in N mm. A point contact carries the
    heaviest tooth pair's `share` of the load. A line contact spreads all of it evenly over the
    lines in mesh."""
    modulus = pair.contact_modulus
    values = _line(pair, gear_torque, modulus)
    notes = ["The Hertz contact is a line, so it has no semi-major axis (hertz.semi_major)."]
    touch = first_touch(pair, np.zeros(1))
    z = float(touch.z[0])
    bend = curvatures(pair, 0.0, touch.roll[0], z)
    lengthwise, across = bend.relative.tolist()
    if not pair.path[0] <= pair.pitch_roll <= pair.path[1]:
        notes.append(
            "The pitch point is off the path of contact, so the Hertz pressure is that at the "
            "nearer end of the path."
        )
    if lengthwise > 1e-7 * across and not touch.at_edge[0]:
        own = share()
        force = own * gear_torque / float(bend.lever)
        ellipse = point_contact(force, lengthwise, across, modulus)
        room = min(z - pair.face[0], pair.face[1] - z)
        fits = ellipse.semi_major * abs(bend.long_axis[2]) <= room
        if fits or ellipse.max_pressure > values["max_pressure"]:
            values = {
                "contact": "point",
                "normal_force": force,
                "load_share": own,
                **vars(ellipse),
                "z": z,
                "pinion_radius": float(pair.pinion.radius(touch.roll[0])),
                "A": lengthwise / 2,
                "B": across / 2,
                "pinion_curvatures": bend.pinion.tolist(),
                "gear_curvatures": bend.gear.tolist(),
            }
            notes = []
        if fits and ellipse.semi_major > LONGEST_ELLIPSE * pair.pinion.module:
            notes.append(
                "The Hertz ellipse is long compared with the tooth, which bends under it. The true "
                "peak pressure is therefore lower."
            )
        if not fits:
            notes.append(
                "The Hertz pressure is only a guide here: its ellipse would overrun the face. The "
                "flanks do not touch evenly along the face, so the true peak pressure is higher."
            )
    elif pair.inclination or pair.skew or flank_form(pair).unevenness:
        notes.append(
            "Hertz assumes an even line load, which modified or misaligned flanks may not give."
        )
    return Hertz(**values, notes=tuple(notes))


def contact_length(pair: Pair, angle: float) -> float:
    """The total length of the contact lines of unmodified flanks."""
    pinion = pair.pinion
    angles = angle + np.array(pairs_near_mesh(pair, angle)) * pinion.pitch_angle
    low, high = np.sort(pair.ideal_roll(angles[:, None], np.array(pair.face)), axis=1).T
    if pinion.helix_angle == 0:
        return pair.common_width * int(((pair.path[0] <= low) & (low <= pair.path[1])).sum())
    inside = np.clip(high, *pair.path) - np.clip(low, *pair.path)
    return float(inside.sum()) / abs(math.sin(pinion.base_helix_angle))


def _line(pair: Pair, gear_torque: float, modulus: float) -> dict[str, Any]:
    pinion, gear = pair.members
    roll = min(max(pair.pitch_roll, pair.path[0]), pair.path[1])
    curvature = 1 / roll + gear.sign / float(pair.mate_roll(pinion, roll))
    curvature *= math.cos(pinion.base_helix_angle)
    force, length = gear_torque / gear.lever, contact_length(pair, 0.0)
    length = length or pair.common_width  # below a contact ratio of 1, no line may be in mesh
    pressure, half_width = line_contact(force / length, curvature, modulus)
    return {
        "contact": "line",
        "normal_force": force,
        "max_pressure": float(pressure),
        "semi_major": None,
        "semi_minor": float(half_width),
        "contact_length": length,
        "A": 0.0,
        "B": curvature / 2,
    }
