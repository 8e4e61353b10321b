"""The section shapes joined along the face: a block-tridiagonal stiffness, factored once."""

import numpy as np
from scipy.linalg import lapack

from ...surfaces import Array
from .._quadrature import gauss_points
from ._basis import hermite


def interpolation(stations: Array, z: Array, derivative: int = 0) -> Array:
    """Weights of the polynomial through values at the stations, as (z, station)."""
    scale = np.abs(stations).max() or 1.0
    fit = np.linalg.inv(np.polynomial.polynomial.polyvander(stations / scale, len(stations) - 1))
    fit = np.polynomial.polynomial.polyder(fit, derivative, 1 / scale)
    return np.polynomial.polynomial.polyvander(z / scale, len(fit) - 1) @ fit


class Stack:
    """K, the stiffness of U = ∫ (a·A0 a + 2 a'·A1 a + a'·A2 a') dz / 2 for the amplitudes a(z).

    The unknowns are each shape's amplitude and slope at each knot. K = L Lᵀ by Cholesky's method, a
    knot at a time: `_inverses` are those of L's diagonal blocks, and `_couplings` lie below them.
    """

    def __init__(self, knots: Array, stations: Array, energies: Array) -> None:
        """`energies` holds A0, A1 and A2 at each station, as (station, 3, shape, shape)."""
        count = energies.shape[-1]
        A0, A1, A2 = energies.swapaxes(0, 1)
        terms = np.concatenate([A0, A1, A1.swapaxes(1, 2), A2])
        self._inverses: list[Array] = []
        self._couplings: list[Array] = []
        condensed = np.zeros((2 * count, 2 * count))
        # Four points are exact for a product of two cubics, where the section is constant.
        points, all_weights = gauss_points(knots, 4)
        cubics = np.reshape(hermite(knots, points.ravel()), (2, *points.shape, -1))
        for index, (z, weights) in enumerate(zip(points, all_weights, strict=True)):
            value, slope = cubics[:, index, :, 2 * index : 2 * index + 4]
            left, right = [value, slope, value, slope], [value, value, slope, slope]
            # The element between two knots, with Gauss point g, term t of (A0, A1, A1ᵀ, A2),
            # station s of weight w, the element's four cubics a and b, and shapes m and n:
            # factors[a, b, t, s] = Σ_g weights[g] left[t, g, a] right[t, g, b] w[g, s]
            # element[a, m, b, n] = Σ_ts factors[a, b, t, s] terms[(t, s), m, n]
            factors = np.einsum(
                "g,tga,tgb,gs->abts", weights, left, right, interpolation(stations, z)
            )
            element = np.tensordot(factors.reshape(4, 4, -1), terms, 1).swapaxes(1, 2)
            (first, _), (between, second) = element.reshape(2, 2 * count, 2, 2 * count).swapaxes(
                1, 2
            )
            self._factor(condensed + first)
            self._couplings.append(between @ self._inverses[-1].T)
            condensed = second - self._couplings[-1] @ self._couplings[-1].T
        self._factor(condensed)

    def _factor(self, block: Array) -> None:
        self._inverses.append(lapack.dtrtri(np.linalg.cholesky(block), lower=1)[0])

    def solve(self, forces: Array) -> Array:
        """K⁻¹ forces, by substitution forward and back. Both are (2 · knots, shapes, cases)."""
        values = forces.reshape(len(self._inverses), -1, forces.shape[-1]).copy()
        for index, inverse in enumerate(self._inverses):
            if index:
                values[index] -= self._couplings[index - 1] @ values[index - 1]
            values[index] = inverse @ values[index]
        for index, inverse in reversed(list(enumerate(self._inverses))):
            if index < len(self._couplings):
                values[index] -= self._couplings[index].T @ values[index + 1]
            values[index] = inverse.T @ values[index]
        return values.reshape(forces.shape)
