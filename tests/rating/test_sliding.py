"""Stress below a sliding cylinder, against McEwen's closed form (Johnson, Contact Mechanics, 7.1)."""

import numpy as np
import pytest

from gearfea.rating import Subsurface, with_sliding
from gearfea.rating.mechanics._sliding import plane_stresses

EDGES = np.linspace(-1, 1, 202)
HERTZ = np.sqrt(1 - ((EDGES[1:] + EDGES[:-1]) / 2) ** 2)


def mcewen(x, z, friction):
    both = 1 - x**2 + z**2
    m, n = (np.sqrt((np.hypot(both, 2 * x * z) + each * both) / 2) for each in (1, -1))
    n = n * np.sign(x)
    first, second = (z**2 + n**2) / (m**2 + n**2), (m**2 - z**2) / (m**2 + n**2)
    across, into, shear = 2 * z - m * (1 + first), -m * (1 - first), -n * second
    by_friction = n * (2 + second) - 2 * x, shear, across
    return np.array([across, into, shear]) + friction * np.array(by_friction)


@pytest.mark.parametrize("friction", [0.0, 0.2, -0.4])
def test_the_field_is_mcewens(friction):
    x, z = np.array([-1.2, -0.6, 0.1, 0.8]), np.array([0.1, 0.5, 1.0])
    found = plane_stresses(EDGES, HERTZ, friction * HERTZ, x, z)
    assert found == pytest.approx(mcewen(x[:, None], z, friction), abs=2e-3)


def test_friction_raises_the_peak_and_brings_it_up():
    def peak(friction):
        free = Subsurface(0.3003, 0.786, 0.558, 0.70)
        found = with_sliding(free, EDGES, HERTZ, friction * HERTZ, 1.0, 0.3)
        return found.max_shear, found.max_shear_depth

    assert peak(0.0) == pytest.approx((0.3003, 0.786))
    across, into, shear = mcewen(np.linspace(-1, 1, 200)[:, None], np.linspace(0.01, 1, 200), 0.2)
    assert peak(0.2)[0] == pytest.approx(np.hypot((across - into) / 2, shear).max(), rel=0.01)
    assert peak(0.2)[1] < 0.75
    assert peak(0.5)[1] < 0.05
