"""What friction adds to the stress below a contact, in plane strain."""

import numpy as np

from ...surfaces import Array
from .._results import Subsurface
from ._subsurface import equivalent_stresses

# In half-widths. From a friction of about 0.3 on, the peak is at the surface.
_DEPTHS = np.linspace(0.01, 1.15, 115)


def plane_stresses(
    edges: Array, pressure: Array, traction: Array, at: Array, depths: Array
) -> Array:
    """The stresses across, into the surface and in shear, as (3, place `at`, depth), below a row of
    evenly loaded cells.

    Flamant's stresses for line loads p and q at the distance u aside and z below are
    -2 (p z + q u) (u², z², u z) / (π r⁴). They are integrated over each cell in closed form.
    """
    u, z = (at[:, None] - edges)[:, None], depths[:, None]  # (place, depth, edge)
    square, angle = u**2 + z**2, np.arctan(u / z)
    # Twice ∫ u^k z^(3 - k) / r⁴ du for k = 0 to 3, as (k, place, depth, cell). Along s, u falls.
    integrals = np.diff(
        [
            angle + u * z / square,
            -(z**2) / square,
            angle - u * z / square,
            np.log(square) + z**2 / square,
        ]
    )
    return np.asarray(integrals[[2, 0, 1]] @ pressure + integrals[[3, 1, 2]] @ traction) / np.pi


def with_sliding(
    peaks: Subsurface,
    edges: Array,
    pressure: Array,
    traction: Array,
    half_width: float,
    poisson_ratio: float,
) -> Subsurface:
    """The frictionless `peaks` and their depths, times what the `traction` does to them in plane
    strain. The cells are those across the patch at its peak."""
    middles = (edges[1:] + edges[:-1]) / 2
    changed = dict(vars(peaks))
    for own, power in (traction, 1), (0 * traction, -1):
        across, into, shear = plane_stresses(edges, pressure, own, middles, half_width * _DEPTHS)
        mean, radius = (across + into) / 2, np.hypot((across - into) / 2, shear)
        principal = np.array([mean + radius, mean - radius, 2 * poisson_ratio * mean])
        for name, values in equivalent_stresses(principal).items():
            by_depth = values.max(axis=0)
            changed[name] *= float(by_depth.max()) ** power
            changed[f"{name}_depth"] *= float(_DEPTHS[by_depth.argmax()]) ** power
    return Subsurface(**changed)
