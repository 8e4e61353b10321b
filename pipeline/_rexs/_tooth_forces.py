"""The force of a mesh on one of its gears, from its torque, in the gear unit's axes."""

import math
from dataclasses import dataclass

import numpy as np

from ...surfaces import LEFT, Array, Unit
from ._model import Component, Model, is_ring
from ._shaft_line import UndescribedError
from ._teeth import Member, Mesh

Roles = dict[str, Component]  # of a stage


@dataclass(frozen=True)
class Contact:
    """Where and how a mesh pushes a gear, in terms of the gear's axis and its pitch point."""

    toward: Array | None  # the pitch point, from the axis; None if the model does not say
    radius: float
    helix: float  # its tangent at that radius; positive is right-hand
    parting: float  # the force that parts the gears, over the tangential one; < 0 on a ring
    cone: float = 0.0  # the pitch angle; positive if the apex lies along the axis
    z: float = 0.0  # along the axis, from the gear's place
    width: float = 0.0
    forward: float | None = None  # `parting` under a positive torque, on asymmetric teeth

    def load(self, torque: float) -> Array:
        """The force and the moment on the shaft, in N and N·m, from a torque in N·m about the
        axis. Their parts are toward the pitch point, across, and along the axis."""
        tangential = 1e3 * torque / self.radius
        along = -tangential * self.helix
        parting = abs(tangential) * (self.forward if self.forward and torque > 0 else self.parting)
        sine, cosine = math.sin(self.cone), math.cos(self.cone)
        radial, axial = -along * sine - parting * cosine, along * cosine - parting * sine
        return np.array([radial, tangential, axial, 0.0, -1e-3 * self.radius * axial, torque])


def mate_of(roles: Roles, gear: Component) -> Component:
    return roles["gear_2" if roles["gear_1"] == gear else "gear_1"]


def contact_of(model: Model, roles: Roles, gear: Component, axis: Array) -> Contact:
    kind = roles["stage"].type
    if kind == "cylindrical_stage":
        return _cylindrical(model, roles, gear, axis)
    own, other = model.place(gear), model.place(mate_of(roles, gear))
    if own is None or other is None or kind not in ("bevel_stage", "worm_stage"):
        raise UndescribedError("the model does not place its gears")
    normal, apart = np.cross(axis, other[1][0]), other[0] - own[0]
    if (sine := float(np.linalg.norm(normal))) < 0.01:
        raise UndescribedError("its axes are parallel")
    offset = float(apart @ normal) / sine
    if kind == "worm_stage":
        return _worm(roles, gear, math.copysign(1 / sine, offset) * normal)
    if abs(offset) > 0.01:
        raise UndescribedError("it is a hypoid stage")
    apex = float(np.cross(apart, other[1][0]) @ normal) / sine**2
    return _bevel(roles["stage"], gear, _across(apart, axis), apex)


def _cylindrical(model: Model, roles: Roles, gear: Component, axis: Array) -> Contact:
    mesh = Mesh.of(model, roles)
    pinion, wheel = map(Member.blank, mesh.members)
    own, mate = (pinion, wheel) if mesh.members[0].gear == gear else (wheel, pinion)
    nominal = abs(wheel.reference_radius + wheel.sign * pinion.reference_radius)
    stretch = (mesh.center_distance or nominal) / nominal if nominal else 0.0
    # A mesh turns an external gear backward about z with its left flanks, and a ring forward.
    axes = model.axes(mesh.members[0].gear)
    side = LEFT * own.sign * (1 if axes is None or axes[0] @ axis >= 0 else -1)
    cosines = [math.cos(pinion.flank(each).transverse_pressure_angle) for each in (side, -side)]
    if stretch <= max(cosines):
        raise UndescribedError("its gears cannot mesh at their centre distance")
    # As in the case, the pinion's hand sets the wheel's.
    hand = 1 if own is pinion else -wheel.sign
    first, second = model.place(gear), model.place(mate_of(roles, gear))
    angle = roles["stage"].number("rotating_angle_around_neg_u_axis", kind=Unit.ANGLE)
    toward, z = None, 0.0
    if first and second:
        toward, z = _across(second[0] - first[0], axis), float((second[0] - first[0]) @ axis)
    if toward is None and angle is not None and abs(axis[0]) > 0.99:
        toward = np.array([0.0, math.sin(math.radians(angle)), math.cos(math.radians(angle))])
        toward *= 1 if roles["gear_1"] == gear else -1
    low = max(-own.face_width / 2, z - mate.face_width / 2)
    high = min(own.face_width / 2, z + mate.face_width / 2)
    if high <= low:  # such positions are not the mesh's, and the case centres the faces too
        high = min(own.face_width, mate.face_width) / 2
        low = -high
    backward, forward = (own.sign * math.tan(math.acos(each / stretch)) for each in cosines)
    return Contact(
        None if toward is None else toward * mate.sign,
        own.reference_radius * stretch,
        hand * math.tan(pinion.helix_angle) * stretch,
        backward,
        z=(low + high) / 2,
        width=high - low,
        forward=forward,
    )


def _worm(roles: Roles, gear: Component, toward: Array) -> Contact:
    """Without friction, both are helical gears of one hand."""
    worm = gear if gear.type == "worm_gear" else mate_of(roles, gear)
    lead = math.radians(_needed(worm, "lead_angle_worm_gear", kind=Unit.ANGLE))
    pressure = math.radians(_needed(worm, "pressure_angle_worm_gear", kind=Unit.ANGLE))
    helix = 1 / math.tan(lead) if gear == worm else math.tan(lead)
    radius = abs(_needed(gear, "reference_diameter_worm_gear", kind=Unit.LENGTH)) / 2
    return Contact(toward, radius, helix, math.tan(pressure) * math.hypot(1, helix))


def _bevel(stage: Component, gear: Component, toward: Array | None, apex: float) -> Contact:
    radius = abs(_needed(gear, "mean_pitch_diameter", kind=Unit.LENGTH)) / 2
    cone = math.copysign(math.radians(_needed(gear, "pitch_angle", kind=Unit.ANGLE)), apex)
    kinds = "generated", "nominal_design", "effective"
    names = (f"{each}_pressure_angle_on_drive_side" for each in kinds)
    pressure = math.radians(_needed(stage, *names, kind=Unit.ANGLE))
    spiral = gear.number("mean_spiral_angle", kind=Unit.ANGLE)
    hand = {"left": -1, "right": 1}.get(gear.word("spiral_angle_pitch_direction") or "", 0)
    if spiral is None or (spiral and not hand):
        raise UndescribedError(f"{gear} lacks its spiral angle or its hand")
    helix = hand * math.tan(math.radians(abs(spiral)))
    parting = math.tan(pressure) * math.hypot(1, helix)
    return Contact(toward, radius, helix, parting, cone, apex - radius / math.tan(cone))


def _needed(part: Component, *names: str, kind: Unit) -> float:
    if not (value := part.number(*names, kind=kind)):
        raise UndescribedError(f"{part} has no {names[0]}")
    return value


def _across(vector: Array, axis: Array) -> Array | None:
    """The direction of its part at right angles to the axis."""
    rest = vector - (vector @ axis) * axis
    return rest / size if (size := np.linalg.norm(rest)) > 1e-6 else None


def planetary_angles(model: Model, stages: list[Roles], gear: Component, own: Roles) -> list[float]:
    """The pitch points of a gear's meshes around it, from that of `own`, where a planetary stage
    fixes them without any position. Empty elsewhere."""
    owners = [model.linked("assembly", "assembly", part=each["stage"]) for each in stages]
    if own not in stages or not all(
        any(o.type == "planetary_stage" for o in each) for each in owners
    ):
        return []
    mates = [mate_of(each, gear) for each in stages]
    planets = len({each.number("number_of_teeth") for each in mates}) == 1
    if not planets and sorted(map(is_ring, mates)) != [False, True]:
        return []
    return [2 * math.pi * (k - stages.index(own)) / len(stages) for k in range(len(stages))]
