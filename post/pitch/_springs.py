"""A quick model of the load sharing, fitted to solved positions: independent springs on slices.

A slice whose flanks overlap by d carries the line load

    w = w_0 exp(k + a u + b u²) (d / d_0)^p,    d = δ - common - gap - pitch gap - bent(z)

where δ is the loaded transmission error, w_0 the nominal line load, d_0 about its deflection,
and u runs from -1 to 1 along the path. `common` is what moves all the teeth alike, and `bent`
what webs and shafts do across the face. The gaps are those of the exact flanks, beyond the path of
contact too.

The lines solver could rank the pairings too, but takes 3 to 7 ms for each, and they may number
200,000. Thousands of pairings would then take longer than all the rest of a run.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ...solvers import Position, Problem, slice_stiffness
from ...surfaces import Array, Indices, Pair, contact_lines, pairs_near_mesh

_TABLE = 128  # overlaps at which each pair's force is tabulated
_MOST_STEPS = 40  # only a stop: Newton's method needs about six
# A constant that the positions say nothing about stays at its first guess.
_PRIOR = 1e-3


@dataclass(frozen=True)
class Slices:
    """The slices of the tooth pair in each slot. A double helical pair has one half's, and then the
    other's."""

    gap: Array  # (phase, slot, slice), without pitch errors; infinite out of mesh
    along: Array  # u, likewise
    across: Array  # (shape, slice): the shapes of `bent`


class Slicer:
    """A pair's slices at any phases, each of which is worked out once."""

    def __init__(self, pair: Pair, slots: Indices) -> None:
        self.pair, self.slots, own = pair, slots, pair.half().pair
        count = int(np.clip(3 * own.common_width / own.pinion.module, 24, 120))
        self._share = (np.arange(count) + 0.5) / count
        # A slope and a bow on each half, and the halves' difference.
        x, signs = 2 * self._share - 1, np.array([half.sign for half in pair.halves])
        shapes = [np.kron(signs**m, x**n) for m in range(len(signs)) for n in range(3) if m or n]
        self._across = np.array(shapes)[: len(shapes) * (pair.is_supported or pair.is_double)]
        self._known: dict[float, Array] = {}

    def at(self, phases: Array) -> Slices:
        """The slices at `phases`, which are in pitches from -1/2 to 1/2."""
        keys = phases.round(9).tolist()
        if new := sorted(set(keys) - set(self._known)):
            self._known.update(zip(new, self._cut(np.array(new)), strict=True))
        gap, along = np.swapaxes([self._known[key] for key in keys], 0, 1)
        return Slices(gap, along, self._across)

    def _cut(self, phases: Array) -> Array:
        """The gap and u of the exact flanks, as (phase, gap or u, slot, slice)."""
        own, pitch = self.pair.half().pair, self.pair.pinion.pitch_angle
        near = np.array([np.isin(self.slots, pairs_near_mesh(own, p * pitch)) for p in phases])
        angles = ((phases[:, None] + self.slots) * pitch)[near]
        shape = *near.shape, len(self.pair.halves), len(self._share)
        gap, roll = np.full(shape, np.inf), np.zeros(shape)
        for index, half in enumerate(self.pair.halves):
            z = half.pair.face[0] + self._share * half.pair.common_width
            lines = contact_lines(half.pair, angles[:, None], z)
            gap[near, index], roll[near, index] = lines.gap, lines.roll
        along = np.interp(roll, own.path, [-1.0, 1.0])
        return np.stack([gap, along], axis=1).reshape(len(phases), 2, len(self.slots), -1)


@dataclass(frozen=True)
class Springs:
    """The constants of the module's equation."""

    deflection: float  # d_0
    constants: Array  # k, a, b, p, then `common` and the amplitudes of `bent`, both over d_0

    def shares(self, gap: Array, along: Array, across: Array, loaded_te: Array) -> Array:
        """Each slice's share of the normal force. `loaded_te` is less the pitch gap."""
        k, a, b, power, common, *bent = self.constants
        overlap = np.maximum((loaded_te - gap) / self.deflection - common - np.dot(bent, across), 0)
        return np.asarray(np.exp(k + a * along + b * along**2) * overlap**power / gap.shape[-1])

    def touching(self, slices: Slices) -> Array:
        """The transmission error at which each tooth pair without pitch errors takes up load, as
        (phase, slot)."""
        moved = self.constants[4] + self.constants[5:] @ slices.across
        return np.asarray((slices.gap + self.deflection * moved).min(axis=-1))

    def loaded_tes(self, slices: Slices, gaps: Array) -> Array:
        """The loaded transmission error as (phase, pairing), for pitch gaps as (pairing, slot)."""
        each = zip(slices.gap, slices.along, self.touching(slices), strict=True)
        return np.array([self._loaded_tes(*own, slices.across, gaps) for own in each])

    def _loaded_tes(
        self, gap: Array, along: Array, first: Array, across: Array, gaps: Array
    ) -> Array:
        """Solve Σ_slot share(δ - gaps[slot]) = 1 for each pairing's δ. The sum is convex and rises,
        so Newton's method comes down to the root from any δ above it."""
        high = first.min() + self.deflection
        while self.shares(gap, along, across, high).sum() < 1:
            high += high - first.min()
        farthest = high + np.ptp(gaps, axis=1).max()
        near = np.flatnonzero(first < farthest)
        # table[slot, overlap]: finer where the pair starts to touch
        grid = first[near, None] + np.outer(farthest - first[near], np.linspace(0, 1, _TABLE) ** 2)
        table = self.shares(gap[near, None], along[near, None], across, grid[..., None]).sum(axis=2)
        slopes = np.pad(np.diff(table) / np.diff(grid), [(0, 0), (1, 1)])
        slopes[:, -1] = slopes[:, -2]
        loaded_te = high + gaps[:, near].max(axis=1)
        for _ in range(_MOST_STEPS):
            total, slope = np.zeros((2, len(loaded_te)))
            for slot, x, y, dy in zip(near, grid, table, slopes, strict=True):
                own = loaded_te - gaps[:, slot]
                after = np.searchsorted(x, own)
                before = np.maximum(after - 1, 0)
                total += y[before] + dy[after] * (own - x[before])
                slope += dy[after]
            step = (total - 1) / slope
            loaded_te -= step
            if np.abs(step).max() < 1e-7 * self.deflection:
                break
        return np.asarray(loaded_te)


def fitted(problem: Problem, slicer: Slicer, *solved: tuple[Pair, Sequence[Position]]) -> Springs:
    """The springs that best give each tooth pair's solved force and its spread across the face, at
    each position's solved transmission error. Each group of positions comes with the pair that it
    was solved for, with pitch errors or without."""
    # Its import is slow, and a run without pitch errors does not need it.
    from scipy.optimize import least_squares

    pair, slots = problem.pair, slicer.slots
    positions = [each for _, own in solved for each in own]
    numbers, phases = pairing_and_phase(pair, positions)
    slices = slicer.at(phases)
    owners = [owner for owner, own in solved for _ in own]
    gaps = np.array([owner.pitch_gap(slots - n) for owner, n in zip(owners, numbers, strict=True)])
    loaded_tes = (np.array([each.loaded_te for each in positions])[:, None] - gaps)[..., None]
    shapes = np.vstack([np.ones(slices.gap.shape[-1]), slices.across])
    # moments[position, slot, shape] = Σ_slice share[slice] shapes[shape, slice]
    moments = np.array(
        [_shares(pair, each, slots - n, shapes) for each, n in zip(positions, numbers, strict=True)]
    )
    deflection = problem.normal_force / (slice_stiffness(pair) * pair.common_width)
    first = np.zeros(5 + len(slices.across))
    # Every position starts with some load, or nothing would draw the fit toward it.
    first[3:5] = 1.05, (loaded_tes - slices.gap).max(axis=(1, 2)).min() / deflection - 0.7

    def misfit(constants: Array) -> Array:
        shares = Springs(deflection, constants).shares(
            slices.gap, slices.along, slices.across, loaded_tes
        )
        off = shares @ shapes.T - moments
        # The sum over the pairs is what sets the transmission error.
        totals = 3 * off[..., 0].sum(axis=1)
        return np.concatenate([off.ravel(), totals, _PRIOR * (constants - first)])

    low, high = np.full((2, len(first)), [[-np.inf], [np.inf]])
    low[3], high[3] = 1.0, 2.0  # convex, and between a line's and a point's
    return Springs(deflection, least_squares(misfit, first, bounds=(low, high), ftol=1e-4).x)


def pairing_and_phase(pair: Pair, positions: Sequence[Position]) -> tuple[Indices, Array]:
    """Each position's pairing number, and its phase in pitches from -1/2 to 1/2."""
    turns = np.array([each.angle for each in positions]) / pair.pinion.pitch_angle
    numbers = np.floor(turns + 0.5 + 1e-9).astype(int)
    return numbers, turns - numbers


def _shares(pair: Pair, position: Position, teeth: Indices, shapes: Array) -> Array:
    """The solved shares of the force on `teeth`, weighted by each shape, as (tooth, shape)."""
    found, total = np.zeros((len(teeth), len(shapes))), sum(each.force for each in position.loads)
    by_half = shapes.reshape(len(shapes), len(pair.halves), -1)
    middles = (np.arange(by_half.shape[2]) + 0.5) / by_half.shape[2]
    for load in position.loads:
        if load.force > 0:
            share = np.interp(load.z, pair.half(load.half).pair.face, [0.0, 1.0])
            weights = load.line_load * np.gradient(load.z)
            at = np.array([np.interp(share, middles, y) for y in by_half[:, int(load.half < 0)]])
            found[teeth == load.tooth] += load.force / total * at @ weights / weights.sum()
    return found
