"""Fillets that no tool cuts: how a contour is checked and joined, and the Bézier form."""

import math
import re
from dataclasses import replace
from itertools import combinations

import numpy as np
import pytest
from pytest import approx

from gearfea.surfaces import (
    LEFT,
    RIGHT,
    Blank,
    Gear,
    InputError,
    Pair,
    Tool,
    free_fillet,
    longer_tip_depth,
    to_plane,
)
from gearfea.surfaces.gear._measured import (
    _check_path,
    _check_size,
    _from_gap_center,
    measured_fillet,
)

ALPHA = math.radians(20)
BLANK = Blank("gear", 60, 2.5, ALPHA, 0.0, 22.0)  # of radius 75 mm


def refusal(check, *given):
    try:
        check(*given)
    except InputError as error:
        return str(error)
    return ""


@pytest.mark.parametrize("sense", [1, -1])
def test_a_contour_lies_within_4_modules_of_the_reference_circle(sense):
    assert not refusal(_check_size, BLANK, "", 75 + sense * np.array([1, 9.9]))
    assert "lies at radii" in refusal(_check_size, BLANK, "", 75 + sense * np.array([1, 10.1]))


@pytest.mark.parametrize(("internal", "fillet"), [(False, 72.5), (True, 77.5)])
@pytest.mark.parametrize(
    ("unit", "size"), [("inches", 25.4), ("metres", 1e3), ("centimetres", 10), ("micrometres", 1e-3)]
)  # fmt: skip
def test_a_unit_is_guessed_within_a_factor_of_1_25(internal, fillet, unit, size):
    blank = replace(BLANK, internal=internal)
    texts = [
        refusal(_check_size, blank, "", np.full(5, share * fillet / size))
        for share in (0.7996, 0.8004, 1.2494, 1.2506)
    ]
    assert [f"({unit})" in text for text in texts] == [False, True, True, False]


def test_crossings_are_those_that_solving_each_two_steps_finds():
    rng, huge, crossed = np.random.default_rng(3), replace(BLANK, module=1e3), 0
    for _ in range(120):
        points = np.cumsum(rng.normal([0.3, 0.2], 1, (rng.integers(4, 9), 2)), axis=0)
        steps, places = np.diff(points, axis=0), []
        for a, b in combinations(range(len(steps)), 2):
            shares = np.linalg.solve(np.column_stack([steps[a], -steps[b]]), points[b] - points[a])
            if b > a + 1 and (abs(shares - 0.5) < 0.5).all():
                places += [f"x = ±{x:.3f}, y = {y:.3f}" for x, y in points[[a, b]]]
        text = refusal(_check_path, huge, "", points)
        assert any(place in text for place in places) if places else not text
        crossed += bool(places)
    assert 25 < crossed < 95


@pytest.mark.parametrize(("usual", "longest"), [(0.05, 0.625), (0.3, 1.5)])
def test_a_step_may_be_a_quarter_of_a_module_or_five_usual_ones(usual, longest):
    def with_step(length):
        along = np.cumsum([0, usual, usual, length, usual, usual / 2, usual])
        return refusal(_check_path, BLANK, "", np.outer(along, [0.6, 0.8]))

    assert not with_step(0.99 * longest)
    assert f"after x = ±{1.2 * usual:.3f}, y = {1.6 * usual:.3f}" in with_step(1.01 * longest)


def test_a_contour_past_the_middle_of_the_gap_is_cut_there():
    fillet = np.column_stack([[70, 70.1, 70.3, 70.7, 71.5, 73], np.linspace(0.06, 0.01, 6)])
    assert _from_gap_center("", fillet, 0.0375) == approx(np.vstack([[70.4, 0.0375], fillet[3:]]))
    assert _from_gap_center("", fillet, 0.025) == approx(np.vstack([[71.1, 0.025], fillet[4:]]))
    assert "in the next tooth" in refusal(_from_gap_center, "", fillet, 0.015)


@pytest.mark.parametrize("sense", [1, -1], ids=["external", "ring"])
def test_a_contour_is_carried_along_the_root_if_it_starts_flatter_than_1_in_5(sense):
    def fillet(slope):
        return np.array([[70, 0.04], [70 + sense * slope * 0.7, 0.03], [70 + sense * 3, 0.025]])

    assert "on the slope" in refusal(_from_gap_center, "", fillet(0.2002), 0.05)
    found = _from_gap_center("", fillet(0.1998), 0.05)
    assert found[-3:] == approx(fillet(0.1998))
    land = found[:-2]
    assert land == approx(np.linspace([70, 0.05], [70, 0.04], len(land)))


def parabola(blank, side=LEFT, root=71.9, end=73.0, count=21):
    """(radius, half-angle) from the middle of the gap, where it is flat, to the flank."""
    share = np.linspace(0, 1, count)
    last = float(blank.flank(side).involute_half_angle(end))
    return np.column_stack([root + (end - root) * share**2, np.interp(share, [0, 1], [math.pi / blank.teeth, last])])  # fmt: skip


def joined(blank, polar, side=LEFT, generated=None):
    """A positive half-angle lies at +x."""
    generated = parabola(blank, side) if generated is None else generated
    flank = blank.flank(side).involute_half_angle
    return measured_fillet(blank, to_plane(polar)[:, ::-1], side, generated, flank)


def test_a_contours_miss_of_the_flank_is_closed_smoothly_from_its_end():
    """The points lie on a circle about the axis, so the length along them goes with the angle."""
    start, end = math.pi / 60, float(BLANK.involute_half_angle(73.0))
    polar = np.column_stack([np.linspace(73 - 1e-7, 73, 9), np.linspace(start, end + 3e-4, 9)])
    found = joined(BLANK, polar)
    share = np.linspace(0, 1, len(found))
    assert found[:, 1] == approx(start + (end + 3e-4 - start) * share - 3e-4 * share**2, abs=1e-7)


@pytest.mark.parametrize(
    ("off", "form", "end"), [(0.0024, 72.9, 73.0), (0.0026, 72.9, 73.8), (0.0, 73.5, 73.6)]
)
def test_points_within_0_001_modules_of_the_generated_flank_are_dropped(off, form, end):
    radii = np.array([73.2, 73.4, 73.6, 73.8])
    flank = np.column_stack([radii, BLANK.involute_half_angle(radii) + off / radii])
    polar = np.vstack([parabola(BLANK), flank])
    assert joined(BLANK, polar, generated=parabola(BLANK, end=form))[-1, 0] == approx(end)


def test_five_points_are_kept_though_they_lie_on_the_flank(monkeypatch):
    monkeypatch.setattr("gearfea.surfaces.gear._measured._from_gap_center", lambda _, f, __: f)
    radii = np.linspace(73.1, 73.9, 9)
    polar = np.column_stack([radii, BLANK.involute_half_angle(radii)])
    assert joined(BLANK, polar)[[0, -1], 0] == approx([73.1, 73.5])


def test_a_contour_must_reach_above_the_base_circle():
    small = replace(BLANK, teeth=24)  # its base radius is 28.191 mm
    assert not refusal(joined, small, parabola(small, root=27.0, end=28.2))
    text = refusal(joined, small, parabola(small, root=27.0, end=28.18))
    assert re.search(r"diameter 56.360 mm, below the base circle \(56.382 mm\)", text)


@pytest.mark.parametrize("internal", [False, True])
def test_each_side_of_an_asymmetric_tooth_takes_its_own_points(internal):
    blank = replace(BLANK, other_pressure_angle=0.45, internal=internal)
    sign, sides = blank.sign, {}
    for side, depth in (LEFT, 2.0), (RIGHT, 1.8):
        sides[side] = parabola(blank, side, 75 - 3.1 * sign, 75 - depth * sign)
    # The left flank is at -x on an upright tooth, and at +x on one that hangs from a ring.
    left, right = sides[LEFT] * [1, -sign], sides[RIGHT] * [1, sign]
    for side, own in sides.items():
        found = joined(blank, np.vstack([left[::-1], right]), side, own[2:])
        assert found[[0, -1]] == approx(own[[2, -1]], abs=1e-5)
    assert "beside the right flank" in refusal(joined, blank, left, RIGHT, sides[RIGHT])


def pair(first, second, addendum=1.0, **values):
    """Unshifted spur gears. A negative count of teeth is a ring."""

    def gear(role, teeth):
        tool = Tool(teeth=30) if teeth < 0 else Tool()
        radius = abs(1.25 * teeth + 2.5 * addendum)
        own = {"internal": teeth < 0, "role": role, "tip_radius": radius, "tool": tool}
        return Gear(role, abs(teeth), 2.5, ALPHA, 0.0, 22.0, **own | values)

    return Pair(gear("pinion", first), gear("gear", second), 1.25 * abs(first + second))


@pytest.mark.parametrize(
    ("first", "second", "role"),
    [(47, 59, "pinion"), (47, 23, "gear"), (47, -101, "pinion"), (47, -101, "gear")],
)
def test_a_free_fillet_is_the_cubic_that_its_three_shares_describe(first, second, role):
    meshed = pair(first, second)
    gear = meshed.member(role)
    own, other = (first, second) if role == "pinion" else (second, first)
    points = free_fillet(meshed, gear, 0.15, 0.8, 0.35, 0.6) @ [1j, 1]
    start, end = points[[0, -1]]
    assert start == approx(gear.root_radius * np.exp(1j * math.pi / abs(own)))

    base = 1.25 * math.cos(ALPHA)  # for each tooth
    at_tip = math.acos(base * other / (1.25 * other + 2.65))
    touched = base * math.hypot(own, (own + other) * math.tan(ALPHA) - other * math.tan(at_tip))
    lowest = max(gear.root_radius, math.hypot(base * own, 0.05))
    assert abs(end) == approx(0.2 * lowest + 0.8 * touched, rel=1e-9)
    assert np.angle(end) == approx(gear.involute_half_angle(abs(end)))

    # An involute leans from the radius by its pressure angle. The corner is on both tangents.
    along_flank = end * np.exp(-1j * gear.sign * math.acos(gear.base_radius / abs(end)))
    corner = end + along_flank * (1 - (end / start).real) / (along_flank / start).real
    cubic = np.polynomial.Polynomial.fit(np.linspace(0, 1, len(points)), points, 3)
    assert cubic(np.linspace(0, 1, len(points))) == approx(points, abs=1e-9)
    handles = cubic.deriv()(np.array([0.0, 1.0])) / 3
    assert handles == approx([0.35 * (corner - start), 0.6 * (end - corner)], abs=2e-4)


def test_a_free_fillet_stays_above_the_base_circle_and_needs_room():
    small = pair(14, 90)
    end = free_fillet(small, small.pinion, 0.0, 0.7, 0.5, 0.5)[-1]
    assert small.pinion.roll(np.hypot(*end)) == approx(0.05)
    large = pair(80, 90)
    assert "no room" in refusal(free_fillet, large, large.pinion, 0.0, 0.0, 0.5, 0.5)
    assert not refusal(free_fillet, large, large.pinion, 0.0, 0.05, 0.5, 0.5)


@pytest.mark.parametrize(("second", "role"), [(59, "pinion"), (59, "gear"), (-101, "pinion")])
def test_a_longer_tip_runs_as_deep_as_a_tooth_that_is_made_longer(second, role):
    def depth(addendum, more):
        meshed = pair(31, second, addendum)
        return longer_tip_depth(meshed, meshed.member(role), more)

    assert depth(0.8, 0.1) == 0
    assert depth(1.0, 0.55) == approx(depth(1.22, 0.0))
    assert depth(1.0, 0.55) > 0.01


def test_a_longer_tip_is_tried_in_both_fillets_of_an_asymmetric_tooth():
    def depth(radii):
        tool = Tool(tip_radius_factors=radii)
        meshed = pair(31, 59, other_pressure_angle=0.4, tool=tool)
        return longer_tip_depth(meshed, meshed.pinion, 0.4)

    assert depth((0.05, 0.05)) == 0
    assert min(depth((0.5, 0.05)), depth((0.05, 0.5))) > 0.005
