from dataclasses import replace

import pytest

from gearfea.pipeline._jobs._rate import rate_job
from gearfea.pipeline._report._headlines import verdict
from gearfea.post import Check

RATED = rate_job("fzg-c")


@pytest.mark.parametrize(
    ("outcomes", "sentence", "is_well"),
    [
        ([True], "The one check that applies passed.", True),
        ([True, None], "The one check that applies passed; 1 does not apply.", True),
        ([True, True, None, None], "All 2 checks that apply passed; 2 do not apply.", True),
        ([True, False], "Use with care: check 1 failed.", False),
        ([None], "No check applies to this result.", False),
    ],
)
def test_the_verdict(outcomes, sentence, is_well):
    checks = [Check(f"check {i}", 1, 1, 0, passed, "") for i, passed in enumerate(outcomes)]
    assert verdict(replace(RATED, checks=checks)) == (sentence, is_well)
