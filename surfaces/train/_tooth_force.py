"""The nominal force of a mate on a gear: by statics, at the pitch point, and without friction.

In the gear's own axes, x points to the pitch point and z along the axis. A torque T on a pitch
radius r makes the tangential force F_t = T / r, the force -F_t tan β along the pitch cone, and the
force |F_t| tan α_t square to that cone, which parts the gears.
"""

import math
from dataclasses import dataclass

import numpy as np

from .._numerics import Array
from ..tools._blank import LEFT, RIGHT, Blank


@dataclass(frozen=True)
class PitchPoint:
    """Where and in which direction a mate pushes a gear."""

    radius: float
    helix: float  # tan β at that radius; positive is right-hand
    parting: tuple[float, float]  # tan α_t under a negative and a positive torque; < 0 on a ring
    cone: float = 0.0  # a bevel gear's pitch angle; positive if its apex lies toward +z

    def wrench(self, torque: float) -> Array:
        """The force in N and its moment in N mm, (6,), when the mate puts `torque` on the gear.
        The moment is about the point of the axis that is level with the pitch point."""
        tangential = torque / self.radius
        along, parting = -tangential * self.helix, abs(tangential) * self.parting[int(torque > 0)]
        sine, cosine = math.sin(self.cone), math.cos(self.cone)
        radial, axial = -along * sine - parting * cosine, along * cosine - parting * sine
        return np.array([radial, tangential, axial, 0.0, -self.radius * axial, torque])


def pitch_points(pinion: Blank, gear: Blank, distance: float) -> tuple[PitchPoint, PitchPoint]:
    """The pitch point as each of two cylindrical gears sees it, at a centre distance. The pinion
    sets the pressure angles and the helix of both."""
    stretch = distance / abs(gear.reference_radius + gear.sign * pinion.reference_radius)
    radius, sign = pinion.reference_radius * stretch, gear.sign
    # A mate turns an external gear backward about z by its left flanks, and a ring forward.
    cosines = (min(pinion.flank(side).base_radius / radius, 1.0) for side in (LEFT, RIGHT))
    left, right = (math.tan(math.acos(each)) for each in cosines)
    own = PitchPoint(radius, pinion.twist * radius, (left, right))
    parting = (-right, -left) if gear.internal else own.parting
    return own, PitchPoint(gear.reference_radius * stretch, -sign * own.helix, parting)
