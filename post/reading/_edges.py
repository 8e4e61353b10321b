"""How hard the singular places are loaded, by a mean pressure that converges where no peak does."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Annotated

import numpy as np

from ...rating import line_contact
from ...solvers import Problem
from ...surfaces import FACE_MARGIN, Array, Indices, Pair, Quantity, Unit, arc_length
from ._pressure import Reading, cell_edges, first_highest

REMEDIES = {
    "tip": "Relieve the tips by at least the deflection, or round their edges.",
    "face end": "Crown the flanks or relieve their ends, and correct any misalignment.",
    "corner": "Relieve the tips, and crown the flanks or relieve their ends.",
    "kink": "Blend the relief into the flank, or make it parabolic.",
}
_WINDOW = 0.5  # across the line, in half-widths of Hertz's patch at the pitch point


@dataclass(frozen=True)
class Edge:
    """The most loaded point of one kind of singular place."""

    kind: Annotated[
        str,
        Quantity(
            "Kind",
            meaning="`tip`, `face end`, `corner` where those meet, or a linear relief's `kink`",
        ),
    ]
    mean_pressure: Annotated[
        float,
        Quantity(
            "Mean pressure", Unit.STRESS, "The highest over a small [window](theory-zones.md)"
        ),
    ]
    pinion_angle: Annotated[float, Quantity("Pinion angle", Unit.ANGLE, "Where it occurs")]
    z: Annotated[float, Quantity("Face position", Unit.LENGTH)]
    pinion_diameter: Annotated[float, Quantity("Pinion diameter", Unit.LENGTH)]
    remedy: Annotated[str, Quantity("Remedy", meaning="How to take the load off it")]


def edges_of(problem: Problem, angle: float, reading: Reading) -> Iterator[Edge]:
    """Each kind of singular place that one tooth pair loads, at the position's `angle`."""
    sections, half = reading.sections, problem.pair.half(reading.load.half)
    problem, pair = problem.of_half(half.sign), half.pair
    tip, face, kink = (each < 1 for each in sections.zones)
    zones = {
        "tip": tip & ~face,
        "face end": face & ~tip & ~kink,
        "corner": tip & face,
        "kink": kink & ~tip,
    }
    if reading.edge is None:
        return
    means = _window_means(problem, reading)
    for kind, zone in zones.items():
        if (loaded := zone & (sections.peaks > 0)).any():
            index = first_highest(np.where(loaded, means, 0))
            diameter = 2 * float(pair.pinion.radius(sections.rolls[index]))
            degrees = round(math.degrees(angle), 10)
            z = float(half.z(sections.z[index]))
            yield Edge(kind, means[index], degrees, z, diameter, REMEDIES[kind])


def worst_of_each_kind(edges: Sequence[Edge]) -> list[Edge]:
    """The edge of each kind that has the highest mean pressure, the most severe first."""
    by_kind = ([each for each in edges if each.kind == kind] for kind in REMEDIES)
    worst = [
        own[first_highest(np.array([each.mean_pressure for each in own]))] for own in by_kind if own
    ]
    return sorted(worst, key=lambda each: -each.mean_pressure)


def _window_means(problem: Problem, reading: Reading) -> Array:
    """The highest mean pressure over a window around each section.

    The window's size is the case's own, and not the mesh's. It is narrow enough that Hertz's
    pressure at the pitch point keeps 99 % of its peak, and as long as a face end's zone.
    """
    pair, load = problem.pair, reading.load
    width = window_width(pair, problem.normal_force)
    best = means_across(cell_edges(arc_length(load.points)), load.pressure, width)
    along, starts, owners = windows_along(pair, load.z)
    return means_along(along, best, starts, owners, window_length(pair))


def window_length(pair: Pair) -> float:
    """The averaging window's length along the face, which is that of a face end's zone."""
    return min(FACE_MARGIN * pair.pinion.module, pair.common_width / 8)


def window_width(pair: Pair, force: float) -> float:
    """The averaging window's width across the contact line, under a normal force."""
    roll, slant = pair.pitch_roll, math.cos(pair.pinion.base_helix_angle)
    bend = slant * (1 / roll + pair.gear.sign / pair.mate_roll(pair.pinion, roll))
    nominal = force * slant / pair.common_width
    return _WINDOW * float(line_contact(nominal, bend, pair.contact_modulus)[1])


def means_across(edges: Array, pressure: Array, width: float) -> Array:
    """Each section's highest mean over a `width`, from its cells' edges and pressures."""
    # The sections are laid end to end, each followed by an unloaded stretch as long as the window.
    edges = edges + (np.ptp(edges) + 2 * width) * np.arange(len(edges))[:, None]
    steps = np.column_stack([pressure, np.zeros(len(edges))]).ravel()[:-1]
    # The mean is highest where the window starts or ends on a cell's edge.
    starts = np.hstack([edges, edges - width])
    return np.asarray(step_means(edges.ravel(), steps, starts, width).max(axis=1))


def windows_along(pair: Pair, z: Array) -> tuple[Array, Array, Indices]:
    """The edges of one line's sections, the starts of the windows along it, and the section that
    each window counts for. The last two are (centred or at either edge, section)."""
    length, along = window_length(pair), cell_edges(z).clip(*pair.face)
    starts = np.clip(
        [z - length / 2, along[:-1], along[1:] - length], pair.face[0], pair.face[1] - length
    )
    # Each window counts for the section that holds its middle.
    return along, starts, np.searchsorted(along[1:-1], starts + length / 2)


def means_along(
    edges: Array, values: Array, starts: Array, owners: Indices, length: float
) -> Array:
    """Each section's highest mean of the step function `values` over its `windows_along`."""
    means = step_means(edges, values, starts, length)
    highest = means[0].copy()
    np.maximum.at(highest, owners.ravel(), means.ravel())
    return highest


def step_means(edges: Array, values: Array, starts: Array, length: float) -> Array:
    """The means of a step function that is 0 outside its `edges`, over `length` from each of the
    `starts`."""
    total = np.append(0.0, np.cumsum(values * np.diff(edges)))
    return (np.interp(starts + length, edges, total) - np.interp(starts, edges, total)) / length
