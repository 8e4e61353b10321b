import numpy as np
import pytest

from gearfea.mesh.elements._hexahedra import CORNERS
from gearfea.solvers._elasticity import brick_stresses, lame
from gearfea.solvers._surface_stress import (
    cell_centers,
    cell_tangents,
    plane_stress,
    principal_stresses,
)
from gearfea.surfaces import Material

STEEL = Material(2e5, 0.3)


def kirsch_error(count):
    """The rim of a hole in a plate under unit tension along x, on a sheared and rotated grid."""
    z, angle = np.meshgrid([0, 0.01, 0.03], np.linspace(0.2, 2.0, count + 1), indexing="ij")
    angle = angle + 3 * z
    grid = np.stack([np.cos(angle), np.sin(angle), z], axis=-1)
    thinning = -0.3 * (1 - 2 * np.cos(2 * angle)) * z
    moved = np.stack([3 * np.cos(angle), -np.sin(angle), thinning], axis=-1) / 2e5
    moved += np.cross([1e-3, -2e-3, 5e-4], grid)
    hoop = sum(principal_stresses(plane_stress(cell_tangents(grid), cell_tangents(moved), STEEL)))
    return np.abs(hoop - (1 - 2 * np.cos(2 * cell_centers(angle)))).max()


def test_surface_stress_converges_to_kirsch_at_second_order():
    coarse, fine = kirsch_error(5), kirsch_error(10)
    assert fine < 0.02
    assert coarse / fine > 3


def test_brick_passes_the_patch_test():
    corners = CORNERS + np.random.default_rng(0).uniform(-0.3, 0.3, (8, 3))
    strain = np.array([[1, 2, 0], [2, -1, 3], [0, 3, 4]]) * 1e-4
    stress, forces = brick_stresses(corners[None], (corners @ strain)[None], STEEL)
    first, shear = lame(STEEL)
    assert stress[0] == pytest.approx(
        np.tile(2 * shear * strain + first * 4e-4 * np.eye(3), (8, 1, 1)), abs=1e-9
    )
    assert forces[0].sum(axis=0) == pytest.approx(np.zeros(3), abs=1e-9)
    assert np.cross(corners, forces[0]).sum(axis=0) == pytest.approx(np.zeros(3), abs=1e-9)
