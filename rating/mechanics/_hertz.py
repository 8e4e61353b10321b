"""Hertz contact of two elastic half-spaces (Johnson, Contact Mechanics, sections 4.2 and 3.5)."""

import math
from dataclasses import dataclass

import numpy as np

from ...surfaces import Array, Values, find_root


@dataclass(frozen=True)
class Ellipse:
    max_pressure: float
    semi_major: float
    semi_minor: float
    approach: float


def point_contact(force: float, low: float, high: float, modulus: float) -> Ellipse:
    """The contact ellipse under a force. `low` and `high` are the principal relative curvatures,
    2A and 2B, both positive, and `modulus` is the contact modulus E*.

    The axis ratio k = b/a solves B/A = (E/k² - K) / (K - E), where K and E are the complete
    elliptic integrals of parameter 1 - k².
    """
    from scipy.special import ellipe, ellipkm1

    def integrals(k: float) -> tuple[float, float]:
        return float(ellipkm1(k * k)), float(ellipe(1 - k * k))

    def mismatch(log_k: float) -> float:
        """In logarithms the equation is nearly a straight line."""
        k = math.exp(log_k)
        K, E = integrals(k)
        return math.log((E / k**2 - K) / (K - E) * low / high)

    k = 1.0  # at a circle the equation is 0/0
    if high / low >= 1 + 1e-6:
        # B/A grows faster than 1/k, so k lies above A/B.
        k = math.exp(find_root(mismatch, math.log(low / high), -1e-7))
    K, E = integrals(k)
    a = (3 * force * E / (math.pi * k**2 * modulus * (low + high))) ** (1 / 3)
    pressure = 3 * force / (2 * math.pi * a * a * k)
    return Ellipse(pressure, a, a * k, pressure * a * k * K / modulus)


def line_contact(line_load: Values, curvature: Values, modulus: float) -> tuple[Array, Array]:
    """Peak pressure and half-width for a load in N/mm and a relative curvature."""
    pressure = np.sqrt(line_load * modulus * curvature / math.pi)
    return pressure, 2 * pressure / (modulus * curvature)
