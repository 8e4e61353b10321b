"""Lines of quadratic edges on a tooth's outline."""

from dataclasses import dataclass

import numpy as np

from ...surfaces import Array, Indices, unit
from .._quadrature import lagrange, lagrange_at_gauss


def edges_of(line: Indices) -> Indices:
    """The nodes of a line's quadratic edges, as (edge, 3)."""
    return line[np.arange(0, len(line) - 1, 2)[:, None] + np.arange(3)]


def surface_strain(points: Array, moved: Array, line: Indices) -> tuple[Array, Array, Array]:
    """Places, unit tangents and the strain along them, at each edge's two Gauss points, where it is
    most accurate. Further axes of `moved` are load cases."""
    values, slopes, _ = lagrange_at_gauss(2)
    edges = edges_of(line)
    # For edge e, its Gauss point g and node n, and axis k; p runs over all (e, g):
    # tangents[p, k] = dx/dξ = Σ_n slopes[g, n] points[e, n, k], and stretch = du/dξ likewise.
    tangents = (slopes @ points[edges]).reshape(-1, 2)
    stretch = np.einsum("gn,enk...->egk...", slopes, moved[edges]).reshape(
        len(tangents), 2, *moved.shape[2:]
    )
    # strain[p] = Σ_k tangents[p, k] stretch[p, k] / |tangents[p]|²
    strain = np.einsum(
        "pk,pk...->p...", tangents / (tangents**2).sum(axis=1, keepdims=True), stretch
    )
    return (values @ points[edges]).reshape(-1, 2), unit(tangents), strain


def point_force(points: Array, line: Indices, at: Array, force: Array) -> Array:
    """Nodal forces for a force on the place of a line that is nearest to `at`."""
    # 401 samples place the force to about an 800th of an edge.
    edges, shapes = edges_of(line), lagrange(np.linspace(-1, 1, 401))[0]
    # distance[edge, sample] = |Σ_n shapes[sample, n] points[edge, n] - at|
    distance = np.linalg.norm(shapes @ points[edges] - at, axis=-1)
    edge, place = np.unravel_index(distance.argmin(), distance.shape)
    forces = np.zeros(points.shape)
    forces[edges[edge]] = np.outer(shapes[place], force)
    return forces


@dataclass(frozen=True)
class FilletCurve:
    """Stress along a fillet, from the root toward the flank. Leading axes are load cases."""

    points: Array
    tangent_angle: Array
    surface: Array  # along the surface
    below: Array  # (xx, yy, xy), by point and then depth


def below_surface(side: int, points: Array, tangents: Array, depths: Array) -> Array:
    """Points at depths along a fillet's inward normals, as (point, depth, xy)."""
    inward = side * tangents[:, ::-1] * [1, -1]
    return points[:, None] + depths[:, None] * inward[:, None]
