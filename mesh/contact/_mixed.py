"""A gear segment of few quadratic bricks, with a strip of linear ones under each loaded flank.

Bending and the fillets need a high order but few elements. Contact needs many small linear ones,
and each tooth needs them at other places along the face. So every strip has sections of its own,
and is tied to the body along its tie interface::

        tip  +---------+
             |  strip  |
     contact |==       | tie interface
             +---------+
        form | transition layer
            /   body
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from ...surfaces import Array, Gear, Indices, arc_length, on_helix
from .._density import Density
from .._grading import halved
from ..elements._bricks import completion, eighths, stacked_bricks
from ..elements._ties import interface_weights, tie_weights
from ..sections._body import Body, require_unfolded, stacked_cells
from ..sections._quadratic import levelled_fillets, quadratic_sections
from ..sections._section import ToothPlan, build_sections
from ._transition import full_height, transition_heights


@dataclass(frozen=True)
class Strip:
    """The plan of the linear bricks under one loaded flank."""

    plan: ToothPlan  # with one band
    z: Array  # its sections, over the whole face
    density: Density
    on_transition: bool  # whether a row of the body lies between it and the fillet
    lips: tuple[float, float] = (0.0, 0.0)  # how far along z its first and last section are moved


def mesh_mixed(
    gear: Gear,
    layers: Array,
    teeth: Sequence[ToothPlan],
    strips: Sequence[Strip],
    direction: int,
    density: Density,
    plain_rim: bool = True,
) -> Body:
    """Mesh consecutive teeth, with quadratic bricks between the sections `layers`. Tooth `label`
    stands `direction * label` pitches from +x. `density` is the body's."""
    from scipy import sparse

    z = halved(layers)
    every = np.unique(np.concatenate([z, *(strip.z for strip in strips)]))
    fillets = dict(zip(every.tolist(), levelled_fillets(gear, every), strict=True))
    by_label = {plan.label: plan for plan in teeth}
    for strip in (each for each in strips if each.on_transition):
        label, ((side, band),) = strip.plan.label, strip.plan.bands.items()
        heights = transition_heights(gear, layers, strip.z, band, fillets[z[0]][side][-1, 0])
        tops = {side: np.interp(z, layers, heights), -side: np.full(len(z), full_height(gear))}
        by_label[label] = replace(by_label[label], transitions=tops)
    plans = [replace(plan, label=direction * plan.label) for plan in by_label.values()][::direction]
    body = quadratic_sections(gear, z, plans, density, plain_rim, [fillets[at] for at in z])
    count = body.points.shape[1]

    def stacked(nodes: Indices) -> Indices:
        return count * np.arange(len(z))[:, None] + nodes

    flanks, root_lines = (
        {(direction * tooth, side): stacked(line) for (tooth, side), line in lines.items()}
        for lines in (body.flanks, body.fillets)
    )
    points = [on_helix(gear, body.points, z[:, None]).reshape(-1, 3)]
    kept = np.ones(len(body.cells), dtype=bool)
    cells, reduced, tied, masters, weights = [], [], [], [], []
    for strip in strips:
        label, (side,) = strip.plan.label, strip.plan.bands
        own = [fillets[at] for at in strip.z]
        # The tied nodes lie where their ties would put them, so that a turn strains nothing.
        along_face, in_body = tie_weights(strip.z, layers), by_label[label].transitions
        tops = {key: (along_face @ each).clip(each.min()) for key, each in in_body.items()}
        plan = replace(strip.plan, layers=_nested_layers(density, strip.density), transitions=tops)
        made = build_sections(gear, strip.z, [plan], direction * label, strip.density, own)
        plane, first = np.concatenate(made.nodes, axis=1), sum(map(len, points))
        half, replaced = made.halves[label, side], body.halves[direction * label, side]
        kept[replaced.quads] = False
        placed = strip.z + np.pad(np.zeros(len(strip.z) - 2), 1, constant_values=strip.lips)
        points.append(on_helix(gear, plane, placed[:, None]).reshape(-1, 3))
        offsets = first + made.count * np.arange(len(strip.z))[:, None]
        quads = np.concatenate(made.quads)[half.quads]
        cells.append(first + stacked_cells(quads, made.count, len(strip.z)))
        # The rings' elements are long and flat, so they lock when fully integrated. The core,
        # its first ring and the flank need all their points, or contact would find them too soft.
        # So does the thin last ring: CalculiX needs much memory for each element on a tied node.
        inner = made.rings[label, side][1:-1, 1:-1]
        reduced.append(np.tile(np.isin(half.quads, inner), len(strip.z) - 1))
        flanks[label, side] = offsets + made.flanks[label, side]
        along = _along_tie(plane[0, half.tie], half.corner)
        ends = _along_tie(body.points[0, replaced.tie[::2]], replaced.corner // 2)
        weights.append(interface_weights(strip.z, layers, along, ends, half.corner))
        tied.append((offsets + half.tie).ravel())
        masters.append(stacked(replaced.tie).ravel())

    # What lay only in the replaced halves, or outside the strips, gets no number.
    bricks, linear = stacked_bricks(body.cells[kept], count, len(layers) - 1), np.vstack(cells)
    used = np.union1d(bricks, linear)

    def numbered(nodes: Indices) -> Indices:
        return np.searchsorted(used, nodes)

    bricks = numbered(bricks)
    complete = completion(bricks, len(used))
    ties: Any = sparse.block_diag(weights, "csr") @ complete[numbered(np.concatenate(masters))]
    ties = ties.tocoo()
    counts = np.abs(ties.data) > 1e-9
    slaves = numbered(np.concatenate(tied))
    bore = numbered(stacked(body.bore).ravel())
    cut = numbered(stacked(body.cut_faces).ravel())
    return require_unfolded(
        gear,
        Body(
            gear.role,
            complete @ np.vstack(points)[used],
            np.vstack([numbered(linear), eighths(bricks)]),
            z,
            {key: numbered(grid) for key, grid in flanks.items()},
            {key: numbered(grid) for key, grid in root_lines.items()},
            bore,
            cut,
            bricks,
            np.column_stack([slaves[ties.row], ties.col])[counts],
            ties.data[counts],
            reduced=np.flatnonzero(np.concatenate(reduced)),
        ),
    )


def _nested_layers(body: Density, strip: Density) -> Array:
    """The body's layers, with the thickest halved until there are enough. A strip's element that
    straddled two of the body's would raise the tension in the fillet below by about 1 %."""
    layers = body.layers if body.depth <= strip.depth else strip.layers
    while len(layers) <= strip.depth:
        at = int(np.diff(layers).round(9).argmax())
        layers = np.insert(layers, at + 1, layers[at : at + 2].mean())
    return layers


def _along_tie(points: Array, corner: int) -> Array:
    """A coordinate along the tie interface: 0 on the flank, 1 at the `corner` on the spine, and 3
    at the tip, since the second leg is about twice as long."""
    length = arc_length(points)
    return np.interp(length, length[[0, corner, -1]], [0, 1, 3])
