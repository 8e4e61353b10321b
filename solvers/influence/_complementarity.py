"""Non-negative cell forces that close their gaps and carry the torque."""

from dataclasses import dataclass

import numpy as np
from scipy.linalg import lu_factor, lu_solve

from ...surfaces import Array, Mask
from .._solution import SolverError

_ADVICE = "Use ⟨full solver⟩."


@dataclass(frozen=True)
class Compliance:
    """C, the deflection of every cell for a unit force on each, in blocks by tooth pair.

    C_ii = own[i], and C_ij = basis[i] @ couplings[i][j] @ basis[j].T for two different pairs.
    """

    own: list[Array]  # (cell, cell)
    basis: list[Array]  # (cell, function of either gear's load basis)
    couplings: list[dict[int, Array]]  # (function, function); absent for pairs out of reach

    @property
    def blocks(self) -> list[slice]:
        ends = np.cumsum([len(block) for block in self.own]).tolist()
        return [slice(end - len(block), end) for end, block in zip(ends, self.own, strict=True)]

    def deflection(self, forces: Array) -> Array:
        """C f, for the forces f on all cells."""
        parts = [forces[block] for block in self.blocks]
        loads = [basis.T @ part for basis, part in zip(self.basis, parts, strict=True)]
        return np.concatenate(
            [self.own[i] @ part + self._by_others(i, loads) for i, part in enumerate(parts)]
        )

    def forces(self, deflections: Array, closed: Mask) -> Array:
        """Forces on the closed cells alone that deflect them as given, for each column.

        The pairs are coupled only through the rim, so sweeping over them converges fast, and the
        cost grows with their number rather than its cube.
        """
        blocks, forces = self.blocks, np.zeros(deflections.shape)
        cells = [np.flatnonzero(closed[block]) for block in blocks]
        factors = {
            i: lu_factor(self.own[i][own][:, own].T, overwrite_a=True, check_finite=False)
            for i, own in enumerate(cells)
            if own.size
        }
        loads = [basis.T @ forces[block] for basis, block in zip(self.basis, blocks, strict=True)]
        # Block Gauss-Seidel. Its 1e-8 lies well below the tolerance of `press`; 500 is only a stop.
        for _ in range(500):
            before = forces.copy()
            for i, factor in factors.items():
                remaining = (deflections[blocks[i]] - self._by_others(i, loads))[cells[i]]
                forces[blocks[i]][cells[i]] = lu_solve(
                    factor, remaining, trans=1, check_finite=False
                )
                loads[i] = self.basis[i].T @ forces[blocks[i]]
            change = np.abs(forces - before).max(axis=0)
            if len(factors) == 1 or (change <= 1e-8 * np.abs(forces).max(axis=0)).all():
                return forces
        raise SolverError(
            f"The influence solver's tooth pairs did not settle on the load. {_ADVICE}"
        )

    def _by_others(self, index: int, loads: list[Array]) -> Array:
        """Σ_j C_ij f_j over the other pairs, for i = `index` and loads[j] = basis[j].T @ f_j."""
        through_rim = np.zeros(loads[index].shape)
        for other, coupling in self.couplings[index].items():
            through_rim += coupling @ loads[other]
        return self.basis[index] @ through_rim


def press(
    compliance: Compliance, gap: Array, lever: Array, force: float, closed: Mask
) -> tuple[Array, float]:
    """Forces f >= 0 and the lag d with deflection(f) >= lever (d - gap), equal where f > 0, and
    lever · f = force. `closed` is a first guess of the cells that carry load.

    Block principal pivoting: every wrong cell changes sides at once, and where that stops helping,
    one at a time, which cannot cycle (Júdice and Pires, 1994).
    """
    # Three steps may fail to lower the count of wrong cells before the slow, safe rule takes over.
    fewest, patience = len(gap) + 1, 3
    gap, origin = gap - gap.min(), float(gap.min())
    for _ in range(500):
        # On the closed cells f = d C⁻¹ lever - C⁻¹ (lever gap), and lever · f = force gives d.
        by_lag, by_gap = compliance.forces(np.column_stack([lever, lever * gap]), closed).T
        lag = (force + lever @ by_gap) / (lever @ by_lag)
        forces = lag * by_lag - by_gap
        clearance = compliance.deflection(forces) - lever * (lag - gap)
        # An overlap of a millionth of the lag is let pass, so that round-off flips no cell.
        wrong = np.flatnonzero(np.where(closed, forces < 0, clearance < -1e-6 * lag))
        if not wrong.size:
            return forces, float(lag) + origin
        fewest, patience = (len(wrong), 3) if len(wrong) < fewest else (fewest, patience - 1)
        closed = closed.copy()
        closed[wrong if patience >= 0 else wrong[-1]] ^= True
    raise SolverError(f"The influence solver found no contact that carries the torque. {_ADVICE}")
