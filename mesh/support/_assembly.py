"""A toothed segment joined to the rest of its gear: the far teeth, and the web, hub and shaft.

A double helical gear has two segments, each with far teeth of its own.

The three are meshed apart. The segment's cut faces are tied to the far teeth, and whatever of
either touches the body of revolution is tied to that.
"""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from ...surfaces import Array, Gear, Half, Indices, Pair, Shaft, toothed_rim
from .._density import Density
from ..elements._bricks import eighths, twenty_nodes
from ..elements._grid import Grid, in_cells, nearest
from ..sections._body import Body, require_unfolded
from ._far_teeth import far_teeth
from ._halves import halves_of, in_whole, joined
from ._pitch import with_pitch_errors
from ._revolved import SAME, Revolved, revolved


class Segment(NamedTuple):
    """The toothed segment of one `half`, in that half's frame. It ends in the middles of two
    gaps."""

    half: Half
    body: Body
    teeth: range  # counted in pitches from +x


def assembled_gear(
    gear: Gear, shaft: Shaft | None, segments: Sequence[Segment], loaded: range, density: Density
) -> Body:
    """The whole gear, from a segment of each toothed rim. The `loaded` teeth are counted in pitches
    from +x."""
    assert gear.support is not None
    layers = [each.body.z[:: 1 + each.body.is_mixed] for each in segments]
    every = np.concatenate([each.half.z(own) for each, own in zip(segments, layers, strict=True)])
    core = revolved(gear, shaft, loaded, density.support_scale, np.unique(every))
    segment, rim = joined([in_whole(each.half, each.body) for each in segments]), toothed_rim(gear)
    parts, far_bricks, cuts, first = [segment.points], [], [], 0
    for (half, own, teeth), at in zip(segments, layers, strict=True):
        far, *edges = _far_teeth(gear, core, half, teeth, density, at)
        start = sum(map(len, parts))
        places = _on_far_teeth(rim, own.points[own.cut_faces], teeth, far, edges, core.tolerance)
        cuts.append((first + own.cut_faces, far, places, start))
        far_bricks.append(start + far.bricks[:, :: half.sign])
        parts.append(half.points(with_pitch_errors(half.pair, rim, far.points)))
        first += len(own.points)
    core_start, points = sum(map(len, parts)), np.vstack([*parts, core.grid.points])
    radius, angle, z = np.hypot(*points[:, :2].T), np.arctan2(*points[:, 1::-1].T), points[:, 2]
    radius[segment.bore] = rim.bore_radius

    # A node that is tied already, or that may touch the mate, stays as it is.
    flanks = np.concatenate([g.ravel() for own, _ in segment.grids.values() for g in own.values()])
    taken = np.union1d(segment.ties[:, 0], np.intersect1d(flanks, segment.linear))
    free = np.setdiff1d(np.union1d(segment.nodes, twenty_nodes(np.vstack(far_bricks))), taken)
    touches, places = core.locate(radius[free], angle[free], z[free])
    ties = [(free[touches], core.grid.interpolation(places), core_start)]
    for nodes, far, places, start in cuts:
        loose = np.isin(nodes, free[~touches])
        cut, once = np.unique(nodes[loose], return_index=True)
        ties.append((cut, far.interpolation(places[loose][once]), start))

    row, _, layer = core.grid.cells.T
    is_shaft = core.is_shaft[row, layer]
    revolving = core_start + core.grid.bricks
    bricks = np.vstack([*far_bricks, revolving[~is_shaft], revolving[is_shaft]])
    seat = np.zeros(0, dtype=int)
    if shaft is None:
        seat = core_start + np.unique(core.grid.numbers[-1 if gear.internal else 0])
    body = replace(
        segment,
        points=points,
        cells=np.vstack([segment.cells, eighths(bricks)]),
        bricks=np.vstack([segment.bricks, bricks]),
        bore=seat[seat >= core_start],
        cut_faces=np.zeros(0, dtype=int),
        support_bricks=len(bricks),
        shaft_bricks=int(is_shaft.sum()),
        shaft_sections={at: core_start + faces for at, faces in _gauged(gear, shaft, core).items()},
    )
    return require_unfolded(gear, _tied(body, ties))


def estimated_support_nodes(
    pair: Pair, gear: Gear, teeth: range, loaded: range, density: Density
) -> int:
    """An estimate of the nodes that `assembled_gear` adds to a segment of `teeth`."""
    if gear.support is None:
        return 0
    core = revolved(gear, pair.shaft_of(gear), loaded, density.support_scale, None)
    far = [_far_teeth(gear, core, half, teeth, density)[0] for half in halves_of(gear, pair)]
    return sum(len(np.unique(twenty_nodes(grid.bricks))) for grid in (core.grid, *far))


def _far_teeth(
    gear: Gear,
    core: Revolved,
    half: Half,
    teeth: range,
    density: Density,
    layers: Array | None = None,
) -> tuple[Grid, Array, Array]:
    """The far teeth of one half in its own frame, and the radii and the z of their cells' edges."""
    rim = toothed_rim(gear)
    # With the same sections, the coarse far teeth leave no node of the other loose.
    z = np.sort(half.own(core.z))
    z = z[np.abs(z) < rim.face_width / 2 + core.tolerance]
    if layers is not None:  # a kink within one of the segment's bricks would ripple its stress
        z = np.unique(nearest(layers, z))
    return *far_teeth(rim, teeth, z, density.support_scale, bool(gear.web)), z


def _on_far_teeth(
    rim: Gear, points: Array, teeth: range, far: Grid, edges: Sequence[Array], tolerance: float
) -> Array:
    """Where `points` of the cut faces lie on the far teeth, as (point, 3) in cells. `edges` are
    those cells' radii and z."""
    x, y, z = points.T
    untwisted = np.arctan2(y, x) - rim.twist * z
    at_start, at_stop = (
        np.cos(untwisted - (end - 0.5) * rim.pitch_angle) for end in (teeth.start, teeth.stop)
    )
    around = np.where(at_stop > at_start, 0, far.numbers.shape[1] // 2)
    # A guided tool's root is not quite a cylinder, and a gap has no brick above the root.
    within = np.hypot(x, y).clip(*sorted([rim.root_radius, rim.bore_radius]))
    return np.column_stack(
        [in_cells(within, edges[0], tolerance), around, in_cells(z, edges[1], 1e-9)]
    )


def _gauged(gear: Gear, shaft: Shaft | None, core: Revolved) -> dict[float, Indices]:
    """The faces of the shaft's cross-sections by z, at its stations and between its bricks."""
    if shaft is None:
        return {}
    stations, (low, high) = shaft.stations, shaft.ends
    apart = np.abs(core.z[:, None] - stations).min(axis=1) > SAME * gear.module
    places = sorted([*stations, *core.z[apart & (low < core.z) & (core.z < high)].tolist()])
    return {z: core.section(gear, shaft, z) for z in places}


def _tied(body: Body, ties: list[tuple[Indices, Any, int]]) -> Body:
    """Add ties, each as (nodes, their weights on a grid's points, that grid's first number)."""
    from scipy import sparse

    count = len(body.points)

    def following(tied: Indices, masters: Indices, weights: Array) -> Any:
        """u = T u: a tied node's row holds its weights, and any other's is that of the identity."""
        kept = np.ones(count)
        kept[tied] = 0
        weighted = sparse.csr_array((weights, (tied, masters)), (count, count))
        return weighted + sparse.diags_array(kept)

    parts = [(nodes, weights.tocoo(), first) for nodes, weights, first in ties]
    entries = [(nodes[each.row], first + each.col, each.data) for nodes, each, first in parts]
    new = following(*map(np.concatenate, zip(*entries, strict=True)))
    new = new @ new  # a cut face follows far teeth that follow the body of revolution
    # A tied node moves on to its masters' faces, a little off the true circle or helix. Otherwise
    # a rigid turn would strain it.
    points = body.completed(new @ body.points)
    tied = np.union1d(body.ties[:, 0], np.concatenate([nodes for nodes, *_ in ties]))
    whole = (following(body.ties[:, 0], body.ties[:, 1], body.tie_weights) @ new)[tied].tocoo()
    counts = np.abs(whole.data) > 1e-9
    rows = np.column_stack([tied[whole.row], whole.col])
    return replace(body, points=points, ties=rows[counts], tie_weights=whole.data[counts])
