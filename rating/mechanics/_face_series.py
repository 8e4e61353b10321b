"""Ritz's method along a gear's face, in Legendre polynomials."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.polynomial import legendre

from ...surfaces import Array, Gear

WIDEST_FACE = 70  # modules; the cost grows as the cube of the series' length


@dataclass(frozen=True)
class FaceSeries:
    """The first `count` Legendre polynomials g_j over a face, scaled to ∫ g_j g_l dz = δ_jl."""

    width: float
    count: int

    @classmethod
    def of(cls, gear: Gear) -> "FaceSeries":
        """Enough to resolve a tooth's height, over which a load spreads."""
        return cls(gear.face_width, 7 + math.ceil(0.6 * gear.face_width / gear.module))

    def at(self, z: Array) -> Array:
        """g_j(z) as (z, j). A place beyond the face counts as its end."""
        return legendre.legvander(np.clip(2 * z / self.width, -1, 1), self.count - 1) * self._scales

    @cached_property
    def derivative(self) -> Array:
        """D, such that the series with the coefficients c has a slope with the coefficients D c."""
        slopes = np.zeros((self.count, self.count))
        slopes[:-1] = legendre.legder(np.eye(self.count)) * 2 / self.width
        return slopes * self._scales / self._scales[:, None]

    @property
    def _scales(self) -> Array:
        return np.sqrt((2 * np.arange(self.count) + 1) / self.width)


def energies(strains: Array, moduli: Array) -> Array:
    """A[k, m, a, b] = Σ_gef conj(strains[k, g, e, a]) moduli[g, e, f] strains[m, g, f, b].

    The strains e and f are those of the shape a, at the Gauss point g across the section, times the
    face function (k = 0) or times its slope (k = 1). `moduli` include the points' weights.
    """
    count = strains.shape[-1]
    left, right = (each.reshape(2, -1, count) for each in (strains.conj(), moduli @ strains))
    return left.swapaxes(1, 2)[:, None] @ right


def stiffness(section: Array, derivative: Array) -> Array:
    """K[(a, j), (b, l)] = Σ_km Re(A[k, m, a, b] Z[k, m, j, l]), for the `energies` A of a section.

    Z[k, m] = (Dᵏ)ᴴ Dᵐ holds the integrals of the face functions and their slopes.
    """
    powers = np.array([np.eye(len(derivative)), derivative])
    along = powers.conj().swapaxes(1, 2)[:, None] @ powers
    parts = np.array([section.real, -section.imag]), np.array([along.real, along.imag])
    size = section.shape[-1] * len(derivative)
    return np.tensordot(*parts, ((0, 1, 2), (0, 1, 2))).swapaxes(1, 2).reshape(size, size)
