"""Array types, the involute function, root finding and polylines."""

import math
from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import NDArray

Array = NDArray[Any]  # of floats; naming their width only makes numpy's stubs disagree
Indices = NDArray[np.int64]
Mask = NDArray[np.bool_]
Values = Array | float


def involute(angle: float) -> float:
    return math.tan(angle) - angle


def inverse_involute(value: float) -> float:
    """The angle whose involute function is `value`, which must be positive.

    Rounding in tan θ - θ leaves the root open by about ten units in its last place, and the last
    place of a centre distance moves a crowned pair's mesh by 3e-8 mm. Fixed halvings choose the
    same root under every release of scipy, and take no longer than `find_root`.
    """
    low, high = 0.0, math.pi / 2 - 1e-9
    for _ in range(60):
        middle = (low + high) / 2
        if involute(middle) < value:
            low = middle
        else:
            high = middle
    return (low + high) / 2


def find_root(function: Callable[[float], float], low: float, high: float) -> float:
    """A root to machine precision, by Brent's method. The function's signs at the two bounds must
    differ; the bounds may come in either order."""
    from scipy.optimize import brentq  # here, so that --help and doctor start without it

    # brentq's relative tolerance is already its least. The absolute one only ends a search for 0.
    return float(brentq(function, low, high, xtol=1e-18 * abs(high - low), maxiter=500))


def rounded_down(limit: float) -> float:
    """A positive limit to three significant digits, such that typing it in does not exceed it."""
    scale = 10.0 ** (2 - math.floor(math.log10(limit)))
    return math.floor(limit * scale) / scale


def arc_length(points: Array) -> Array:
    """Distance along a polyline from its first point; the last axis holds the coordinates."""
    steps = np.linalg.norm(np.diff(points, axis=-2), axis=-1)
    return np.concatenate([np.zeros((*steps.shape[:-1], 1)), np.cumsum(steps, axis=-1)], axis=-1)


def unit(vectors: Array) -> Array:
    """Vectors scaled to length 1 along their last axis."""
    return vectors / np.linalg.norm(vectors, axis=-1, keepdims=True)
