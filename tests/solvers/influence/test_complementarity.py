"""The contact solve on made-up compliances, against springs and a least-energy solution."""

from types import SimpleNamespace

import numpy as np
import pytest
from scipy.linalg import block_diag
from scipy.optimize import nnls

from gearfea.solvers._solution import SolverError
from gearfea.solvers.influence import _complementarity
from gearfea.solvers.influence._complementarity import (
    Compliance,
    _extrapolated,
    solve_contact,
    with_supports,
)


@pytest.mark.parametrize("guess", [[1, 0, 0], [1, 1, 1], [0, 0, 1]])
def test_springs_close_in_the_order_of_their_gaps(guess):
    """At a transmission error of 9 the first two carry 2 · (9 - 5) / 2 and 0.5 · (9 - 7) / 4."""
    springs = Compliance([np.diag([2.0, 4, 1])], [np.eye(3)], [{}])
    gap, lever = np.array([5.0, 7, 9.5]), np.array([2, 0.5, 1])
    closed = np.array(guess, dtype=bool)
    forces, loaded_te, _ = solve_contact(springs, gap, lever, 8.125, closed, lever, None)
    assert [*forces, loaded_te] == pytest.approx([4, 0.25, 0, 9])


@pytest.mark.parametrize("seed", range(5))
def test_pivoting_finds_the_least_energy(seed):
    rng = np.random.default_rng(seed)
    root = rng.normal(size=(40, 30))
    compliance, gap, lever = (
        root.T @ root + 20 * np.eye(30),
        rng.uniform(0, 20, 30),
        rng.uniform(0.9, 1.1, 30),
    )
    first, second = slice(12), slice(12, 30)
    in_blocks = Compliance(
        [compliance[first, first], compliance[second, second]],
        [np.eye(12), np.eye(18)],
        [{1: compliance[first, second]}, {0: compliance[second, first]}],
    )
    closed = np.ones(30, dtype=bool)
    forces, loaded_te, _ = solve_contact(in_blocks, gap, lever, 3.0, closed, lever, None)
    factor = np.linalg.cholesky(compliance)
    assert forces == pytest.approx(
        nnls(factor.T, np.linalg.solve(factor, lever * (loaded_te - gap)))[0], abs=1e-6
    )
    assert lever @ forces == pytest.approx(3)


def test_a_floating_member_shifts_until_its_thrust_is_balanced():
    """f0 + f1 = 10 and (f0 - f1) / 2 = 1, so 2 · 6 + s / 2 = d - 1 and 3 · 4 - s / 2 = d - 4."""
    springs, one = Compliance([np.diag([2.0, 3, 1])], [np.eye(3)], [{}]), np.ones(3)
    thrust = np.array([0.5, -0.5, 0.4]), 1.0
    forces, *moved = solve_contact(springs, np.array([1, 4, 14.0]), one, 10, one > 0, one, thrust)
    assert [*forces, *moved] == pytest.approx([6, 4, 0, 14.5, 3], abs=1e-9)


@pytest.mark.parametrize(("overlap", "closes"), [(0.9e-6, False), (1.1e-6, True)])
def test_an_open_cell_may_overlap_by_a_millionth(overlap, closes):
    springs, one = Compliance([np.eye(2)], [np.eye(2)], [{}]), np.ones(2)
    gap = 100 + np.array([0, 5 * (1 - overlap)])
    assert (solve_contact(springs, gap, one, 5.0, gap == 100, one, None)[0][1] > 0) == closes


def test_pivoting_ends_on_compliances_that_make_block_steps_cycle(monkeypatch):
    """The counts of steps show change, and not rightness."""
    steps, plain, one = [], Compliance.forces, np.ones(12)

    def counted(*given):
        steps[-1] += 1
        return plain(*given)

    monkeypatch.setattr(Compliance, "forces", counted)
    for seed in range(30):
        rng = np.random.default_rng(seed)
        root, gap = rng.normal(size=(12, 12)) * 0.5 ** np.arange(12), rng.uniform(0, 0.05, 12)
        matrix = root @ root.T + 1e-4 * np.eye(12)
        steps.append(0)
        springs = Compliance([matrix], [np.eye(12)], [{}])
        forces, loaded_te, _ = solve_contact(springs, gap, one, 1.0, one > 0, one, None)
        opened = matrix @ forces + gap - loaded_te
        assert np.minimum(forces, opened) == pytest.approx(0 * one, abs=1e-6)
    assert steps == [
        9, 9, 6, 5, 3, 23, 6, 7, 5, 6, 5, 10, 6, 35, 20,
        6, 5, 5, 10, 7, 8, 6, 4, 9, 14, 7, 9, 11, 21, 6,
    ]  # fmt: skip


def test_sweeps_that_creep_are_refused():
    coupled = [{1: np.array([[0.9999]])}, {0: np.array([[0.9999]])}]
    springs = Compliance([np.eye(1)] * 2, [np.eye(1)] * 2, coupled)
    with pytest.raises(SolverError, match="load sharing"):
        springs.forces(np.array([[1.0], [2]]), np.ones(2, dtype=bool), np.zeros((2, 1)), 1e-8)


def test_mixing_four_sweeps_of_a_linear_map_in_three_unknowns_gives_its_fixed_point():
    rng = np.random.default_rng(4)
    matrix, constant = rng.normal(size=(3, 3)), rng.normal(size=(3, 2))
    starts = rng.normal(size=(4, 3, 2))
    history = [(matrix @ x + constant, matrix @ x + constant - x) for x in starts]
    assert _extrapolated(history) == pytest.approx(np.linalg.solve(np.eye(3) - matrix, constant))


def test_a_soft_support_that_is_split_by_a_guess_gives_the_contact_of_the_whole_matrix():
    """Three pairs of two slices, with three cells across and with friction."""
    rng = np.random.default_rng(5)
    root, tangential = rng.normal(size=(2, 6, 6))
    normal, opened, (gap, traction) = 200 + root @ root.T, rng.normal(size=6), rng.random((2, 18))
    lever = np.repeat(rng.uniform(0.9, 1.1, 6), 3)
    arm, guess, own = lever + 0.1 * traction, rng.uniform(0.5, 1, 18), 3 * np.eye(6) + 1
    parts = [slice(i, i + 2) for i in (0, 2, 4)]
    lines = SimpleNamespace(opening=((normal, tangential), opened), parts=parts)
    teeth = Compliance([own] * 3, [np.eye(6)] * 3, [{}] * 3)
    both, added, by_force = with_supports(lines, teeth, traction, guess, lever, arm)
    forces, loaded_te, _ = solve_contact(both, gap + added, lever, arm @ guess, gap > 0, arm, None)
    summed = [each.reshape(6, 3).sum(axis=1) for each in (forces, traction * forces)]
    moved = np.repeat(normal @ summed[0] + tangential @ summed[1] + opened, 3)
    moved += (forces.reshape(3, 6) @ own).ravel() + lever * (gap - loaded_te - by_force @ forces)
    assert np.minimum(forces, moved) == pytest.approx(np.zeros(18), abs=1e-5)
    assert arm @ forces == pytest.approx(arm @ guess)


def test_mixed_sweeps_settle_on_pairs_that_a_soft_support_couples(monkeypatch):
    """The count of sweeps shows change, and not rightness."""
    rng, mixed = np.random.default_rng(6), []
    root, wanted = rng.normal(size=(30, 12)), rng.normal(size=(30, 1))
    whole = np.eye(30) + root @ root.T / 3
    own = [whole[i : i + 10, i : i + 10] for i in (0, 10, 20)]
    springs = Compliance(own, [np.eye(10)] * 3, [{}] * 3, whole - block_diag(*own))
    monkeypatch.setattr(
        _complementarity,
        "_extrapolated",
        lambda past: mixed.append(len(past)) or _extrapolated(past),
    )
    forces = springs.forces(wanted, np.ones(30, dtype=bool), 0 * wanted, 1e-6)
    assert whole @ forces == pytest.approx(wanted, abs=1e-4)
    assert max(mixed) == 11
    assert len(mixed) == pytest.approx(16, abs=1)
