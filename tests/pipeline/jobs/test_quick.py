"""Which of a study's variants take the short way through the lines solver, and its timing."""

import time

import pytest

from gearfea.pipeline import run
from gearfea.pipeline._jobs._quick import is_quick, quick_result
from gears import case, setup


@pytest.mark.parametrize(
    ("keys", "right"),
    [
        ({}, True),
        ({"analysis__solver": "influence"}, False),
        ({"analysis__positions": "auto"}, False),
        ({"gear__pitch_errors": [0, 0.004]}, False),
        ({"load__spectrum": [{"torque": 40, "speed": 9, "hours": 5}]}, False),
        ({"lubricant": {"viscosity_40": 220}}, False),
    ],
)
def test_a_variant_is_quick_if_line_loads_at_given_positions_answer_it(keys, right):
    assert is_quick(case(**{"analysis__solver": "lines"} | keys)) is right


@pytest.mark.parametrize("job", [quick_result, lambda made: run(made.case)], ids=["quick", "run"])
def test_a_solutions_time_is_a_part_of_the_jobs(job):
    made = setup(analysis__solver="lines", analysis__mesh="draft")
    started = time.perf_counter()
    result = job(made)
    assert 0 < result["solutions"]["lines"]["seconds"] < time.perf_counter() - started
    assert result["checks"][0]["name"] == "fillet_interference"
