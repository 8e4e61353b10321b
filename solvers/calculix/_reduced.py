"""Bricks with one integration point, whose stiffness is the same in every version of CalculiX.

A C3D8R brick has the stiffness of its mean strain, and a spring against hourglass modes that is in
proportion to Young's modulus E. That spring differs between versions, and on a distorted brick it
resists a rigid turn. So each such cell is three elements on the same nodes:

- A C3D8R with the shear modulus alone, and one with the bulk modulus alone. Their Poisson's ratios
  are next to -1 and 1/2, where E, and with it the spring, vanishes.
- A fully integrated C3D8 with a small share of both moduli, which holds the hourglass modes.

Together they have the material's exact stiffness under an even strain.
"""

from collections.abc import Iterator

import numpy as np

from ...mesh import GAUSS_POINTS, Body, shape_values
from ...surfaces import Array, Indices, Material
from .._elasticity import brick_stresses, lame

_HOURGLASS = 0.02  # the C3D8's share; with all of it the long, flat bricks lock
_NIL = 1e-5  # the share of the modulus that a C3D8R is not to have


def layers(material: Material) -> Iterator[tuple[str, str, Material]]:
    """The name, element type and material of each of a reduced cell's three elements."""
    first, shear = lame(material)
    bulk, rest = first + 2 * shear / 3, 1 - _HOURGLASS - _NIL
    for name, kind, k, g in (
        ("HOURGLASS", "C3D8", _HOURGLASS * bulk, _HOURGLASS * shear),
        ("SHEAR", "C3D8R", _NIL * bulk, rest * shear),
        ("BULK", "C3D8R", rest * bulk, _NIL * shear),
    ):
        yield name, kind, Material(9 * k * g / (3 * k + g), (3 * k - 2 * g) / (6 * k + 2 * g))


def reduced_nodes(body: Body) -> Indices:
    """The nodes of the reduced cells. CalculiX's stress there is the mean of the three elements',
    and not their sum."""
    return np.unique(body.linear[body.reduced])


def completed_stress(body: Body, material: Material, moved: Array, stress: Array) -> Array:
    """The nodal `stress` (node, 3, 3), with that of the `reduced_nodes` found from the
    displacements `moved` (node, 3). As in CalculiX, it is the plain mean of the cells at a node."""
    cells, nodes = body.linear, reduced_nodes(body)
    at_gauss = brick_stresses(body.points[cells], moved[cells], material)[0]
    # at_corners[c, n, i, j] = Σ_g N⁻¹[n, g] at_gauss[c, g, i, j]
    at_corners = np.einsum("ng,cgij->cnij", np.linalg.inv(shape_values(GAUSS_POINTS)), at_gauss)
    at_corners[body.reduced] = at_gauss[body.reduced].mean(axis=1, keepdims=True)
    sums, found = np.zeros(stress.shape), stress.copy()
    np.add.at(sums, cells, at_corners)
    found[nodes] = sums[nodes] / np.bincount(cells.ravel())[nodes, None, None]
    return found
