"""The eight-node brick and its quality.

  7-----6
 /|    /|
4-----5 |     0-3 run anticlockwise seen from 4-7
| 3---|-2
|/    |/
0-----1
"""

import numpy as np

from ...surfaces import Array, Indices

CORNERS = np.array(
    [[x, y, z] for z in (-1, 1) for x, y in ((-1, -1), (1, -1), (1, 1), (-1, 1))], dtype=float
)
# In the order of CalculiX's and Abaqus's S1 to S6.
FACES = np.array(
    [[0, 1, 2, 3], [4, 5, 6, 7], [0, 1, 5, 4], [1, 2, 6, 5], [2, 3, 7, 6], [3, 0, 4, 7]]
)
GAUSS_POINTS = CORNERS / np.sqrt(3)


def shape_values(at: Array) -> Array:
    """The shape functions, as (point, node)."""
    return np.asarray((1 + at[:, None] * CORNERS).prod(axis=-1) / 8)


def shape_gradients(at: Array) -> Array:
    """Derivatives of the shape functions, as (point, direction, node)."""
    factors = 1 + at[:, None] * CORNERS
    others = np.roll(factors, 1, axis=-1) * np.roll(factors, 2, axis=-1)
    return (CORNERS * others / 8).swapaxes(1, 2)


def scaled_jacobians(points: Array, cells: Indices) -> Array:
    """Each cell's worst scaled Jacobian over corners and Gauss points: 1 a box, 0 flat."""
    gradients = shape_gradients(np.vstack([CORNERS, GAUSS_POINTS]))
    worst = []
    for start in range(0, len(cells), 1024):  # in pieces that stay in the processor's cache
        # ∂x/∂ξ_i = Σ_n ∂N_n/∂ξ_i x_n: (point, i, node) with (node, cell) gives (point, i, cell).
        x, y, z = (
            np.tensordot(gradients, axis[cells[start : start + 1024].T], 1) for axis in points.T
        )
        volume = sum(
            x[:, i] * (y[:, j] * z[:, k] - y[:, k] * z[:, j])
            for i, j, k in ((0, 1, 2), (1, 2, 0), (2, 0, 1))
        )
        worst.append((volume / np.sqrt((x * x + y * y + z * z).prod(axis=1) + 1e-300)).min(axis=0))
    return np.concatenate(worst)
