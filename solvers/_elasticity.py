"""Linear elasticity on hexahedra."""

import numpy as np

from ..mesh import GAUSS_POINTS, shape_gradients, shape_values
from ..surfaces import Array, Indices, Material


def lame(material: Material) -> tuple[float, float]:
    """Lamé's constants: λ, and the shear modulus μ."""
    modulus, nu = material.youngs_modulus, material.poisson_ratio
    return modulus * nu / ((1 + nu) * (1 - 2 * nu)), modulus / (2 * (1 + nu))


def elasticity_matrix(material: Material) -> Array:
    """D (6, 6) in stress = D strain, for three normal strains and then three engineering shears."""
    first, shear = lame(material)
    matrix = shear * np.diag([2.0, 2, 2, 1, 1, 1])
    matrix[:3, :3] += first
    return matrix


def brick_stresses(corners: Array, moved: Array, material: Material) -> tuple[Array, Array]:
    """Stress at the Gauss points of eight-node bricks, and the nodal forces that it balances.

    With cell c, Gauss point g, node n and axes i and j: `corners`, their displacements `moved` and
    the forces are (c, n, i), and the stress is (c, g, i, j).
    """
    local = shape_gradients(GAUSS_POINTS)
    # jacobian[c, g, i, j] = ∂x_j/∂ξ_i = Σ_n local[g, i, n] corners[c, n, j]
    jacobian = local @ corners[:, None]
    gradients = np.linalg.solve(jacobian, np.broadcast_to(local, (len(corners), *local.shape)))
    # strain[c, g, i, j] = ∂u_j/∂x_i = Σ_n gradients[c, g, i, n] moved[c, n, j]
    strain = gradients @ moved[:, None]
    first, shear = lame(material)
    # stress = μ (∇u + ∇uᵀ) + λ tr(∇u) I
    stress = shear * (strain + strain.swapaxes(-1, -2))
    stress += first * np.einsum("cgii->cg", strain)[..., None, None] * np.eye(3)
    # forces[c, n, i] = Σ_gj stress[c, g, i, j] gradients[c, g, j, n] det J[c, g]; the weights are 1
    forces = np.einsum(
        "cgij,cgjn,cg->cni", stress, gradients, np.linalg.det(jacobian), optimize=True
    )
    return stress, forces


def error_energy(
    corners: Array, moved: Array, nodal: Array, material: Material, reduced: Indices | None = None
) -> float:
    """Zienkiewicz and Zhu's estimate of the error in the work of eight-node bricks:
    ∫ e : C⁻¹ : e dV, where e is their own stress less the one that is averaged at the nodes.

    `corners` and `moved` are (cell, node, xyz), and that `nodal` stress is (cell, node, 3, 3).
    The cells numbered in `reduced` have one integration point, and so only their mean stress.
    """
    # smooth[c, g, i, j] = Σ_n N_n(g) nodal[c, n, i, j]
    smooth = np.einsum("gn,cnij->cgij", shape_values(GAUSS_POINTS), nodal, optimize=True)
    own = brick_stresses(corners, moved, material)[0]
    volume = np.linalg.det(shape_gradients(GAUSS_POINTS) @ corners[:, None])
    if reduced is not None:
        shares = volume[reduced] / volume[reduced].sum(axis=1, keepdims=True)
        own[reduced] = (own[reduced] * shares[..., None, None]).sum(axis=1, keepdims=True)
    error, nu = own - smooth, material.poisson_ratio
    density = (1 + nu) * (error**2).sum(axis=(-1, -2)) - nu * np.einsum("cgii->cg", error) ** 2
    return float((density * volume).sum() / material.youngs_modulus)


def von_mises(stress: Array) -> Array:
    """Von Mises stress √(3/2 s:s) of tensors (..., 3, 3), where s = stress - tr(stress) I / 3."""
    deviator = stress - np.einsum("...ii", stress)[..., None, None] * np.eye(3) / 3
    return np.sqrt(1.5 * (deviator**2).sum(axis=(-1, -2)))
