"""Unloaded tooth contact analysis: gaps, contact lines and points of tangency."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from .._numerics import Array, Indices, Mask, Values
from ._pair import Pair

_TOUCHED_TOGETHER = 100  # bounds the memory


class Facing(NamedTuple):
    """Points of the pinion's flank, and what lies opposite them on the gear."""

    gap: Array  # the transmission error, along the normal, at which each point touches
    points: Array  # in the housing
    gear_radius: Array
    gear_z: Array  # from the gear's own mid-face


def facing(pair: Pair, angle: Values, roll: Values, z: Values) -> Facing:
    """Gaps at the pinion's roll lengths and face positions. Flank limits are not applied."""
    return facing_points(pair, angle, _pinion_points(pair, angle, roll, z))


def facing_points(pair: Pair, angle: Values, points: Array) -> Facing:
    """Gaps between any points of the housing, (..., 3), and the gear's flank."""
    gear = pair.gear
    x, y, gear_z = _from_gear(pair, points)
    radius = np.hypot(x, y)
    # Far from the flank its extension has no meaning, and may not exist.
    low, high = sorted([gear.form_radius(pair.side), gear.tip_radius])
    near = np.clip(radius, low - gear.module / 25, high + gear.module / 25)
    flank = gear.polar_angle(pair.side, gear.half_angle(pair.side, near, gear_z), gear_z)
    apart = (np.arctan2(y, x) - flank - pair.turn(gear, angle) + math.pi) % math.tau - math.pi
    return Facing(pair.closing_sense * apart * gear.lever, points, radius, gear_z)


def _pinion_points(pair: Pair, angle: Values, roll: Values, z: Values) -> Array:
    """Points of the pinion's flank in the housing."""
    pinion = pair.pinion
    return pair.place(pinion, pinion.flank_points(pair.side, pinion.radius(roll), z), angle)


def _from_gear(pair: Pair, points: Array) -> list[Array]:
    """The coordinates of points from the gear's centre."""
    return [points[..., axis] - center for axis, center in enumerate(pair.gear_center)]


@dataclass(frozen=True)
class ContactLines:
    """In each transverse section, the point of the flanks that touches first."""

    roll: Array  # on the pinion
    gap: Array  # infinite where the flanks do not face each other
    gear_radius: Array
    lowest: Array  # the pinion's roll lengths between which the flanks face each other
    highest: Array

    def of(self, index: int | slice | Mask | Indices) -> "ContactLines":
        return ContactLines(*(field[index] for field in vars(self).values()))

    @property
    def at_edge(self) -> Mask:
        """Whether an edge of a flank touches, rather than two tangent surfaces."""
        margin = 1e-4 * (self.highest - self.lowest)
        return (self.roll <= self.lowest + margin) | (self.roll >= self.highest - margin)


def contact_lines(pair: Pair, angle: Values, z: Values) -> ContactLines:
    """Contact of the reference pair, for arrays of pinion angles and face positions."""
    angle, z = (value[..., None] for value in np.broadcast_arrays(angle, z))
    lowest, highest = _facing_range(pair, angle, z)
    roll, gap = _minimise(lambda roll: facing(pair, angle, roll, z).gap, lowest, highest)
    radius = np.hypot(*_from_gear(pair, _pinion_points(pair, angle, roll, z))[:2])
    # Behind the line of action a small gap belongs to another pair's back flank.
    reach = pair.ideal_roll(angle, z) - (lowest + highest) / 2
    near = (highest > lowest) & (np.abs(reach) < 2 * pair.pinion.base_pitch)
    fields = roll, np.where(near, gap, np.inf), radius, lowest, highest
    return ContactLines(*(field[..., 0] for field in fields))


def _facing_range(pair: Pair, angle: Array, z: Array) -> tuple[Array, Array]:
    """The stretch of the pinion's flank that lies between the gear's tip and form circles."""
    pinion, gear = pair.members
    form, tip = pinion.roll(np.array([pinion.form_radius(pair.side), pinion.contact_end_radius]))
    rolls = np.linspace(form, tip, 17)
    steps = np.arange(len(rolls))

    def depth(roll: Array) -> Array:
        return -gear.sign * np.hypot(*_from_gear(pair, _pinion_points(pair, angle, roll, z))[:2])

    # Only the stretch on which the flank runs deeper into the gear can face it.
    sampled = depth(rolls)
    sampled = np.where(steps < sampled.argmin(axis=-1, keepdims=True), -np.inf, sampled)
    sampled = np.maximum.accumulate(sampled, axis=-1)

    def crossing(radius: float) -> Array:
        target = -gear.sign * radius
        count = (sampled < target).sum(axis=-1, keepdims=True)
        if ((count == 0) | (count == len(rolls))).all():
            return np.where(count == 0, form, tip)
        index = np.clip(count, 1, len(rolls) - 1)
        low, high = rolls[index - 1], rolls[index]
        at_low, at_high = depth(low) - target, depth(high) - target
        roll = low
        for _ in range(4):  # regula falsi
            span = np.where(at_high > at_low, at_high - at_low, 1.0)
            roll = np.clip(low - at_low * (high - low) / span, low, high)
            here = depth(roll) - target
            low, at_low = np.where(here < 0, [roll, here], [low, at_low])
            high, at_high = np.where(here < 0, [high, at_high], [roll, here])
        return np.where(count == 0, form, np.where(count == len(rolls), tip, roll))

    return crossing(gear.contact_end_radius), crossing(gear.form_radius(pair.side))


def _minimise(function: Callable[[Array], Array], low: Array, high: Array) -> tuple[Array, Array]:
    """The lowest point in each interval and the value there, each (..., 1), by refining a grid
    around it. It copes with kinks and with a minimum at an end."""
    for count in 13, 9, 9, 9, 9, 9:
        grid = low + (high - low) * np.linspace(0, 1, count)
        values = function(grid)
        best = values.argmin(axis=-1, keepdims=True)
        low = np.take_along_axis(grid, np.maximum(best - 1, 0), -1)
        high = np.take_along_axis(grid, np.minimum(best + 1, count - 1), -1)
    return np.take_along_axis(grid, best, -1), np.take_along_axis(values, best, -1)


@dataclass(frozen=True)
class FirstTouch:
    """The point at which a tooth pair touches first, for an array of pinion angles."""

    z: Array
    roll: Array
    gap: Array  # the pair's unloaded transmission error
    at_edge: Mask


def first_touch(pair: Pair, angles: Array) -> FirstTouch:
    """Where the reference tooth pair touches first without load, at each of the pinion's
    `angles`."""
    if len(angles) > _TOUCHED_TOGETHER:
        parts = [first_touch(pair, part) for part in np.array_split(angles, 2)]
        return FirstTouch(
            *map(np.concatenate, zip(*(vars(part).values() for part in parts), strict=True))
        )
    low, high = (np.full((len(angles), 1), end) for end in pair.face)
    # Along a line contact all points tie. The faint bias picks the one nearest the pitch point.
    bias = 1e-7 * pair.pinion.module

    def gap(z: Array) -> Array:
        lines = contact_lines(pair, angles[:, None], z)
        away = ((lines.roll - pair.pitch_roll) ** 2 + z**2) / pair.common_width**2
        return lines.gap + bias * away

    z = _minimise(gap, low, high)[0][:, 0]
    line = contact_lines(pair, angles, z)
    at_end = np.minimum(z - pair.face[0], pair.face[1] - z) < 1e-4 * pair.common_width
    return FirstTouch(z, line.roll, line.gap, line.at_edge | at_end)


def pairs_near_mesh(pair: Pair, angle: float) -> list[int]:
    """The tooth pairs within a pitch of the path of contact, somewhere on the face."""
    rolls = pair.ideal_roll(angle, np.array(pair.face))
    pitch = pair.pinion.base_pitch
    first = math.ceil((pair.path[0] - rolls.max()) / pitch - 0.75)
    last = math.floor((pair.path[1] - rolls.min()) / pitch + 0.75)
    return list(range(first, last + 1))


def unloaded_transmission_error(pair: Pair, angles: Array) -> Array:
    """The transmission error without load at each pinion angle, in millimetres along the normal. It
    is the least gap of all tooth pairs."""
    teeth = [pairs_near_mesh(pair, float(angle)) for angle in angles]
    counts = [len(near) for near in teeth]
    each = np.repeat(angles, counts) + np.concatenate(teeth) * pair.pinion.pitch_angle
    return np.minimum.reduceat(first_touch(pair, each).gap, np.cumsum([0, *counts[:-1]]))
