"""The loaded transmission error of a pair, from slices of its contact lines on tooth plates."""

import math
from collections.abc import Iterator, Sequence

import numpy as np

from ...surfaces import Array, Indices, Pair, contact_lines
from ._hertz import line_contact
from ._tooth_plate import ToothPlate

_MOST_PASSES = 50  # only a stop: about ten settle the contact


def slice_loaded_tes(
    pair: Pair,
    plates: Sequence[ToothPlate],
    force: float,
    positions: Sequence[tuple[float, Sequence[int]]],
) -> Iterator[float]:
    """The loaded transmission error under a normal force at each position, which is a pinion angle
    and its tooth pairs.

    The gaps are those of the exact flanks, beyond the path of contact too.
    """
    count = max(21, math.ceil(1.5 * pair.common_width / pair.pinion.module))
    step = pair.common_width / count
    z = pair.face[0] + step * (np.arange(count) + 0.5)
    angles = [
        angle + tooth * pair.pinion.pitch_angle for angle, teeth in positions for tooth in teeth
    ]
    lines, start = contact_lines(pair, np.array(angles)[:, None], z), 0
    for _, teeth in positions:
        own, start = lines.of(slice(start, start + len(teeth))), start + len(teeth)
        row, column = np.nonzero(np.isfinite(own.gap))
        near = own.of(np.isfinite(own.gap))
        radii = pair.pinion.radius(near.roll), near.gear_radius
        places = np.array(teeth)[row], radii, z[column]
        yield _loaded_te(pair, plates, force, near.gap + pair.pitch_gap(places[0]), *places, step)


def _loaded_te(
    pair: Pair,
    plates: Sequence[ToothPlate],
    force: float,
    gap: Array,
    teeth: Indices,
    radii: tuple[Array, Array],
    z: Array,
    step: float,
) -> float:
    """The loaded transmission error δ that solves C f + flattening = δ - gap on the closed slices,
    with Σ f = force and f ≥ 0. All arrays are by slice.

    Weber's flattening under the line load w, from a flank down to the depth h of the tooth's
    middle, is 2 w (1 - ν²) (ln(2 h / a) - ν / (2 (1 - ν))) / (π E), for Hertz's half-width a.
    """
    slant = math.cos(pair.pinion.base_helix_angle)
    bending, softness, depths = np.zeros((len(z), len(z))), [], []
    for plate, radius, middle in zip(plates, radii, (0.0, pair.axial_offset), strict=True):
        gear, nu = plate.gear, plate.gear.material.poisson_ratio
        bending += plate.compliance(teeth * pair.tooth_direction(gear), radius, z - middle)
        softness.append(2 * (1 - nu**2) / (math.pi * gear.material.youngs_modulus) * slant / step)
        depths.append(2 * plate.depth(radius) * math.exp(-nu / (2 * (1 - nu))))
    # The involutes' curvature serves at an edge too, as the half-width enters only a logarithm.
    least = 1e-3 * pair.pinion.module
    rolls = [
        np.maximum(gear.roll(radius), least)
        for gear, radius in zip(pair.members, radii, strict=True)
    ]
    curvature = np.maximum(1 / rolls[0] + pair.gear.sign / rolls[1], 1e-3 / rolls[0]) * slant

    forces, closed, loaded_te = np.full(len(z), force / len(z)), np.ones(len(z), bool), math.inf
    for _ in range(_MOST_PASSES):
        line_load = np.maximum(forces, 1e-3 * force / len(z)) * slant / step
        half_width = line_contact(line_load, curvature, pair.contact_modulus)[1]
        # A patch as wide as the tooth is thick would make the logarithm negative.
        flattening = np.dot(softness, np.maximum(np.log(depths / half_width), 0.5))
        whole = (bending + np.diag(flattening))[:, closed]
        even, gapped = np.linalg.solve(whole[closed], np.column_stack([closed, gap])[closed]).T
        before, loaded_te = loaded_te, float((force + gapped.sum()) / even.sum())
        forces = np.zeros(len(z))
        forces[closed] = loaded_te * even - gapped
        closed = np.where(closed, forces > 0, whole @ forces[closed] + gap < loaded_te)
        if abs(loaded_te - before) < 1e-4 * (loaded_te - gap.min()):
            break
    return loaded_te
