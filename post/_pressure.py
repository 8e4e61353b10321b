"""A tooth pair's pressure field, read as a regular peak, an edge peak and a Hertz reference."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Annotated

import numpy as np

from ..rating import LONGEST_ELLIPSE, Subsurface, line_contact, point_contact, subsurface_peaks
from ..solvers import FlankLoad
from ..surfaces import (
    Array,
    ContactLines,
    Figure,
    Pair,
    Unit,
    arc_length,
    contact_lines,
    curvatures,
    edge_clearance,
    facing,
)

_BATCH = 32  # loads whose geometry is found together: enough for speed, at little memory


@dataclass(frozen=True)
class Extent:
    z_min: Annotated[float, Figure("From z", Unit.LENGTH)]
    z_max: Annotated[float, Figure("To z", Unit.LENGTH)]
    pinion_diameter_min: Annotated[float, Figure("From the pinion's diameter", Unit.LENGTH)]
    pinion_diameter_max: Annotated[float, Figure("To the pinion's diameter", Unit.LENGTH)]


@dataclass(frozen=True)
class Patch(Extent):
    half_width: Annotated[
        float, Figure("Half-width", Unit.LENGTH, "Across the line, where it is loaded most")
    ]


@dataclass(frozen=True)
class Peak:
    pressure: float
    z: float
    roll: float


@dataclass(frozen=True)
class Reading:
    load: FlankLoad
    regular: Peak | None
    edge: Peak | None
    hertz: float | None  # what Hertz gives at the regular peak, for the load that is there
    cells_across: int  # loaded nodes across the patch at the regular peak
    patch: Patch | None
    max_regular_line_load: float


def read_pressures(pair: Pair, loads: Sequence[tuple[float, FlankLoad]]) -> Iterator[Reading]:
    """Read loads, each with its position's angle."""
    for start in range(0, len(loads), _BATCH):
        batch = [load for _, load in loads[start : start + _BATCH]]
        angles = [
            angle + load.tooth * pair.pinion.pitch_angle
            for angle, load in loads[start : start + _BATCH]
        ]
        counts = [len(load.z) for load in batch]
        each, z = (
            np.repeat(angles, counts),
            np.concatenate([load.z for load in batch]).clip(*pair.face),
        )
        lines = contact_lines(pair, each, z)
        bends = curvatures(pair, each, lines.roll, z)
        for angle, load, end in zip(angles, batch, np.cumsum(counts), strict=True):
            own = slice(end - len(load.z), end)
            yield _read(
                pair, angle, load, lines.of(own), bends.relative[own], bends.long_axis[own, 2]
            )


def _read(
    pair: Pair, angle: float, load: FlankLoad, line: ContactLines, bend: Array, axial: Array
) -> Reading:
    """`bend` holds the relative curvatures by section, and `axial` the line's slope to the axis."""
    z, closed, module = load.z, load.pressure > 0, pair.pinion.module
    if not closed.any():
        return Reading(load, None, None, None, 0, None, 0.0)
    across = np.maximum(bend[:, 1], 1e-3 / module)  # a kink can make the flanks look flat
    # For each millimetre of the line, which slants by 60° at most.
    per_length = np.maximum(load.line_load, 0) * np.abs(axial).clip(0.5)
    by_line, half_width = line_contact(per_length, across, pair.contact_modulus)
    clearance = edge_clearance(pair, line, z, half_width)

    peaks, rolls = _section_peaks(load)
    regular = _regular_peak(z, peaks, rolls, clearance)
    edge = None
    if (closed.any(axis=1) & (clearance < 1)).any():
        index = int(np.where(clearance < 1, load.pressure.max(axis=1), 0).argmax())
        edge = Peak(float(load.pressure[index].max()), float(z[index]), float(rolls[index]))
    hertz, count = None, 0
    if regular is not None:
        count = int(closed[np.abs(z - regular.z).argmin()].sum())
        index = int(np.where(clearance >= 1, peaks, 0).argmax())
        inside = load.line_load > 0
        lengthwise = bend[inside, 0]
        # An ellipse needs the whole patch clear of edges, and one curvature along it within 30 %.
        elliptical = (
            clearance[inside] >= 1
        ).all() and 0 < lengthwise.max() < 1.3 * lengthwise.min()
        ellipse = None
        if elliptical:
            ellipse = point_contact(
                load.force, bend[index, 0], bend[index, 1], pair.contact_modulus
            )
        if not _is_smooth(pair, angle, load, index, float(np.interp(regular.z, z, across))):
            hertz = None
        elif ellipse and ellipse.semi_major < LONGEST_ELLIPSE * module:
            hertz = ellipse.max_pressure
        else:
            hertz = float(np.interp(regular.z, z, by_line))
    at_lines = float(np.where(clearance >= 1, per_length, 0).max())
    return Reading(load, regular, edge, hertz, count, _patch(pair, load), at_lines)


def below_peak(reading: Reading, poisson_ratio: float) -> Subsurface:
    """What the pressure alone does below the regular peak; the tooth's bending is left out."""
    load, peak = reading.load, reading.regular
    assert peak is not None

    def edges(centers: Array) -> Array:
        padded = np.pad(
            centers, [(0, 0)] * (centers.ndim - 1) + [(1, 1)], "reflect", reflect_type="odd"
        )
        return (padded[..., 1:] + padded[..., :-1]) / 2

    # The line is straightened: each section is centred on its own load.
    across = arc_length(load.points)
    weights = load.pressure * np.diff(edges(across)) + 1e-300
    across -= np.average(across, axis=1, weights=weights)[:, None]
    # Each section's centre x_ik = Σ_j w_ij x_ijk / Σ_j w_ij; section i, node j, axis k.
    middles = np.einsum("ij,ijk->ik", weights, load.points) / weights.sum(axis=1)[:, None]
    index = int(np.abs(load.z - peak.z).argmin())
    neighbor = int(np.argsort(np.abs(load.z - peak.z) + 1e9 * (load.line_load <= 0))[1])
    stretch = np.linalg.norm(middles[index] - middles[neighbor]) / abs(
        load.z[index] - load.z[neighbor]
    )
    half_width = (
        2 * np.sqrt(np.average(across[index] ** 2, weights=weights[index]))
        or np.ptp(across[index]) / 10
    )
    along = edges((load.z - peak.z) * min(float(stretch), 1.5))
    return subsurface_peaks(along, edges(across), load.pressure, half_width, poisson_ratio)


def _section_peaks(load: FlankLoad) -> tuple[Array, Array]:
    """Each section's peak and its roll length. Hertz's pressure squared is a parabola, so the
    parabola through the three highest nodes finds a peak that lies between them."""
    sections = np.arange(len(load.z))[:, None]
    highest = load.pressure.argmax(axis=1)
    nodes = np.clip(highest, 1, load.pressure.shape[1] - 2)[:, None] + [-1, 0, 1]
    (x0, x1, x2), (y0, y1, y2) = load.roll[sections, nodes].T, load.pressure[sections, nodes].T ** 2
    inside = (
        (nodes[:, 1] == highest) & (y0 > 0.25 * y1) & (y2 > 0.25 * y1) & (y1 > np.minimum(y0, y2))
    )
    with np.errstate(divide="ignore", invalid="ignore"):
        rising = (y1 - y0) / (x1 - x0)
        bend = ((y2 - y1) / (x2 - x1) - rising) / (x2 - x0)
        at = (x0 + x1 - rising / bend) / 2
        peak = np.sqrt(y0 + (at - x0) * (rising + bend * (at - x1)))
    return (
        np.where(inside, peak, load.pressure.max(axis=1)),
        np.where(inside, at, load.roll[sections[:, 0], highest]),
    )


def _regular_peak(z: Array, peaks: Array, rolls: Array, clearance: Array) -> Peak | None:
    """The highest pressure clear of the edges, the margin's own boundary included."""
    candidates = np.column_stack([peaks, z, rolls])
    found = list(candidates[clearance >= 1])
    for index in np.flatnonzero((clearance[1:] >= 1) != (clearance[:-1] >= 1)):
        first, second = clearance[index : index + 2]
        # A section on the edge itself holds a singular value, which must not leak in.
        if min(first, second) > 0.05:
            share = (1 - first) / (second - first)
            found.append(candidates[index] * (1 - share) + candidates[index + 1] * share)
    best = max(found, key=lambda candidate: candidate[0], default=None)
    return None if best is None or best[0] <= 0 else Peak(*best.tolist())


def _is_smooth(pair: Pair, angle: float, load: FlankLoad, index: int, curvature: float) -> bool:
    """Whether a section's gap is one parabola across the patch, as Hertz assumes. A relief's
    kink or a measured wave there leaves it no single curvature. A kink at the patch's very rim
    shows only in the `curvature` that was read at the unloaded line."""
    loaded = load.roll[index, load.pressure[index] > 0]
    if len(loaded) < 2:
        return True
    rolls, step = np.linspace(loaded.min(), loaded.max(), 9, retstep=True)
    bends = np.diff(facing(pair, angle, rolls, load.z[index]).gap, 2)
    # The gap's second derivative along the flank, whose arc is roll · d(roll) / r_b.
    overall = bends.mean() / (step * rolls[4] / pair.pinion.base_radius) ** 2
    return bool(bends.min() > 0 and bends.max() < 1.6 * bends.min() and curvature < 1.6 * overall)


def _patch(pair: Pair, load: FlankLoad) -> Patch:
    """The loaded area's extent, and its half-width from the spread of the pressure across it."""
    closed = load.pressure > 0
    index = int(load.line_load.argmax())
    along = arc_length(load.points[index])
    weights = load.pressure[index] * np.gradient(along)
    middle = np.average(along, weights=weights)
    diameters = 2 * pair.pinion.radius(load.roll[closed])
    z = load.z[closed.any(axis=1)]
    return Patch(
        z_min=float(z.min()),
        z_max=float(z.max()),
        pinion_diameter_min=float(diameters.min()),
        pinion_diameter_max=float(diameters.max()),
        # An elliptical profile's half-width is twice its standard deviation.
        half_width=2 * float(np.sqrt(np.average((along - middle) ** 2, weights=weights))),
    )
