"""Which of a result's made-up safety factors count, which governs, and what passes."""

from types import SimpleNamespace as Made

import pytest
from pytest import approx

from gearfea.post import Demands, Factor, Result, allowable_factors, safety_factors, with_governing


def result(**parts):
    return Result(title="", versions={}, case={}, **parts)


def factor(value, member="gear", mode="pitting", **more):
    return Factor("Made up", member, mode, value, "right", **more)


def verdict(*factors, is_whole=True, **demands):
    found = with_governing(result(demands=Demands(**demands)), more=factors, is_whole=is_whole)
    return found.safety, {each.name: each for each in found.checks}


@pytest.mark.parametrize(
    ("limits", "mode", "name"),
    [("ISO", "pitting", "pitting"), ("ISO", "scuffing", "scuffing"), ("AGMA", "bending", "agma_bending")],
)  # fmt: skip
@pytest.mark.parametrize("least", [None, 1.4])
@pytest.mark.parametrize(("share", "passed"), [(1, True), (0.999, False)])
def test_the_lowest_factor_must_reach_its_minimum(limits, mode, name, least, share, passed):
    values = 5, share * (least or 1)
    own = [factor(each, mode=mode, limits=limits) for each in values]
    demands = {"least": {(limits, mode): least} if least else {}}
    (check,) = verdict(*own, **demands)[1].values()
    assert (check.name, check.value, check.reference) == (f"{name}_safety", values[1], least or 1)
    assert (check.tolerance, check.passed, check.kind) == (0, passed, "design")
    partial = verdict(*own, is_whole=False, **demands)[1][check.name]
    assert partial.passed is (None if passed else False)


@pytest.mark.parametrize(("values", "shown"), [((), None), ((1.5, 3), None), ((0.9, 3), 0.9)])
def test_an_unrated_member_fails_unless_its_mate_has_failed_already(values, shown):
    asked = {("ISO", ("pinion", "pitting")): ("a", "b")}
    (check,) = verdict(*map(factor, values), asked=asked)[1].values()
    assert (check.value, check.reference, check.tolerance, check.passed) == (shown, 1, 0, False)
    assert shown or check.note.endswith("pitting of the pinion is not rated. Give a, b.")


def test_an_unrated_oil_names_no_member():
    (check,) = verdict(asked={("ISO", (None, "scuffing")): ()})[1].values()
    assert "but scuffing is not rated. The standard gives no stress" in check.note


def test_an_edge_that_governs_gets_its_remedy_and_the_lowest_factor_clear_of_it():
    at_edge = factor(0.8, edge="kink", clear_of_edges=1.7, bin=2)
    safety, checks = verdict(factor(1.9), at_edge, factor(1.2, edge="tip"))
    assert (safety.lowest, safety.place, safety.clear_of_edges, safety.bin) == (0.8, "kink", 1.7, 2)
    assert safety.advice.startswith("For the right flanks: blend the relief")
    words = "against pitting of the gear, at a kink of the right flanks, in bin 2 (Made up)."
    assert checks["pitting_safety"].note.endswith(words)
    assert verdict(at_edge, factor(1.3))[0].clear_of_edges == 1.3


def test_a_fillet_lies_under_the_flanks_and_the_oil_on_them():
    assert factor(1, mode="bending").words.endswith("gear, under the right flanks (Made up)")
    assert factor(1, None, "scuffing").words == "against scuffing, on the right flanks (Made up)"


@pytest.mark.parametrize(("covers", "passed"), [((False,), None), ((False, True), True)])
def test_one_whole_cycle_is_enough_to_pass(covers, passed):
    solutions = {str(n): Made(cycle=Made(covers_pitch=each)) for n, each in enumerate(covers)}
    (check,) = with_governing(result(solutions=solutions), more=[factor(2)]).checks
    assert check.passed is passed


@pytest.mark.parametrize(
    ("bin", "K_A", "counts"), [(None, 1, True), (0, 1, False), (0, 1.01, True)]
)
def test_a_torque_beside_the_spectrum_meets_the_static_limits(bin, K_A, counts):
    steps = Made(static_sigma_HG=2400, static_sigma_FG=1500)
    own = Made(S_H=0.1, S_F=0.1, sigma_H=1200, sigma_F=300, limit_steps=steps)
    own.S_H_edge, own.sigma_H_clear_of_edges = "tip", 800
    members = own, Made(S_H=None, S_F=None, limit_steps=None)
    iso = Made(members=members, scuffing=None, micropitting=None, K_A=K_A)
    spectrum = Made(factors=[factor(7)], solved=None)
    found = with_governing(result(iso=iso, spectrum=spectrum, demands=Demands(bin=bin))).safety
    expected = [(2, 3), (5, None)] * counts + [(7, None)]
    assert [(each.value, each.clear_of_edges) for each in found.factors] == expected


def test_a_planets_factor_counts_if_it_has_one():
    found = [safety_factors(result(planet=Made(member="gear", S_F=each))) for each in (None, 1.7)]
    assert found == [[], [Factor("Solved, planet", "gear", "bending", 1.7, "left")]]


@pytest.mark.parametrize(
    ("regular", "edge", "edges", "expected"),
    [
        (1000, None, [], (1.5, None, 1.5)),
        (1000, 990, ["tip"], (1.5, None, 1.5)),
        (1000, 1200, ["corner", "tip"], (1.25, "corner", 1.5)),
        (None, 0.5, [], (3000, "zone", None)),
        (0.5, None, [], (3000, None, 3000)),
    ],
)
def test_an_allowable_stress_meets_the_higher_of_peak_and_edge(regular, edge, edges, expected):
    rated = [
        Made(allowable_contact_stress=1500, allowable_bending_stress=None),
        Made(allowable_contact_stress=None, allowable_bending_stress=450),
    ]
    cycle = Made(max_pressure=regular, edge_mean_pressure=edge, edges=[Made(kind=k) for k in edges])
    cycle.pinion, cycle.gear = Made(root_tension=100), Made(root_tension=180)
    flank, root = allowable_factors(Made(members=rated), "lines", cycle, Demands())
    assert (flank.value, flank.edge, flank.clear_of_edges) == approx(expected)
    assert (root.member, root.value, root.limits) == ("gear", 2.5, "AGMA")
