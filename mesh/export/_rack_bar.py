"""A rack as a straight bar, for solids."""

import math
from dataclasses import replace
from itertools import pairwise

import numpy as np

from ...surfaces import InputError, Pair, rotated
from ..support._pitch import with_pitch_errors
from ._patches import SplinePatch, tooth_patches

_SPARE = 4  # teeth beyond one turn of the pinion, for the path of contact at both ends
_CUBIC = np.repeat([0.0, 1.0], 4)


def bar_patches(pair: Pair, angle: float) -> list[SplinePatch]:
    """The surfaces around a rack's bar, all but its two sides, in the housing at a pinion angle.

    It runs along y, is centred on the pinion, and lets that make one turn. Its ends are cut along
    the middle of a gap, as those of racks that are joined.
    """
    rack = pair.gear
    if pair.is_double:
        raise InputError("A double helical rack cannot be written as STEP. Use ⟨mesh export⟩.")
    pitch, tooth = math.pi * rack.transverse_module, tooth_patches(rack)
    slant = rack.face_width * abs(math.tan(rack.helix_angle)) / pitch
    count = pair.pinion.teeth + _SPARE + math.ceil(slant)
    # Patches and teeth both run toward -y.
    edge = _straightened(pair, tooth[0], 0, angle).points[0, :, 1].mean()
    first = round(edge / pitch - count / 2)
    teeth = [_straightened(pair, each, first + k, angle) for k in range(count) for each in tooth]
    start, end = teeth[0].points[0], teeth[-1].points[-1]  # (along z, xyz)
    corners = [end, end.copy(), start.copy(), start]
    corners[1][:, 0] = corners[2][:, 0] = pair.center_distance - rack.bore_radius
    return teeth + [
        SplinePatch(np.linspace(one, other, 4), _CUBIC, tooth[0].along)
        for one, other in pairwise(corners)
    ]


def _straightened(pair: Pair, patch: SplinePatch, tooth: int, angle: float) -> SplinePatch:
    """A patch of the rack's `tooth`, in the housing. The reference circle of the large gear that
    stands for the rack is unrolled onto its tangent."""
    own = with_pitch_errors(pair, pair.gear, rotated(patch.points, tooth * pair.gear.pitch_angle))
    x, y, z = np.moveaxis(pair.place(pair.gear, own, angle), -1, 0)
    inward = pair.center_distance - x
    across = pair.center_distance - np.hypot(inward, y)
    along = pair.gear.reference_radius * np.arctan2(y, inward)
    return replace(patch, points=np.stack([across, along, z], axis=-1))
