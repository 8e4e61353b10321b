"""Surface stress in a uniform state, and its place on a fillet that is a circular arc."""

import numpy as np
import pytest

from gearfea.solvers._surface_stress import (
    cell_tangents,
    fillet_stress,
    plane_stress,
    principal_stresses,
)
from gearfea.surfaces import LEFT, RIGHT, Material, rotated
from gears import pair


def test_a_uniform_stress_with_shear_is_exact_on_a_skewed_grid():
    rows, columns = np.meshgrid([0, 0.5, 2], [0, 0.3, 1, 3], indexing="ij")
    grid = np.dstack([columns + 0.4 * rows, rows, 0 * rows])
    stress = np.array([[5.0, 4, 0], [4, -1, 0], [0, 0, 0]])
    moved = grid @ (1.3 * stress - 0.3 * 4 * np.eye(3)) / 2e5
    cases = np.stack([moved, -2 * moved], axis=-1)
    found = plane_stress(cell_tangents(grid), cell_tangents(cases), Material(2e5, 0.3))
    assert np.allclose(found.T, [[5, -1, 4], [-10, 2, -8]])
    assert np.allclose(np.transpose(principal_stresses(found[:, 0])), [7, -3])


@pytest.mark.parametrize("side", [LEFT, RIGHT])
@pytest.mark.parametrize("internal", [False, True])
def test_places_on_a_round_fillet(internal, side):
    """The arc starts across the tooth's centre line, and turns toward it."""
    gear = pair(pair__helix_angle=20, gear__teeth=60, gear__internal=internal).gear
    turned, z = np.meshgrid(np.radians(np.linspace(0, 80, 41)), [-2.0, 1, 5])
    x, y = 60 - gear.sign * np.cos(turned), side * gear.sign * (3 - np.sin(turned))
    grid = rotated(np.dstack([x, y, z]), 0.7 + gear.twist * z)
    (found,) = fillet_stress(gear, [3], side, grid, 0.7, np.zeros((3, 1, 2, 40)))
    middles = np.arange(1.0, 80, 2)
    assert found.z == pytest.approx([-0.5, 3])
    assert np.allclose(found.along, middles / 80)
    assert np.allclose(found.radius, (np.hypot(x, y)[0, 1:] + np.hypot(x, y)[0, :-1]) / 2)
    assert np.allclose(found.tangent_angle, 90 - middles)
