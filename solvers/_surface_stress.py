"""Stress on a free surface, from the displacements of that surface alone.

Extrapolating from inside a linear brick is only first-order accurate at a notch. On an unloaded
surface the stress is plane, so the surface's own strain gives it, to second order.
"""

from collections.abc import Iterator, Sequence

import numpy as np

from ..surfaces import Array, Gear, Material, arc_length, rotated, unit
from ._solution import FilletStress


def cell_centers(grid: Array) -> Array:
    """The mean of each cell's four corners, for a grid of (rows, columns, ...)."""
    return (grid[:-1, :-1] + grid[1:, :-1] + grid[:-1, 1:] + grid[1:, 1:]) / 4


def cell_tangents(grid: Array) -> Array:
    """Differences across each cell of a grid, as (rows, columns, direction, ...)."""
    first, second = np.diff(grid, axis=0), np.diff(grid, axis=1)
    return np.stack([first[:, 1:] + first[:, :-1], second[1:] + second[:-1]], axis=2) / 2


def plane_stress(tangents: Array, stretch: Array, material: Material) -> Array:
    """The surface stress (xx, yy, xy) on the first axis, with x along the second tangent.

    `tangents` is (rows, columns, direction, xyz), and `stretch` is the displacement's derivative
    along them. If `stretch` has a last axis of load cases, that is the result's second axis.
    """
    along = unit(tangents[..., 1, :])
    across = unit(np.cross(np.cross(along, tangents[..., 0, :]), along))
    frame = np.stack([along, across], axis=-2)
    # The tangents in that frame, Σ_k tangents[..., d, k] frame[..., a, k] for direction d and axis
    # a, form a triangular matrix, which is inverted here.
    (skew, width), (length, _) = np.moveaxis(tangents @ frame.swapaxes(-1, -2), (2, 3), (0, 1))
    # projected[row, column, d, a, case] = Σ_k frame[..., a, k] stretch[..., d, k, case]
    projected = frame[:, :, None] @ stretch.reshape(*stretch.shape[:4], -1)
    first, second = np.moveaxis(
        projected.reshape(*stretch.shape[:3], 2, *stretch.shape[4:]), (0, 1), (-2, -1)
    )
    gradient = np.stack([second / length, (first - second * skew / length) / width])
    xx, yy, xy = gradient[0, 0], gradient[1, 1], gradient[0, 1] + gradient[1, 0]
    nu = material.poisson_ratio
    stiffness = material.youngs_modulus / (1 - nu**2)
    return stiffness * np.stack([xx + nu * yy, yy + nu * xx, (1 - nu) / 2 * xy])


def principal_stresses(stress: Array) -> tuple[Array, Array]:
    """The larger and the smaller principal stress, from (xx, yy, xy) on the first axis."""
    xx, yy, xy = stress
    mean, radius = (xx + yy) / 2, np.hypot((xx - yy) / 2, xy)
    return mean + radius, mean - radius


def fillet_stress(
    gear: Gear, teeth: Sequence[int], side: int, grid: Array, turn: float, stress: Array
) -> Iterator[FilletStress]:
    """Place each tooth's stress, given at the cell centres of a fillet's grid, on that fillet.

    `grid` is in the gear's own frame, where its tooth is turned by `turn` from +x.
    """
    plane = rotated(grid, -turn - gear.twist * grid[..., 2])[..., :2]
    length, step = arc_length(plane), cell_tangents(plane)[..., 1, :]
    place = (
        cell_centers(grid)[:, 0, 2],
        cell_centers(length / length[:, -1:]),
        cell_centers(np.linalg.norm(plane, axis=-1)),
        np.degrees(np.arctan2(-side * gear.sign * step[..., 1], gear.sign * step[..., 0])),
    )
    for tooth, largest, smallest in zip(teeth, *principal_stresses(stress), strict=True):
        yield FilletStress(gear.role, tooth, side, *place, largest, smallest)
