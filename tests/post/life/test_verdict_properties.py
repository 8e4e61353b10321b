"""What must never make a pair look better, over seeded ordinary pairs.

CI takes two pairs on the lines solver, and `make validate` more at default settings.
There GEARFEA_SEED draws other pairs.
"""

import os
from functools import cache

import numpy as np
import pytest
from lives import both, lasting

from gearfea.pipeline import run
from gears import ordinary_cases

SEED, COUNT = int(os.environ.get("GEARFEA_SEED", 2501)), 8
QUICK = 0 if "GEARFEA_SEED" in os.environ else 2
CASES = list(ordinary_cases(SEED, COUNT))[::-1]  # so that the quick ones are modified
OIL = {"viscosity_40": 220, "viscosity_100": 19, "temperature": 70}
OIL |= {"fzg_stage": 12, "permissible_lambda": 0.1}
ALLOWED = both(material__allowable_contact_stress=1550, material__allowable_bending_stress=450)
# What the searches over a passage may hide of an edge's mean pressure, and of the rest.
EDGE_ERROR, ERROR = 0.02, 0.01

# On the influence solver one pair takes two minutes, so those are among the long solves.
_MARKS = [(), pytest.mark.slow][:QUICK] + [pytest.mark.validation] * (COUNT - QUICK)
each_pair = pytest.mark.parametrize("index", [pytest.param(i, marks=m) for i, m in enumerate(_MARKS)])  # fmt: skip


def solved(index, **keys):
    solver = "lines" if index < QUICK else "influence"
    keys = ALLOWED | {"analysis__solver": solver, "analysis__positions": "auto"} | keys
    return run(lasting(CASES[index], lubricant=OIL, lubricant__viscosity_40=220, **keys))


@cache
def plain(index):
    return solved(index)


def lowest(result, mode=None):
    factors = result["safety"]["factors"]
    return min(each["value"] for each in factors if mode in (None, each["mode"]))


def assert_no_safer(result, other):
    """In all, and against each way to fail, of which only one would show in `safety.lowest`."""
    for mode in None, "pitting", "bending", "scuffing", "micropitting":
        error = ERROR if mode == "bending" else EDGE_ERROR
        assert lowest(result, mode) <= (1 + error) * lowest(other, mode), mode


@each_pair
def test_a_coarser_class_is_no_safer_and_no_class_neither(index):
    coarser, none = solved(index, **both(accuracy=7)), solved(index, **both(accuracy=None))
    assert_no_safer(coarser, plain(index))
    assert_no_safer(none, coarser)
    assert lowest(none) < 0.99 * lowest(plain(index))


@each_pair
def test_a_pitch_error_is_no_safer(index):
    rng, member = np.random.default_rng([SEED, index]), ("pinion", "gear")[index % 2]
    errors = {f"{member}__pitch_errors": rng.uniform(-0.002, 0.002, 4).round(4).tolist()}
    assert_no_safer(solved(index, **errors), plain(index))


@each_pair
def test_more_load_cycles_are_no_safer(index):
    longer = solved(index, **both(load_cycles=5e9))
    assert_no_safer(longer, plain(index))
    assert lowest(longer, "bending") < lowest(plain(index), "bending")


@each_pair
def test_a_spectrum_is_no_safer_than_a_part_of_it_or_than_any_bin(index):
    rng, torque = np.random.default_rng([SEED, index, 1]), CASES[index]["load"]["torque"]
    shares = np.sort(rng.uniform(0.3, 1.3, 8))[::-1] * [1, 1, -1, 1, 1, 1, 1, 1]
    bins = [
        {"torque": share * torque, "speed": rng.uniform(200, 3000), "hours": 10 ** (place / 2)}
        for place, share in enumerate(shares.tolist())
    ]

    def over(rows):
        return solved(index, load={"spectrum": rows}, load__speed=None, load__life=None)

    whole = over(bins)
    assert_no_safer(whole, over(bins[1:]))
    for row in bins[3::3] if index < QUICK else bins:
        alone = {"load__torque": abs(row["torque"]), "load__speed": row["speed"]}
        if row["torque"] < 0:
            alone |= {"load__flank": "right", "pair__skew": -CASES[index]["pair"].get("skew", 0)}
        assert_no_safer(whole, solved(index, **alone, load__life=row["hours"]))


@each_pair
def test_a_thin_rim_never_raises_the_safety_against_bending(index):
    def of_gear(result):
        return next(iter(result["solutions"].values()))["cycle"]["gear"]["S_F"]

    modules = np.random.default_rng([SEED, index, 2]).uniform(1.0, 3.3)
    thin = solved(index, gear__rim_thickness=modules * CASES[index]["pair"]["normal_module"])
    assert of_gear(thin) <= (1 + ERROR) * of_gear(plain(index))


@each_pair
def test_taking_the_reliefs_away_never_wins_by_loading_an_edge(index):
    bare = solved(index, **both(modifications=None))
    cycle = next(iter(bare["solutions"].values()))["cycle"]
    limit = min(bare["iso"][each]["sigma_HG"] for each in ("pinion", "gear"))
    assert lowest(bare) <= limit / cycle["edge_mean_pressure"]
    if lowest(bare) > (1 + EDGE_ERROR) * lowest(plain(index)):
        # Only a kink, which is an edge too, or too much relief can make the relieved pair worse.
        own = next(iter(plain(index)["solutions"].values()))["cycle"]["pinion"]
        assert (
            own["sigma_H"] > cycle["pinion"]["sigma_H"]
            or plain(index)["safety"]["mode"] != "pitting"
        )
