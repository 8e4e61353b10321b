"""Gauss points and quadratic shape functions on a line."""

import numpy as np
from numpy.polynomial import legendre

from ..surfaces import Array


def gauss_points(edges: Array, count: int) -> tuple[Array, Array]:
    """Gauss-Legendre points and weights between successive `edges`, each as (interval, count)."""
    points, weights = legendre.leggauss(count)
    half = np.diff(edges)[:, None] / 2
    return edges[:-1, None] + half * (1 + points), half * weights


def lagrange(t: Array) -> tuple[Array, Array]:
    """Quadratic shape functions of nodes at -1, 0 and 1, and their derivatives: (*t.shape, 3)."""
    values = np.stack([t * (t - 1) / 2, 1 - t**2, t * (t + 1) / 2], axis=-1)
    return values, np.stack([t - 0.5, -2 * t, t + 0.5], axis=-1)


def lagrange_at_gauss(count: int) -> tuple[Array, Array, Array]:
    """Quadratic shape functions at the `count` Gauss points of [-1, 1].

    Returns their values and their derivatives, each as (point, node) for nodes at -1, 0 and 1, and
    the points' weights.
    """
    t, weights = legendre.leggauss(count)
    return *lagrange(t), weights
