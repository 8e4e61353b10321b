"""The nodes of a fine core on flanks whose curvature jumps, at a tip rounding or a relief's blend.

Hertz's half-width does not describe a patch that straddles such a jump: it is lopsided, and its
pressure has a narrow peak on the sharper side. So the patch is found from the real gap.
"""

import math

import numpy as np

from ...surfaces import Array, ContactLines, Pair, arc_length, facing_points, find_root, unit
from .._grading import gradual
from ..sections._section import CORE_HALF_LENGTH

_SPREAD = np.geomspace(2e-4, 1, 300)  # the gap's samples on each side of the contact
_COSINES = np.cos((np.arange(128) + 0.5) * math.pi / 128)  # Gauss-Chebyshev points
_RAMP = 4.0  # of n elements across a core, each is at most 1 + this / n times its neighbour


def fitted_cores(
    pair: Pair,
    angle: float,
    loaded_te: float,
    z: Array,
    line: ContactLines,
    load: Array,
    count: int,
) -> tuple[Array, Array]:
    """The radii of the core's nodes on the pinion, and of the gear's nodes that face them under
    load. Each is (section, count + 1).

    `line` and the line `load` are by section. Sections that touch with a sharp edge, or carry no
    load, get NaN.
    """
    pinion, gear = pair.members
    radii = np.full((2, len(z), count + 1), np.nan)
    for at in np.flatnonzero(~line.at_edge & np.isfinite(line.gap) & (load > 0)):
        rolls = _samples(pair, float(line.roll[at]))
        points = pair.place(
            pinion, pinion.flank_points(pair.side, pinion.radius(rolls), z[at]), angle
        )
        x, y, _ = unit(np.gradient(points, axis=0)).T
        normal = pair.side * np.column_stack([-y, x, 0 * x]) / math.cos(pinion.base_helix_angle)
        # Flanks that stand apart, or overlap, face each other along their normals.
        moved = points + (line.gap[at] - loaded_te) * normal
        gap = facing_points(pair, angle, moved).gap
        feet = moved + (gap - loaded_te)[:, None] * normal - pair.gear_center
        along = arc_length(points)
        nodes = _nodes(along, gap, CORE_HALF_LENGTH**2 * load[at] / pair.contact_modulus, count)
        if nodes is None:
            continue
        opposite = np.interp(nodes, along, np.hypot(feet[:, 0], feet[:, 1]))
        if (-gear.sign * np.diff(opposite) > 0.02 * np.diff(nodes)).all():
            radii[:, at] = pinion.radius(np.interp(nodes, along, rolls)), opposite
    return radii[0], radii[1]


def _samples(pair: Pair, roll: float) -> Array:
    """The pinion's roll lengths, crowded about `roll`, for half a module of profile each way."""
    pinion = pair.pinion
    reach = 0.5 * pinion.module * pinion.base_radius / roll
    lowest = float(pinion.roll(pinion.form_radius(pair.side) - pinion.module / 25))
    highest = float(pinion.roll(pinion.tip_radius + (not pinion.tip_rounding) * pinion.module / 25))
    below, above = min(reach, 0.99 * (roll - lowest)), min(reach, 0.99 * (highest - roll))
    return roll + np.concatenate([-below * _SPREAD[::-1], above * _SPREAD])


def line_patch(x: Array, slope: Array, flattening: float) -> tuple[float, float] | None:
    """The ends of the contact between two half-planes, or None if it lies beyond the samples.

    `slope` is the gap's, g', and rises with `x`. `flattening` is the line load over the contact
    modulus. The pressure vanishes at both ends, c ± b, if over 0 < θ < π the mean of
    g'(c + b cos θ) is 0. The load is then w / E* = (π b / 2) · mean(g'(c + b cos θ) cos θ).
    """
    if not slope[0] < 0 < slope[-1]:
        return None

    def center(half: float) -> float:
        return find_root(
            lambda c: np.interp(c + half * _COSINES, x, slope).mean(), x[0] - half, x[-1] + half
        )

    def excess(half: float) -> float:
        slopes = np.interp(center(half) + half * _COSINES, x, slope)
        return float(math.pi * half / 2 * (slopes * _COSINES).mean()) - flattening

    widest = float(x[-1] - x[0]) / 2
    if excess(widest) < 0:
        return None
    half = find_root(excess, 1e-9 * widest, widest)
    low, high = center(half) + half * np.array([-1, 1])
    return (low, high) if x[0] <= low and high <= x[-1] else None


def _nodes(along: Array, gap: Array, flattening: float, count: int) -> Array | None:
    """The core's nodes as lengths along the profile, or None if no patch is found. Half of the
    elements are spaced by length, and half by the change in the gap's slope."""
    x, slope = (along[1:] + along[:-1]) / 2, np.diff(gap) / np.diff(along)
    # A wave or a flank's end may bend the gap back. From the dip at the contact it only steepens.
    dips = 1 + np.flatnonzero((slope[:-1] < 0) & (slope[1:] >= 0))
    if not dips.size:
        return None
    lowest = dips[np.abs(dips - len(_SPREAD)).argmin()]
    before = np.minimum.accumulate(slope[:lowest][::-1])[::-1]
    slope = np.concatenate([before, np.maximum.accumulate(slope[lowest:])])
    ends = line_patch(x, slope, flattening)
    if ends is None:
        return None
    shares = np.linspace(0, 1, 401)
    turned = np.interp(np.interp(shares, [0, 1], ends), x, slope)
    size = 2 / (1 + np.gradient(turned, shares) / (turned[-1] - turned[0]))
    size = gradual(size, _RAMP * shares)
    measure = np.concatenate([[0.0], np.cumsum(2 / (size[1:] + size[:-1]))])
    return np.interp(np.linspace(0, measure[-1], count + 1), measure, np.linspace(*ends, 401))
