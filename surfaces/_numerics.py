"""Small numerical helpers. They avoid scipy.optimize, whose import would double `rate`'s time."""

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
    return bisect(lambda angle: involute(angle) - value, 0.0, math.pi / 2 - 1e-9)


def bisect(function: Callable[[float], float], low: float, high: float) -> float:
    """A sign change of `function` between the bounds, to machine precision."""
    negative_at_low = function(low) < 0
    for _ in range(60):
        middle = (low + high) / 2
        if (function(middle) < 0) == negative_at_low:
            low = middle
        else:
            high = middle
    return (low + high) / 2


def arc_length(points: Array) -> Array:
    """Distance along a polyline from its first point; the last axis holds the coordinates."""
    steps = np.linalg.norm(np.diff(points, axis=-2), axis=-1)
    return np.concatenate([np.zeros((*steps.shape[:-1], 1)), np.cumsum(steps, axis=-1)], axis=-1)


def unit(vectors: Array) -> Array:
    return vectors / np.linalg.norm(vectors, axis=-1, keepdims=True)
