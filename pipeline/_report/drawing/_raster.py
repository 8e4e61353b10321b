"""Which triangle each pixel sees: a z-buffer in numpy, since compute nodes lack OpenGL.

A corner is (column, row, nearness), and the centres of pixels are at whole numbers.
"""

from typing import NamedTuple

import numpy as np

from ....surfaces import Array, Indices

_AT_ONCE = 2048  # triangles, which keeps the arrays of their pixels small
_STEPS = 256  # of nearness in the length of a pixel


class View(NamedTuple):
    """The nearest triangle at each pixel, as (row, column)."""

    triangle: Indices  # -1 where there is none
    nearness: Array  # -inf there


def planes(corners: Array, values: Array) -> Array:
    """The coefficients (3, triangle) of value = a column + b row + c, for corners (triangle, 3, 2
    or more) and their values (triangle, 3). A triangle that is seen on edge has a = b = 0."""
    (x1, x2), (y1, y2), (v1, v2) = (
        (each[:, 1:] - each[:, :1]).T for each in (corners[..., 0], corners[..., 1], values)
    )
    area = x1 * y2 - x2 * y1
    area[np.abs(area) < 1e-9] = np.inf
    a, b = (v1 * y2 - v2 * y1) / area, (v2 * x1 - v1 * x2) / area
    return np.array([a, b, values[:, 0] - a * corners[:, 0, 0] - b * corners[:, 0, 1]])


def nearest(corners: Array, shape: tuple[int, int]) -> View:
    """The view of triangles (triangle, 3 corners, 3) in an image of (rows, columns)."""
    # Nearness goes in the high bits and the triangle in the low ones, so one maximum finds both.
    keys = np.full(shape[0] * shape[1], -1, np.int64)
    farthest = corners[..., 2].min(initial=0) - 1
    depth = planes(corners, _STEPS * (corners[..., 2] - farthest))
    for first in range(0, len(corners), _AT_ONCE):
        triangle, row, start, count = _spans(corners[first : first + _AT_ONCE], shape)
        triangle += first
        a, b, c = depth[:, triangle]
        column = _runs(start, count)
        near = (a.repeat(count) * column + (b * row + c).repeat(count)).astype(np.int64)
        pixel = (row * shape[1]).repeat(count) + column
        np.maximum.at(keys, pixel, near << 32 | triangle.repeat(count))
    keys = keys.reshape(shape)
    # The low half of -1 is -1 too.
    return View(
        keys.astype(np.int32), np.where(keys < 0, -np.inf, (keys >> 32) / _STEPS + farthest)
    )


def _spans(corners: Array, shape: tuple[int, int]) -> tuple[Indices, Indices, Indices, Indices]:
    """For each row of pixels in each triangle: the triangle, the row, its first column and count.

    A pixel on an edge belongs to the triangle below it or to its right, so neighbours leave no gap.
    """
    order = np.argsort(corners[..., 1], axis=1)
    x, y = (np.take_along_axis(corners[..., axis], order, axis=1).T for axis in (0, 1))
    top, bottom = np.ceil(y[::2]).clip(0, shape[0]).astype(np.intp)
    triangle, row = np.arange(len(corners)).repeat(bottom - top), _runs(top, bottom - top)

    def crossing(upper: int, lower: int) -> Array:
        """The column at which each row meets the line through two corners."""
        slope = (x[lower] - x[upper]) / np.maximum(y[lower] - y[upper], 1e-12)
        return x[upper][triangle] + slope[triangle] * (row - y[upper][triangle])

    long = crossing(0, 2)
    short = np.where(row < y[1][triangle], crossing(0, 1), crossing(1, 2))
    start, end = (
        np.ceil(side(long, short)).clip(0, shape[1]).astype(np.intp)
        for side in (np.minimum, np.maximum)
    )
    kept = np.flatnonzero(end > start)
    return triangle[kept], row[kept], start[kept], (end - start)[kept]


def _runs(starts: Indices, counts: Indices) -> Indices:
    """start, start + 1 … for each start and count, end to end."""
    return np.arange(counts.sum()) + (starts - np.cumsum(counts) + counts).repeat(counts)
