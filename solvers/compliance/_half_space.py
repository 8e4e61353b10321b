"""The singular part of a flank's compliance: Boussinesq's 1/r, mirrored in the flank's edges.

Values here are deflections for a unit force, times π E / (1 - ν²). Whatever this kernel gets wrong
at the scale of the tooth is smooth, and is made good by the finite elements.
"""

import math

import numpy as np

from ...surfaces import Array, Gear, Values
from ._basis import LoadBasis


def strip_kernel(edges: Array, widths: Array, across: int) -> Array:
    """The mean of 1/r over each rectangular cell of a straight strip, from each cell's centre.

    `edges` bound the slices along the strip; each has an odd number `across` of cells of its width.
    The result is (centre, loaded cell), with the cells by slice and then across.
    """
    count, lengths = len(widths), np.diff(edges)
    along = edges - (edges[1:, None] + edges[:-1, None]) / 2
    start, end = along[:, :-1], along[:, 1:]
    # From three strip widths away a slice is a line: the mean of 1/√(x² + blur²) along it. `blur`
    # is the root mean square distance across the strip between two elliptical loads that fill it.
    blur = across / 4 * np.hypot(widths[:, None], widths)
    lines = (np.arcsinh(end / blur) - np.arcsinh(start / blur)) / lengths
    kernel = np.repeat(np.repeat(lines, across, axis=1)[:, None], across, axis=1).reshape(
        2 * (count, across)
    )

    at, source = np.nonzero(np.maximum(start, -end) < 3 * across * widths.max())
    # By symmetry, half of the centres suffice. The 1e-30 avoids 0 · ∞ in line with a cell's edge.
    centers = widths[at, None, None] * (np.arange(across // 2 + 1) - across // 2)[:, None]
    beside = widths[source, None, None] * (np.arange(across + 1) - across / 2) - centers + 1e-30
    ends = np.array([start[at, source], end[at, source]])[..., None, None]
    # Love's potential of a rectangle, x arsinh(y/|x|) + y arsinh(x/|y|), at each corner. It is
    # (end of the slice, pair of slices, centre, edge across).
    corners = ends * np.arcsinh(beside / np.abs(ends)) + beside * np.arcsinh(ends / np.abs(beside))
    half = np.diff(corners[1] - corners[0]) / (widths * lengths)[source, None, None]
    kernel[at, :, source] = np.concatenate([half, half[:, -2::-1, ::-1]], axis=1)
    return kernel.reshape(2 * (count * across,))


def image_kernel(gear: Gear, side: int, radius: Array, z: Array, half_width: Values) -> Array:
    """The deflection that the mirror images of a line's slices add at the slices' centres.

    `radius` and `z` are the gear's own, at the slices' edges, and `half_width` is the load's. The
    result is (centre, loaded slice). Over an image of length L, with its ends at the distances r1
    and r2, the mean of 1/r is 2 artanh(L / (r1 + r2)) / L.
    """
    middle_radius, middle_z = ((each[1:] + each[:-1])[:, None] / 2 for each in (radius, z))
    total = np.zeros((len(z) - 1, len(z) - 1))
    for weight, mirrored in (1.0, radius), (tip_image(gear), 2 * gear.flank_end_radius - radius):
        twist, slope = _metric(gear, side, (middle_radius + (mirrored[1:] + mirrored[:-1]) / 2) / 2)
        for image in z, gear.face_width - z, -gear.face_width - z:
            if mirrored is radius and image is z:
                continue
            ends = []
            for end in slice(-1), slice(1, None):
                rise, run = mirrored[end] - middle_radius, image[end] - middle_z
                ends.append(np.array([rise, twist * run - slope * rise, run]))
            length = np.linalg.norm(ends[1] - ends[0], axis=0)
            # The load is spread across its band, which acts as a distance of 0.4 half-widths.
            reach = sum(np.sqrt((end**2).sum(axis=0) + (0.4 * half_width) ** 2) for end in ends)
            total += weight * 2 * np.arctanh(length / reach) / length
    return total


def on_basis(gear: Gear, side: int, basis: LoadBasis) -> Array:
    """H_B: the whole kernel H, images included, between the functions of a load basis.

    H_B[(f, p), (g, q)] = ∫∫ face_f profile_p H face_g profile_q, over the flank twice. Two points
    that lie `rise` apart in radius and dz along the axis have the distance
    r² = rise² + (twist dz - slope rise)² + dz². The integral is by the midpoint rule up the
    profile, and in closed form along z. The counts of rows, steps and offsets are empirical: they
    trade time for an error that would stay in the remainder.
    """
    # The rule's error grows as (degree / rows)², and must fall as the basis is refined.
    width, rows = gear.face_width, min(max(48, 4 * (basis.degree + 1) ** 2 // 3), 200)
    height = basis.end - basis.start
    radius = basis.start + height * (np.arange(2 * rows) + 0.5) / rows  # the flank, then its image
    profile = basis.profile(radius[:rows]) / rows
    sources = np.vstack([profile, tip_image(gear) * profile[::-1]])
    rise = radius - radius[:rows, None]
    twist, slope = _metric(gear, side, (radius + radius[:rows, None]) / 2)
    stretch = 1 + twist**2
    # On its own row, this distance makes the midpoint rule exact for the kernel's logarithm.
    apart = np.maximum(np.abs(rise), abs(height) / (2 * math.pi * rows)) * np.sqrt(
        stretch + slope**2
    )

    # Integrals along z up to graded offsets, then their differences on an even grid.
    count = math.ceil(12 * width / np.diff(basis.knots).min())
    step = width / count
    # The offsets reach 2.05 face widths, just beyond the farthest point of an image.
    graded = np.linspace(-1, 1, 161) * math.asinh(4.1 * width / step)
    offsets = (step / 2 * np.sinh(graded))[:, None, None]
    integrals = np.arcsinh((stretch * offsets - twist * slope * rise) / apart) / np.sqrt(stretch)
    # integrals[offset, p, q] = Σ_ij profile[i, p] integrals[offset, i, j] sources[j, q], by rows
    integrals = (profile.T @ integrals @ sources).reshape(len(graded), -1)
    wanted = np.arcsinh(2 * np.arange(-2 * count, 2 * count + 2) - 1.0)
    kernels = np.diff([np.interp(wanted, graded, column) for column in integrals.T])

    face = basis.face(step * (np.arange(count) + 0.5) - width / 2).T
    # blocks[(p, q)][f, g] = step Σ_ij face[f, i] kernels[(p, q), j - i] face[g, j], where step j
    # runs over the face and its two images. The sum over j is a convolution, done by FFT.
    size = 1 << (4 * count).bit_length()
    mirrored = np.fft.rfft(np.hstack([face[:, ::-1], face, face[:, ::-1]]), size)
    blocks = [
        step * face @ np.fft.irfft(mirrored * spectrum, size)[:, 3 * count : 4 * count].T
        for spectrum in np.fft.rfft(kernels[:, ::-1], size)
    ]
    shape = basis.degree + 1, basis.degree + 1, len(face), len(face)
    return np.reshape(blocks, shape).transpose(2, 0, 3, 1).reshape(2 * [shape[0] * len(face)])


def _metric(gear: Gear, side: int, radius: Array) -> tuple[Array, Array]:
    """(twist, slope): how far a point of the flank moves around the axis for each millimetre of z,
    and back for each millimetre of radius. The second is ± tan of the pressure angle there."""
    low, high = sorted([gear.root_radius, gear.flank_end_radius])
    radius = radius.clip(low, high)
    return gear.twist * radius, side * gear.roll(radius) / gear.base_radius


def tip_image(gear: Gear) -> float:
    """The weight of the image in the tip. It gives a load on the tip corner the deflection of
    Flamant's wedge (Johnson, Contact Mechanics)."""
    # A tooth narrows toward its tip, on a ring too, so the corner is obtuse.
    wedge = math.pi / 2 + math.acos(gear.base_radius / gear.flank_end_radius)
    if gear.tip_chamfer:
        wedge = 3 * math.pi / 4  # the chamfer is taken at 45° to the flank
    along, across = math.sin(wedge / 2) ** 2, math.cos(wedge / 2) ** 2
    return math.pi * (along / (wedge + math.sin(wedge)) + across / (wedge - math.sin(wedge))) - 1
