"""What follows from a problem's torque and contact ratio."""

from dataclasses import replace
from types import SimpleNamespace

import pytest
from pytest import approx

from positions import COS, problem


def test_the_normal_force_of_a_helical_pair_is_the_tangential_one_over_both_cosines():
    made, cos = problem(pair__helix_angle=30), 0.75**0.5
    assert (made.pinion_torque, made.gear_torque) == approx((40e3, 82e3))
    assert made.normal_force == approx(40e3 / (20 / cos) / COS / cos)


@pytest.mark.parametrize(
    ("transverse", "overlap", "limit", "most"),
    [(1.79, 0, None, 2), (1.81, 0, None, 3), (1.5, 1.4, None, 4), (1.5, 1.4, 2, 2), (1.5, 0, 5, 2)],
)
def test_most_pairs(transverse, overlap, limit, most):
    pair = SimpleNamespace(transverse_contact_ratio=transverse, overlap_ratio=overlap)
    assert replace(problem(), pair=pair, tooth_pairs=limit).most_pairs == most
