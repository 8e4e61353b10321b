"""Patch tests: a brick under even stress."""

import numpy as np
from pytest import approx

from gearfea.solvers._elasticity import brick_stresses, elasticity_matrix, error_energy, von_mises
from gearfea.surfaces import Material

MATERIAL = Material(1000, 0.25)  # its shear modulus is 400
CUBE = np.array([[0, 0, 0], [1, 0, 0], [1, 1, 0], [0, 1, 0], [0, 0, 1], [1, 0, 1], [1, 1, 1], [0, 1, 1]], float)  # fmt: skip


def test_a_stretched_bar_carries_its_force_on_its_ends():
    bar = CUBE * [2, 3, 5]
    stress, forces = brick_stresses(bar[None], bar[None] * [0.01, -0.0025, -0.0025], MATERIAL)
    assert stress[0] == approx(np.tile(np.diag([10, 0, 0]), (8, 1, 1)))
    assert forces[0] == approx((2 * CUBE - 1) * [10 * 15 / 4, 0, 0])


def test_a_distorted_brick_in_shear_and_one_that_only_turns():
    brick = CUBE + np.random.default_rng(0).uniform(-0.2, 0.2, (8, 3))
    sheared, turned = brick[:, [1]] * [0.01, 0, 0], np.cross([0.01, 0.02, 0.03], brick)
    stress, forces = brick_stresses(np.array([brick, brick]), np.array([sheared, turned]), MATERIAL)
    assert stress[0] == approx(np.tile([[0, 4, 0], [4, 0, 0], [0, 0, 0]], (8, 1, 1)))
    assert stress[1] == approx(np.zeros((8, 3, 3)))
    assert forces[0].sum(axis=0) == approx([0, 0, 0])
    assert np.cross(brick, forces[0]).sum(axis=0) == approx([0, 0, 0])


def test_von_mises_of_tension_shear_and_pressure():
    states = np.array([np.diag([-7.0, 0, 0]), [[0, 2, 0], [2, 0, 0], [0, 0, 0]], 5 * np.eye(3)])
    assert von_mises(states) == approx([7, 2 * 3**0.5, 0])


def test_the_elasticity_matrix_inverts_hookes_law():
    compliance = np.diag([1.25, 1.25, 1.25, 2.5, 2.5, 2.5])
    compliance[:3, :3] -= 0.25
    assert elasticity_matrix(MATERIAL) @ compliance / 1000 == approx(np.eye(6))


def test_a_reduced_brick_has_the_mean_stress_of_its_volume():
    """That mean is Σ f xᵀ / V, for the nodal forces f. The brick is a frustum of volume 7/3."""
    brick = CUBE * np.where(CUBE[:, [2]], [2, 2, 1], 1)
    moved = np.random.default_rng(1).uniform(-0.01, 0.01, (1, 8, 3))
    mean = brick_stresses(brick[None], moved, MATERIAL)[1][0].T @ brick / (7 / 3)
    nodal = np.tile(mean + np.diag([6, 0, 0]), (1, 8, 1, 1))
    found = error_energy(brick[None], moved, nodal, MATERIAL, np.array([0]))
    assert found == approx(6**2 / 1000 * 7 / 3)
