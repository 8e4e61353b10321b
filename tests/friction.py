"""What closed forms say of a running spur pair's friction."""

import math

import numpy as np

from gearfea.surfaces import to_plane


def ohlendorf(pair, friction):
    """The share of the power that is lost, for an even share of the load and ε_α below 2."""
    recess, approach = (
        np.abs(np.subtract(pair.path[::-1], pair.pitch_roll)) / pair.pinion.base_pitch
    )
    teeth = 1 / pair.pinion.teeth + pair.gear.sign / pair.gear.teeth
    return friction * math.pi * teeth * (1 - recess - approach + recess**2 + approach**2)


def beam_shift(pair, degrees, friction):
    """The pinion's root tension when it drives, over that when it is driven, less 1.

    One tooth carries the pinion's given torque, as a cantilever held at the 30° tangents.
    """
    pinion = pair.pinion
    fillet = to_plane(pinion.fillets(0.0)[pair.side])
    step = np.diff(fillet, axis=0)
    foot, half = fillet[np.abs(np.arctan2(-step[:, 1], step[:, 0]) - math.radians(30)).argmin()]
    roll = float(pair.ideal_roll(math.radians(degrees), 0.0))
    radius = math.hypot(roll, pinion.base_radius)
    angle = float(pinion.involute_half_angle(radius))
    height, aside = radius * math.cos(angle) - foot, radius * math.sin(angle)
    slant = math.atan(roll / pinion.base_radius) - angle
    cos, sin = math.cos(slant), math.sin(slant)

    def stress(traction):
        across, up = cos + traction * sin, traction * cos - sin
        bending = 6 * (across * height + up * aside) / (2 * half)
        return (bending + up) / (pinion.base_radius + traction * roll)

    driving = math.copysign(friction, roll - pair.pitch_roll)
    return stress(driving) / stress(-driving) - 1
