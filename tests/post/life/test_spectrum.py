"""Load spectra, against plain runs, invariants and the solving of every bin."""

import numpy as np
import pytest
from lives import CARBURIZED, lasting
from pytest import approx

from drawn import figures_of
from gearfea.pipeline import load_case, rate, run
from gearfea.pipeline._case._spectrum import under_share
from gearfea.pipeline._jobs._run import run_job
from gearfea.pipeline._jobs._spectrum import with_solved_spectrum
from gearfea.pipeline._model._setup import set_up
from gearfea.solvers import silent
from gears import ordinary_cases

MEMBERS = "pinion", "gear"
QUICK = {"analysis__mesh": "draft", "analysis__positions": 5}


def bins(*rows):
    return [dict(zip(("torque", "speed", "hours"), row, strict=True)) for row in rows]


def spectrum(*rows, **keys):
    return rate(lasting(load__spectrum=bins(*rows), **keys))["spectrum"]


def figures(found, names=("S_H", "S_F", "pitting_damage", "bending_damage")):
    return [found[member][name] for member in MEMBERS for name in names]


@pytest.mark.parametrize("hours", [1e-3, 20.0, 2e4, 1e6])
@pytest.mark.parametrize("on", MEMBERS)
def test_one_bin_is_the_plain_rating(hours, on):
    plain = rate(lasting(load__life=hours, load__torque=70.0, load__speed=900.0, load__on=on))
    found = spectrum((70.0, 900.0, hours), load__on=on)
    assert figures(found, ("S_H", "S_F")) == approx(figures(plain["iso"], ("S_H", "S_F")), rel=1e-8)
    assert figures(found, ("pitting_torque", "bending_torque")) == approx([70] * 4)


@pytest.mark.parametrize("data", list(ordinary_cases(1217, 4)))
def test_splitting_and_reordering_change_nothing(data):
    rng = np.random.default_rng(data["pinion"]["teeth"])
    rows = rng.uniform([-1, 100, 0], [2, 900, 50], (9, 3)) * [data["load"]["torque"], 1, 1]
    split = rng.permutation(np.vstack([rows * [1, 1, 0.3], rows * [1, 1, 0.7]]))
    keys = {key.replace("__", "."): value for key, value in CARBURIZED.items()}
    first, second = (
        rate(load_case(data, keys | {"load.spectrum": bins(*each.tolist())}))["spectrum"]
        for each in (rows, split)
    )
    for member in MEMBERS:
        assert first[member] == approx(second[member], rel=1e-8)


def test_damage_is_linear_in_time_and_one_at_the_limit():
    rows = [(150.0, 1500.0, 2.0), (110.0, 700.0, 30.0), (20.0, 3000.0, 5000.0)]
    found = spectrum(*rows)["pinion"]
    longer = spectrum(*((t, n, h / found["pitting_damage"]) for t, n, h in rows))["pinion"]
    assert (longer["pitting_damage"], longer["S_H"]) == approx((1, 1), rel=1e-8)


def test_negative_torques_load_the_other_flanks_and_reverse_the_root():
    forward, backward = (110.0, 1500.0, 100.0), (-110.0, 1500.0, 100.0)
    one, both = spectrum(forward), spectrum(forward, backward)
    assert figures(spectrum(backward)) == approx(figures(one), rel=1e-6)
    assert figures(both, ("S_H",)) == approx(figures(one, ("S_H",)), rel=1e-6)
    # ISO 6336-3 annex B, with R = -1.2 and a carburized root's M = 0.8 - 0.15 Y_S.
    M = 0.8 - 0.15 * rate(lasting())["iso"]["pinion"]["Y_S"]
    Y_M = 1 / (1 + 1.2 * (1 - M) / (1 + M))
    assert both["pinion"]["S_F"] == approx(Y_M * one["pinion"]["S_F"], rel=1e-6)
    once = spectrum(forward, backward, load__reversals=1.0)
    assert once["pinion"]["S_F"] == approx(one["pinion"]["S_F"], rel=1e-4)


def test_the_other_flanks_of_asymmetric_teeth_have_their_own_angle():
    found = spectrum((-70.0, 900.0, 100.0), pair__pressure_angle=[26.0, 18.0])
    swapped = spectrum((70.0, 900.0, 100.0), pair__pressure_angle=[18.0, 26.0])
    assert figures(found) == approx(figures(swapped), rel=1e-6)


def test_reversing_keeps_the_shafts_where_they_are():
    case = lasting(pair__skew=0.02, pair__inclination=0.01)
    assert set_up(under_share(case, -1.0)).pair.tilt == approx(set_up(case).pair.tilt)


def test_a_missing_input_gives_null_and_its_key():
    result = rate(lasting(load__spectrum=bins((70.0, 900.0, 1.0)), lubricant=None))
    assert result["spectrum"]["pinion"]["S_H"] is None and result["spectrum"]["pinion"]["S_F"]
    assert any("spectrum" in w and "lubricant.viscosity_40" in w for w in result["warnings"])


def test_one_solved_bin_is_the_plain_run(tmp_path):
    result = run(
        lasting(**QUICK, load__spectrum=bins((140.0, 1500.0, 20000.0)), load__torque=140.0),
        tmp_path,
    )
    plain = result["solutions"]["influence"]["cycle"]
    found = figures(result["spectrum"]["solved"], ("S_H", "S_F"))
    assert found == approx(figures(plain, ("S_H", "S_F")), rel=1e-5)
    assert figures_of(tmp_path)["Pitting damage on the pinion's left flank"]


@pytest.mark.slow
def test_few_torques_stand_for_every_bin_and_damage_follows_the_peak():
    """The lead slope loads the -z end under a light load, and the shaft the +z end under a heavy."""
    shaft = {"sections": [[-8, 60, 18]], "bearings": [{"z": 18, "axial": True}, {"z": 55}]}
    keys = {"pinion__shaft": shaft | {"torque_at": 60}, "pinion__modifications__lead_slope": 0.012}
    rows = [(t, 1500.0, 1e-2 * (100 / t) ** 7) for t in np.linspace(25, 100, 7).tolist()]
    case = lasting(**QUICK, **keys, load__torque=100.0, load__spectrum=bins(*rows))
    result = run_job(case, None, False, silent)
    few, every = result.spectrum.solved, with_solved_spectrum(set_up(case), result, every_bin=True)
    assert len(few.torques) < len(every.spectrum.solved.torques) == 7
    for own, other in zip(few.members, every.spectrum.solved.members, strict=True):
        assert approx((other.S_H, other.S_F), rel=0.01) == (own.S_H, own.S_F)
