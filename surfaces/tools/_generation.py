"""The one generating routine: the envelope of a tool's edges, trimmed where they cross."""

from collections.abc import Callable, Iterator, Sequence
from itertools import pairwise

import numpy as np

from .._errors import InputError
from .._numerics import Array, Values
from ._blank import Blank
from ._registry import cutter_kind
from ._tool import Cutter, Edge, Tool

# Points on each edge. Chords then stay within about 1e-6 module of the curve.
_SAMPLES = np.linspace(0.0, 1.0, 601)


def set_up(blank: Blank, tool: Tool, shift: float, role: str, turned: float = 0.0) -> Cutter:
    """The cutter for a tool, placed to leave the profile shift `shift` on a blank."""
    kind = cutter_kind(tool.kind, tool.teeth, blank.internal)
    if not blank.is_asymmetric:
        return kind(blank, tool, shift, role)
    if not kind.cuts_asymmetric:
        raise InputError(
            f"a {kind.name} cannot cut the {blank.name}'s asymmetric teeth. Use a rack or a "
            "shaper, or give one pressure angle."
        )
    return kind(blank, tool, shift, role, turned)


def envelope(blank: Blank, cutter: Cutter, edge: Edge, u: Values, z: Values) -> Array:
    """Radius and half-angle (last axis) of the gear points that an edge's points cut."""
    depth, lateral, rolled = edge(u, z)
    radial = cutter.pitch_radius - blank.sign * depth
    from_gap = np.arctan2(lateral, radial) + rolled / cutter.pitch_radius
    return np.stack([np.hypot(radial, lateral), blank.pitch_angle / 2 - from_gap], axis=-1)


def flank_half_angle(blank: Blank, cutter: Cutter, side: int, radius: Values, z: Values) -> Array:
    """The generated flank at given radii, by inverting the envelope."""
    edge = cutter.edges(side).flank
    radius, z = np.broadcast_arrays(radius, z)
    # The squared radius is quadratic in the parameter for an involute, and nearly so otherwise.
    # Solving that quadratic stays stable at the base circle, where Newton's method does not.
    u, step = np.full(radius.shape, 0.5), 1e-3
    offsets = np.array([-step, 0.0, step]).reshape((3,) + (1,) * radius.ndim)
    for _ in range(30):
        before, here, after = envelope(blank, cutter, edge, u + offsets, z)[..., 0] ** 2
        slope, bend = (after - before) / (2 * step), (after - 2 * here + before) / step**2
        miss = here - radius**2
        root = np.sqrt(np.maximum(slope**2 - 2 * bend * miss, 0.0))
        change = np.where(
            (root > 0) & (blank.sign * slope > 0),
            -2 * miss / (blank.sign * (np.abs(slope) + root + 1e-300)),
            (blank.sign * root - slope) / np.maximum(bend, 1e-300),
        )
        u = u + np.clip(change, -0.5, 0.5)
        if np.abs(change).max(initial=0.0) < 1e-5:
            break
    return envelope(blank, cutter, edge, u, z)[..., 1]


def generated_fillet(
    blank: Blank, cutters: Sequence[Cutter], side: int, z: float, flank: Callable[[Array], Array]
) -> Array:
    """Radius and half-angle from the middle of the root to the first point of the flank.

    The cutters work in turn and the last leaves the flank. Any point that an edge generates has
    been cut, so the tooth is the lower envelope of all such curves.
    """
    sign = blank.sign

    def trace(cutter: Cutter, edge: Edge) -> Array:
        """A curve as (height, half-angle), where height grows toward the tip on rings too."""
        points = envelope(blank, cutter, edge, _SAMPLES, z) * [sign, 1]
        return points[np.isfinite(points).all(axis=1)]

    curves = []
    for cutter in cutters:
        edges = cutter.edges(side)
        finishing = cutter is cutters[-1]
        for edge in edges.rounding, edges.protuberance, None if finishing else edges.flank:
            if edge is not None:
                curves.append(trace(cutter, edge))
    # Under a curved guide the root is no circle, and its lowest point may lie on the rounding.
    lowest = int(curves[0][:, 0].argmin())
    root = np.vstack([trace(cutters[0], cutters[0].edges(side).land)[::20], curves[0][:lowest]])
    curves[0] = curves[0][lowest:]
    runs = [run for curve in curves for run in _monotonic_runs(curve)]

    start = _flank_start(trace(cutters[-1], cutters[-1].edges(side).flank))
    form = _form_height(runs, start, lambda height: flank(sign * height))
    outline = _lower_envelope(runs, form)
    last = [form, float(flank(np.array(sign * form)))]
    return _without_repeats(np.vstack([root, outline, last]) * [sign, 1], blank.module)


def _flank_start(flank: Array) -> float:
    """The lowest height of a flank: its first point or, under undercut, its cusp."""
    heights = flank[:, 0]
    index = int(heights.argmin())
    if not 0 < index < len(heights) - 1:
        return float(heights[index])
    before, here, after = heights[index - 1 : index + 2]
    return float(here - (after - before) ** 2 / (8 * (after - 2 * here + before)))


def _monotonic_runs(curve: Array) -> Iterator[Array]:
    rising = np.diff(curve[:, 0]) > 0
    turns = [0, *(np.flatnonzero(np.diff(rising)) + 1), len(curve) - 1]
    for first, last in pairwise(turns):
        if last > first:
            run = curve[first : last + 1]
            yield run if rising[first] else run[::-1]


def _form_height(runs: list[Array], start: float, flank: Callable[[Array], Array]) -> float:
    """The height above which no other curve cuts into the flank."""
    form = start
    for run in runs:
        if run[-1, 0] <= start:
            continue
        heights = np.concatenate([[max(start, run[0, 0])], run[run[:, 0] > start, 0]])
        inside = flank(heights) - np.interp(heights, *run.T)
        cutting = np.flatnonzero(inside > 1e-11)
        if not cutting.size:
            continue
        index = cutting[-1]
        height = heights[index]
        if index + 1 < len(heights):
            share = inside[index] / (inside[index] - inside[index + 1])
            height += min(share, 1.0) * (heights[index + 1] - height)
        form = max(form, float(height))
    return form


def _lower_envelope(runs: list[Array], limit: float) -> Array:
    """The points below a height that no other run cuts away, with the corners between runs."""
    points = np.vstack(runs)
    owner = np.repeat(np.arange(len(runs)), [len(run) for run in runs])
    order = np.lexsort((-points[:, 1], points[:, 0]))
    points, owner = points[order], owner[order]
    angles = np.array(
        [np.interp(points[:, 0], run[:, 0], run[:, 1], np.inf, np.inf) for run in runs]
    )
    angles[owner, np.arange(len(owner))] = points[:, 1]
    keep = np.flatnonzero((points[:, 1] <= angles.min(axis=0) + 1e-13) & (points[:, 0] < limit))
    outline = points[keep]
    for index in np.flatnonzero(np.diff(owner[keep]))[::-1]:
        ends = keep[index : index + 2]
        leaving, joining = angles[np.ix_(owner[ends], ends)]
        if np.isfinite([leaving, joining]).all():
            before, after = joining - leaving
            if before > 0 > after:
                height = np.interp(0.0, [after, before], points[ends[::-1], 0])
                corner = [height, np.interp(height, *runs[owner[ends[0]]].T)]
                outline = np.insert(outline, index + 1, corner, axis=0)
    return outline


def _without_repeats(points: Array, module: float) -> Array:
    """Drop points too close to their successor to give a direction."""
    steps = np.hypot(np.diff(points[:, 0]), points[1:, 0] * np.diff(points[:, 1]))
    remaining = np.concatenate([np.cumsum(steps[::-1])[::-1], [0.0]])
    bins = np.floor(remaining / (1e-5 * module))
    kept = points[np.append(np.diff(bins) != 0, True)]
    kept[0] = points[0]
    return kept
