"""The contact solve on made-up compliances, against springs and a least-energy solution."""

import numpy as np
import pytest
from scipy.optimize import nnls

from gearfea.solvers.influence._complementarity import Compliance, solve_contact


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
