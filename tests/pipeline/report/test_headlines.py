from dataclasses import replace

import pytest

from gearfea.pipeline._jobs._rate import rate_job
from gearfea.pipeline._report._headlines import verdicts, with_bar
from gearfea.post import Check
from gearfea.post.cycle._uncertainty import MemberUncertainty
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
    assert verdicts(result)[0].sentence == f"Solution: {text}."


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
    keys = {"pinion__material__allowable_contact_stress": allowable, "agma__K_H": 1.0}
    rated = rate_job(case("fzg-c", **keys, agma__K_v=1.0))
    solution, design = verdicts(judged([True], [passed], rated))
    assert (solution.is_well, design) == (True, ("design", text, is_well))


@pytest.mark.parametrize(
    ("value", "bar", "text"),
    [
        (1440.3, 14.2, "1440 ± 15 MPa"),
        (1440.3, 0.3, "1440 ± 1 MPa"),
        (-213.64, 5.3, "-213.6 ± 5.3 MPa"),
        (2927.0, 292.0, "2930 ± 300 MPa"),
        (88.0, None, "88 MPa"),
        (None, None, "n/a"),
    ],
)
def test_a_bar_is_rounded_up_and_its_figure_has_no_further_digit(value, bar, text):
    own, bars = (MemberUncertainty(each, 0.0) for each in (value, bar))
    assert with_bar(RATED, own, bars, "root_tension") == text


def test_a_bar_is_converted_with_its_figure():
    rated = rate_job(case("fzg-c", report__units="inch"))
    own, bars = MemberUncertainty(1000.0, 0.0), MemberUncertainty(10.0, 0.0)
    assert with_bar(rated, own, bars, "root_tension") == "145.0 ± 1.5 ksi"
