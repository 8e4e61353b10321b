"""A Chebyshev series in two variables, which stands in for a costly smooth function."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from numpy.polynomial.chebyshev import chebpts1, chebpts2, chebvander

from ._numerics import Array

Span = tuple[float, float]


@dataclass(frozen=True)
class Series:
    """A fitted series over the rectangle `spans`, and the `exact` function that it replaces."""

    exact: Callable[[Array, Array], Array]
    spans: tuple[Span, Span]
    coefficients: Array  # (degree in x, degree in y)

    def __call__(self, x: Array, y: Array) -> Array:
        """The values at points of one shape. Outside the spans they come from the exact
        function."""
        u, v = (
            (2 * at.ravel() - sum(span)) / np.ptp(span)
            for at, span in zip((x, y), self.spans, strict=True)
        )
        degree = len(self.coefficients) - 1
        # f_p = Σ_mn c_mn T_m(u_p) T_n(v_p). Both factors below are (n, point).
        values = np.einsum(
            "ij,ij->j", self.coefficients.T @ chebvander(u, degree).T, chebvander(v, degree).T
        )
        outside = (np.abs(u) > 1) | (np.abs(v) > 1)
        if outside.any():
            values[outside] = self.exact(x.ravel()[outside], y.ravel()[outside])
        return values.reshape(x.shape)


def fitted(
    exact: Callable[[Array, Array], Array], spans: tuple[Span, Span], tolerance: float
) -> Callable[[Array, Array], Array]:
    """A series that meets the tolerance between its nodes, or else the function itself."""

    def grid(nodes: Array) -> list[Array]:
        x, y = (sum(span) / 2 + nodes * np.ptp(span) / 2 for span in spans)
        return list(np.meshgrid(x, y, indexing="ij"))

    for count in 8, 11, 15, 20:
        # At the nodes F = V C Vᵀ, with V_pm = T_m(node p). All three are (count, count).
        inverse = np.linalg.inv(chebvander(chebpts1(count), count - 1))
        series = Series(exact, spans, inverse @ exact(*grid(chebpts1(count))) @ inverse.T)
        between = grid(0.999 * chebpts2(2 * count))
        if np.abs(series(*between) - exact(*between)).max() < tolerance:
            return series
    return exact
