"""Independent springs of 13 N/(mm µm), as docs/theory-mesh.md gives them."""

import math
from types import SimpleNamespace

import numpy as np
import pytest
from pytest import approx

from gearfea.rating import hub_twist, shaft_gaps
from gearfea.solvers import contact_search
from gearfea.solvers._contact_search import ContactSearch, _choose, search_halves, softening
from gearfea.surfaces import InputError
from gears import pair
from kinds import kind
from positions import BASE, PITCH, PITCH_ROLL, STEEL, TIP_ROLL, problem
from supports import model

SPRING = 0.115 * STEEL  # N/mm²
WEB = {"gear__rim_thickness": 8.0, "gear__web": {"thickness": 4, "hub_diameter": 40}}


def searched(angle=0.0, force=1600, count=None, **keys):
    (found,) = contact_search(problem(**keys).pair, [angle], force, count, 81)
    return found


def test_one_pair_at_the_pitch_point_and_two_half_a_pitch_away():
    found = list(contact_search(problem().pair, [-PITCH / 2, 0.0, 2.5 * PITCH], 800, None, 5))
    assert [each.angle for each in found] == [-PITCH / 2, 0, 2.5 * PITCH]
    assert [list(each.teeth) for each in found] == [[0, 1], [0], [-3, -2]]
    for each, load, turns in zip(found, (25, 50, 25), ([-0.5, 0.5], [0], [-0.5, 0.5]), strict=True):
        assert each.z == approx([-8, -4, 0, 4, 8])
        assert each.line_load == approx(np.full((len(turns), 5), load), rel=1e-4)
        assert (each.first_gap, each.approach) == approx((0, load / SPRING), abs=1e-7)
        assert each.lines.roll[:, 2] == approx(
            PITCH_ROLL + BASE * PITCH * np.array(turns), abs=1e-3
        )


def test_a_wedge_of_gap_carries_a_triangle_of_load():
    """The gap rises from -16 µm by 2 µm a millimetre, so 10 µm of approach load 5 mm."""
    found = searched(force=SPRING * 0.01 * 5 / 2, pinion__modifications__lead_slope=0.032, count=1)
    assert (found.first_gap, found.approach, found.reach) == approx(
        (-0.016, 0.01, -0.0035), abs=1e-6
    )
    assert found.line_load[0] == approx(SPRING * np.maximum(0.002 * (-3 - found.z), 0), abs=0.01)


@pytest.mark.parametrize(("approaches", "teeth"), [(1.24, [-1, 0]), (1.26, [-1])])
def test_a_pair_is_kept_if_it_closes_within_a_quarter_more_than_the_approach(approaches, teeth):
    length = 2 * (TIP_ROLL - PITCH_ROLL - BASE * PITCH / 2)
    keys = {
        "pinion__modifications__tip_relief": 0.006,
        "pinion__modifications__tip_relief_length": length,
    }
    gap = searched(PITCH / 2, **keys).lines.gap[1, 0]
    found = searched(PITCH / 2, 16 * SPRING * gap / approaches, **keys)
    assert list(found.teeth) == teeth
    assert not found.line_load[1:].any()


@pytest.mark.parametrize(
    ("pitches", "count", "teeth"),
    [(0.6, 1, [0]), (0.1, 2, [-1, 0]), (-0.1, 2, [0, 1]), (0, 3, [-1, 0, 1]), (0, 9, [-1, 0, 1])],
)
def test_a_count_takes_the_reference_pair_and_then_the_closest(pitches, count, teeth):
    found = searched(pitches * PITCH, count=count)
    assert list(found.teeth) == teeth
    assert found.line_load.mean(axis=1).sum() == approx(100)


@pytest.mark.parametrize("degrees", [16, -18, 90])
def test_a_count_needs_the_reference_pair_in_mesh(degrees):
    with pytest.raises(InputError, match=f"at {degrees}° the reference tooth is out of mesh"):
        searched(math.radians(degrees), count=1)


def test_a_quarter_module_of_approach_is_the_limit():
    keys, limit = (
        {"count": 1, "pinion__modifications__lead_slope": 0.032},
        SPRING * 16 * (0.5 - 0.016),
    )
    assert searched(force=0.995 * limit, **keys).approach == approx(0.4976, abs=1e-4)
    with pytest.raises(InputError, match=r"over 0\.25 modules"):
        searched(force=1.005 * limit, **keys)


def test_a_pitch_error_unloads_its_pair_and_counts_in_the_gap_of_one_left_out():
    made = pair(pinion__pitch_errors=[0.001, 0.003])
    errors = made.pitch_gap(np.array([-1, 0]))
    (both,), (one,) = (contact_search(made, [PITCH / 2], 1600, count, 5) for count in (2, 1))
    assert np.ptp(errors) > 0.0015
    assert both.gap[:, 2] == approx(errors, abs=1e-6)
    assert both.line_load[:, 2] == approx(50 - SPRING * (errors - errors.mean()), rel=1e-3)
    assert one.omitted == approx([errors[0]] * 5, abs=1e-6)


def test_shafts_tilt_the_gaps_about_their_mean():
    made = pair(model("overhung"))
    (found,) = contact_search(made, [0.0], 7000, 1, 9)
    opened = sum(sum(each.values()) for each in shaft_gaps(made, 7000, 9).values())[0]
    assert np.ptp(opened) > 1e-3
    assert found.gap[0] == approx(opened - opened.mean(), abs=1e-6)
    closed = (found.first_gap + found.approach - found.gap).clip(0)
    assert found.line_load == approx(SPRING * closed)


def test_a_wider_search_reaches_further():
    ((found,),) = search_halves(problem().pair, [0.0], 1600, 1, 5, 3.0)
    assert found.reach == approx(3.75 * 100 / SPRING, rel=1e-4)


def test_a_web_softens_the_springs_and_lets_them_close_further():
    """Under a rim of four modules, 1 + 1.5 / 8 + 0.2. The rule is empirical."""
    made, factor = pair(**WEB), 1.3875
    assert (softening(problem().pair), softening(made)) == approx((1, factor))
    (found,) = contact_search(made, [0.0], 0.99 * SPRING * 16 * 0.5, 1, 5)
    assert found.approach == approx(0.99 * 0.5 * factor, rel=1e-4)
    with pytest.raises(InputError, match="small deflections"):
        next(contact_search(made, [0.0], 1.01 * SPRING * 16 * 0.5, 1, 5))


def halves(skew, floating):
    """Each half's share of the force, and its loaded transmission error."""
    made = pair(kind("double helical", pair__skew=skew, pair__floating=floating))
    (found,) = search_halves(made, [0.02], 9000, None, 21)
    shares = [np.trapezoid(each.line_load, each.z).sum() / 9000 for each in found]
    return shares, [each.first_gap + each.approach for each in found]


def test_floating_halves_share_alike_and_held_ones_close_alike():
    shares, apart = halves(0.004, "pinion")
    assert shares == approx([0.5, 0.5], rel=1e-5)
    shares, together = halves(0.004, "none")
    assert sum(shares) == approx(1, rel=1e-5)
    assert np.ptp(together) < 0.15 * np.ptp(apart)


@pytest.mark.parametrize("skew", [-0.3, 0.3])
def test_a_half_that_lifts_off_keeps_a_twentieth_of_the_force(skew):
    assert sorted(halves(skew, "none")[0]) == approx([0.05, 0.95], rel=1e-4)


def made_up_search():
    """Pair 3 has 12 and 15 µm of room before an omitted pair touches, then none, then no flank."""
    gap = np.array([[0.0, 0, 0, 0], [0.005, 0.012, 0.05, np.inf]])
    omitted, pitch = np.array([0.02, 0.03, 0.04, np.inf]), np.array([0.0, 0.003])
    lines, z = SimpleNamespace(gap=gap), np.arange(4.0)
    return ContactSearch(0, np.array([2, 3]), z, lines, 0 * z, pitch, None, 0, 0, omitted, 1)


@pytest.mark.parametrize(("closed", "missed"), [(0.0199, False), (0.0201, True)])
def test_a_pair_is_missed_if_it_closes_without_the_hubs_twist(closed, missed):
    made = problem().pair
    loads = [SimpleNamespace(half=h, force=f) for h, f in ((1, 900), (1, 700), (-1, 5000))]
    twist = 1600 * (hub_twist(made.pinion) + hub_twist(made.gear))
    position = SimpleNamespace(loads=loads, loaded_te=closed + twist)
    assert made_up_search().misses_a_pair(made, position, 1) == missed


@pytest.mark.parametrize(
    ("closed", "missed"),
    [
        ([0.0119, 0.0149, 0, 0.1], False),
        ([0.0121, 0.0149, 0, 0], True),
        ([0, 0.0151, 0, 0], True),
        ([0, 0, 1e-5, 0], True),
    ],
)
def test_on_supports_a_pair_is_missed_by_the_loaded_teeths_own_deflection(closed, missed):
    load = SimpleNamespace(half=-1, tooth=3, z=np.arange(4.0), line_load=SPRING * np.array(closed))
    position = SimpleNamespace(loads=[load], loaded_te=1.0)
    assert made_up_search().misses_a_pair(pair(**WEB), position, -1) == missed


@pytest.mark.parametrize(
    ("gaps", "count", "chosen"),
    [
        ([0, 2, 5, 3, 1], 2, [-1, 0]),
        ([0, 2, 5, 3, 1], 3, [-2, -1, 0]),
        ([0, 3, 5, 2, 1], 3, [0, 1, 2]),
        ([0, np.inf, 5, 2, np.inf], 4, [0, 1]),
    ],
)
def test_counted_pairs_are_neighbours(gaps, count, chosen):
    teeth = np.arange(-2, 3)
    assert teeth[_choose(teeth, np.array(gaps, float), teeth != 0, count, 0.0)].tolist() == chosen


def test_a_count_needs_a_finite_gap_on_the_reference_pair():
    with pytest.raises(InputError, match="out of mesh"):
        _choose(np.arange(2), np.array([np.inf, 0]), np.zeros(2, bool), 1, 0.0)


def test_the_half_with_a_wedge_of_gap_gives_way_to_the_even_one():
    """A lead slope takes out the skew on one half, and doubles it on the other."""
    keys = {"pair__skew": 0.05, "pinion__modifications__lead_slope": 0.02}
    free, held = (
        next(search_halves(pair(kind("double helical", pair__floating=each, **keys)), [0.02], 4e4, None, 21))
        for each in ("gear", "none")
    )  # fmt: skip
    assert np.ptp([each.approach for each in free]) > 0.005
    closing = np.array([each.first_gap + each.approach for each in free])
    # Linear springs would need these shares to close alike.
    shares = 0.5 + (closing.mean() - closing) / sum(each.approach for each in free)
    assert [np.trapezoid(each.line_load, each.z).sum() / 4e4 for each in held] == approx(shares)
