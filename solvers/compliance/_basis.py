"""Smooth functions over a flank: polynomials up the profile, times splines along the face."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.polynomial import legendre
from scipy.interpolate import BSpline, CubicHermiteSpline

from ...surfaces import Array
from .._quadrature import gauss_points


@dataclass(frozen=True, eq=False)
class LoadBasis:
    """A basis for loads on a flank. Each function is a normal force for each unit of radius share
    and millimetre of z.

    It is the product of face function f and profile function p, and has the index
    f · (degree + 1) + p.
    """

    start: float  # radii of the flank's two ends
    end: float
    degree: int
    knots: Array

    def profile(self, radius: Array) -> Array:
        """Legendre polynomials, orthonormal over the flank's height, as (radius, degree + 1)."""
        share = np.clip((radius - self.start) / (self.end - self.start), 0, 1)
        return legendre.legvander(2 * share - 1, self.degree) * np.sqrt(
            2 * np.arange(self.degree + 1) + 1
        )

    def face(self, z: Array) -> Array:
        """The duals of the splines, as (z, knots + 2): ∫ face_f spline_g dz = δ_fg.

        So a point force has the splines' values at its place as its coefficients on these.
        """
        return self.splines(z) @ self._inverse_mass

    def at(self, radius: Array, z: Array) -> tuple[slice, Array]:
        """Unit forces at points, written in the basis: B[point, (f, p)] = spline_f(z) profile_p(r).

        Returns the range of the basis that the points reach, and B's columns in that range.
        """
        splines, count = self.splines(z), self.degree + 1
        first, last = np.flatnonzero(splines.any(axis=0))[[0, -1]].tolist()
        values = splines[:, first : last + 1, None] * self.profile(radius)[:, None]
        return slice(first * count, (last + 1) * count), values.reshape(len(z), -1)

    @property
    def size(self) -> int:
        return (len(self.knots) + 2) * (self.degree + 1)

    @cached_property
    def _inverse_mass(self) -> Array:
        """The inverse of M_fg = ∫ spline_f spline_g dz, which four Gauss points give exactly."""
        z, weights = (each.ravel() for each in gauss_points(self.knots, 4))
        values = self.splines(z)
        return np.linalg.inv(values.T * weights @ values)

    def splines(self, z: Array) -> Array:
        """The cubic B-splines, as (z, knots + 2). A point beyond the face counts as on its end."""
        knots = np.pad(self.knots, 3, "edge")
        z = np.clip(z, knots[0], knots[-1])
        # Nothing is extrapolated: the flag skips a check of the bounds that doubles the time.
        return BSpline.design_matrix(z, knots, 3, extrapolate=True).toarray()


def hermite(knots: Array, z: Array) -> tuple[Array, Array]:
    """Hermite's cubics and their derivatives, each as (z, 2 · knots).

    Column 2 k has a unit value at knot k, and column 2 k + 1 a unit slope.
    """
    units = np.eye(2 * len(knots))
    cubics = CubicHermiteSpline(knots, units[::2], units[1::2])
    return cubics(z), cubics(z, 1)
