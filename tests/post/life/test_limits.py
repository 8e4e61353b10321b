"""Limits over made-up stresses: rated torques, a planet's root, and solved peaks beside ISO's."""

import re
from dataclasses import astuple, replace
from types import SimpleNamespace as Made

import pytest
from pytest import approx

from gearfea.post import (
    agma_safety,
    differences,
    iso_safety,
    planet_safety,
    rated_torque,
    with_safety,
)
from gearfea.rating import centrifugal_stress, root_face_exponent
from positions import Named, position, problem, summarise

LOADED = Made(outer=1.25, factors=Made(K_v=1.1, K_Fbeta=1.3, K_Falpha=1.05, by_mismatch=(1.2, 1.15)))  # fmt: skip


@pytest.mark.parametrize(
    ("S_H", "S_F", "expected"),
    [
        (3.6, 0.07, (360, 2, 2)),
        (0.6, 7, (10, 200, 10)),
        (1.2, 1.4e5, (40, 4e6, 40)),
        (None, 7, (None, 200, None)),
        (3.6, 1e7, (360, None, None)),  # no load within reason reaches the minimum
        (3.6, 1e-7, (360, 0, 0)),
    ],
)
def test_the_rated_torque_of_stresses_that_go_as_its_root_and_as_itself(S_H, S_F, expected):
    def safety(share, is_flank):
        return S_H and S_H / share**0.5 if is_flank else S_F / share

    assert astuple(rated_torque(40, safety, 1.2, 1.4)) == approx(expected)


@pytest.mark.parametrize(("is_static", "flank", "root"), [(False, 1400, 500), (True, 2200, 1100)])
def test_the_weaker_member_sets_the_safety_under_a_multiple_of_the_load(is_static, flank, root):
    """The gear has half the pinion's limit on its flanks, and twice that in its roots."""

    def under(torque, speed, K_A):
        assert (speed, K_A) == (900, 1.25)
        return Made(sigma_H=[7 * torque] * 2, sigma_F=[3 * torque] * 2)

    def member(H, F):
        steps = Made(static_sigma_HG=2200 * H, static_sigma_FG=1100 * F)
        agma = {"allowable_contact_stress": 1400 * H, "allowable_bending_stress": 500 * F}
        return Made(sigma_HG=1400 * H, sigma_FG=500 * F, limit_steps=steps, **agma)

    members, duty = [member(2, 1), member(1, 2)], Made(speed=900)
    life = Made(pinion_torque=40, duty=duty, service=duty, factors=Made(K_A=1.25), under=under)
    life.rating = Made(members=members)
    life.stress = lambda _, is_flank, torque, speed: (7 if is_flank else 3) * torque * speed / 900
    life.curve = lambda m, is_flank: Made(static=2200 * (2 - m) if is_flank else 1100 * (1 + m))
    for safety in iso_safety(life, is_static), agma_safety(life, is_static):
        assert (safety(1.5, True), safety(1.5, False)) == approx((flank / 420, root / 180))
    members[1].sigma_FG = None
    assert iso_safety(life)(1.5, False) is None


@pytest.mark.parametrize("index", [0, 1])
@pytest.mark.parametrize(("mean", "static"), [(35, 2000), (-90, 2000), (35, 300)])
def test_a_planets_swing_counts_as_the_pulsating_stress_on_the_same_haigh_line(index, mean, static):
    """The limits have Y_M = 0.7 in them, which the solved swing replaces."""
    pair, M, K = problem().pair, 0.3, 1.25 * 1.1 * 1.3 * 1.05
    rated = Made(sigma_FG=0.7 * 800, limit_steps=Made(Y_M=0.7, static_sigma_FG=0.7 * static))
    life = Made(pair=pair, loaded=LOADED, duty=Made(speed=3e4), rating=Made(members={index: rated}))
    life.mean_stress_weight = lambda _: 0.7 * 2 * M / (1 + M)
    swing, gear = Made(amplitude=120, mean=mean, tension=mean + 120), pair.members[index]
    planet = Made(member=gear.role, solid=swing, whole_rim=Made())
    steady = centrifugal_stress(gear, 3e4 * 20 / gear.teeth)
    haigh = 400 * (1 + M) / (120 * K + M * (mean * K + steady) * (mean > 0))
    expected = haigh if static > 1000 else static / (155 * K + steady)
    assert planet_safety(life, planet) == approx(expected)
    rated.sigma_FG = None
    assert planet_safety(life, planet) is None


@pytest.mark.parametrize(("edge", "kind"), [(None, None), (880, None), (1100, "tip")])
def test_the_worst_passage_and_edge_meet_isos_limits(edge, kind):
    solution = summarise(problem(), Named(), {0: position(problem().pair, {0: 100})})
    gear = replace(solution.cycle.gear, centrifugal_stress=30)
    solution = replace(solution, cycle=replace(solution.cycle, gear=gear))
    edges = [Made(kind="kink", mean_pressure=500), Made(kind="tip", mean_pressure=edge)]
    passages = [
        Made(pressure=900, edges=[], tension={"pinion": 150, "gear": 170}.get),
        Made(pressure=700, edges=edges * bool(edge), tension={"pinion": 160, "gear": 140}.get),
    ]
    rating = Made(members=[Made(sigma_HG=1500, sigma_FG=800), Made(sigma_HG=None, sigma_FG=600)])
    life = Made(loaded=LOADED, rating=rating, mean_stress_weight=lambda _: 0.4)
    pinion, gear = with_safety(life, solution, passages).cycle.members
    flank, root = 1.65**0.5, 1.25 * 1.1 * 1.15
    expected = 1500 / (flank * (edge if kind else 900)), 1500 / (flank * 900)
    assert (pinion.S_H, pinion.S_H_clear_of_edges) == approx(expected)
    assert approx((800 / (160 * root), 600 / (170 * root + 12))) == (pinion.S_F, gear.S_F)
    assert (pinion.S_H_edge, gear.S_H, gear.S_H_clear_of_edges) == (kind, None, None)


def test_the_weaker_members_difference_from_iso_is_split_by_cause():
    members = [
        Made(S_H=None, S_F=2.0, sigma_F=390, sigma_H_clear_of_edges=1),
        Made(S_H=1.1, S_F=2.5, sigma_F=1, sigma_H_clear_of_edges=1080),
    ]
    iso = Made(members=[Made(sigma_H=None, sigma_F=300), Made(sigma_H=800)], K_Hbeta=1.25, K_Fbeta=1.2)  # fmt: skip
    life, pair = Made(loaded=LOADED, pair=problem().pair), problem().pair
    solution = Made(cycle=Made(members=members, face_load_factor=1.5))
    flank, root = differences(life, iso, solution)
    assert flank.startswith("The gear's solved contact stress, clear of the edges, is")
    assert root.startswith("The pinion's solved root stress is")
    spread = 1.15 * 1.5 ** root_face_exponent(pair)
    expected = [1.35, 1.2, 1.8, 1.25, 1.125, 1.3, spread / 1.2, spread, 1.2, 1.56 / spread]
    assert [*map(float, re.findall(r"\d\.\d\d", flank + root))] == approx(expected, abs=0.0051)
    iso.members[1].sigma_H = None
    assert [*differences(life, iso, solution)] == [root]
