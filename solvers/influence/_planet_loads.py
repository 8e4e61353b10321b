"""Where the sun and the ring load a planet. As in the plane model, no two teeth share the load of
one transverse section, and it is even along the face. Nothing need be known of either mate."""

import math
from dataclasses import dataclass

import numpy as np

from ...surfaces import LEFT, RIGHT, Array, Gear
from .._quadrature import gauss_points


@dataclass(frozen=True)
class LineLoad:
    """Points of one contact line. The shares of one mesh's lines sum to 1."""

    tooth: int
    side: int
    z: Array
    radii: Array
    shares: Array


def mesh_turns(gear: Gear, count: int) -> Array:
    """The planet's turns that are solved. A spur planet has one. A helical one has `count` over a
    pitch for each mesh, from that at which a whole line has just reached the tip."""
    if not gear.twist:
        return np.zeros(1)
    pitch, lead = gear.pitch_angle, abs(gear.twist) * gear.face_width / 2
    to_tip = (gear.roll(gear.flank_end_radius) - _pitch_roll(gear, LEFT, 0.0)) / gear.base_radius
    starts = np.array([[to_tip - lead], [math.pi - to_tip + lead]])
    turns = (starts + pitch * np.arange(count) / count + pitch / 2) % pitch - pitch / 2
    return np.unique(turns.round(12))


def line_loads(gear: Gear, edges: Array, turn: float) -> list[LineLoad]:
    """The contact lines of a planet turned by `turn`: on the left flanks near +x, and on the right
    ones near -x."""
    if gear.twist:
        return [*_mesh(gear, edges, LEFT, turn), *_mesh(gear, edges, RIGHT, turn - math.pi)]
    z, weights = (each.ravel() for each in gauss_points(edges, 2))
    radii, shares = np.full(len(z), gear.flank_end_radius), weights / gear.face_width
    return [LineLoad(0, LEFT, z, radii, shares), LineLoad(gear.teeth // 2, RIGHT, z, radii, shares)]


def lowest_roll(gear: Gear) -> float:
    """The roll length at which the loaded band starts: a base pitch below the tip, if the flanks
    reach so far."""
    form = max(gear.form_radius(side) for side in (LEFT, RIGHT))
    return float(max(gear.roll(gear.flank_end_radius) - gear.base_pitch, gear.roll(form)))


def _mesh(gear: Gear, edges: Array, side: int, turn: float) -> list[LineLoad]:
    """The lines in the plane of action through the reference circle at +x."""
    low, high = lowest_roll(gear), float(gear.roll(gear.flank_end_radius))
    slope, found = side * gear.base_radius * gear.twist, []
    first = round(-turn / gear.pitch_angle)
    reach = math.ceil((high + abs(slope) * gear.face_width) / gear.base_pitch) + 1
    for tooth in range(first - reach, first + reach + 1):
        middle = _pitch_roll(gear, side, turn + tooth * gear.pitch_angle)
        start, end = np.sort((np.array([low, high]) - middle) / slope).clip(edges[0], edges[-1])
        if end > start:
            z, weights = (e.ravel() for e in gauss_points(np.unique(edges.clip(start, end)), 4))
            found.append((tooth % gear.teeth, z, gear.radius(middle + slope * z), weights))
    total = sum(weights.sum() for *_, weights in found)
    return [LineLoad(tooth, side, z, radii, weights / total) for tooth, z, radii, weights in found]


def _pitch_roll(gear: Gear, side: int, angle: float) -> float:
    """The roll length of the contact on a section of a tooth whose middle stands at `angle`."""
    past = side * angle + float(gear.involute_half_angle(gear.reference_radius))
    return float(gear.roll(gear.reference_radius)) + gear.base_radius * past
