"""The contact that a CalculiX mesh is sized for: Hertz, applied to a survey's loads."""

from dataclasses import dataclass

import numpy as np

from ...mesh import Patch
from ...rating import line_contact, point_contact
from ...surfaces import Array, Pair, contact_lines, curvatures, edge_clearance
from .._survey import Survey

SLICES = 161  # of the survey; odd, so one lies at mid-face. More trade time for a closer fit


@dataclass(frozen=True)
class Prediction:
    patches: tuple[Patch, ...]
    max_pressure: float
    half_width: float  # where that pressure is


def predict(pair: Pair, survey: Survey, force: float) -> Prediction:
    """Where each pair's patch lies and how wide it is, by Hertz's line or point contact.

    The floors on curvature, load and direction are empirical. They keep the refined band of the
    mesh from growing without bound or shrinking to nothing.
    """
    pinion, modulus = pair.pinion, pair.contact_modulus
    teeth, z, lines, load, reach = (
        survey.teeth,
        survey.z,
        survey.lines,
        survey.line_load,
        survey.reach,
    )
    angles = survey.angle + teeth * pinion.pitch_angle
    patches, peak = [], (0.0, 0.0)
    for index in range(len(teeth)):
        gap, roll, edge = lines.gap[index], lines.roll[index], lines.at_edge[index]
        bend = curvatures(pair, angles[index], np.clip(roll, *pair.path), z)
        sharpest = np.maximum(bend.relative[:, 1], 1e-3 / pinion.module)
        # A pair that barely touches still needs a band that the mesh can grow out of.
        heaviest = max(load[index].max(), load.max() / 4)
        pressure, half_width = line_contact(heaviest, sharpest, modulus)
        center = int(gap.argmin())
        # Curvature along the line gives an ellipse, which counts if it fits within the face.
        ellipse = None
        if bend.relative[center, 0] > 1e-9 / pinion.module and not edge[center]:
            share = max(float(np.trapezoid(load[index], z)), force / 8)
            hertz = point_contact(
                share, bend.relative[center, 0], bend.relative[center, 1], modulus
            )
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
        # Where the clearance passes through zero, by linear interpolation.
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
    return Prediction(tuple(patches), *peak)


def _vertex(z: Array, gap: Array, index: int) -> float:
    """The z of the lowest point of the parabola through the gaps around `index`."""
    if not 0 < index < len(z) - 1 or not np.isfinite(gap[index - 1 : index + 2]).all():
        return float(z[index])
    before, here, after = gap[index - 1 : index + 2]
    return float(z[index] + (z[1] - z[0]) * (before - after) / (2 * (before - 2 * here + after)))


def _corner(pair: Pair, angle: float, low: float, high: float) -> float:
    """Where between two samples the contact line reaches the edge of a flank."""
    z = np.linspace(low, high, 33)
    edge = contact_lines(pair, angle, z).at_edge
    return float(z[np.argmax(edge != edge[0])])
