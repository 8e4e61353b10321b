"""A running pair's friction in both solvers: docs/evidence.md."""

import numpy as np
import pytest
from friction import ohlendorf

from gearfea.pipeline import run
from gears import case, pair
from tables import by_ccx, headline, off, positions, publish

pytestmark = pytest.mark.validation
FRICTION, COUNT = 0.05, 8


def test_a_cycle_loses_what_ohlendorf_says():
    keys = {"analysis__friction": FRICTION, "load__driver": "pinion"}
    pitch = 360 / pair().pinion.teeth
    even = keys | {"analysis__positions": (pitch * np.arange(COUNT) / COUNT).tolist()}
    results = {
        "Influence, default": run(case(**keys, analysis__positions="auto")),
        f"Influence, {COUNT} positions": run(case(**even)),
        f"CalculiX, {COUNT} positions, draft mesh": by_ccx(case(), **even, analysis__mesh="draft"),
    }
    expected = ohlendorf(pair(), FRICTION)
    table = [("Ohlendorf", f"{100 * expected:.3f} %", "")]
    for name, result in results.items():
        (solution,) = result["solutions"].values()
        loss = solution["cycle"]["torque_loss"]
        table.append((name, f"{100 * loss:.3f} %", off(loss, expected)))
        assert loss == pytest.approx(expected, rel=0.1), table
    publish("friction-loss", ("", "Torque lost", "From Ohlendorf"), table)


def test_the_solvers_agree_on_what_the_driver_does_to_a_helical_pair():
    keys = {"pair__helix_angle": -15.0, "load__flank": "right", "analysis__friction": 0.1}
    keys |= {f"{m}__modifications__profile_crowning": 0.012 for m in ("pinion", "gear")}
    keys |= {"pinion__modifications__lead_crowning": 0.012, "analysis__tooth_pairs": 1}
    cases = [case(**keys, analysis__positions=[-2.0], load__driver=m) for m in ("pinion", "gear")]
    fast = np.divide(*(headline(positions(run(each), "influence")[0]) for each in cases))
    full = np.divide(
        *(headline(positions(by_ccx(each, analysis__mesh="draft"))[0]) for each in cases)
    )
    assert fast[1::2].max() < 0.9  # the tensions; the other figures hardly move
    assert full == pytest.approx(fast, abs=0.01)
