"""A rough estimate of the loaded contact. It sizes the mesh and enters no result."""

import math
from dataclasses import dataclass

import numpy as np

from ..mesh import Patch
from ..rating import contact_modulus, line_contact, point_contact
from ..surfaces import (
    Array,
    InputError,
    Pair,
    bisect,
    contact_lines,
    curvatures,
    pairs_near_mesh,
)
from ._pressure import edge_clearance

# A tooth pair's stiffness for each millimetre of face, over the contact modulus. For steel this is
# 13 N/(mm µm), on the soft side of ISO 6336-1, so that no pair that can touch is left out.
_SLICE_STIFFNESS = 0.115
_MARGIN = 1.25
_SLICES = 161
_LARGEST_APPROACH = 0.25  # modules


@dataclass(frozen=True)
class Prediction:
    angle: float
    patches: tuple[Patch, ...]
    first_gap: float  # the lag at which the modelled pairs first touch
    approach: float  # further lag under load
    max_pressure: float
    half_width: float  # where that pressure is
    omitted: dict[int, float]  # the gaps of nearby pairs that are not modelled


def predict(pair: Pair, angle: float, force: float, tooth_pairs: int | None) -> Prediction:
    """Share the normal force among independent slices of the teeth, then apply Hertz."""
    pinion, gear = pair.members
    modulus = contact_modulus(pinion.material, gear.material)
    teeth = np.array(pairs_near_mesh(pair, angle))
    z = np.linspace(*pair.face, _SLICES)
    angles = angle + teeth * pinion.pitch_angle
    lines = contact_lines(pair, angles[:, None], z)
    closest = lines.gap.min(axis=1)
    modelled = _choose(teeth, closest, lines.at_edge.all(axis=1), tooth_pairs, angle)
    first = float(closest[modelled].min())

    def line_load(lag: float) -> Array:
        closed = np.maximum(lag - lines.gap, 0.0)
        return _SLICE_STIFFNESS * modulus * closed * modelled[:, None]

    limit = first + _LARGEST_APPROACH * pinion.module
    if np.trapezoid(line_load(limit), z).sum() < force:
        raise InputError(
            f"load.torque gives a normal force of {force:.4g} N, which would bend these teeth by "
            f"over {_LARGEST_APPROACH:g} modules; no small-strain solver holds there. Give the "
            "torque in N·m and youngs_modulus in MPa, or lower the load."
        )
    lag = bisect(lambda lag: np.trapezoid(line_load(lag), z).sum() - force, first, limit)
    load = line_load(lag)
    reach = first + _MARGIN * (lag - first)
    if tooth_pairs is None:
        modelled = closest < reach
    patches, peak = [], (0.0, 0.0)
    for index in np.flatnonzero(modelled):
        gap, roll, edge = lines.gap[index], lines.roll[index], lines.at_edge[index]
        bend = curvatures(pair, angles[index], np.clip(roll, *pair.path), z)
        sharpest = np.maximum(bend.relative[:, 1], 1e-3 / pinion.module)
        # A pair that barely touches still needs a band that the mesh can grow out of.
        heaviest = max(load[index].max(), load.max() / 4)
        pressure, half_width = line_contact(heaviest, sharpest, modulus)
        center = int(gap.argmin())
        ellipse = None
        if bend.relative[center, 0] > 1e-9 / pinion.module and not edge[center]:
            share = max(float(np.trapezoid(load[index], z)), force / 8)
            hertz = point_contact(share, *bend.relative[center], modulus)
            half = hertz.semi_major * abs(bend.long_axis[center, 2])
            if half < pair.common_width / 2 and hertz.max_pressure > pressure[center]:
                ellipse = _vertex(z, gap, center), half
                pressure[:], half_width[:] = hertz.max_pressure, hertz.semi_minor
        peak = max(peak, (float(pressure[center]), float(half_width[center])))
        touching = gap < max(reach, gap[center] + 1e-9)
        loaded = tuple(z[touching][[0, -1]])
        corners = np.flatnonzero((edge[1:] != edge[:-1]) & touching[1:] & touching[:-1])
        clearance = edge_clearance(pair, lines.of(index), z, half_width) - 1
        crossed = np.flatnonzero(
            (clearance[1:] * clearance[:-1] < 0) & touching[1:] & touching[:-1]
        )
        margins = z[crossed] - clearance[crossed] * (z[1] - z[0]) / np.diff(clearance)[crossed]
        patches.append(
            Patch(
                int(teeth[index]),
                z,
                half_width / np.maximum(np.abs(bend.long_axis[:, 2]), 0.7),
                loaded,
                ellipse,
                tuple(_corner(pair, angles[index], z[at], z[at + 1]) for at in corners),
                tuple(margins),
            )
        )
    omitted = {
        int(k): float(gap) for k, gap in zip(teeth[~modelled], closest[~modelled], strict=True)
    }
    return Prediction(angle, tuple(patches), first, lag - first, *peak, omitted)


def _choose(teeth: Array, gaps: Array, only_edges: Array, count: int | None, angle: float) -> Array:
    """A count means the reference pair and, in turn, the closer of the next pairs on each side."""
    if count is None:
        return np.isfinite(gaps)
    if 0 not in teeth or only_edges[teeth == 0] or not np.isfinite(gaps[teeth == 0]):
        raise InputError(
            f"analysis.positions: at {math.degrees(angle):g}° the reference tooth is out of mesh, "
            f"and analysis.tooth_pairs = {count} follows that tooth. Choose an angle nearer 0, or "
            'set tooth_pairs = "auto".'
        )
    chosen = teeth == 0
    for _ in range(count - 1):
        beside = np.isin(teeth, [teeth[chosen].min() - 1, teeth[chosen].max() + 1])
        candidates = np.where(beside, gaps, np.inf)
        if np.isfinite(candidates.min()):
            chosen[candidates.argmin()] = True
    return chosen


def _vertex(z: Array, gap: Array, index: int) -> float:
    """The lowest point of the parabola through the samples around `index`."""
    if not 0 < index < len(z) - 1 or not np.isfinite(gap[index - 1 : index + 2]).all():
        return float(z[index])
    before, here, after = gap[index - 1 : index + 2]
    return float(z[index] + (z[1] - z[0]) * (before - after) / (2 * (before - 2 * here + after)))


def _corner(pair: Pair, angle: float, low: float, high: float) -> float:
    """Where between two samples the contact line reaches the edge of a flank."""
    z = np.linspace(low, high, 33)
    edge = contact_lines(pair, angle, z).at_edge
    return float(z[np.argmax(edge != edge[0])])
