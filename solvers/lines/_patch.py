"""Plane contact across a slice, in closed form (Johnson, Contact Mechanics, 2.7 and 4.2).

Over a patch x = c + b cos θ, let the gap be Σ a_n cos nθ. With k = 1 / (π E*), the line load w
spreads as

    p sin θ = w / (π b) - Σ n a_n cos nθ / (2 π k b)

and the flanks close by a_0 + 2 k w ln(2 / b), plus a constant. The pressure is bounded at a rim
only for the right c and b. Those follow from Σ n a_n over the odd and the even n, which are the
slope and the curvature of an equivalent parabola. So the patch is Hertz's for that parabola, unless
a flank ends within it. That rim then lies on the edge, and has an unbounded pressure.
"""

from dataclasses import dataclass
from functools import cache

import numpy as np

from ...surfaces import Array

CELLS = 15  # across a patch, wherever its pressure is wanted


@dataclass(frozen=True)
class Parabola:
    """The gap across each slice, as `least` + `curvature` (x - `vertex`)² / 2."""

    vertex: Array
    least: Array
    curvature: Array
    low: Array  # the x between which there are two flanks
    high: Array

    @property
    def room(self) -> Array:
        """The distance from the vertex to the nearer end; negative beyond it."""
        return np.minimum(self.vertex - self.low, self.high - self.vertex)

    @property
    def touch(self) -> Array:
        """The smallest gap between the ends."""
        return self.least + self.curvature / 2 * np.minimum(self.room, 0.0) ** 2


@dataclass(frozen=True)
class SliceContact:
    """The loaded patch across each slice, in x."""

    center: Array
    half_width: Array
    pushed: Array  # how far an edge has moved the centre from the vertex, in x
    centroid: Array  # of the pressure


def patch_of(gap: Parabola, load: Array, softness: float) -> SliceContact:
    """The patches under line loads `load`. `softness` is k."""
    half_width, pushed, hertz = _widths(gap.room, gap.curvature, load, softness)
    pushed = np.where(2 * gap.vertex < gap.low + gap.high, pushed, -pushed)
    center = gap.vertex + pushed
    # The unbounded part carries 2 b pushed / b_H² of the load, at b / 2 from the edge.
    return SliceContact(center, half_width, pushed, center - pushed * half_width**2 / hertz)


def flattening(room: Array, curvature: Array, load: Array, softness: float, usual: Array) -> Array:
    """How much further than under a Hertz patch of the `usual` half-width the flanks close beyond
    their first touch, for each unit of line load."""
    half_width, pushed, hertz = _widths(room, curvature, load, softness)
    mean_gap = 2 * (pushed**2 - np.minimum(room, 0.0) ** 2) + half_width**2
    return np.asarray(softness * (mean_gap / hertz - 1 + 2 * np.log(usual / half_width)))


def _widths(
    room: Array, curvature: Array, load: Array, softness: float
) -> tuple[Array, Array, Array]:
    """b, the centre's distance from the vertex, and b_H², for which b_H² = 3 b² - 2 b · room."""
    hertz = 4 * softness * load / curvature
    room = np.minimum(room, np.sqrt(hertz))
    half_width = hertz / (np.sqrt(room**2 + 3 * hertz) - room)
    return half_width, half_width - room, hertz


@cache
def chebyshev(count: int) -> tuple[Array, Array]:
    """Places cos θ as (sample, 1), and the matrix (n, sample) that gives the a_n from the values
    there."""
    angles = np.pi * (np.arange(count) + 0.5) / count
    series = 2 / count * np.cos(np.outer(np.arange(count), angles))
    series[0] /= 2
    return np.cos(angles)[:, None], series


@cache
def moments(count: int) -> Array:
    """The matrix that gives a_0 and Σ n a_n over the odd and the even n, and then a_3 and a_4."""
    n, series = np.arange(count), chebyshev(count)[1]
    return np.array([series[0], n * (n % 2) @ series, n * (1 - n % 2) @ series, *series[3:5]])


def cell_pressures(series: Array, half_width: Array, load: Array, softness: float) -> Array:
    """The mean pressure on equal cells as (slice, cell), from the a_n as (n, slice).

    The load between the upper rim and θ is w θ / π - Σ a_n sin nθ / (2 π k).
    """
    by_load, by_gap = _on_cells(len(series))
    return np.asarray(
        (np.outer(load, by_load) + series.T @ by_gap / softness) / half_width[:, None]
    )


@cache
def _on_cells(count: int) -> tuple[Array, Array]:
    angles = np.arccos(np.linspace(-1, 1, CELLS + 1))
    waves = np.sin(np.outer(np.arange(count), angles))
    return -np.diff(angles) * CELLS / (2 * np.pi), np.diff(waves) * CELLS / (4 * np.pi)


# Hertz's own, for a unit line load and half-width: there a_2 = k w.
ELLIPSE = cell_pressures(np.array([[0.0], [0.0], [1.0]]), np.ones(1), np.ones(1), 1.0)[0]
