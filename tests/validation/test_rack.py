"""Racks in both solvers, and at default settings: docs/evidence.md."""

import numpy as np
import pytest
from racks import ordinary_racks

from ccx_answers import figures
from gearfea.pipeline import run
from kinds import RELIEVED, kind
from tables import by_ccx, check, off, positions, show

pytestmark = pytest.mark.validation
NAMES = (
    "Contact pressure, MPa",
    "Pinion root tension, MPa",
    "Pinion root compression, MPa",
    "Rack root tension, MPa",
    "Rack root compression, MPa",
    "Transmission error, µm",
)
LIMITS = np.array([0.03, 0.025, 0.025, 0.025, 0.025, 0.025])


def test_the_solvers_agree_on_a_rack():
    given = kind("rack", **RELIEVED)
    full = by_ccx(given)
    ours, theirs = figures(positions(run(given), "influence")[0]), figures(positions(full)[0])
    table = [
        (name, *(f"{each:.4g}".replace("-", "−") for each in both), off(*both))
        for name, *both in zip(NAMES, ours, theirs, strict=True)
    ]
    assert (np.abs(np.divide(ours, theirs) - 1) < LIMITS).all(), table
    balance = check(full, "torque_balance")
    assert balance["passed"]
    assert balance["reference"] == pytest.approx(180e3 / (34.5 / np.cos(np.radians(15))))
    show(("", "Influence", "CalculiX", "Difference"), table)


@pytest.mark.parametrize("index", range(15))
def test_an_ordinary_rack_passes_its_solution_checks(index):
    *_, data = ordinary_racks(2416, index + 1)
    checks = [each for each in run(data)["checks"] if each["kind"] == "solution"]
    assert [each for each in checks if each["passed"] is False] == [], data
    assert sum(bool(each["passed"]) for each in checks) >= 4
