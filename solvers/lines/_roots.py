"""One gear's extremes of fillet stress over all positions, for many variants at once.

Stress is linear in a tooth's loads, by a matrix that depends only on how many pitches away the
fillet is. Every fillet of every position is first read on a coarse grid, by one product. Only
those that may hold the extreme are then worked out in full.

A position's loaded teeth stand in `slots`, counted from its first one. So do its `targets`, the
teeth whose fillets are read. The indices of the arrays are:

    v  variant     p  position     s  slot     f  load function     t  target     c  xx, yy or xy
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np
from scipy import sparse

from ...surfaces import LEFT, RIGHT, Array, Indices, Mask, Pair
from .._solution import FilletStress
from .._surface_stress import cell_tangents, fillet_stress, plane_stress
from ..compliance import Body, SupportedLines
from ._slices import Slices

# For a variant, the slices of a line, and the loaded fillet of its tooth: the points in a zone.
InZone = Callable[[int, slice, FilletStress], Mask]
_SIDES = LEFT, RIGHT
_EVERY = 3  # of the grid's points in each direction, one is on the coarse grid
# No fillet's extreme on ordinary pairs was more than 8 % above that on its coarse grid.
_MARGIN = 1.12


@dataclass(frozen=True)
class RootPeaks:
    """One gear's extremes of fillet stress over all positions, by variant."""

    tension: Array  # outside the zones
    compression: Array  # negative
    any_tension: Array  # the zones included


class Roots:
    """The matrices from the slices' forces to one gear's fillet stresses."""

    def __init__(
        self,
        whole: Pair,
        body: Body,
        slices: Slices,
        basis: Array,
        supported: Sequence[SupportedLines | None],
    ) -> None:
        """`basis` is B and dB/dx, as (2, slice, function)."""
        self.whole, self.body, self.gear = whole, body, whole.member(body.gear.role)
        self.support = supported[0].supports.get(self.gear.role) if supported[0] else None
        self._firsts = [min(line.tooth for line in own) for own in slices.by_position]
        self._lines = {
            (line.position, line.tooth - self._firsts[line.position], line.half): line.own
            for line in slices.lines
        }
        self._slots = 1 + max(slot for _, slot, _ in self._lines)
        self._targets = np.array(self._teeth_to_read(slices, supported))
        self._gather(slices, basis, supported)
        self._matrices: dict[tuple[int, int, int], Array | None] = {}

        grid = body.fillets[whole.side]
        self._shape = grid.shape[0] - 1, grid.shape[1] - 1
        nothing = np.zeros((3, 1, *self._shape))
        self._fillet = next(fillet_stress(self.gear, [0], whole.side, grid, 0.0, nothing))
        count = self._shape[0]
        # Toward a face end the stress is steep, so both end sections are on the coarse grid.
        rows = np.linspace(0, count - 1, count // _EVERY + 2).round().astype(int)
        columns = np.arange(self._shape[1] - 1, 0, -_EVERY)
        points = (rows[:, None] * self._shape[1] + columns).ravel()
        self._coarse = [self._coarse_matrix(half, points) for half in range(len(whole.halves))]

    def peaks(self, forces: Array, aside: Array, others: Array, in_zone: InZone) -> RootPeaks:
        """The extremes under `forces` and their moments `aside`, force times δ, both (v, slice).
        `others` is (v,): the factor on the shafts' other loads."""
        count, sizes = len(forces), np.vstack([forces.T, aside.T, others]).astype(np.float32)
        # loads[half][v, p, s, f]
        loads = [
            np.ascontiguousarray((each @ sizes).T).reshape(
                count, len(self._firsts), self._slots, -1
            )
            for each in self._gathered
        ]
        # screened[tension or compression, v, p, half, t, side]
        screened = np.empty((2, count, len(self._firsts), len(loads), len(self._targets), 2))
        for half, (own, matrix) in enumerate(zip(loads, self._coarse, strict=True)):
            for variant in range(count):
                stress = own[variant].reshape(len(self._firsts), -1) @ matrix
                both = _extremes(stress.reshape(len(stress), 3, len(self._targets), 2, -1))
                for kind, each in enumerate(both):
                    screened[kind, variant, :, half] = each.max(axis=-1)

        best, any_tension = np.zeros((2, count)), np.zeros(count)
        bounds = screened.reshape(2, count, -1).max(axis=2)
        left = np.ones(screened.shape[1:], dtype=bool)
        # A second round is needed only where the highest values lay in a zone.
        while (wanted := left & (_MARGIN * screened.T >= bounds.T).T.any(axis=0)).any():
            left &= ~wanted
            found = np.nonzero(wanted)
            both = _extremes(self._in_full(loads, *found))
            np.maximum.at(any_tension, found[0], both[0].max(axis=1))
            for sizes, own in zip(both, best, strict=True):
                self._raise(own, sizes, found, in_zone)
            bounds = np.minimum(bounds, best) + 1e-30
        return RootPeaks(best[0], -best[1], any_tension)

    def _raise(
        self, best: Array, sizes: Array, found: tuple[Indices, ...], in_zone: InZone
    ) -> None:
        """Raise each variant's `best` to its `sizes`, (fillet, point), outside the zones."""
        tops = sizes.max(axis=1)
        rows = np.argsort(-tops)
        for row, top, (variant, position, half, target, side) in zip(
            rows.tolist(), tops[rows].tolist(), np.transpose(found)[rows].tolist(), strict=True
        ):
            if top > best[variant]:
                key = position, self._targets[target], self.whole.halves[half].sign
                if _SIDES[side] == self.whole.side and key in self._lines:
                    near = in_zone(variant, self._lines[key], self._fillet)
                    top = np.where(near.ravel(), 0, sizes[row]).max()
                best[variant] = max(best[variant], top)

    def _in_full(
        self,
        loads: list[Array],
        variant: Indices,
        position: Indices,
        half: Indices,
        target: Indices,
        side: Indices,
    ) -> Array:
        """The stress on the fillets of those indices, as (fillet, c, point)."""
        stress = np.zeros((len(variant), 3 * self._shape[0] * self._shape[1]), dtype=np.float32)
        tooth, kinds = self._targets[target], 2 * half + side
        for kind in np.unique(kinds).tolist():
            own = np.flatnonzero(kinds == kind)
            for apart in np.unique(tooth[own, None] - np.arange(self._slots)).tolist():
                if (matrix := self._matrix(apart, *divmod(kind, 2))) is not None:
                    rows = own[(tooth[own] >= apart) & (tooth[own] < apart + self._slots)]
                    sizes = loads[kind // 2][variant[rows], position[rows], tooth[rows] - apart]
                    stress[rows] += sizes @ matrix
        return stress.reshape(len(stress), 3, -1)

    def _matrix(self, apart: int, half: int, side: int) -> Array | None:
        """The stress on the fillet `apart` tooth pairs on from a loaded one, as (f, c · point).
        None where there is none."""
        if (key := (apart, half, side)) not in self._matrices:
            body, grid = self.body, self.body.fillets[_SIDES[side]]
            tooth = apart * self.whole.tooth_direction(self.gear)
            parts = [np.zeros((3, body.basis.size, *self._shape))]
            if abs(tooth) <= body.reach:
                moved = cell_tangents(body.unit_displacements(_SIDES[side], tooth))
                parts = [plane_stress(cell_tangents(grid), moved, self.gear.material)]
            if self.support:
                added = self.support.unit_stresses(tooth)[:, half]
                parts.append(self.support.onto(grid, _SIDES[side], added))
            stress = np.concatenate(parts, axis=1).swapaxes(0, 1).astype(np.float32, order="C")
            self._matrices[key] = stress.reshape(len(stress), -1) if stress.any() else None
        return self._matrices[key]

    def _coarse_matrix(self, half: int, points: Indices) -> Array:
        """The matrix from a position's loads to its stresses on the coarse grid, as (s · f, c · t ·
        side · point)."""
        size = self._gathered[half].shape[0] // (len(self._firsts) * self._slots)
        found = np.zeros((self._slots, size, 3, len(self._targets), 2, len(points)), np.float32)
        for slot, target, side in np.ndindex(self._slots, len(self._targets), 2):
            matrix = self._matrix(int(self._targets[target]) - slot, half, side)
            if matrix is not None:
                found[slot, :, :, target, side] = matrix.reshape(size, 3, -1)[..., points]
        return found.reshape(self._slots * size, -1)

    def _teeth_to_read(
        self, slices: Slices, supported: Sequence[SupportedLines | None]
    ) -> list[int]:
        """The loaded teeth and their neighbours; and on a web, the far ones that an even load
        stresses most."""
        found = set(range(-1, self._slots + 1))
        for index in range(0, len(supported), 1 + len(supported) // 3):
            if self.gear.web and (own := supported[index]):
                # The load is heavy, so that the shaft's other loads do not choose.
                even = 1e9 * slices.length[slices.positions[index]]
                near = [self._firsts[index] + each for each in range(-1, self._slots + 1)]
                teeth = own.fillet_stresses(self.gear, np.array([even, 0 * even]), near)[0]
                found |= {tooth - self._firsts[index] for tooth in teeth}
        return sorted(found)

    def _gather(
        self, slices: Slices, basis: Array, supported: Sequence[SupportedLines | None]
    ) -> None:
        """Store each half's matrix from the forces, their moments and the other loads' factor to
        the loads (p · s · f). The functions are the body's, and then any support's."""
        count, on_body = len(slices.z), basis.shape[2]
        size = on_body + (len(self.support.other_loads(0.0)) if self.support else 0)
        self._gathered = []
        for half in self.whole.halves:
            blocks = []  # each with its first row and column
            for index, (lines, own) in enumerate(zip(slices.by_position, supported, strict=True)):
                start = index * self._slots * size
                for number, line in enumerate(lines):
                    row = start + (line.tooth - self._firsts[index]) * size
                    if line.half == half.sign:
                        blocks.append((basis[0, line.own].T, row, line.own.start))
                        blocks.append((basis[1, line.own].T, row, count + line.own.start))
                    if own and self.support:
                        functions = own.functions(self.gear.role, number)
                        blocks.append((functions.T, row + on_body, line.own.start))
                if self.support:
                    turn = self.whole.turn(self.gear, slices.angle[lines[0].own.start])
                    sizes = self.support.other_loads(float(turn))
                    blocks.append((sizes[:, None], start + on_body, 2 * count))
            entries = [
                (block[at], at[0] + row, at[1] + column)
                for block, row, column in blocks
                for at in [np.nonzero(block)]
            ]
            values, rows, columns = map(np.concatenate, zip(*entries, strict=True))
            shape = len(self._firsts) * self._slots * size, 2 * count + 1
            self._gathered.append(sparse.csr_array((values, (rows, columns)), shape, np.float32))


def _extremes(stress: Array) -> tuple[Array, Array]:
    """The larger principal stress, and the smaller one's negative, from (…, c, …) on axis 1."""
    xx, yy, xy = stress.swapaxes(0, 1)
    mean, half = (xx + yy) / 2, (xx - yy) / 2
    radius = np.sqrt(half * half + xy * xy)
    return radius + mean, radius - mean
