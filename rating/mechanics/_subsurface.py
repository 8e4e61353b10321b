"""Stress below a pressure field, in a half-space."""

import numpy as np

from ...surfaces import Array
from .._results import Subsurface


def normal_stresses(
    along: Array, across: Array, pressure: Array, depths: Array, poisson_ratio: float
) -> Array:
    """The stresses along, across and into the surface, by depth below the origin.

    Cell (i, j) carries an even `pressure` from along[i] to along[i + 1] and from across[i, j] to
    across[i, j + 1]. Love's (1929) rectangle is summed over the cells' corners.
    """
    slices, cells = np.nonzero(pressure)
    x = np.stack([along[slices], along[slices + 1]])[:, None, :, None]
    y = np.stack([across[slices, cells], across[slices, cells + 1]])[None, :, :, None]
    x, y, z = np.where(x == 0, 1e-30, x), np.where(y == 0, 1e-30, y), depths
    radius = np.sqrt(x**2 + y**2 + z**2)
    angle, product = np.arctan(x * y / (z * radius)), x * y * z / radius
    by_x, by_y = product / (x**2 + z**2), product / (y**2 + z**2)
    spread = (1 - 2 * poisson_ratio) * (np.arctan(y / x) - np.arctan(y * radius / (x * z)))
    corners = np.array(
        [angle - by_x + spread, 2 * poisson_ratio * angle - by_y - spread, angle + by_x + by_y]
    )
    rectangles = corners[:, 1, 1] - corners[:, 1, 0] - corners[:, 0, 1] + corners[:, 0, 0]
    # σ_kd = -Σ_c p_c R_kcd / 2π: the rectangles are (component, loaded cell, depth).
    return -pressure[slices, cells] @ rectangles / (2 * np.pi)


def equivalent_stresses(principal: Array) -> dict[str, Array]:
    """The highest shear and the von Mises stress, by their names in `Subsurface`, from the
    principal stresses, (3, ...)."""
    differences = principal - np.roll(principal, 1, axis=0)
    return {
        "max_shear": np.abs(differences).max(axis=0) / 2,
        "max_von_mises": np.sqrt((differences**2).sum(axis=0) / 2),
    }


def subsurface_peaks(
    along: Array, across: Array, pressure: Array, half_width: float, poisson_ratio: float
) -> Subsurface:
    """The largest shear and von Mises stress below the origin, and their depths.

    The origin is the peak of the pressure, below which the three stresses are principal.
    """
    depths = half_width * np.linspace(0.25, 1.15, 19)
    stresses = normal_stresses(along, across, pressure, depths, poisson_ratio)
    peaks: dict[str, float] = {}
    for name, values in equivalent_stresses(stresses).items():
        index = int(values.argmax())
        peak, depth = values[index], depths[index]
        if 0 < index < len(depths) - 1:
            before, _, after = values[index - 1 : index + 2]
            shift = (after - before) / (2 * (2 * peak - before - after))
            peak, depth = (
                peak + shift * (after - before) / 4,
                depth + shift * (depths[1] - depths[0]),
            )
        peaks |= {name: float(peak), f"{name}_depth": float(depth)}
    return Subsurface(**peaks)
