"""Friction in the Abaqus deck."""

import re

import pytest

from gearfea.pipeline import export, rate
from gears import TINY, case


def decks(folder, name, **keys):
    small = case(name, analysis__mesh=TINY, analysis__positions=[0.0], **keys)
    formats = "ccx", "abaqus"
    return small, *(export(small, folder / each, format=each)[0].read_text() for each in formats)


@pytest.mark.parametrize(
    "keys",
    [{}, {"ccx__contact": "node", "analysis__friction": 0.2}, {"ccx__penalty": 3e7, "load__torque": 100}],
)  # fmt: skip
def test_abaqus_sticks_as_stiffly_as_calculix_at_the_hertz_pressure(tmp_path, keys):
    """At its pitch point, one tooth pair of this spur gear carries the load evenly."""
    small, ours, theirs = decks(tmp_path, "fzg-c", **{"analysis__friction": 0.05} | keys)
    friction, slope = map(float, re.search(r"\n\*FRICTION\n(.*), (.*)", ours).groups())
    slip, same = map(float, re.search(r"\n\*FRICTION, ELASTIC SLIP=(.*)\n(.*)", theirs).groups())
    assert same == friction == small.analysis.friction
    assert friction * rate(small)["hertz"]["max_pressure"] / slip == pytest.approx(slope, rel=1e-3)


def test_without_friction_there_is_no_card(tmp_path):
    assert "FRICTION" not in decks(tmp_path, "fzg-c")[2]
