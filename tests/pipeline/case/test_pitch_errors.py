"""Pitch errors as a case gives them, and the springs that rank their pairings."""

import math

import numpy as np
import pytest
from pytest import approx

from gearfea.pipeline import InputError, load_case, rate
from gearfea.post.cycle._pairings import pairings_of
from gearfea.post.pitch._springs import Slicer, Springs
from gears import case, pair, random_setups
from kinds import kind
from pairings import random_errors

FILES = {
    "plain": "0\n0.004\n-0.0025\n",
    "a row": "0, 0.004, -0.0025\n",
    "decimal commas": "0\n0,004\n-0,0025\n",
    "own units": "0 µm\n4 µm\n-2.5 µm\n",
    "one heading": "Cumulative pitch error (µm)\n0,0\n4,0\n-2,5\n",
    "numbered": "tooth,error\r\n1,0\r\n2,0.004\r\n3,-0.0025\r\n",
    "whole micrometres": "tooth,Fp [µm]\n0,0\n1,4\n2,-2.5\n",
    "a report": "Teilung\n24.12.2020\n\nZahn;fp [µm];Fp [µm]\n1;0;0\n2;4;4,0\n3;-6,5;-2,5\n;;\n",
    "teeth last": "Fp [µm],tooth\n0.0,1\n4.0,2\n-2.5,3\n",
    "a row of units": "tooth\tFp\n-\tum\n1\t0\n2\t4\n3\t-2.5\n",
    "single pitches": "tooth;fp [µm]\n1;0\n2;4\n3;-6,5\n",
    "both flanks": "tooth;Fp right;Fp left\n1;0;0\n2;1;0.004\n3;1;-0.0025\n",
    "a line between": "0\n\n0.004\n\n-0.0025\n",
    "inches": "# tooth error[in]\n1 0\n2 1.574803e-4\n3 -9.84252e-5\n",
}


def from_file(tmp_path, text):
    (tmp_path / "errors.csv").write_text(text, "utf-8")
    return case(gear__pitch_errors=tmp_path / "errors.csv")


@pytest.mark.parametrize("text", FILES.values(), ids=FILES)
def test_files_as_people_save_them(tmp_path, text):
    assert from_file(tmp_path, text).gear.pitch_errors == approx([0, 0.004, -0.0025])


@pytest.mark.parametrize(
    ("text", "said"),
    [
        ("tooth;Fp right\n1;0\n2;0\n", "not every word of 'Fp right'"),
        ("tooth;Fp\n1;0\n3;0.004\n", "line 3: it is not the next tooth's"),
        ("tooth,Fp [µm]\n1,\n2,\n", "line 2: cumulative = '' is not a number"),
        ("Fp [µm]\n1\n2\n\n4\n", "line 5: it is not the next tooth's"),
        ("0,0\n0,004\n0,002\n", 'decimal = ","'),
        ("NaN\n0.004\n", "line 1: no heading names"),
        ("tooth;Fp\n1;0\n2;#DIV/0!\n", "line 3: cumulative = '#DIV/0!' is not a number"),
        ("tooth;Fp [deg]\n1;0\n2;0.01\n", "not every word of"),
        ("tooth;Fp\n", "no header with rows below it"),
        ("tooth;Tooth-to-tooth error [µm]\n1;0\n2;4\n", "columns"),
        ("tooth;Runout Fr [µm]\n1;0\n2;4\n", "columns"),
        ("Runout Fr\n0\n0.004\n", "columns"),
        ("tooth;fu [µm]\n1;0\n2;4\n", "columns"),
    ],
)
def test_doubtful_files_are_refused(tmp_path, text, said):
    with pytest.raises(InputError, match=f"gear.pitch_errors: .*{said}"):
        from_file(tmp_path, text)


@pytest.mark.parametrize(
    ("value", "said"),
    [
        ([0, 4, -2], 'reaches 4 mm.*"4 µm"'),
        ([0.0] * 21, "21 values, but pinion.teeth = 20"),
        ("worst", "needs pinion.accuracy"),
        ("wrost", 'a CSV file or "worst"'),
        (0.004, "a list of lengths"),
    ],
)
def test_bad_errors_name_the_key_and_the_remedy(value, said):
    with pytest.raises(InputError, match=f"pinion.pitch_errors.*{said}"):
        pair(pinion__pitch_errors=value)


def test_a_rating_says_that_it_leaves_them_out_and_its_case_stands_alone(tmp_path):
    given = case(from_file(tmp_path, FILES["plain"]), pinion__accuracy=6, pinion__pitch_errors="Worst")  # fmt: skip
    (tmp_path / "errors.csv").unlink()
    result = rate(given)
    assert any("do not use pitch_errors" in each for each in result["warnings"])
    assert result["hertz"] == rate(case())["hertz"]
    assert load_case(result["case"]).gear.pitch_errors == [0, 0.004, -0.0025]


def test_the_worst_errors_of_both_gears_meet_with_both_signs():
    """Class 7 allows 2 (0.001 d + 0.4 m + 5) = 11.68 and 11.76 µm, which round to 12."""
    keys = {f"{m}__{k}": v for m in ("pinion", "gear") for k, v in (("accuracy", 7), ("pitch_errors", "worst"))}  # fmt: skip
    gaps, both = pairings_of(pair(**keys)).gaps, 0.024 * math.cos(math.radians(20))
    assert (len(gaps), gaps.min(), gaps.max()) == approx((20 * 41, -both, both))


def test_a_late_flank_opens_the_pinions_gap_and_closes_the_gears():
    late = [0.0, "0.2 mil"]
    along_normal = 0.00508 * math.cos(math.radians(20))
    assert pair(pinion__pitch_errors=late).pitch_gap(-1) == approx(along_normal)
    assert pair(gear__pitch_errors=late).pitch_gap(-1) == approx(-along_normal)


def test_each_of_a_racks_errors_passes_through_every_slot():
    found = pairings_of(pair(kind("rack", gear__pitch_errors=[0.004] * 30)))
    assert (found.gaps != 0).sum(axis=0).tolist() == [30] * len(found.slots)


def test_the_springs_carry_the_load_in_every_pairing_of_random_pairs():
    rng = np.random.default_rng(16)
    for each in random_setups(1600, 5):
        erring = pair(each.case, gear__pitch_errors=random_errors(rng, each.pair.gear, 7))
        pairings = pairings_of(erring)
        slices = Slicer(erring, pairings.slots).at(rng.uniform(-0.5, 0.5, 1))
        springs = Springs(0.003 * erring.pinion.module, np.array([0, 0.1, -0.2, 1.1, 0]))
        loaded_tes = (springs.loaded_tes(slices, pairings.gaps).T - pairings.gaps)[..., None]
        shares = springs.shares(slices.gap, slices.along, slices.across, loaded_tes)
        assert shares.sum(axis=(1, 2)) == approx(1, abs=0.005)
