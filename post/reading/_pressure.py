"""A tooth pair's pressure field, read as a regular peak, an edge peak and a Hertz reference."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Annotated

import numpy as np

from ...rating import (
    LONGEST_ELLIPSE,
    Subsurface,
    line_contact,
    point_contact,
    subsurface_peaks,
    with_sliding,
)
from ...solvers import AssumedContact, FlankLoad, Running
from ...surfaces import (
    Array,
    Clearances,
    ContactLines,
    Indices,
    Mask,
    Pair,
    Quantity,
    Unit,
    arc_length,
    clearances,
    contact_lines,
    curvatures,
    facing,
)

_BATCH = 32  # loads whose geometry is found together: enough for speed, at little memory
_STEPS = np.linspace(0, 1, 9)  # from a regular section to the next, where a zone may start
ON_EDGE = 0.05  # a section within this share of a zone's margin counts as on the edge itself
# Peaks this close count as equal, so that round-off does not choose between mirror images.
TIE = 1e-6


@dataclass(frozen=True)
class Extent:
    z_min: Annotated[float, Quantity("From z", Unit.LENGTH)]
    z_max: Annotated[float, Quantity("To z", Unit.LENGTH)]
    pinion_diameter_min: Annotated[float, Quantity("From the pinion's diameter", Unit.LENGTH)]
    pinion_diameter_max: Annotated[float, Quantity("To the pinion's diameter", Unit.LENGTH)]


@dataclass(frozen=True)
class ContactPatch(Extent):
    half_width: Annotated[
        float, Quantity("Half-width", Unit.LENGTH, "Across the line, where it is loaded most")
    ]


@dataclass(frozen=True)
class Peak:
    pressure: float
    z: float
    roll: float


@dataclass(frozen=True)
class Sections:
    """One tooth pair's contact, by transverse section."""

    z: Array
    line: ContactLines
    peaks: Array  # of the pressure
    rolls: Array  # of those peaks
    per_length: Array  # the load for each millimetre of the contact line
    curvature: Array  # relative, across the line
    zones: Clearances


@dataclass(frozen=True)
class Reading:
    """One tooth pair's peaks: `regular` is the highest outside the zones of tips, face ends and
    kinks, and `edge` the highest within them."""

    load: FlankLoad
    sections: Sections
    regular: Peak | None = None
    edge: Peak | None = None
    hertz: float | None = None  # what Hertz gives at the regular peak, for the load that is there
    cells_across: int = 0  # loaded nodes across the patch at the regular peak
    patch: ContactPatch | None = None
    max_regular_line_load: float = 0.0


def read_pressures(pair: Pair, loads: Sequence[tuple[float, FlankLoad]]) -> Iterator[Reading]:
    """A reading of each load, which comes with its position's angle."""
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
    """One load's reading. `bend` holds the relative curvatures by section, and `axial` the line's
    slope to the axis."""
    z, closed, module = load.z, load.pressure > 0, pair.pinion.module
    across = np.maximum(bend[:, 1], 1e-3 / module)  # a kink can make the flanks look flat
    # For each millimetre of the line, which slants by 60° at most.
    per_length = np.maximum(load.line_load, 0) * np.abs(axial).clip(0.5)
    taken = load.assumed or AssumedContact(line, across, per_length)
    peaks = section_peaks(load.roll, load.pressure)
    sections = sections_of(pair, z, replace(taken, line=replace(taken.line, gap=line.gap)), *peaks)
    if not closed.any():
        return Reading(load, sections)

    clearance, edge = sections.zones.least, None
    if (closed.any(axis=1) & (clearance < 1)).any():
        index = first_highest(np.where(clearance < 1, load.pressure.max(axis=1), 0))
        edge = Peak(float(load.pressure[index].max()), float(z[index]), sections.rolls[index])
    regular, index = _regular_peak(pair, sections)
    hertz, count = None, 0
    if regular is not None:
        count = int(closed[index].sum())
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
        if not _is_smooth(pair, angle, load, index, float(across[index])):
            hertz = None
        elif ellipse and ellipse.semi_major < LONGEST_ELLIPSE * module:
            hertz = ellipse.max_pressure
        else:
            by_line = line_contact(per_length[index], across[index], pair.contact_modulus)[0]
            hertz = float(by_line * regular.pressure / sections.peaks[index])
    at_lines = float(np.where(clearance >= 1, per_length, 0).max())
    return Reading(load, sections, regular, edge, hertz, count, _patch(pair, load), at_lines)


def sections_of(
    pair: Pair, z: Array, contact: AssumedContact, peaks: Array, rolls: Array
) -> Sections:
    """The sections with their zones, which widen with Hertz's patch at each section."""
    half_width = line_contact(contact.per_length, contact.curvature, pair.contact_modulus)[1]
    zones = clearances(pair, contact.line, z, np.maximum(half_width, contact.reach))
    return Sections(z, contact.line, peaks, rolls, contact.per_length, contact.curvature, zones)


def first_highest(values: Array) -> int:
    """The flat index of the highest value, or of the first of several that tie."""
    top = values.max()
    return int((values >= top - TIE * abs(top)).argmax())


def below_peak(
    reading: Reading, poisson_ratio: float, pair: Pair, running: Running | None
) -> Subsurface:
    """What the pressure does below the regular peak, and the friction of a `running` `pair`. The
    tooth's bending is left out."""
    load, peak = reading.load, reading.regular
    assert peak is not None

    # The line is straightened: each section is centred on its own load.
    across = arc_length(load.points)
    weights = load.pressure * np.diff(cell_edges(across)) + 1e-300
    across -= np.average(across, axis=1, weights=weights)[:, None]
    # Each section's centre x_ik = Σ_j w_ij x_ijk / Σ_j w_ij; section i, node j, axis k.
    middles = np.einsum("ij,ijk->ik", weights, load.points) / weights.sum(axis=1)[:, None]
    regular = reading.sections.zones.least >= 1
    index = int(np.where(regular, np.abs(load.z - peak.z), np.inf).argmin())
    neighbor = int(np.argsort(np.abs(load.z - load.z[index]) + 1e9 * (load.line_load <= 0))[1])
    stretch = np.linalg.norm(middles[index] - middles[neighbor]) / abs(
        load.z[index] - load.z[neighbor]
    )
    half_width = (
        2 * np.sqrt(np.average(across[index] ** 2, weights=weights[index]))
        or np.ptp(across[index]) / 10
    )
    along = cell_edges((load.z - load.z[index]) * min(float(stretch), 1.5))
    # A peak on a zone's boundary lies between two sections, and takes the regular one's shape.
    pressure = load.pressure * peak.pressure / reading.sections.peaks[index]
    edges = cell_edges(across)
    peaks = subsurface_peaks(along, edges, pressure, half_width, poisson_ratio)
    if not running:
        return peaks
    edges, pressure = edges[index], pressure[index]
    traction = pressure * running.traction(pair, load.roll[index], np.diff(edges))
    return with_sliding(peaks, edges, pressure, traction, half_width, poisson_ratio)


def cell_edges(centers: Array) -> Array:
    """The edges of the cells around `centers`, on the last axis: midway between them, and as far
    again beyond the first and the last."""
    padded = np.pad(
        centers, [(0, 0)] * (centers.ndim - 1) + [(1, 1)], "reflect", reflect_type="odd"
    )
    return (padded[..., 1:] + padded[..., :-1]) / 2


def section_peaks(roll: Array, pressure: Array) -> tuple[Array, Array]:
    """Each section's peak and its roll length. Hertz's pressure squared is a parabola, so the
    parabola through the three highest nodes finds a peak that lies between them."""
    sections = np.arange(len(roll))[:, None]
    highest = pressure.argmax(axis=1)
    nodes = np.clip(highest, 1, pressure.shape[1] - 2)[:, None] + [-1, 0, 1]
    (x0, x1, x2), (y0, y1, y2) = roll[sections, nodes].T, pressure[sections, nodes].T ** 2
    inside = (
        (nodes[:, 1] == highest) & (y0 > 0.25 * y1) & (y2 > 0.25 * y1) & (y1 > np.minimum(y0, y2))
    )
    with np.errstate(divide="ignore", invalid="ignore"):
        rising = (y1 - y0) / (x1 - x0)
        bend = ((y2 - y1) / (x2 - x1) - rising) / (x2 - x0)
        at = (x0 + x1 - rising / bend) / 2
        peak = np.sqrt(y0 + (at - x0) * (rising + bend * (at - x1)))
    return (
        np.where(inside, peak, pressure.max(axis=1)),
        np.where(inside, at, roll[sections[:, 0], highest]),
    )


def _regular_peak(pair: Pair, sections: Sections) -> tuple[Peak | None, int]:
    """The highest pressure clear of the zones, their boundaries included, and the index of the
    regular section that it was read from."""
    loaded = (sections.zones.least >= 1) & (sections.peaks > 0)
    if not loaded.any():
        return None, 0
    index = first_highest(np.where(loaded, sections.peaks, 0))
    found = [(Peak(sections.peaks[index], sections.z[index], sections.rolls[index]), index)]
    clear, within = zone_boundaries(sections)
    if clear.size:
        peaks = boundary_peaks(pair, sections, clear, within).T.tolist()
        found += zip((Peak(*each) for each in peaks), clear.tolist(), strict=True)
    return found[first_highest(np.array([peak.pressure for peak, _ in found]))]


def zone_boundaries(sections: Sections, joined: Mask | bool = True) -> tuple[Indices, Indices]:
    """The loaded regular sections that lie next to a zone, and their neighbours within it.

    For several lines laid end to end, `joined` says which sections are on the next one's line.
    """
    regular = sections.zones.least >= 1
    before = np.flatnonzero((regular[1:] != regular[:-1]) & joined)
    index, other = before + ~regular[before], before + regular[before]
    # A section on the edge itself holds a singular load, which must not leak in.
    kept = (sections.peaks[index] > 0) & (sections.zones.edge[other] > ON_EDGE)
    return index[kept], other[kept]


def boundary_peaks(pair: Pair, sections: Sections, index: Indices, other: Indices) -> Array:
    """The peak pressure where a zone starts between each two sections of `zone_boundaries`, as
    (pressure or z or roll length, boundary)."""
    z, load = (
        each[index, None] + _STEPS * (each[other] - each[index])[:, None]
        for each in (sections.z, sections.per_length)
    )
    pressure, roll, clearance = _continued(pair, sections, index[:, None], z, load)
    rows, inside = np.arange(len(z)), clearance < 1
    last = np.where(inside.any(axis=1), inside.argmax(axis=1), len(_STEPS) - 1)
    first = np.maximum(last - 1, 0)
    fall = (clearance[rows, first] - clearance[rows, last]).clip(1e-300)
    back = ((1 - clearance[rows, last]) / fall).clip(0, 1)
    before, after = (np.array([pressure, z, roll])[:, rows, each] for each in (first, last))
    return np.asarray(after + back * (before - after))


def at_peak_of(pair: Pair, first: Sequence[Reading], second: Sequence[Reading]) -> float | None:
    """The pressure of a second solution of one position, at the first one's regular peak.

    The search of a cycle puts positions just outside a zone. The second solution may have that
    place just inside, and its own regular peak is then elsewhere. So half the margins serve here.
    """
    reading = max(first, key=lambda each: each.regular.pressure if each.regular else 0)
    own = reading.load.half, reading.load.tooth
    others = [each.sections for each in second if (each.load.half, each.load.tooth) == own]
    if reading.regular is None or not others:
        return None
    (sections,), z = others, reading.regular.z
    usable = (sections.peaks > 0) & (sections.zones.least >= 0.5)
    if not usable.any():
        return None
    # A section within a zone feels its edge, so one beside the place that is clear of it is better.
    beside = np.abs(np.arange(len(usable)) + 0.5 - np.searchsorted(sections.z, z)) < 1
    if (clear := usable & beside & (sections.zones.least >= 1)).any():
        usable = clear
    index = int(np.where(usable, np.abs(sections.z - z), np.inf).argmin())
    load = np.interp([z], sections.z, sections.per_length)
    return float(_continued(pair.half(own[0]).pair, sections, index, np.array([z]), load)[0][0])


def _continued(
    pair: Pair, sections: Sections, index: int | Indices, z: Array, load: Array
) -> tuple[Array, Array, Array]:
    """The peak pressure, its roll length and the least clearance at several `z` near a loaded
    section, were the flanks as smooth there as they are in that section.

    The line load w is interpolated, since a kink hardly disturbs it. The pressure is not: it is the
    section's own, times √(w κ) over that section's, with the involutes' change of curvature κ.
    Sections of several lines come as a column of indices, with a row of `z` and of `load` for each.
    """
    pinion, gear, line = pair.pinion, pair.gear, sections.line.of(index)
    shift = pair.ideal_roll(0.0, z) - pair.ideal_roll(0.0, sections.z[index])
    gear_roll = gear.roll(line.gear_radius)

    def involutes(shift: Array | float) -> Array:
        least = 1e-3 * pinion.module  # the curvature has no bound at a base circle
        own, mate = line.roll + shift, gear_roll - gear.sign * shift
        return np.abs(1 / np.maximum(own, least) + gear.sign / np.maximum(mate, least))

    sharper = involutes(shift) / involutes(0.0)
    half_width = line_contact(load, sections.curvature[index] * sharper, pair.contact_modulus)[1]
    moved = replace(
        line, roll=line.roll + shift, gear_radius=gear.radius(gear_roll - gear.sign * shift)
    )
    return (
        sections.peaks[index] * np.sqrt(load / sections.per_length[index] * sharper),
        sections.rolls[index] + shift,
        clearances(pair, moved, z, half_width).least,
    )


def _is_smooth(pair: Pair, angle: float, load: FlankLoad, index: int, curvature: float) -> bool:
    """Whether a section's gap is one parabola across the patch, as Hertz assumes. The start of
    a rounding or a blend, or a measured wave, leaves it no single curvature. One at the patch's
    very rim shows only in the `curvature` that was read at the unloaded line."""
    loaded = load.roll[index, load.pressure[index] > 0]
    if len(loaded) < 2:
        return True
    rolls, step = np.linspace(loaded.min(), loaded.max(), 9, retstep=True)
    bends = np.diff(facing(pair, angle, rolls, load.z[index]).gap, 2)
    # The gap's second derivative along the flank, whose arc is roll · d(roll) / r_b.
    overall = bends.mean() / (step * rolls[4] / pair.pinion.base_radius) ** 2
    return bool(bends.min() > 0 and bends.max() < 1.6 * bends.min() and curvature < 1.6 * overall)


def _patch(pair: Pair, load: FlankLoad) -> ContactPatch:
    """The loaded area's extent, and its half-width from the spread of the pressure across it."""
    closed = load.pressure > 0
    index = int(load.line_load.argmax())
    along = arc_length(load.points[index])
    weights = load.pressure[index] * np.gradient(along)
    middle = np.average(along, weights=weights)
    diameters = 2 * pair.pinion.radius(load.roll[closed])
    z = load.z[closed.any(axis=1)]
    return ContactPatch(
        z_min=float(z.min()),
        z_max=float(z.max()),
        pinion_diameter_min=float(diameters.min()),
        pinion_diameter_max=float(diameters.max()),
        # An elliptical profile's half-width is twice its standard deviation.
        half_width=2 * float(np.sqrt(np.average((along - middle) ** 2, weights=weights))),
    )
