"""The influence solver against CalculiX's stored answers, at the validation's tolerances."""

import json

import pytest

from ccx_answers import STORED, held_to, inputs
from specimens import COMPARED

ANSWERS = json.loads(STORED.read_text("utf-8"))


@pytest.mark.parametrize("name", COMPARED)
def test_influence_meets_converged_calculix(name):
    answer = ANSWERS["pairs"].get(name, {})
    assert answer.get("inputs") == inputs(name), "Run scripts/store_ccx_answers.py"
    held_to(answer, name)
