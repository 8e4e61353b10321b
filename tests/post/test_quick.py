"""A study's brief cycles, against the whole reading of the same solver's positions."""

from dataclasses import replace

import pytest
from pytest import approx

from gearfea.post import QuickCycles, with_centrifugal
from gearfea.post.cycle._solution import solution_of
from gearfea.post.reading._read import solve_at
from gearfea.solvers import SOLVERS
from gearfea.solvers.lines import Variant
from gears import RING, setup

NAMES = "max_pressure edge_pressure edge_mean_pressure face_load_factor transmission_error_mean transmission_error_peak_to_peak"  # fmt: skip
ROOTS = "root_tension", "root_compression"


@pytest.mark.parametrize(
    "keys",
    [
        RING | {"pair__helix_angle": 12, "pair__skew": 0.03, "pinion__modifications__tip_relief": 0.006},
        {"pair__helix_angle": -25, "pair__double_helical_gap": 2.0, "pair__skew": 0.02, "pair__floating": "none"},
    ],
)  # fmt: skip
def test_a_brief_cycle_has_the_results_of_a_whole_one(keys):
    problem = setup(**keys, analysis__mesh="draft", analysis__positions=4).problem
    problem, solver = replace(problem, with_fields=False), SOLVERS["lines"]()
    whole = solution_of(problem, solver, range(4), solve_at(problem, solver, problem.angles))
    cycle, variant = with_centrifugal(problem.pair, whole, 2e4).cycle, Variant.of(problem)
    lighter = replace(variant, gear_torque=variant.gear_torque / 2)
    _, found = QuickCycles(problem, speed=2e4).solve([lighter, variant])
    for own, theirs, names in (
        (found, cycle, NAMES.split()),
        (found.pinion, cycle.pinion, ROOTS),
        (found.gear, cycle.gear, ROOTS),
    ):
        expected = {name: getattr(theirs, name) for name in names}
        assert {name: getattr(own, name) for name in names} == approx(expected, rel=1e-4)
    # The whole reading takes each section's centre of pressure from its nodes.
    assert found.loss_factor == approx(cycle.loss_factor, rel=5e-4)
    for name, share in found.assumptions.items():
        assert share == approx(max(each.assumptions[name] for each in whole.solved), rel=1e-4)
