"""Non-negative cell forces that close their gaps and carry the torque."""

import numpy as np

from ...surfaces import Array, Mask
from .._solution import SolverError


def press(
    compliance: Array, gap: Array, lever: Array, force: float, closed: Mask
) -> tuple[Array, float]:
    """Forces f >= 0 and the lag d with compliance f >= lever (d - gap), equal where f > 0, and
    lever · f = force. `closed` is a first guess of the cells that carry load.

    Block principal pivoting (Júdice and Pires): every wrong cell changes sides at once, and where
    that stops helping, one at a time, which cannot cycle.
    """
    fewest, patience = len(gap) + 1, 3
    gap, origin = gap - gap.min(), float(gap.min())
    for _ in range(60 + 4 * len(gap)):
        cells = np.flatnonzero(closed)
        columns = compliance[:, cells]
        pushes = np.column_stack([lever[cells], lever[cells] * gap[cells]])
        by_lag, by_gap = np.linalg.solve(columns[cells], pushes).T
        lag = (force + lever[cells] @ by_gap) / (lever[cells] @ by_lag)
        forces = np.zeros(len(gap))
        forces[cells] = lag * by_lag - by_gap
        clearance = columns @ forces[cells] - lever * (lag - gap)
        wrong = np.flatnonzero(np.where(closed, forces < 0, clearance < -1e-9 * lag))
        if not wrong.size:
            return forces, float(lag) + origin
        fewest, patience = (len(wrong), 3) if len(wrong) < fewest else (fewest, patience - 1)
        closed = closed.copy()
        closed[wrong if patience >= 0 else wrong[-1]] ^= True
    raise SolverError(
        "The influence solver found no contact that carries the torque. Use --solver ccx."
    )
