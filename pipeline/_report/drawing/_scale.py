"""An axis: its range, its ticks, and where on the drawing a value lies."""

import math
from typing import Any, NamedTuple

import numpy as np

from ....surfaces import Array

Range = tuple[float, float]


class Scale(NamedTuple):
    """The linear map from values to pixels along one axis."""

    values: Range
    places: Range  # of those two values, in the drawing's pixels

    def __call__(self, values: Any) -> Array:
        (low, high), (start, end) = self
        return start + (np.asarray(values, dtype=float) - low) / (high - low) * (end - start)


def spanning(values: Array) -> Range:
    """The range of the finite values, with 5 % of it added at each end. It is never empty."""
    finite = values[np.isfinite(values)]
    low, high = (float(finite.min()), float(finite.max())) if len(finite) else (0.0, 0.0)
    size = max(-low, high)
    if size < 1e-300:
        return -1.0, 1.0
    # Rounding noise on a constant must not fill the plot.
    room = 0.05 * (high - low if high - low > 1e-9 * size else size)
    return low - room, high + room


def ticks(values: Range, most: int = 10) -> list[tuple[float, str]]:
    """Round values within a range, at most `most` steps apart in all, each with its text."""
    low, high = values
    power = math.floor(math.log10((high - low) / most))
    factor = next(f for f in (1, 2, 5, 10) if (high - low) / (f * 10.0**power) <= most * 1.001)
    step, power = factor * 10.0**power, power + (factor == 10)
    counts = range(math.ceil(low / step - 1e-6), math.floor(high / step + 1e-6) + 1)
    leading = math.floor(math.log10(max(-low, high)))
    form = f".{max(-power, 0)}f" if -5 < leading < 7 else f".{max(leading - power, 0)}e"
    return [
        (count * step, format(count * step, form).replace("-", "−") if count else "0")
        for count in counts
    ]
