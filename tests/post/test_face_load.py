"""The face load factor, the mismatch's shape and the lead correction, on made-up loads and gaps."""

import numpy as np
import pytest
from pytest import approx

from gearfea.post.reading._face_load import face_load_factors
from gearfea.post.train._mismatch import _correction, _shape
from positions import problem

X = np.arange(-79, 80, 2) / 80  # the bins' middles, from one face end to the other
DOUBLE = {"pair__helix_angle": 25, "pair__double_helical_gap": 2.0}


def factor(*halves, width=16):
    pair = problem(pinion__face_width=width, gear__face_width=width).pair
    return face_load_factors(pair, 70 * np.array(halves))


@pytest.mark.parametrize(
    "load", [1 - 0.4 * X, 1 - 0.6 * X**2, 1 + 0.3 * X + 0.2 * X**2, (X + 0.3).clip(0), (-0.75 - X).clip(0)]
)  # fmt: skip
def test_a_straight_a_bowed_or_a_triangular_load_has_its_peak_over_its_mean(load):
    assert factor(load) == approx(load.max() / load.mean(), rel=1e-3)


@pytest.mark.parametrize(("width", "bins"), [(16, 13), (40, 6)])
def test_a_spike_counts_only_beyond_one_and_a_half_modules_or_a_sixth_of_the_face(width, bins):
    for count, peak in (bins, 1), (bins + 1, 1.5):
        load = np.where(np.abs(X) > 1 - count / 40, 1.5, 1)
        assert factor(load, width=width) == approx(max(peak / load.mean(), 1))


@pytest.mark.parametrize("bins", [2, 12])
def test_a_load_at_one_end_counts_as_the_straight_load_of_the_same_centre(bins):
    """The kern rule of a footing: 1 + 6 e / b, and beyond the middle third 2 b / (3 (b/2 - e))."""
    load = np.where(np.arange(80) < bins, 6, 1)
    e = abs(load @ X) / load.sum() / 2
    assert factor(load) == approx(1 + 6 * e if bins == 2 else 2 / (3 * (0.5 - e)))


def test_the_worse_half_is_held_against_the_mean_of_both():
    assert factor(1 + 0.1 * X, 3 - 0.8 * X) == approx(3.79 / 2)
    assert factor(1 + 0 * X, 0 * X) == approx(2)


def test_a_gaps_shape_is_its_slope_over_the_face_and_its_bow_from_the_middle():
    z = np.linspace(3, 13, 9)[None]
    assert _shape(problem().pair, z, 2 - 0.7 * z + 0.12 * (z - 8) ** 2) == approx((7, 3))


@pytest.mark.parametrize(("module", "slope"), [(1, -0.00123), (0.9, -0.001234)])
@pytest.mark.parametrize(("bow", "crowning", "left"), [(-0.003, 0.005, 0), (0.006, 0, 4)])
def test_the_correction_replaces_the_present_one_and_hollows_no_flank(
    module, slope, bow, crowning, left
):
    keys = {"pinion__modifications__lead_slope": 0.004, "pinion__modifications__lead_crowning": 0.002}  # fmt: skip
    z = np.linspace(-8, 8, 9)
    gap = 0.01 + 0.0052341 * z / 16 + bow * (z / 8) ** 2
    found = _correction(problem(**keys, pair__normal_module=module), z, gap[None])
    assert (found.lead_slope, found.lead_crowning) == (slope, crowning)
    assert (found.remaining, found.torque) == approx((left, 40), abs=1e-9)


@pytest.mark.parametrize(("floating", "left"), [("pinion", 0), ("none", 3)])
def test_only_floating_takes_up_a_step_between_the_halves(floating, left):
    made = problem(**DOUBLE, pair__floating=floating)
    found = _correction(made, np.linspace(-3.5, 3.5, 5), np.outer([0.001, 0.004], np.ones(5)))
    assert found.remaining == approx(left, abs=1e-9)
