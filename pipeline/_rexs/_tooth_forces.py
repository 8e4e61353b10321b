"""Where each stage of a model pushes its gears: a `PitchPoint`, placed in the gear unit's axes."""

import math
from dataclasses import dataclass, replace

import numpy as np

from ...surfaces import LEFT, RIGHT, Array, PitchPoint, Unit, pitch_points, rotated
from ._model import Component, Model, is_ring
from ._shaft_line import UndescribedError
from ._teeth import Member, Mesh

Roles = dict[str, Component]  # of a stage


@dataclass(frozen=True)
class Contact:
    """A pitch point, and its place around a gear's axis and along it."""

    toward: Array | None  # the pitch point, from the axis; None if the model does not say
    point: PitchPoint
    z: float = 0.0  # along the axis, from the gear's place
    width: float = 0.0

    def load(self, torque: float, angle: float) -> Array:
        """The force in N and the moment in N·m, (6,), under a torque in N·m, with the pitch point
        at `angle` about z."""
        wrench = self.point.wrench(1e3 * torque).reshape(2, 3) / [[1], [1e3]]
        return rotated(wrench, angle).ravel()


def mate_of(roles: Roles, gear: Component) -> Component:
    return roles["gear_2" if roles["gear_1"] == gear else "gear_1"]


def contact_of(model: Model, roles: Roles, gear: Component, axis: Array) -> Contact:
    """Where a stage pushes one of its gears, about the direction `axis`. Raises UndescribedError if
    the model does not say enough."""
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
    distance = mesh.center_distance or nominal
    if not nominal or distance / nominal <= max(
        pinion.flank(side).base_radius / pinion.reference_radius for side in (LEFT, RIGHT)
    ):
        raise UndescribedError("its gears cannot mesh at their centre distance")
    point = pitch_points(pinion, wheel, distance)[own is not pinion]
    axes = model.axes(mesh.members[0].gear)
    if axes is not None and axes[0] @ axis < 0:  # the flanks are named about the opposite axis
        point = replace(point, parting=point.parting[::-1])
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
    toward = None if toward is None else toward * mate.sign
    return Contact(toward, point, (low + high) / 2, high - low)


def _worm(roles: Roles, gear: Component, toward: Array) -> Contact:
    """The contact on a worm or its wheel. Without friction, both are helical gears of one hand."""
    worm = gear if gear.type == "worm_gear" else mate_of(roles, gear)
    lead = math.radians(_needed(worm, "lead_angle_worm_gear", kind=Unit.ANGLE))
    pressure = math.radians(_needed(worm, "pressure_angle_worm_gear", kind=Unit.ANGLE))
    helix = 1 / math.tan(lead) if gear == worm else math.tan(lead)
    radius = abs(_needed(gear, "reference_diameter_worm_gear", kind=Unit.LENGTH)) / 2
    parting = math.tan(pressure) * math.hypot(1, helix)
    return Contact(toward, PitchPoint(radius, helix, (parting, parting)))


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
    point = PitchPoint(radius, helix, (parting, parting), cone)
    return Contact(toward, point, apex - radius / math.tan(cone))


def _needed(part: Component, *names: str, kind: Unit) -> float:
    if not (value := part.number(*names, kind=kind)):
        raise UndescribedError(f"{part} has no {names[0]}")
    return value


def _across(vector: Array, axis: Array) -> Array | None:
    """The direction of a vector's part at right angles to the axis, or None if it has none."""
    rest = vector - (vector @ axis) * axis
    return rest / size if (size := np.linalg.norm(rest)) > 1e-6 else None


def planetary_angles(model: Model, stages: list[Roles], gear: Component, own: Roles) -> list[float]:
    """The angles of a gear's pitch points from that of the stage `own`, where a planetary stage
    fixes them without any position. Empty elsewhere."""
    if own not in stages or not all(model.planetary_stage_of(each["stage"]) for each in stages):
        return []
    mates = [mate_of(each, gear) for each in stages]
    planets = len({each.number("number_of_teeth") for each in mates}) == 1
    if not planets and sorted(map(is_ring, mates)) != [False, True]:
        return []
    return [2 * math.pi * (k - stages.index(own)) / len(stages) for k in range(len(stages))]
