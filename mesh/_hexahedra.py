"""The eight-node brick and its quality.

  7-----6
 /|    /|
4-----5 |     0-3 run anticlockwise seen from 4-7
| 3---|-2
|/    |/
0-----1
"""

import numpy as np

from ..surfaces import Array, Indices

CORNERS = np.array(
    [[x, y, z] for z in (-1, 1) for x, y in ((-1, -1), (1, -1), (1, 1), (-1, 1))], dtype=float
)
# In the order of CalculiX's and Abaqus's S1 to S6.
FACES = np.array(
    [[0, 1, 2, 3], [4, 5, 6, 7], [0, 1, 5, 4], [1, 2, 6, 5], [2, 3, 7, 6], [3, 0, 4, 7]]
)
GAUSS_POINTS = CORNERS / np.sqrt(3)


def shape_gradients(at: Array) -> Array:
    """Derivatives of the shape functions, as (point, direction, node)."""
    factors = 1 + at[:, None] * CORNERS
    others = np.roll(factors, 1, axis=-1) * np.roll(factors, 2, axis=-1)
    return (CORNERS * others / 8).swapaxes(1, 2)


def scaled_jacobians(points: Array, cells: Indices) -> Array:
    """Each cell's worst scaled Jacobian over corners and Gauss points: 1 a box, 0 flat."""
    corners = points[cells]
    worst = np.ones(len(cells))
    for gradient in shape_gradients(np.vstack([CORNERS, GAUSS_POINTS])):
        axes = gradient @ corners
        volume = (np.cross(axes[:, 0], axes[:, 1]) * axes[:, 2]).sum(axis=-1)
        worst = np.minimum(worst, volume / (np.linalg.norm(axes, axis=-1).prod(axis=-1) + 1e-300))
    return worst
