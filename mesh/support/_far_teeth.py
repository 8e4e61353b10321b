"""The teeth away from the mesh, which stiffen a slender pinion and a thin rim.

Each is one brick, on a rim of one brick under the tooth and one under the gap::

      +-+       +-+
     /   \\     /   \\
  +-+-----+---+-----+-+  root
  | |     |   |     | |
  +-+-----+---+-----+-+  interface
"""

import math

import numpy as np

from ...surfaces import Array, Gear, arc_length, to_plane
from .._grading import halved
from ..elements._grid import Grid, brick_grid
from ..sections._section import FOOT_DEPTH


def far_teeth(rim: Gear, teeth: range, z: Array, scale: float, on_web: bool) -> tuple[Grid, Array]:
    """Mesh the rest of the circle after the `teeth`, which are counted in pitches from +x, between
    the sections `z`. Return the grid and the rising radii of its rows. `scale` multiplies the
    elements' sizes."""
    widths = _widths(rim, rim.teeth - len(teeth), scale, on_web)
    centers = (teeth.stop - 0.5 + np.cumsum(widths) - widths / 2) * rim.pitch_angle
    # (root, middle or tip; tooth; side)
    halves = np.column_stack([_half_angles(rim, sense * rim.sign) * sense for sense in (-1, 1)])
    flanks = centers[:, None] + halves[:, None] * widths[:, None]
    # The segment ends where its fillets do, which on unlike flanks is not half a pitch out.
    beyond = rim.fillets(0.0)[rim.sign][0, 1] - rim.pitch_angle
    first, last = np.array([teeth.stop, teeth.start + rim.teeth]) * rim.pitch_angle + beyond
    # A thick rim is split where the segment's is, so that the cut faces follow it exactly.
    rows = 1 + (rim.rim_thickness > 2.6 * rim.module * scale)
    foot = rim.root_radius - rim.sign * min(FOOT_DEPTH * rim.module, rim.rim_thickness / 2)
    radii = np.array([*[rim.bore_radius, foot][:rows], rim.root_radius, rim.tip_radius])
    angles = np.array([halved(np.hstack([first, each.ravel(), last])) for each in flanks])
    angles = angles[[0] * (2 * rows) + [0, 1, 2]]
    solid = np.ones((rows + 1, 2 * len(widths) + 1, len(z) - 1), dtype=bool)
    solid[-1, ::2] = False
    radii, angles, solid = radii[:: rim.sign], angles[:: rim.sign], solid[:: rim.sign]
    twisted = angles[..., None] + rim.twist * halved(z)
    return brick_grid(halved(radii)[:, None, None], twisted, halved(z), solid, False), radii


def _widths(rim: Gear, count: int, scale: float, on_web: bool) -> Array:
    """The widths of the bricks that stand for `count` teeth, in pitches. Far from the contact one
    wide tooth stands for several, with their area."""
    near, angle = (12, 0.2) if on_web else (4, 0.35)
    near, merged = math.ceil(near / scale), max(1, int(angle * scale / rim.pitch_angle))
    rest = count - 2 * near
    if rest <= 0:
        return np.ones(count)
    parts = math.ceil(rest / merged)
    return np.concatenate([np.ones(near), np.full(parts, rest / parts), np.ones(near)])


def _half_angles(rim: Gear, side: int) -> Array:
    """A tooth's half-angles at mid-fillet, half way up and at its tip."""
    fillet, pitch = rim.fillets(0.0)[side], rim.pitch_angle
    length = arc_length(to_plane(fillet))
    heights = rim.sign * np.array([(rim.root_radius + rim.tip_radius) / 2, fillet[-1, 0]])
    upper = rim.half_angle(side, np.array([rim.sign * heights.max(), rim.flank_end_radius]), 0.0)
    found = np.append(np.interp(length[-1] / 2, length, fillet[:, 1]), upper)
    return found.clip(0.02 * pitch, min(0.45 * pitch, fillet[0, 1] - 0.05 * pitch))
