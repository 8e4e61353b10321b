from dataclasses import replace

import pytest

from gearfea.pipeline._jobs._rate import rate_job
from gearfea.pipeline._report._headlines import verdict, verdicts
from gearfea.post import Check
from gears import case

RATED = rate_job("fzg-c")


def judged(solution, design, rated=RATED):
    checks = [
        Check(f"{kind} {i}", 1, 1, 0, passed, "", kind=kind)
        for kind, outcomes in (("solution", solution), ("design", design))
        for i, passed in enumerate(outcomes)
    ]
    return replace(rated, checks=checks)


@pytest.mark.parametrize(
    ("outcomes", "text", "is_well"),
    [
        ([True], "the one check that applies passed", True),
        ([True, None], "the one check that applies passed; 1 does not apply", True),
        ([True, True, None, None], "all 2 checks that apply passed; 2 do not apply", True),
        ([True, False], "use with care; solution 1 failed", False),
        ([None], "no check applies", False),
    ],
)
def test_the_verdict_on_the_solution(outcomes, text, is_well):
    result = judged(outcomes, [])
    assert verdicts(result) == [("solution", text, is_well), ("design", "no check applies", True)]
    assert verdict(result) == (f"Solution: {text}. Design: no check applies.", is_well)


@pytest.mark.parametrize(
    ("allowable", "passed", "text", "is_well"),
    [
        (3000, True, "the one check that applies passed", True),
        (3000, False, "design 0 failed", False),
        (721, True, "a stress is above its allowable: the lowest factor is 0.50", False),
        (721, False, "a stress is above its allowable: the lowest factor is 0.50; design 0 failed", False),
    ],
)  # fmt: skip
def test_a_poor_design_leaves_the_solution_trusted(allowable, passed, text, is_well):
    """AGMA's contact stress is 1442 MPa."""
    rated = rate_job(case("fzg-c", pinion__material__allowable_contact_stress=allowable))
    solution, design = verdicts(result := judged([True], [passed], rated))
    assert (solution.is_well, design) == (True, ("design", text, is_well))
    assert verdict(result)[1] == is_well
