"""Miner's sum and the equivalent torque, against ISO 6336-6:2019 and hand calculations."""

import math

import numpy as np
from pytest import approx

from gearfea.rating import Loading, SNCurve, equivalent_torque, pooled, torque_slope

# Annex C, a crane's boom hoist: bins 3 to 44 over 30 years, and their stresses times S_H.
# fmt: off
CYCLES = [2203, 1285, 825.9, 1285, 2570, 1285, 825.9, 1744, 2570, 3028, 2203, 2203, 1744, 2386,
    4772, 4313, 5690, 8076, 6057, 14960, 16520, 7617, 18350, 19460, 9544, 21840, 23220, 18350,
    18900, 27260, 29000, 30650, 32300, 25150, 26250, 37080, 39370, 41210, 42950, 27810, 16150, 1101]
STRESSES = [2349, 2344, 2344, 2340, 2335, 2330, 2326, 2321, 2316, 2312, 2307, 2297, 2293, 2283,
    2274, 2264, 2250, 2240, 2225, 2211, 2191, 2176, 2156, 2131, 2110, 2084, 2053, 2021, 1988, 1955,
    1916, 1870, 1823, 1785, 1742, 1693, 1643, 1593, 1534, 1467, 1398, 1318]
# fmt: on
CURVE = SNCurve(((1e5, 1.6 * 1457), (5e7, 1457.0), (1e10, 0.85 * 1457)))


def loading(stresses, cycles):
    stress = np.atleast_2d(np.array(stresses, float))
    return Loading.of(stress, np.array(cycles, float), CURVE, np.arange(len(cycles)))


def test_the_damage_sum_of_annex_c():
    hoist = loading(STRESSES, CYCLES)
    assert hoist.damage() == approx([1.0], abs=5e-4)
    assert CYCLES[0] / hoist.by_level(1.0)[0, 0] == approx(90500, rel=5e-3)
    assert hoist.by_level(1.0)[0, [0, 19, 39]] == approx([0.0243, 0.0741, 0.000609], rel=5e-3)


def test_the_equivalent_torque_of_annex_a():
    """The annex prints the cycles that bins 3 and 4 have taken over, and not their own."""
    p, carried = 6.6112, [41420910, 675435476]
    own = [carried[0], carried[1] - carried[0] * (1150 / 1025) ** p]
    found = equivalent_torque(np.array([1150.0, 1025.0]), np.array(own), p, 5e7)
    assert found == approx(1141.11, abs=0.005)
    assert found / 950 == approx(1.201, abs=5e-4)


def test_a_short_spectrum_keeps_its_damage():
    found = equivalent_torque(np.array([2.0, 1.0]), np.array([1e3, 7e3]), 3.0, 5e7)
    assert found == approx((15 / 8) ** (1 / 3))


def test_the_safety_factor_on_one_straight_line():
    slope = math.log(500) / math.log(1.6)
    two = loading([1500, 1200], [1e5, 1e6])
    damage = (1e5 * (1500 / 1457) ** slope + 1e6 * (1200 / 1457) ** slope) / 5e7
    assert two.safety()[0] == approx(damage ** (-1 / slope), rel=1e-9)


def test_a_rare_overload_meets_the_static_limit():
    """Annex C's highest load of 1747 MPa has a static safety of 1.374, against 2400 MPa."""
    curve = SNCurve(((1e5, 2400.0), (5e7, 1457.0), (1e10, 1238.0)))
    rare = Loading.of(np.array([[1747.0, 500.0]]), np.array([3.0, 1e9]), curve, np.arange(2))
    assert rare.safety()[0] == approx(1.374, abs=5e-4)


def test_each_point_has_its_own_sum():
    """The second point has the highest stress, and the third the highest damage."""
    points = loading([[900, 900], [1500, 600], [700, 1400]], [10, 1e9])
    safety, point = points.safety()
    assert point == 2 and safety == approx(float(CURVE.stress(1e9)) / 1400, rel=1e-6)


def test_the_highest_levels_of_both_flanks_alternate():
    own, added, cycles = loading([100, 50], [10, 20]), np.array([[7.0, 3.0]]), np.array([4.0, 11])
    both = own.alternating(added, cycles, None)
    assert both.stress.tolist() == [[107, 103, 53, 50]] and both.cycles.tolist() == [4, 6, 5, 15]
    few = own.alternating(added, cycles, 2)
    assert few.stress.tolist() == [[107, 100, 50]] and few.cycles.tolist() == [2, 8, 20]


def test_the_exponents_on_the_torque():
    """ISO 6336-6 table A.1."""
    table = {"V": (6.6112, 6.2249), "Eh": (6.6112, 8.7378), "NT": (5.7091, 17.035)}
    for family, exponents in (table | {"NC": (15.716, 84.003)}).items():
        found = [torque_slope(family, is_flank, False)[0] for is_flank in (True, False)]
        assert found == approx(exponents, rel=1e-4)
    assert torque_slope("Eh", True, True) == approx((6.7748, 1e7), rel=1e-4)


def test_the_governing_bin_is_the_static_one_or_that_of_the_most_damage_in_all():
    """On the first line, each of bin 7's two levels does less damage than bin 2, and both more."""
    stress, bins = (
        np.array([[100.0, 100, 100, 100], [1500, 1500, 1500, 1501]]),
        np.array([7, 2, 7, 4]),
    )
    tired = Loading.of(stress, np.array([2e6, 3e6, 2e6, 1]), CURVE, bins)
    assert tired.governing_bin(*tired.safety()) == 7
    brief = Loading.of(stress, np.array([2.0, 3, 2, 1]), CURVE, bins)
    assert brief.safety() == approx((1.6 * 1457 / 1501, 1))
    assert brief.governing_bin(*brief.safety()) == 4


def test_a_load_beyond_the_last_corner_is_safe_up_to_that_corner():
    endless = loading([500, 1000], [1, 1e12])
    assert endless.safety()[0] == approx(0.85 * 1.457, rel=1e-8)
    assert endless.governing_bin(*endless.safety()) == 1


def test_pooled_loadings_add_their_damage_each_against_its_own_curve():
    first = loading([1500, 1300], [1e5, 1e6])
    weaker = SNCurve(tuple((cycles, 0.9 * stress) for cycles, stress in CURVE.points))
    second = Loading.of(np.array([[1400.0]]), np.array([3e5]), weaker, np.array([5]))
    both = pooled([first, second])
    assert both.damage(1.1) == approx(first.damage(1.1) + second.damage(1.1))
    assert both.bins.tolist() == [0, 1, 5]


def test_alternation_ends_with_the_flanks_own_cycles_and_skips_empty_levels():
    found = loading([100], [3]).alternating(np.array([[9.0, 7, 3]]), np.array([0, 0.5, 11]), None)
    assert (found.stress.tolist(), found.cycles.tolist()) == ([[107, 103]], [0.5, 2.5])


def test_the_equivalent_torque_ignores_order_and_is_the_highest_that_lasts_long_enough():
    assert equivalent_torque(np.array([1.0, 3, 3]), np.array([1e9, 3e7, 3e7]), 6.0, 5e7) == approx(
        3
    )
    # The higher bin's 1e6 cycles are 8e6 at the lower, which then has 16e6. 4e6 is midway.
    assert equivalent_torque(np.array([5.0, 10]), np.array([8e6, 1e6]), 3.0, 4e6) == approx(50**0.5)


def test_a_damage_just_over_1_at_the_static_limit_lowers_the_safety():
    """A level below the endurance limit cannot govern, however many its cycles."""
    short = loading([1500, 700], [1.5e5, 1e12])
    assert short.safety()[0] == approx(float(CURVE.stress(1.5e5)) / 1500)
    assert short.governing_bin(*short.safety()) == 0
