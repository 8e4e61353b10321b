"""The flanks' shape over each slice's patch, read from a few samples of the gap."""

from dataclasses import dataclass

import numpy as np

from ...surfaces import Array, Indices
from ._gaps import Flanks, Gaps
from ._patch import Parabola, chebyshev, moments

_FLATTEST = 0.25  # of the unmodified flanks' curvature. Flatter ones have no single patch


@dataclass(frozen=True)
class Shape:
    """The parabola that stands for the gap across each slice, and how well it fits."""

    gap: Parabola
    sampled_at: Array  # the x of the samples' middle
    gear_radius: Array  # there
    radius_slope: Array  # with x
    gear_relief_slope: Array
    roughness: Array  # the gap's third and fourth harmonics, over its second
    flatness: Array  # from 1 up, the curvature has been raised to the least that is taken

    def gear_radius_at(self, x: Array) -> Array:
        """The radius of the gear's point that faces the pinion's at x."""
        return self.gear_radius + self.radius_slope * (x - self.sampled_at)


def sampled(
    gaps: Gaps,
    flanks: Flanks,
    center: Array,
    half_width: Array,
    count: int,
    own: Indices | slice = slice(None),
) -> Array:
    """All that `shape_of` needs of one variant, as (8, slice)."""
    places, series = chebyshev(count)
    gap, radius, removed = gaps.at(flanks, center + half_width * places, own)
    return np.vstack([moments(count) @ gap, series[:2] @ radius, series[1] @ removed])


def shape_of(gaps: Gaps, sums: Array, center: Array, half_width: Array, usual: Array) -> Shape:
    """The shape, from the `sums` that were `sampled` over the patches. `usual` is the unmodified
    flanks' curvature."""
    mean, odd, even, third, fourth, radius, rise, relief = sums
    inverse = 1 / half_width
    found = 2 * even * inverse**2
    curvature = np.maximum(found, _FLATTEST * usual)
    aside, depth = odd * inverse / curvature, curvature * half_width**2 / 4
    slope = rise * inverse
    low, high = (center + (end - radius) / slope for end in gaps.gear_ends)
    gap = Parabola(
        center - aside,
        mean - depth - curvature * aside**2 / 2,
        curvature,
        np.maximum(low, gaps.pinion_ends[0]),
        np.minimum(high, gaps.pinion_ends[1]),
    )
    roughness = (np.abs(third) + np.abs(fourth)) / depth
    flatness = (1 - found / usual) / (1 - _FLATTEST)
    return Shape(gap, center, radius, slope, relief * inverse, roughness, flatness)
