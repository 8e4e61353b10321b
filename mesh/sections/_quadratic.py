"""Transverse sections of nine-node quadrilaterals, with curved edges on the exact tooth.

3--6--2
7  8  5
0--4--1
"""

from dataclasses import dataclass

import numpy as np

from ...surfaces import LEFT, RIGHT, Array, Gear, Indices, to_plane
from .._density import Density
from ..elements._quads import FlankBlock
from ._section import ToothPlan, build_sections


@dataclass(frozen=True)
class QuadraticSections:
    """Transverse sections that share one topology. Lines of nodes run from root toward tip, and are
    keyed by (tooth, side)."""

    points: Array  # by section; (x, y) before the helix twists them
    cells: Indices
    flanks: dict[tuple[int, int], Indices]
    fillets: dict[tuple[int, int], Indices]
    halves: dict[tuple[int, int], FlankBlock]
    bore: Indices
    cut_faces: Indices
    flank_start: float  # the radius at which the flank lines start; of asymmetric teeth, the loaded

    @property
    def held(self) -> Indices:
        return np.union1d(self.bore, self.cut_faces)


def levelled_fillets(gear: Gear, z: Array) -> list[dict[int, Array]]:
    """Each section's fillets by side, extended up the flank so that all end at one radius."""
    dense = [gear.fillets(float(position)) for position in z]
    starts = {side: _flank_start(gear, dense, side) for side in (LEFT, RIGHT)}
    for position, each in zip(z, dense, strict=True):
        for side, start in starts.items():
            # A guide moves the form circle. The flank's nodes keep their radii all the same.
            if abs(start - each[side][-1, 0]) > 1e-6 * gear.module:
                radius = np.linspace(each[side][-1, 0], start, 100)[1:]
                flank = np.column_stack([radius, gear.half_angle(side, radius, position)])
                each[side] = np.vstack([each[side], flank])
    return dense


def _flank_start(gear: Gear, dense: list[dict[int, Array]], side: int) -> float:
    """The highest end of the fillets. Each flank of an asymmetric tooth keeps its own, since the
    steep one carries contact below the other's form circle."""
    sides = (side,) if gear.is_asymmetric else (LEFT, RIGHT)
    return gear.sign * float(max(gear.sign * each[s][-1, 0] for each in dense for s in sides))


def quadratic_sections(
    gear: Gear,
    z: Array,
    teeth: list[ToothPlan],
    density: Density,
    plain_rim: bool = True,
    dense: list[dict[int, Array]] | None = None,
) -> QuadraticSections:
    """Mesh the `teeth` at each z with nine-node cells. Tooth `label` stands `label` pitches from
    +x. `dense` may hold the `levelled_fillets`, if the caller has them."""
    dense = dense or levelled_fillets(gear, z)
    linear = build_sections(gear, z, teeth, teeth[0].label, density, dense, plain_rim)
    corners, quads = np.concatenate(linear.nodes, axis=1), np.concatenate(linear.quads)

    def codes(first: Indices, second: Indices) -> Indices:
        return np.minimum(first, second) * linear.count + np.maximum(first, second)

    edges, sides = np.unique(codes(quads, np.roll(quads, -1, axis=1)), return_inverse=True)
    ends = corners[:, np.divmod(edges, linear.count)]
    middles, radii = ends.mean(axis=1), np.linalg.norm(ends, axis=-1)
    on_circle = np.ptp(radii, axis=1) < 1e-9 * gear.module
    middles[on_circle] *= (radii[:, 0] / np.linalg.norm(middles, axis=-1))[on_circle][:, None]

    def refined(line: Indices) -> Indices:
        between = linear.count + np.searchsorted(edges, codes(line[:-1], line[1:]))
        return np.insert(line, np.arange(1, len(line)), between)

    chords = middles.copy()
    flanks = {key: refined(line) for key, line in linear.flanks.items()}
    fillets = {key: refined(line) for key, line in linear.fillets.items()}
    for (tooth, side), line in flanks.items():
        sense, center = side * gear.sign, tooth * gear.pitch_angle
        index = line[1::2] - linear.count
        radius = radii[:, :, index].mean(axis=1)
        angle = center + sense * gear.half_angle(side, radius, z[:, None])
        middles[:, index] = to_plane(np.stack([radius, angle], axis=-1))
        index = fillets[tooth, side][1::2] - linear.count
        for section, each in enumerate(dense):
            curve = to_plane(each[side] * [1, sense] + [0, center])
            middles[section, index] = _nearest_on(curve, middles[section, index])

    sides = sides.reshape(quads.shape)
    middles = chords + _carried_inward(middles - chords, chords[0], ends[0], sides)
    centers = middles[:, sides].sum(axis=2) / 2 - corners[:, quads].sum(axis=2) / 4
    inner = linear.count + len(edges) + np.arange(len(quads))
    return QuadraticSections(
        np.concatenate([corners, middles, centers], axis=1),
        np.column_stack([quads, linear.count + sides, inner]),
        flanks,
        fillets,
        {key: FlankBlock(q, refined(tie), 2 * at) for key, (q, tie, at) in linear.halves.items()},
        np.unique(np.concatenate([refined(line) for line in linear.bore])),
        np.unique(np.array([refined(line) for line in linear.cuts], dtype=int)),
        _flank_start(gear, dense, gear.loaded_side),
    )


def _carried_inward(bulges: Array, middles: Array, ends: Array, sides: Indices) -> Array:
    """Bend the edges below a curved one with it, so that it cannot cut through a thin layer."""
    bulges, lengths = bulges.copy(), np.linalg.norm(ends[1] - ends[0], axis=-1)
    near, far = sides.ravel(), np.roll(sides, 2, axis=1).ravel()
    kept = 1 - 2 * np.linalg.norm(middles[far] - middles[near], axis=-1) / lengths[near]
    bent = np.asarray(bulges.any(axis=(0, 2)))
    while (step := bent[near] & ~bent[far] & (kept > 0.3)).any():
        bulges[:, far[step]] = bulges[:, near[step]] * kept[step, None]
        bent[far[step]] = True
    return bulges


def _nearest_on(curve: Array, points: Array) -> Array:
    """The nearest point of a polyline, (vertex, 2), to each of `points`, (point, 2)."""
    step, offset = np.diff(curve, axis=0), points[:, None] - curve[:-1]
    # The foot of each point p on each segment s, as a share of it: t_ps = o_ps · d_s / |d_s|².
    along = np.clip(np.einsum("psi,si->ps", offset, step) / (step**2).sum(axis=1), 0, 1)
    miss = offset - along[..., None] * step
    return (
        points - miss[np.arange(len(points)), np.einsum("psi,psi->ps", miss, miss).argmin(axis=1)]
    )
