"""Linear elasticity on hexahedra."""

import numpy as np

from ..mesh import GAUSS_POINTS, shape_gradients
from ..surfaces import Array, Material


def lame(material: Material) -> tuple[float, float]:
    modulus, nu = material.youngs_modulus, material.poisson_ratio
    return modulus * nu / ((1 + nu) * (1 - 2 * nu)), modulus / (2 * (1 + nu))


def brick_stresses(corners: Array, moved: Array, material: Material) -> tuple[Array, Array]:
    """Stress at the Gauss points of eight-node bricks, and the nodal forces that it balances."""
    local = shape_gradients(GAUSS_POINTS)
    jacobian = local @ corners[:, None]
    gradients = np.linalg.solve(jacobian, np.broadcast_to(local, (len(corners), *local.shape)))
    strain = gradients @ moved[:, None]
    first, shear = lame(material)
    stress = shear * (strain + strain.swapaxes(-1, -2))
    stress += first * np.einsum("cgii->cg", strain)[..., None, None] * np.eye(3)
    forces = np.einsum(
        "cgij,cgjn,cg->cni", stress, gradients, np.linalg.det(jacobian), optimize=True
    )
    return stress, forces


def von_mises(stress: Array) -> Array:
    """Of tensors on the last two axes."""
    deviator = stress - np.einsum("...ii", stress)[..., None, None] * np.eye(3) / 3
    return np.sqrt(1.5 * (deviator**2).sum(axis=(-1, -2)))
