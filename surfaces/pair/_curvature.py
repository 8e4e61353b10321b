"""Normals and curvatures of the flanks where they touch."""

import math
from dataclasses import dataclass

import numpy as np

from .._numerics import Array, Values, unit
from ..gear._gear import Gear
from ._contact import facing
from ._pair import Pair

_STEP = 2e-3  # of the central differences, in modules
_TURN = 5e-3  # their step round a tip rounding, in radians


@dataclass(frozen=True)
class Curvatures:
    """Principal curvatures in 1/mm, rising along the last axis. Convex is positive."""

    pinion: Array
    gear: Array
    relative: Array  # twice Hertz's A and B
    long_axis: Array  # unit vector along the contact ellipse or line
    normal: Array  # out of the pinion
    lever: Array  # of the normal about the gear's axis


def curvatures(pair: Pair, angle: Values, roll: Values, z: Values) -> Curvatures:
    """Curvatures at points of the pinion's flank and at the gear's points opposite."""
    angle, roll, z = np.broadcast_arrays(angle, roll, z)
    opposite = facing(pair, angle, roll, z)
    normal, pinion = _shape(pair, pair.pinion, angle, roll, z)
    _, gear = _shape(pair, pair.gear, angle, pair.gear.roll(opposite.gear_radius), opposite.gear_z)
    axial = unit(np.array([0.0, 0.0, 1.0]) - normal[..., 2:] * normal)
    plane = np.stack([axial, np.cross(normal, axial)], axis=-1)
    # Each tensor in the tangent plane, Pᵀ K P: K is (..., 3, 3), and P's two axes (..., 3, 2).
    pinion, gear = (plane.swapaxes(-1, -2) @ tensor @ plane for tensor in (pinion, gear))
    relative, directions = np.linalg.eigh(pinion + gear)
    relative = np.where(np.abs(relative) < _rounding(pair), 0.0, relative)
    return Curvatures(
        np.linalg.eigvalsh(pinion),
        np.linalg.eigvalsh(gear),
        relative,
        (plane @ directions)[..., 0],
        normal,
        np.abs(np.cross(opposite.points - pair.gear_center, normal)[..., 2]),
    )


def _rounding(pair: Pair) -> float:
    """The curvature that rounding alone can give, in 1/mm. It grows with the tooth count.

    Each coordinate is good to eps times the gear's size, and the second differences of the two
    flanks add up eight of them.
    """
    size = max(gear.tip_radius for gear in pair.members)
    return 8 * math.ulp(1.0) * size / (_STEP * pair.pinion.module) ** 2


def _stencil(member: Gear, side: int, radius: Array, z: Array) -> Array:
    """Points, (..., 3, 3, 3), at three radii, (..., 3, 1), and three face positions, (..., 1, 3).

    The curvature jumps where a tip rounding starts, so all nine lie on the surface that the middle
    one does. On the rounding they are spaced by its own angle, which suits an arc of any size.
    """
    if not member.tip_rounding:
        return member.flank_points(side, radius, z)
    arc = member.tip_arc
    turn = arc.turn(radius[..., 1:2, :])
    on_arc = turn < member.arc_start(side, z[..., 1:2])
    turn = turn - member.sign * _TURN * np.array([[-1], [0], [1]])  # the radius rises, as before
    half_angle = np.where(
        on_arc, member.arc_half_angle(side, turn, z), member.unrounded_half_angle(side, radius, z)
    )
    radius, z = np.broadcast_arrays(np.where(on_arc, arc.radius(turn), radius), z)
    angle = member.polar_angle(side, half_angle, z)
    return np.stack([radius * np.cos(angle), radius * np.sin(angle), z], axis=-1)


def _shape(pair: Pair, member: Gear, angle: Array, roll: Array, z: Array) -> tuple[Array, Array]:
    """Outward normal and curvature tensor in the housing, by central differences."""
    step = _STEP * member.module
    offsets = np.array([-step, 0.0, step])
    roll = np.maximum(roll, 10 * step)[..., None, None] + offsets[:, None]
    own = _stencil(member, pair.side, member.radius(roll), z[..., None, None] + offsets)
    p = np.moveaxis(pair.place(member, own, angle[..., None, None]), (-3, -2), (0, 1))
    tangents = np.stack([p[2, 1] - p[0, 1], p[1, 2] - p[1, 0]], axis=-2) / (2 * step)
    normal = -pair.side * member.sign * unit(np.cross(tangents[..., 0, :], tangents[..., 1, :]))
    mixed = (p[2, 2] - p[2, 0] - p[0, 2] + p[0, 0]) / 4
    second = [[p[2, 1] - 2 * p[1, 1] + p[0, 1], mixed], [mixed, p[1, 2] - 2 * p[1, 1] + p[1, 0]]]
    # The second fundamental form b_ij = -x_,ij · n: x_,ij is (2, 2, ..., 3), and b (..., 2, 2).
    form = -np.einsum("ij...k,...k->...ij", np.array(second), normal) / step**2
    # K = b_ij aⁱ ⊗ aʲ, (..., 3, 3), where the aⁱ, (..., 3, 2), are dual to the tangents.
    dual = np.linalg.pinv(tangents)
    return normal, dual @ form @ dual.swapaxes(-1, -2)
