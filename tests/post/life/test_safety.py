"""Safety factors from the solved contact, and the verdict that all the factors give."""

import math

import numpy as np
import pytest
from lives import both, lasting
from pytest import approx

from gearfea.pipeline import rate, run
from gearfea.pipeline._study._columns import cells
from gearfea.rating.iso._face_mismatch import crowned_peak
from tables import check

QUICK = {"analysis__mesh": "draft", "analysis__positions": 4, "load__torque": 80.0}


def pinion(result):
    return next(iter(result["solutions"].values()))["cycle"]["pinion"]


RELIEVED = both(modifications={"tip_relief": 0.03, "tip_relief_shape": "parabolic"})
FINEST = both(accuracy=1) | {"iso__f_ma": 0.0, "iso__f_sh": 0.0, "iso__K_v": 1.0}
WHOLE = QUICK | {"analysis__positions": "auto", "analysis__solver": "lines"}


@pytest.fixture(scope="module")
def plain():
    return run(lasting(**WHOLE, **FINEST, iso__S_Fmin=9.0))


def test_near_perfect_gears_hold_their_peaks_against_isos_limits(plain):
    cycle, own, iso = plain["solutions"]["lines"]["cycle"], pinion(plain), plain["iso"]["pinion"]
    assert own["S_H_clear_of_edges"] * cycle["max_pressure"] == approx(iso["sigma_HG"], rel=0.03)
    assert own["S_F"] * own["root_tension"] == approx(iso["sigma_FG"], rel=0.03)
    assert own["S_H"] <= iso["sigma_HG"] / cycle["edge_mean_pressure"] < own["S_H_clear_of_edges"]
    assert (own["S_H_clear_of_edges"], own["S_F"]) == approx((iso["S_H"], iso["S_F"]), rel=0.15)


def test_the_outer_factors_count_once_and_the_solved_ones_not_again():
    """With the tips relieved, one pair carries the peak under any load."""
    keys = {
        "K_A": 1.25,
        "K_gamma": 1.1,
        "K_v": 1.2,
        "K_Hbeta": 1.5,
        "K_Fbeta": 1.4,
        "K_Halpha": 1.3,
    }
    bare, factored = (
        pinion(
            run(lasting(**WHOLE | RELIEVED | FINEST | {f"iso__{k}": v for k, v in each.items()}))
        )
        for each in ({}, keys)
    )
    assert factored["S_F"] == approx(bare["S_F"] / 1.65, rel=0.01)
    assert factored["S_H"] == approx(bare["S_H"] / math.sqrt(1.65), rel=0.01)


def test_lead_tolerances_add_what_the_solver_has_not_seen():
    """A skew raises ISO's K_Hbeta, and is in the solution already."""
    scales = []
    for skew in 0.0, 0.03:
        result = run(lasting(**WHOLE | RELIEVED | FINEST | {"iso__f_ma": 0.005}, pair__skew=skew))
        own = pinion(result)
        scales.append((own["sigma_F"] / own["root_tension"], result["iso"]["K_Fbeta"]))
    (ours, theirs), (skewed, theirs_skewed) = scales
    assert 1.05 < ours <= 1.02 * theirs
    assert skewed < ours and theirs_skewed > 1.05 * theirs


def test_a_crowned_face_on_springs():
    """A parabola that ends within the face has a peak of 1.5 over its loaded share, wherever it is."""
    mismatch, deflection = np.array([0.0, 6.0]), np.array([2.0, 2.0])
    loaded = (1.5 * 2 / 20) ** (1 / 3)
    assert crowned_peak(20.0, mismatch, deflection) == approx([1.5 / loaded] * 2, rel=0.005)
    straight = crowned_peak(1e-9, np.array([2.0, 16.0]), deflection)
    assert straight == approx([1 + 0.5, 2 * math.sqrt(4)], rel=0.005)


@pytest.mark.slow
def test_a_tolerance_raises_a_crowned_peak_as_solving_it_does():
    """f_ma as a lead slope, less the 15 % that running-in takes."""
    keys = QUICK | RELIEVED | FINEST | {"iso__f_ma": 0.012, "analysis__positions": "auto"}
    keys["pinion__modifications__lead_crowning"] = 0.006
    allowed = pinion(run(lasting(**keys)))["sigma_H_clear_of_edges"]
    made = run(lasting(**keys, pinion__modifications__lead_slope=0.85 * 0.012))
    assert allowed == approx(made["solutions"]["influence"]["cycle"]["max_pressure"], rel=0.03)


def test_the_lowest_factor_leads_and_is_checked(plain):
    safety, row = plain["safety"], cells(plain, "run")
    every = [row[f"{by}{m}_S_{k}"] for by in ("", "iso_") for m in ("pinion", "gear") for k in "HF"]
    assert (row["lowest_safety"], safety["mode"]) == (min(every), "pitting")
    assert check(plain, "pitting_safety")["value"] == safety["lowest"]
    bending = check(plain, "bending_safety")
    assert 1 < bending["value"] < bending["reference"] == 9 and bending["passed"] is False
    ratio = pinion(plain)["sigma_H_clear_of_edges"] / plain["iso"]["pinion"]["sigma_H"]
    assert (
        f"contact stress, clear of the edges, is {ratio:.2f} times ISO's"
        in safety["differences"][0]
    )


def test_one_position_gives_no_safety_factor_and_says_so():
    result = run(lasting(analysis__mesh="draft"))
    assert pinion(result)["S_H"] is None and result["safety"]["method"] == "ISO 6336"
    assert any("this solution has no safety factors" in each for each in result["warnings"])


def test_a_spectrum_governs_in_place_of_its_one_highest_torque():
    bins = [{"torque": 200.0, "share": 0.001}, {"torque": 40.0, "share": 99.999}]
    result = rate(lasting(load__torque=200.0, load__spectrum=bins))
    assert result["safety"]["method"] == "Spectrum, ISO"
    assert result["safety"]["lowest"] > result["iso"]["pinion"]["S_H"]


def test_without_limits_there_is_no_verdict():
    assert "safety" not in rate(lasting(**both(material=None)))
