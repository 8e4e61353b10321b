"""Non-negative cell forces that close their gaps and carry the torque."""

from dataclasses import dataclass, field

import numpy as np
from scipy.linalg import lapack

from ...surfaces import Array, Indices, Mask
from .._solution import SolverError
from ..compliance import SupportedLines

_ADVICE = "Use ⟨full solver⟩."
# Rough forces show which cells are wrong. The exact ones lie well within the solve's tolerance.
_ROUGH, _EXACT = 1e-2, 1e-8
_REMEMBERED = 10  # sweeps


@dataclass(frozen=True)
class Compliance:
    """C, the deflection of every cell for a unit force on each, in blocks by tooth pair.

    C_ii = own[i], and C_ij = basis[i] @ couplings[i][j] @ basis[j].T for two different pairs.
    """

    own: list[Array]  # (cell, cell)
    basis: list[Array]  # (cell, function of either gear's load basis)
    couplings: list[dict[int, Array]]  # (function, function); absent for pairs out of reach
    # What a web or a shaft adds between different pairs, as (slice, cell). A slice's cells follow
    # each other, and all slices have equally many.
    supported: Array | None = None
    _factored: dict[int, tuple[Indices, tuple[Array, Indices]]] = field(default_factory=dict)

    @property
    def blocks(self) -> list[slice]:
        ends = np.cumsum([len(block) for block in self.own]).tolist()
        return [slice(end - len(block), end) for end, block in zip(ends, self.own, strict=True)]

    def deflection(self, forces: Array) -> Array:
        """C f, for the forces f on all cells."""
        parts = [forces[block] for block in self.blocks]
        loads = [basis.T @ part for basis, part in zip(self.basis, parts, strict=True)]
        return np.concatenate(
            [self.own[i] @ part + self._by_others(i, loads, forces) for i, part in enumerate(parts)]
        )

    def forces(self, deflections: Array, closed: Mask, start: Array, tolerance: float) -> Array:
        """Forces on the closed cells alone that deflect them as given, for each column.

        The pairs are coupled only through the rim, so sweeping over them converges fast, and the
        cost grows with their number rather than its cube. The sweeps begin at the forces `start`,
        and end when none changes by more than `tolerance` times the largest.
        """
        blocks, forces = self.blocks, start * closed[:, None]
        cells = {
            i: own for i, block in enumerate(blocks) if (own := np.flatnonzero(closed[block])).size
        }
        loads = [basis.T @ forces[block] for basis, block in zip(self.basis, blocks, strict=True)]
        # Block Gauss-Seidel; 500 is only a stop.
        history: list[tuple[Array, Array]] = []
        for _ in range(500):
            before = forces.copy()
            for i, own in cells.items():
                remaining = (deflections[blocks[i]] - self._by_others(i, loads, forces))[own]
                forces[blocks[i]][own] = lapack.dgetrs(*self._factors(i, own), remaining, trans=1)[
                    0
                ]
                loads[i] = self.basis[i].T @ forces[blocks[i]]
            change = np.abs(forces - before).max(axis=0)
            if len(cells) == 1 or (change <= tolerance * np.abs(forces).max(axis=0)).all():
                return forces
            if self.supported is not None:
                history = [*history[-_REMEMBERED:], (forces, forces - before)]
                forces = _extrapolated(history)
                loads = [b.T @ forces[block] for b, block in zip(self.basis, blocks, strict=True)]
        raise SolverError(f"The influence solver's load sharing did not converge. {_ADVICE}")

    def _factors(self, index: int, cells: Indices) -> tuple[Array, Indices]:
        """The LU factors of a pair's transposed compliance on some cells. The last are kept."""
        if index not in self._factored or not np.array_equal(self._factored[index][0], cells):
            matrix = self.own[index].take(cells, 0).take(cells, 1).T
            self._factored[index] = cells, lapack.dgetrf(matrix, overwrite_a=True)[:2]
        return self._factored[index][1]

    def _by_others(self, index: int, loads: list[Array], forces: Array) -> Array:
        """Σ_j C_ij f_j over the other pairs, for i = `index` and loads[j] = basis[j].T @ f_j."""
        through_rim = np.zeros(loads[index].shape)
        for other, coupling in self.couplings[index].items():
            through_rim += coupling @ loads[other]
        moved = self.basis[index] @ through_rim
        if self.supported is not None:
            cells, across = self.blocks[index], len(forces) // len(self.supported)
            rows = self.supported[cells.start // across : cells.stop // across]
            moved += np.repeat(rows @ forces, across, axis=0)
        return moved


def _extrapolated(history: list[tuple[Array, Array]]) -> Array:
    """Anderson's (1965) mix of the last sweeps' results, whose changes cancel best. A soft web
    couples the pairs so strongly that plain sweeps would creep."""
    results, changes = (
        np.array(each).T for each in zip(*history, strict=True)
    )  # (column, cell, sweep)
    steps = changes[..., :-1] - changes[..., -1:]
    normal = steps.swapaxes(1, 2) @ steps
    # The damping is only there for a column that has converged.
    normal += np.eye(len(history) - 1) * (1e-12 * normal.diagonal(0, 1, 2)[:, None] + 1e-200)
    mix = np.linalg.solve(normal, -steps.swapaxes(1, 2) @ changes[..., -1:])
    return np.array((results[..., -1] + ((results[..., :-1] - results[..., -1:]) @ mix)[..., 0]).T)


def solve_contact(
    compliance: Compliance,
    gap: Array,
    lever: Array,
    force: float,
    closed: Mask,
    arm: Array,
    thrust: tuple[Array, float] | None,
) -> tuple[Array, float, float]:
    """Solve the contact for the cells' forces f, the loaded transmission error d and a shift s.

    f >= 0 and deflection(f) >= lever (d - gap), with equality where f > 0, and arm · f = force. All
    arrays are by cell. Without friction the arm is the lever. `closed` is a first guess of the
    cells that carry load.

    A `thrust` (a, t) lets a member shift by s, which adds a s to the deflection, until a · f = t.

    Block principal pivoting: every wrong cell changes sides at once, and where that stops helping,
    one at a time, which cannot cycle (Júdice and Pires, 1994).
    """
    # Three steps may fail to lower the count of wrong cells before the slow, safe rule takes over.
    fewest, patience = len(gap) + 1, 3
    gap, origin = gap - gap.min(), float(gap.min())
    sides = np.column_stack([lever, lever * gap, *(thrust or ())[:1]])
    solved, tolerance, shift = np.zeros(sides.shape), _ROUGH, 0.0
    for _ in range(500):
        # On the closed cells f = d C⁻¹ lever - C⁻¹ (lever gap), and arm · f = force gives d.
        solved = compliance.forces(sides, closed, solved, tolerance)
        by_te, by_gap = solved.T[:2]
        if thrust:
            totals = np.array([arm, thrust[0]]) @ solved
            loaded_te, shift = np.linalg.solve(
                totals[:, ::2] * [1, -1], totals[:, 1] + [force, thrust[1]]
            )
            by_gap = by_gap + shift * solved[:, 2]
        else:
            loaded_te = (force + arm @ by_gap) / (arm @ by_te)
        forces = loaded_te * by_te - by_gap
        clearance = compliance.deflection(forces) - lever * (loaded_te - gap)
        clearance += shift * sides[:, -1]
        # An overlap of a millionth of d is allowed, so that round-off flips no cell.
        wrong = np.flatnonzero(np.where(closed, forces < 0, clearance < -1e-6 * abs(loaded_te)))
        if not wrong.size and tolerance == _EXACT:
            return forces, float(loaded_te) + origin, float(shift)
        if not wrong.size or patience <= 0:
            tolerance = _EXACT
        if not wrong.size:
            continue
        fewest, patience = (len(wrong), 3) if len(wrong) < fewest else (fewest, patience - 1)
        closed = closed.copy()
        closed[wrong if patience >= 0 else wrong[-1]] ^= True
    raise SolverError(f"The influence solver found no contact that carries the torque. {_ADVICE}")


def with_supports(
    lines: SupportedLines,
    teeth: Compliance,
    traction: Array,
    guess: Array,
    lever: Array,
    arm: Array,
) -> tuple[Compliance, Array, Array]:
    """Add the support compliance to the `teeth`'s. Return the sum, what the supports add to the
    gaps, and what each cell's force adds to the loaded transmission error. All arrays are by cell,
    as in `solve_contact`.

    A shaft can be a hundred times as soft as the teeth, but most of its motion is known from
    the total force, or only turns the gear. So its compliance D is split with a `guess` g of
    the forces f, whose total arm · g is right:  D f = D g + lever (r · f) + D' f.
    """
    (normal, tangential), opened = lines.opening
    across = len(guess) // len(opened)
    whole = np.repeat(normal, across, 1) + np.repeat(tangential, across, 1) * traction
    guessed, levers = whole @ guess, lever[::across]
    whole -= np.outer(guessed, arm / (arm @ guess))
    by_force = guess.reshape(-1, across).sum(axis=1) @ whole / (lever @ guess)
    whole -= np.outer(levers, by_force)
    own = []
    for block, rows, cells in zip(teeth.own, lines.parts, teeth.blocks, strict=True):
        added = block.reshape(-1, across, len(block)) + whole[rows, None, cells]
        own.append(added.reshape(block.shape))
        whole[rows, cells] = 0
    gaps = np.repeat((guessed + opened) / levers, across)
    return Compliance(own, teeth.basis, teeth.couplings, whole), gaps, by_force
