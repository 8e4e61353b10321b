"""The worst pairing and the revolution of ordinary pairs, against solving every pairing."""

import numpy as np
import pytest

from gearfea.pipeline import run
from pairings import brute_force, cases_with_errors, curve_at, peaks
from tables import headline, publish

pytestmark = pytest.mark.validation
SEED, PAIRS = 1328, 10


def compared(case, rng):
    """How far the peaks and the ripple fall short, and the curve's largest and mean error."""
    solution, teeth = run(case)["solutions"]["influence"], case.pinion.teeth
    cycle, rows = solution["cycle"], solution["positions"]
    sizes = np.abs([[each or 0 for each in headline(row)] for row in rows])
    found = np.unique([rows[i]["pinion_angle"] * teeth / 360 for i in sizes.argmax(0)[[0, 1, 3]]])
    every = np.arange(teeth)
    turns = np.concatenate(
        [
            (np.unique((found % 1).round(6))[:, None] + every).ravel(),
            every + rng.random(teeth),
            (found[:, None] + [-0.02, -0.007, 0.007, 0.02]).ravel(),
        ]
    )
    brute, ripple = brute_force(case, turns), cycle["transmission_error_peak_to_peak"]
    short = (brute[:, :5].max(axis=0) / peaks(cycle) - 1).clip(0)
    off = np.abs(curve_at(cycle["revolution"], turns, teeth) - brute[:, 5]) / ripple
    ripple_short = max(np.ptp(brute[:, 5]) / ripple - 1, 0)
    return [short[0], short[1:].max(), ripple_short, off.max(), off.mean()]


def test_against_every_pairing():
    rng, found = np.random.default_rng(SEED), []
    for case in cases_with_errors(SEED, PAIRS, ["pinion"]):
        found.append(100 * np.array(compared(case, rng)))
        print(case.pinion.teeth, case.pair.helix_angle, found[-1].round(2), flush=True)
    limits = {
        "Pressure, short by": 2,
        "Root stress, short by": 2,
        "Ripple, short by": 2,
        "The curve's largest error, over the ripple": 8,
        "The curve's mean error, over the ripple": 2,
    }
    assert (np.max(found, axis=0) < list(limits.values())).all()
    rows = [
        [name, f"{np.median(each):.2f} %", f"{each.max():.2f} %"]
        for name, each in zip(limits, np.transpose(found), strict=True)
    ]
    publish("pairings", ["Result", "Median", "Worst"], rows)
