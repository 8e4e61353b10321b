"""Starting CalculiX with about the right nodes in contact.

Its first iteration closes the nodes that overlap, and each further one mends that set at the cost
of a factorisation. So the gear's flank nodes start displaced along the normal, by just so much
that a guessed patch overlaps. The bodies are linear and the normals are the pinion's, so the first
iteration undoes that displacement whatever it is: a guess changes the path, and not the end.
"""

from collections.abc import Sequence

import numpy as np

from ...mesh import PairMesh
from ...surfaces import Array, Indices, Pair, unit
from .._solution import FlankLoad

_SLOPE = 0.02  # of the starting gap at a patch's rim; about Hertz's, and well above the facets'
# Of a pair's highest line load. The bricks end a line sooner, and a node that is wrongly closed
# there passes the fault to its neighbour, one for each iteration.
_FAINT = 0.03
_WIDER = 0.015  # of a patch, on each side: a node just outside it still takes some of its load


def starting_displacements(
    pair: Pair, mesh: PairMesh, guess: Sequence[FlankLoad]
) -> tuple[Indices, Array]:
    """The gear's nodes that start displaced, and their displacements as (node, xyz)."""
    loads = {(load.tooth, load.half): load for load in guess if load.pressure.max() > 0}
    found = []
    for half in pair.halves:
        own = mesh.of_half(half)
        for tooth in own.teeth:
            grid, move = _on_flank(half.pair, own, tooth, loads.get((tooth, half.sign)))
            found.append((grid, move * [1, 1, half.sign]))
    nodes, moves = (np.concatenate(each) for each in zip(*found, strict=True))
    # Round-off in the guess must not change the deck, by which finished positions are known.
    step = 1e-6 * pair.pinion.module
    moves = step * np.round(moves / step) + 0.0
    return nodes[moves.any(axis=1)], moves[moves.any(axis=1)]


def _on_flank(
    pair: Pair, mesh: PairMesh, tooth: int, load: FlankLoad | None
) -> tuple[Indices, Array]:
    slave = mesh.pinion.points[mesh.pinion.flanks[tooth, pair.side]]  # (section, node, xyz)
    grid = mesh.gear.flanks[tooth, pair.side][:, 1:]  # the lowest row may be tied
    own = pair.unplace(pair.pinion, slave, mesh.angle)
    z = mesh.gear.points[grid][..., 2].mean(axis=1)
    facing = np.abs(z[:, None] - own[:, 0, 2]).argmin(axis=1)
    step = np.diff(slave, axis=1)
    along_face = np.gradient((slave[:, 1:] + slave[:, :-1]) / 2, axis=0)
    normals = unit(pair.side * np.cross(along_face, step))[facing]

    # The foot of each gear node p on each of its section's segments s, as a share of that segment.
    offset = mesh.gear.points[grid][:, :, None] - slave[facing, None, :-1]  # (section, p, s, xyz)
    step = step[facing, None]
    share = (offset * step).sum(axis=-1) / (step**2).sum(axis=-1)
    miss = np.linalg.norm(offset - share.clip(0, 1)[..., None] * step, axis=-1)
    section, node = np.indices(grid.shape)
    segment = miss.argmin(axis=-1)
    normal, share = normals[section, segment], share[section, node, segment]
    gap = (offset[section, node, segment] * normal).sum(axis=-1)
    rolls = pair.pinion.roll(np.hypot(own[..., 0], own[..., 1]))[facing]
    roll = rolls[section, segment] + share * np.diff(rolls)[section, segment]

    clear = 1e-2 * pair.pinion.module  # how far outside the patch an unloaded node counts as lying
    outside, half_width = np.full(grid.shape, clear), np.zeros((len(grid), 1))
    if load is not None:
        at = own[facing, 0, 2]
        loaded = load.pressure.max(axis=1) > 0
        low, high = (np.interp(at, load.z[loaded], rim[loaded])[:, None] for rim in _rims(load))
        # Along the flank, whose arc is roll · d(roll) / r_b.
        arc = (low + high) / 2 / pair.pinion.base_radius
        touches = np.interp(at, load.z, loaded) > 0.5
        touches &= np.interp(at, load.z, load.line_load) > _FAINT * load.line_load.max()
        half_width = touches[:, None] * arc * (high - low) / 2
        outside = np.where(touches[:, None], arc * np.maximum(low - roll, roll - high), clear)
    move = _SLOPE * np.minimum(outside, np.maximum(half_width, clear)) - gap
    # Away from the patch, a gap need only be open.
    move = np.where(outside < half_width, move, np.maximum(move, 0))
    return grid.ravel(), (move[..., None] * normal).reshape(-1, 3)


def _rims(load: FlankLoad) -> tuple[Array, Array]:
    """The roll lengths between which each section is loaded. Near a rim the square of the pressure
    falls linearly, so it is continued from the outermost loaded cells to zero. A patch that ends
    on an edge is continued past it, or it might lie between two of the mate's nodes."""
    sections, squared = np.arange(len(load.z)), np.pad(load.pressure**2, [(0, 0), (1, 1)])
    roll = np.pad(load.roll, [(0, 0), (1, 1)], "reflect", reflect_type="odd")
    rims, on_edge = [], squared.max(axis=1) / 4 < squared[:, [1, -2]].T
    for p, x in (squared, roll), (squared[:, ::-1], roll[:, ::-1]):
        first = np.maximum((p > 0).argmax(axis=1), 1)
        outer, inner = p[sections, first], p[sections, first + 1]
        beyond = outer / np.maximum(inner - outer, np.maximum(outer, 1e-30))
        rims.append(x[sections, first] + beyond * (x[sections, first - 1] - x[sections, first]))
    more = (rims[1] - rims[0]) * np.where(on_edge, 2, _WIDER)
    return rims[0] - more[0], rims[1] + more[1]
