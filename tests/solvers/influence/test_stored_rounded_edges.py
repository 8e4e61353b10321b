"""The influence solver against CalculiX's stored answers on rounded tips and blended reliefs."""

import json

import pytest
from rounded_edges import STORED, held_to, inputs

from specimens import ROUNDED_EDGES

ANSWERS = json.loads(STORED.read_text("utf-8"))


@pytest.mark.parametrize("name", ROUNDED_EDGES)
def test_influence_meets_converged_calculix(name):
    answer = ANSWERS.get(name, {})
    assert answer.get("inputs") == inputs(name), "Run tests/validation/test_rounded_edges.py"
    held_to(answer["converged"], name)
