"""Smooth functions over a flank: polynomials up the profile, times splines along the face."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.polynomial import legendre

from ...surfaces import Array
from .._quadrature import gauss_points


@dataclass(frozen=True, eq=False)
class LoadBasis:
    """Each function is a normal force for each unit of radius share and millimetre of z."""

    start: float  # radii of the flank's two ends
    end: float
    degree: int
    knots: Array

    def profile(self, radius: Array) -> Array:
        """Legendre polynomials, orthonormal over the flank's height."""
        share = np.clip((radius - self.start) / (self.end - self.start), 0, 1)
        return legendre.legvander(2 * share - 1, self.degree) * np.sqrt(
            2 * np.arange(self.degree + 1) + 1
        )

    def face(self, z: Array) -> Array:
        """The duals of the splines: a point force at z has the splines' values there as its
        coefficients on these."""
        return self._splines(z) @ self._inverse_mass

    def at(self, radius: Array, z: Array) -> tuple[slice, Array]:
        """The coefficients of unit forces at points, and which of all coefficients those are.
        The face's index runs slower."""
        splines, count = self._splines(z), self.degree + 1
        first, last = np.flatnonzero(splines.any(axis=0))[[0, -1]].tolist()
        values = splines[:, first : last + 1, None] * self.profile(radius)[:, None]
        return slice(first * count, (last + 1) * count), values.reshape(len(z), -1)

    @property
    def size(self) -> int:
        return (len(self.knots) + 2) * (self.degree + 1)

    @cached_property
    def _inverse_mass(self) -> Array:
        z, weights = (each.ravel() for each in gauss_points(self.knots, 4))
        values = self._splines(z)
        return np.linalg.inv(values.T * weights @ values)

    def _splines(self, z: Array) -> Array:
        """B-splines by de Boor's recurrence; scipy.interpolate is slow to import."""
        knots = np.pad(self.knots, 3, "edge")
        z = np.clip(z, knots[0], knots[-1])[:, None]
        span = np.clip(np.searchsorted(self.knots, z, "right") - 1, 0, len(self.knots) - 2)
        values = np.ones((len(z), 1))
        for degree in 1, 2, 3:
            first = span + 3 + np.arange(1 - degree, 1)
            rising = values * (z - knots[first]) / (knots[first + degree] - knots[first])
            grown = np.zeros((len(z), degree + 1))
            grown[:, :-1] = values - rising
            grown[:, 1:] += rising
            values = grown
        full = np.zeros((len(z), len(self.knots) + 2))
        np.put_along_axis(full, span + np.arange(4), values, axis=1)
        return full


def hermite(knots: Array, z: Array) -> tuple[Array, Array]:
    """Cubics with a value and a slope at each knot, and their derivatives, as (z, 2 · knots)."""
    span = np.clip(np.searchsorted(knots, z, "right") - 1, 0, len(knots) - 2)[:, None]
    length = np.diff(knots)[span]
    t = (z[:, None] - knots[span]) / length
    powers = np.array([[1, 0, -3, 2], [0, 1, -2, 1], [0, 0, 3, -2], [0, 0, -1, 1]]).T
    scale = np.where([False, True, False, True], length, 1.0)
    values, slopes = np.zeros((2, len(z), 2 * len(knots)))
    columns = 2 * span + np.arange(4)
    np.put_along_axis(values, columns, t ** np.arange(4) @ powers * scale, axis=1)
    np.put_along_axis(
        slopes, columns, np.arange(1, 4) * t ** np.arange(3) @ powers[1:] * scale / length, axis=1
    )
    return values, slopes
