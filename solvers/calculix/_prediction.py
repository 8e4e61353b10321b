"""The contact that a CalculiX mesh is sized for: Hertz, applied to the contact search's loads."""

from dataclasses import dataclass, replace

import numpy as np

from ...mesh import ExpectedContact
from ...rating import line_contact, point_contact
from ...surfaces import (
    Array,
    ContactLines,
    Indices,
    Mask,
    Pair,
    clearances,
    contact_lines,
    curvatures,
)
from .._contact_search import ContactSearch

SLICES = 161  # of the contact search; odd, so one lies at mid-face. More give a closer fit
_IDLE = 0.01  # of the force; the search's soft teeth give such a pair more than it will get
_HEAVY = 1 / 3  # of the highest line load; less gives no peak of pressure or of root stress
_RIVAL = 0.9  # of the expected regular peak; a pair with more may have the solution's peak
# The curvature's relative change for each module of z. An involute's is mostly under a fifth of it.
_SUDDEN = 1.0
_FLANK, _BLEND, _ROUNDING, _EDGE = range(4)


@dataclass(frozen=True)
class Prediction:
    """The expected patch on each tooth pair, and the highest pressure of all."""

    patches: tuple[ExpectedContact, ...]
    max_pressure: float
    half_width: float  # where that pressure is


def predict(pair: Pair, search: ContactSearch, force: float) -> Prediction:
    """Where each pair's patch lies and how wide it is, by Hertz's line or point contact.

    The floors on curvature, load and direction are empirical. They keep the refined band of the
    mesh from growing without bound or shrinking to nothing.
    """
    pinion, modulus = pair.pinion, pair.contact_modulus
    teeth, z, lines, load = search.teeth, search.z, search.lines, search.line_load
    angles = search.angle + teeth * pinion.pitch_angle
    patches, regular, sudden, peak = [], [], [], (0.0, 0.0)
    uneven = any(each.tip_rounding or each.blends(pair.side) for each in pair.members)
    for index in range(len(teeth)):
        gap, roll, part = search.gap[index], lines.roll[index], _parts(pair, lines.of(index))
        edge = part >= _ROUNDING
        bend = curvatures(
            pair, angles[index], np.where(part == _ROUNDING, roll, np.clip(roll, *pair.path)), z
        )
        sharpest = np.maximum(bend.relative[:, 1], 1e-3 / pinion.module)
        # A pair that barely touches still needs a band that the mesh can grow out of.
        heaviest = max(load[index].max(), load.max() / 4)
        pressure, half_width = line_contact(heaviest, sharpest, modulus)
        center = int(gap.argmin())
        # Curvature along the line gives an ellipse, which counts if it fits within the face.
        # On a kink that curvature is only the sampling's.
        ellipse, kink = None, clearances(pair, lines.of(index), z, half_width).kink < 1
        if bend.relative[center, 0] > 1e-9 / pinion.module and not (edge | kink)[center]:
            share = max(float(np.trapezoid(load[index], z)), force / 8)
            hertz = point_contact(
                share, bend.relative[center, 0], bend.relative[center, 1], modulus
            )
            half = hertz.semi_major * abs(bend.long_axis[center, 2])
            if half < pair.common_width / 2 and hertz.max_pressure > pressure[center]:
                ellipse = _vertex(z, gap, center), half
                pressure[:], half_width[:] = hertz.max_pressure, hertz.semi_minor
        peak = max(peak, (float(pressure[center]), float(half_width[center])))
        touching = gap < max(search.reach, gap[center] + 1e-9)
        loaded = tuple(z[touching][[0, -1]])
        corners = np.flatnonzero((part[1:] != part[:-1]) & touching[1:] & touching[:-1])
        zones = clearances(pair, lines.of(index), z, half_width)
        clearance, kink = zones.least - 1, zones.kink < 1
        clear = clearance >= 0
        crossed = np.flatnonzero((clear[1:] != clear[:-1]) & touching[1:] & touching[:-1])
        # Where the clearance passes through zero, by linear interpolation.
        margins = z[crossed] - clearance[crossed] * (z[1] - z[0]) / np.diff(clearance)[crossed]
        regular.append(line_contact(load[index] * clear, sharpest, modulus)[0])
        rate = np.abs(np.diff(np.log(sharpest))) / (z[1] - z[0]) * pinion.module
        sudden.append((kink[1:] != kink[:-1]) | ((rate > _SUDDEN) & clear[1:] & clear[:-1]))
        heavy = load[index] > _HEAVY * load.max()
        patches.append(
            ExpectedContact(
                int(teeth[index]),
                z,
                half_width / np.maximum(np.abs(bend.long_axis[:, 2]), 0.7),
                loaded,
                ellipse,
                (
                    *(_corner(pair, angles[index], z[at], z[at + 1]) for at in corners),
                    *(at for at in _end_blends(pair) if loaded[0] < at < loaded[1]),
                ),
                tuple(margins),
                np.pi / 2 * pressure * half_width if uneven else None,
                _rounded(pair, lines.of(index), z, half_width, touching),
                bool(np.trapezoid(load[index], z) < _IDLE * force),
                heavy=tuple(z[heavy].tolist()),
                ridges=_runs(z, heavy & (zones.kink < 0)),
            )
        )
    return Prediction(_ranked(patches, np.array(regular), np.array(sudden)), *peak)


def _ranked(
    patches: list[ExpectedContact], regular: Array, sudden: Mask
) -> tuple[ExpectedContact, ...]:
    """Mark where the regular peak may lie. `regular` is the expected pressure outside the edge
    zones, as (pair, sample), and `sudden` marks the steps between samples in which the flank
    changes."""
    rivals = np.maximum(regular[:, 1:], regular[:, :-1]) >= _RIVAL * regular.max()
    middles = (patches[0].z[1:] + patches[0].z[:-1]) / 2
    return tuple(
        replace(patch, rivals=tuple(middles[rival]), steps=tuple(middles[rival & own].tolist()))
        for patch, rival, own in zip(patches, rivals, sudden, strict=True)
    )


def _vertex(z: Array, gap: Array, index: int) -> float:
    """The z of the lowest point of the parabola through the gaps around `index`."""
    if not 0 < index < len(z) - 1 or not np.isfinite(gap[index - 1 : index + 2]).all():
        return float(z[index])
    before, here, after = gap[index - 1 : index + 2]
    return float(z[index] + (z[1] - z[0]) * (before - after) / (2 * (before - 2 * here + after)))


def _corner(pair: Pair, angle: float, low: float, high: float) -> float:
    """Where between two samples the contact line passes on to another part of a flank."""
    z = np.linspace(low, high, 33)
    part = _parts(pair, contact_lines(pair, angle, z))
    return float(z[np.argmax(part != part[0])])


def _parts(pair: Pair, line: ContactLines) -> Indices:
    """The part of a flank that each section touches with: involute, blend, rounding or edge. Of the
    two gears' parts, the sharper counts."""
    part = np.where(line.at_edge, _EDGE, _FLANK)
    for gear, radius in (pair.pinion, pair.pinion.radius(line.roll)), (pair.gear, line.gear_radius):
        part = np.maximum(part, _ROUNDING * gear.on_rounding(radius))
        roll = gear.roll(radius)
        for name, (low, high) in gear.blends(pair.side).items():
            if name != "end":
                part = np.maximum(part, _BLEND * ((low < roll) & (roll < high)))
    return part


def _rounded(
    pair: Pair, line: ContactLines, z: Array, half_width: Array, touching: Mask
) -> tuple[tuple[float, float], ...]:
    """The stretches of z whose patches reach a tip rounding, unless all along the face."""
    reaches = np.zeros(len(z), dtype=bool)
    for gear, radius in (pair.pinion, pair.pinion.radius(line.roll)), (pair.gear, line.gear_radius):
        reaches |= touching & gear.on_rounding(radius + gear.sign * half_width)
    return () if reaches.all() else _runs(z, reaches)


def _runs(z: Array, marked: Mask) -> tuple[tuple[float, float], ...]:
    """Each run of `marked` samples, from the z before it to the z after it."""
    ends = np.flatnonzero(np.diff(marked, prepend=False, append=False)).reshape(-1, 2) - [1, 0]
    return tuple((low, high) for low, high in z[ends.clip(0, len(z) - 1)].tolist())


def _end_blends(pair: Pair) -> list[float]:
    """The z at which the blends of end reliefs start and end."""
    return [
        middle + sense * distance
        for gear, middle in zip(pair.members, (0.0, pair.axial_offset), strict=True)
        for distance in gear.blends(pair.side).get("end", ())
        for sense in (-1, 1)
    ]
