"""Two solvers agree within the limits of docs/checks.md."""

import math
from dataclasses import replace

import pytest
from pytest import approx

from gearfea.post.checks._agreement import check_agreement
from positions import (
    BASE,
    FACE,
    PITCH,
    PITCH_ROLL,
    Named,
    curvature,
    cylinders,
    position,
    problem,
    summarise,
)

AROUND = pytest.mark.parametrize(
    ("share", "passed"), [(0.98, True), (-0.98, True), (1.02, False), (-1.02, False)]
)


@pytest.fixture(scope="module")
def second():
    solved = position(problem().pair, {-1: 40, 0: 60}, PITCH / 2)
    return summarise(problem(), Named("b", "Second"), {3: solved})


def against(second, **changes):
    """The first solver has one more position, which must not be compared."""
    (state,) = second.positions
    states = [replace(state, max_pressure=1, transmission_error=99), replace(state, **changes)]
    first = replace(
        second,
        solver=Named("a", "First"),
        indices=[0, 3],
        positions=states,
        readings=2 * second.readings,
    )
    return {
        each.name.removeprefix("solvers_"): each
        for each in check_agreement(problem(), first, second)
    }


@AROUND
def test_pressure(second, share, passed):
    peak = second.positions[0].max_pressure
    check = against(second, max_pressure=peak * (1 + 0.04 * share))["pressure"]
    assert (check.reference, check.passed) == (approx(peak), passed)
    assert check.note == "The first's peak pressure clear of the edges in MPa, against Second's."


def test_pressure_needs_a_regular_peak_from_both(second):
    assert against(second, max_pressure=None)["pressure"].passed is None
    edges = summarise(problem(), Named("b"), {3: position(problem().pair, {0: 60 * (FACE > 7.9)})})
    assert against(edges, max_pressure=1000)["pressure"].passed is None


def test_a_peak_that_only_the_second_solver_has_within_a_zone_is_still_compared():
    """The second one's load is 2 % higher, so its wider patch just reaches the tip's zone."""
    radius = 22 - 0.2 - cylinders(130, curvature(10.8))[1] - 4e-4
    angle = (math.sqrt(radius**2 - BASE**2) - PITCH_ROLL) / BASE
    first, second = (
        summarise(problem(), Named(), {0: position(problem().pair, {0: load, -1: 10}, angle)})
        for load in (130, 132.6)
    )
    assert second.cycle.max_pressure < first.cycle.max_pressure / 2
    check = next(check_agreement(problem(), first, second))
    assert check.reference / check.value == approx(1.01, abs=1e-3)


@AROUND
@pytest.mark.parametrize(
    ("member", "key", "stress"),
    [("pinion", "root_tension", 100), ("gear", "root_compression", -90)],
)
def test_root_stress_has_five_percent(second, member, key, stress, share, passed):
    changed = replace(getattr(second.positions[0], member), **{key: stress * (1 + 0.05 * share)})
    check = against(second, **{member: changed})["root_stress"]
    assert (check.reference, check.passed) == (stress, passed)


@AROUND
def test_the_lag_under_load_is_compared_and_not_the_error(second, share, passed):
    loaded_te, force = 10 * (1 + 0.05 * share), second.positions[0].normal_force
    errors = {"transmission_error": loaded_te - 7, "unloaded_transmission_error": -7}
    check = against(second, **errors, mesh_stiffness=force / loaded_te)["transmission_error"]
    assert (check.reference, check.passed) == (approx(10, abs=1e-4), passed)


@AROUND
def test_load_share_where_one_model_has_a_pair_more(second, share, passed):
    pairs, moved = second.positions[0].pairs, 0.03 * abs(share)
    more = {
        "pairs": [*pairs, replace(pairs[0], tooth=1)],
        "load_share": [0.4 - moved / 2, 0.6 - moved / 2, moved],
    }
    if share > 0:
        check, expected = against(second, **more)["load_share"], (moved, 0)
    else:
        larger = replace(second, positions=[replace(second.positions[0], **more)])
        check, expected = (
            against(larger, pairs=pairs, load_share=[0.4, 0.6])["load_share"],
            (0, moved),
        )
    assert (check.value, check.reference, check.tolerance, check.passed) == (
        *expected,
        0.03,
        passed,
    )


@pytest.mark.parametrize(
    ("friction", "has", "compared"),
    [(0.1, (False, True), False), (0.1, (True, True), True), (0.1, (False, False), True), (0, (False, True), True)],
)  # fmt: skip
def test_friction_in_only_one_solver_ends_the_comparison(second, friction, has, compared):
    both = [
        replace(second, solver=Named(title=title, has_friction=each))
        for title, each in zip("AB", has, strict=True)
    ]
    found = list(check_agreement(replace(problem(), friction=friction), *both))
    assert [each.passed for each in found] == ([True] * 4 if compared else [None])
    assert compared or found[0].note == "only B has friction."


def test_a_lone_pair_has_no_share_to_compare():
    alone = summarise(problem(), Named(), {3: position(problem().pair, {0: 100})})
    assert against(alone)["load_share"].passed is None
