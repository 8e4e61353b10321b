"""The two solvers at their defaults, where CalculiX's mesh has least to spare."""

import pytest

from gearfea.pipeline import run
from gears import case
from specimens import HARD
from tables import by_ccx, headline, positions

pytestmark = pytest.mark.validation


@pytest.mark.parametrize("name", HARD)
def test_the_solvers_agree(name):
    base, keys = HARD[name]
    (full,), (fast,) = (
        positions(by_ccx(base, **keys)),
        positions(run(case(base, **keys)), "influence"),
    )
    assert full["max_pressure"] == pytest.approx(fast["max_pressure"], rel=0.03)
    assert headline(full)[1:] == pytest.approx(headline(fast)[1:], rel=0.025)
    assert full["transmission_error"] == pytest.approx(fast["transmission_error"], rel=0.025)


def test_many_cells_across_put_no_ripple_on_the_influence_solvers_line():
    base, keys = HARD["the peak beside a tip corner, at a steep helix"]
    usual, many = (
        positions(run(case(base, **keys, analysis__mesh=mesh)), "influence")[0]["max_pressure"]
        for mesh in ("standard", {"across_contact": 26})
    )
    assert many == pytest.approx(usual, rel=0.015)
