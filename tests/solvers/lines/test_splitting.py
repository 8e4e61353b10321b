"""The splitting's line loads on made-up compliances, against the conditions of contact."""

import numpy as np
import pytest
from pytest import approx
from scipy.linalg import block_diag

from gearfea.solvers.lines._contact_solve import ContactSolve

PARTS, SOFTNESS = [slice(0, 12), slice(12, 21)], 0.3


def solve(flattening, floats, tolerance=1e-7):
    """Two variants at two positions. Also returns how often the flattening was looked at."""
    rng, looks = np.random.default_rng(3), []
    lengths, gaps = rng.uniform(0.5, 0.9, 21), rng.uniform(0, 30, (2, 21))
    thrusts = rng.uniform(-0.5, 0.5, 21)
    matrices = [3 / (1 + np.abs(np.arange(n)[:, None] - np.arange(n))) for n in (12, 9)]
    totals = np.array([[7, 0.4], [15, -0.6]])[:, : 1 + floats]
    solver = ContactSolve(matrices, PARTS, lengths, thrusts if floats else None, SOFTNESS)
    state = np.ones((2, 21))
    load, settled = solver.loads(
        state, gaps, lambda w: looks.append(0) or flattening(w), state.copy(), totals, tolerance
    )
    if settled.all() and tolerance < 1e-6:
        closed, *shift = solver.multipliers(state, totals).repeat([12, 9], axis=2)
        opened = load * lengths @ block_diag(*matrices) + flattening(load) * load + gaps - closed
        opened += thrusts * sum(shift)
        assert np.minimum(opened, load) == approx(np.zeros((2, 21)), abs=1e-4)
        assert 0.2 < (load > 0).mean() < 0.8
        for own in PARTS:
            sums = (load * lengths)[:, own] @ np.column_stack([np.ones(21), thrusts])[own]
            assert sums[:, : 1 + floats] == approx(totals, abs=1e-4)
    return settled.tolist(), len(looks)


@pytest.mark.parametrize("floats", [False, True])
@pytest.mark.parametrize("flattening", [lambda w: 2 / (1 + w), lambda w: 0 * w - 0.4])
def test_the_loads_close_their_gaps_and_carry_the_force_and_the_thrust(flattening, floats):
    assert solve(flattening, floats)[0] == [True, True]


def test_the_splitting_settles_as_fast_as_it_did():
    """The counts of looks show change, and not rightness."""
    counts = [
        solve(lambda w, d=d: 0 * w + d, False, t)[1] for d in (0.5, -0.6, 40) for t in (1e-2, 1e-5)
    ]
    assert counts == [4, 7, 6, 13, 11, 23]


def test_a_variant_that_never_settles_is_marked_and_spares_the_other():
    rng = np.random.default_rng(0)
    assert solve(lambda w: rng.uniform(0, 2, w.shape) * [[0], [1]], False) == ([True, False], 1500)
