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
    """The angle whose involute function is `value`, which must be positive."""
    # Both bound it from above: inv θ > θ³/3, and tan θ = inv θ + θ < inv θ + π/2.
    high = min(math.cbrt(3 * value) + 1e-3, math.atan(value + math.pi / 2))
    return find_root(lambda angle: involute(angle) - value, 0.0, high)


def find_root(function: Callable[[float], float], low: float, high: float) -> float:
    """A root to machine precision, by Brent's method. The function's signs at the two bounds must
    differ; the bounds may come in either order."""
    from scipy.optimize import brentq  # here, so that --help and doctor start without it

    # brentq's relative tolerance is already its least. The absolute one only ends a search for 0.
    return float(brentq(function, low, high, xtol=1e-18 * abs(high - low), maxiter=500))


def arc_length(points: Array) -> Array:
    """Distance along a polyline from its first point; the last axis holds the coordinates."""
    steps = np.linalg.norm(np.diff(points, axis=-2), axis=-1)
    return np.concatenate([np.zeros((*steps.shape[:-1], 1)), np.cumsum(steps, axis=-1)], axis=-1)


def unit(vectors: Array) -> Array:
    return vectors / np.linalg.norm(vectors, axis=-1, keepdims=True)
