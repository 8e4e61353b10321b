"""Node spacing along a line."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ..surfaces import Array, Values, arc_length, to_plane


def geometric(first: Values, count: int) -> Array:
    """Fractions from 0 to 1 (last axis) whose steps grow from `first` by a constant ratio.

    Where `first` is too large for that, the steps are equal.
    """
    first = np.asarray(first)[..., None]
    powers = np.arange(count)
    low, high = np.ones(first.shape), np.full(first.shape, 50.0)
    for _ in range(30):
        ratio = np.sqrt(low * high)
        too_long = first * (ratio**powers).sum(axis=-1, keepdims=True) > 1
        low, high = np.where(too_long, [low, ratio], [ratio, high])
    ends = np.cumsum(low**powers, axis=-1)
    return np.concatenate([np.zeros(first.shape), ends / ends[..., -1:]], axis=-1)


def halved(edges: Array) -> Array:
    """The edges of cells, with the cells' middles between them."""
    return np.interp(np.arange(2 * len(edges) - 1) / 2, np.arange(len(edges)), edges)


def gradual(size: Array, ramp: Array) -> Array:
    """Element sizes along the last axis, lowered so that no two differ by more than the rising
    `ramp` does between them: result_i = min_j (size_j + |ramp_i - ramp_j|)."""
    forward = np.minimum.accumulate(size - ramp, axis=-1) + ramp
    backward = np.minimum.accumulate((size + ramp)[..., ::-1], axis=-1)[..., ::-1] - ramp
    return np.minimum(forward, backward)


class Zone(NamedTuple):
    """A stretch of the face that needs elements of a given length."""

    low: float
    high: float
    size: float


def graded_edges(
    stations: Sequence[float],
    zones: Sequence[Zone],
    largest: float,
    growth: float,
    total: int | None = None,
) -> Array:
    """Positions through all `stations`, spaced finely in the zones and growing away from them.

    With a `total`, all sizes are scaled to give that many steps.
    """
    z = np.linspace(stations[:-1], stations[1:], 2001, axis=1)
    size = np.full(z.shape, largest)
    for zone in zones:
        distance = np.maximum(np.maximum(zone.low - z, z - zone.high), 0.0)
        size = np.minimum(size, zone.size + np.log(growth) * distance)
    measure = np.cumsum(np.diff(z) * 2 / (size[:, 1:] + size[:, :-1]), axis=1)
    steps = np.maximum(1, np.round(measure[:, -1] + 0.1)).astype(int)
    if total is not None:
        steps[:] = 1
        for _ in range(total - len(steps)):
            steps[(measure[:, -1] / steps).argmax()] += 1
    parts = [
        np.interp(np.arange(count) * ends[-1] / count, np.append(0.0, ends), along)
        for count, ends, along in zip(steps, measure, z, strict=True)
    ]
    return np.append(np.concatenate(parts), stations[-1])


def fillet_nodes(fillet: Array, count: int, module: float, midpoints: bool = False) -> Array:
    """Nodes on a dense (radius, half-angle) fillet, closest where it is most tightly curved."""
    points = to_plane(fillet)
    length = arc_length(points)
    direction = np.unwrap(np.arctan2(*np.diff(points, axis=0).T))
    turned = np.concatenate([[0.0], np.cumsum(np.abs(np.diff(direction)))])
    along = np.linspace(0, length[-1], 401)
    step = along[1]
    curvature = np.gradient(np.interp(along, (length[1:] + length[:-1]) / 2, turned), step)
    size = 1 / (1 / length[-1] + np.minimum(curvature, 30 / module) / turned[-1].clip(1.0))
    # Sizes may change only gradually, so a sharp notch refines its surroundings too.
    size = gradual(size, 0.35 * count * along)
    measure = np.concatenate([[0.0], np.cumsum(2 / (size[1:] + size[:-1]))])
    at = np.interp(np.linspace(0, measure[-1], count + 1), measure, along)
    if midpoints:
        at = halved(at)
    return np.column_stack([np.interp(at, length, column) for column in fillet.T])
