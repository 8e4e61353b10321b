"""What follows from a problem's torque and contact ratio."""

from dataclasses import replace
from types import SimpleNamespace

import numpy as np
import pytest
from pytest import approx

from gearfea.mesh import PRESETS
from gearfea.solvers import SOLVERS, Cost, Running
from positions import BASE, COS, PITCH_ROLL, Named, problem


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


def test_a_half_carries_half_of_the_torque():
    whole = problem(pair__helix_angle=25, pair__double_helical_gap=3)
    half = whole.of_half()
    assert (half.gear_torque, half.pair.common_width) == approx((41e3, 6.5))
    assert half.pair is whole.pair.half(1).pair
    assert problem().of_half() is problem()


def test_only_an_open_problem_on_the_standard_mesh_may_be_refined():
    allowed = [
        replace(problem(), is_open=is_open, density=PRESETS[mesh]).may_refine
        for is_open in (True, False)
        for mesh in ("standard", "fine")
    ]
    assert allowed == [True, False, False, False]


def test_which_solvers_feel_which_friction():
    standing = replace(problem(), friction=0.1)
    running = replace(standing, running=Running(0.1, "pinion", "gear"))
    felt = [
        [solver.feels_friction(each) for each in (problem(), standing, running)]
        for solver in (Named(), SOLVERS["influence"](), SOLVERS["ccx"]())
    ]
    assert felt == [[False, False, False], [False, False, True], [False, True, True]]


def test_a_solver_costs_nothing_unless_it_says_so():
    assert Named().cost(problem()) == Cost(memory=0, seconds=0)


@pytest.mark.parametrize(("driver", "friction"), [("pinion", 0.07), ("gear", -0.07)])
def test_a_cell_across_the_pitch_line_gets_the_mean_of_its_two_tractions(driver, friction):
    """Cells of 0.4 mm. One whose middle is 0.1 mm past the line has three quarters beyond it."""
    arcs = np.array([-0.5, -0.05, 0, 0.1, 0.5])
    roll = np.sqrt(PITCH_ROLL**2 + 2 * BASE * arcs)
    found = Running(0.07, driver, "gear").traction(problem().pair, roll, 0.4)
    assert found == approx(friction * np.array([-1, -0.25, 0, 0.5, 1]), abs=1e-9)
