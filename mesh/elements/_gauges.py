"""The mean motion of a plane cross-section, as weights on its nodes."""

import numpy as np

from ...surfaces import Array, Indices
from ._bricks import NODE_PLACES, three_node_shapes

_MIDDLE = np.array([-0.25] * 4 + [0.5] * 4)  # a face's middle, from its eight nodes


def gauge(points: Array, faces: Indices) -> tuple[Indices, Array]:
    """The nodes of eight-node `faces`, and weights (6, node, xyz) on their displacements u.

    They give the mean translation ∫ u dA / A, and then the least-squares rotation J⁻¹ ∫ r × u dA,
    where r is from the centroid and J = ∫ (r² I - r rᵀ) dA. Their transpose spreads a force and a
    moment over the section as a beam's even and linear stresses.
    """
    at, share = np.polynomial.legendre.leggauss(3)
    value, slope = three_node_shapes((at + 1) / 2, 1)

    def shapes(a: Array, b: Array) -> Array:
        """Products of the two directions' functions, as (Gauss point, node)."""
        nine = np.einsum("pi,qj->pqij", a, b).reshape(9, 3, 3)
        return np.asarray(nine[:, *NODE_PLACES[:, :8]] + nine[:, 1, 1, None] * _MIDDLE)

    # With face f, Gauss point g and node n, x[f, g] = Σ_n N[g, n] points[faces[f, n]].
    own, corners = shapes(value, value), points[faces]
    normals = np.cross(shapes(slope, value) @ corners, shapes(value, slope) @ corners)
    area = np.linalg.norm(normals, axis=-1) * np.outer(share, share).ravel()
    area /= area.sum()
    arm = own @ corners
    arm -= np.einsum("fg,fgi->i", area, arm)
    second = np.einsum("fg,fgi,fgj->ij", area, arm, arm)
    nodes, where = np.unique(faces.ravel(), return_inverse=True)
    even, linear = np.zeros(len(nodes)), np.zeros((len(nodes), 3))
    np.add.at(even, where, (area @ own).ravel())
    np.add.at(linear, where, np.einsum("fg,gn,fgi->fni", area, own, arm).reshape(-1, 3))
    crossed = np.cross(linear[:, None], np.eye(3))  # [n, j, i] = (m_n × e_j)_i
    turning = np.einsum(
        "ki,nji->knj", np.linalg.inv(np.trace(second) * np.eye(3) - second), crossed
    )
    return nodes, np.vstack([np.eye(3)[:, None] * even[:, None], turning])
