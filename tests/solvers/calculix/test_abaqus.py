"""Friction and shafts in the Abaqus deck."""

import re

import pytest

from gearfea.pipeline import export, rate
from gears import TINY, case
from tables import ROOT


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


@pytest.mark.slow
@pytest.mark.parametrize(
    "keys",
    [{}, {"pinion__shaft": None}, {"gear__shaft": None}, {"load__driver": "pinion", "analysis__friction": 0.05}],
)  # fmt: skip
def test_only_a_rigid_bodys_node_is_given_a_rotation(tmp_path, keys):
    """Abaqus refuses a rotation of a node that no element or rigid body gives one."""
    text = decks(tmp_path, ROOT / "tests/fixtures/faults/solver/abaqus-shafts.toml", **keys)[2]
    used = set()
    for card, rows in re.findall(r"\n\*(EQUATION|BOUNDARY|CLOAD)\n([^*]*)", text):
        for cells in (row.split(", ") for row in rows.splitlines() if ", " in row):
            terms = (
                zip(cells[::3], cells[1::3], strict=True) if card != "BOUNDARY" else [cells[:3:2]]
            )
            used |= {node for node, freedom in terms if int(freedom) > 3}
    assert used == set(re.findall(r"\*RIGID BODY, REF NODE=(\d+)", text))
    assert "*EQUATION" in text
