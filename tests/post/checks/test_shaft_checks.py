"""The checks of a shaft, on made-up reactions and deflections that are worked by hand."""

from functools import cache
from types import SimpleNamespace as Made

import numpy as np
import pytest
from pytest import approx

from gearfea.post.checks._shafts import bearing_balance, shaft_deflection
from gears import setup
from supports import shaft


def solution(name, wrench, **state):
    return Made(solved=[Made(wrench=np.array(wrench, float), shafts={name: Made(**state)})])


@pytest.mark.parametrize("name", ["pinion", "gear"])
@pytest.mark.parametrize("column", [0, 2, 4])
@pytest.mark.parametrize(("share", "passed"), [(0, True), (0.0049, True), (0.0051, False)])
def test_the_bearings_must_balance_the_teeth_and_the_other_loads(name, column, share, passed):
    """The bearings are at -20 and 60, a belt pulls at 100, and the teeth's moment about y is 8000."""
    belt = [{"z": 100, "force": [0, 400, 0]}]
    made = setup(**{f"{name}__shaft": shaft([[-30, 110, 24]], [-20, 60], 110, loads=belt)}).problem
    pair, radius = made.pair, {"pinion": 20, "gear": 41}[name]
    force, moment = np.array([800.0, 2000, 300]), np.array([0, 8000.0, 0])
    wrench = np.append(force, moment)
    if name == "gear":
        wrench = -np.append(force, moment + np.cross(pair.gear_center, force))
    reactions = np.array([[-500.0, -1300, -300, 0, 0, 0], [-300, -1100, 0, 0, 0, 0]])
    error = share * made.normal_force
    # A sideways error is shared so that it has no moment.
    reactions[:, column] += error * np.array([0.75, 0.25]) * (radius if column > 2 else 1)
    (check,) = bearing_balance(made, solution(name, wrench, reactions=reactions))
    assert (check.value - check.reference, check.passed) == (approx(error, abs=1e-6), passed)


@cache
def slender():
    return setup(pinion__shaft=shaft([[-200, 200, 16]], [-200, 200], 200)).problem


def checked(wrench, size):
    moves = np.outer(np.hanning(81), [0.6e-3 * size, -0.8e-3 * size])
    state = solution("pinion", wrench, z=np.linspace(-200, 200, 81), moves=moves)
    return list(shaft_deflection(slender(), state))


@pytest.mark.parametrize(
    ("wrench", "softest"),
    [
        ([1200, -1600, 0, 0, 0, 0], 2000 * 400**3 / 48),
        ([0, 0, 0, 6e4, 8e4, 0], 1e5 * 400**2 / (72 * 3**0.5)),
    ],
)
def test_a_shaft_may_bend_a_quarter_more_than_a_bare_beam_or_less_than_a_stiffened_one(
    wrench, softest
):
    """A force or a couple in the middle of a slender beam (Roark, table 8.1)."""
    softest *= 1e3 / (206000 * np.pi * 16**4 / 64)
    (high,), (low,) = (checked(wrench, softest * each) for each in (1.27, 0.5))
    assert (high.value, high.reference) == approx((1.27 * softest, softest), rel=0.01)
    assert 0.75 * softest < low.reference < high.reference
    assert (high.passed, low.passed) == (False, False)
    assert checked(wrench, 1.23 * high.reference)[0].passed


def test_a_stub_that_bends_less_than_its_sections_distort_is_not_checked():
    """That is F / (E r), for the pair's normal force of 2128 N."""
    (check,) = checked([2000, 0, 0, 0, 0, 0], 1e5)
    force = 2000 * (1e3 * 2128 / (206000 * 8)) / check.reference
    assert [len(checked([force * each, 0, 0, 0, 0, 0], 1)) for each in (0.98, 1.02)] == [0, 1]  # fmt: skip
