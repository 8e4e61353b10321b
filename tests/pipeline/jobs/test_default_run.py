"""A case with only its required keys gives the worst of the whole cycle, with error bars."""

import json
import re
import subprocess
import sys
from functools import cache

import pytest
from converged import figures, scale_of
from pytest import approx

from gearfea.pipeline import load_case, run
from gears import SPUR, TINY, case, ordinary_cases, seeds
from tables import ROOT, check

FAULTS = ROOT / "tests/fixtures/faults"
REFERENCES = json.loads((ROOT / "tests/fixtures/converged.json").read_text())
REQUIRED = {name: table for name, table in SPUR.items() if name != "analysis"}


@cache
def fault(name):
    return run(load_case(FAULTS / f"{name}.toml", {"analysis.positions": "auto"}))


def cycle_of(result):
    return result["solutions"]["influence"]["cycle"]


def failed(result, kind):
    return {e["name"] for e in result["checks"] if e["kind"] == kind and e["passed"] is False}


@pytest.mark.parametrize("index", seeds(2, len(REFERENCES["figures"])))
def test_an_ordinary_pair_is_within_its_bars_of_the_converged_figures(index):
    *_, data = ordinary_cases(REFERENCES["seed"], index + 1)
    result, reference = run(data), REFERENCES["figures"][index]
    cycle = cycle_of(result)
    bars = figures(cycle["uncertainty"])
    for name, value in figures(cycle).items():
        scale = scale_of(name, reference)
        assert abs(value - reference[name]) <= min(bars[name], 0.02 * scale), name
        assert bars[name] < 0.06 * scale, name
    assert not failed(result, "solution")
    assert result["solutions"]["influence"]["positions"][0]["pinion_angle"] == 0


@pytest.mark.slow
@pytest.mark.parametrize(
    ("name", "tension"), [("helical-root-spike", 68), ("unmodified-helical", 184)]
)
def test_a_loaded_corner_raises_no_root_tension_and_is_reported_apart(name, tension):
    result = fault(name)
    pinion = cycle_of(result)["pinion"]
    assert pinion["root_tension"] == approx(tension, rel=0.03)
    assert pinion["edge_root_tension"] > 1.1 * tension
    assert failed(result, "design") == {"edge_contact", "edge_root_stress"}
    assert not failed(result, "solution")


def test_a_linear_reliefs_kink_is_reported_apart_and_fails_the_design():
    result = fault("linear-relief")
    cycle, verdict = cycle_of(result), check(result, "edge_contact")
    # So long a relief leaves one pair all the load, a little below the pitch point.
    assert 1 < cycle["max_pressure"] / result["hertz"]["max_pressure"] < 1.08
    assert cycle["edges"][0]["kind"] == "kink"
    assert (verdict["value"], verdict["passed"]) == (cycle["edge_mean_pressure"], False)
    assert "Blend the relief" in verdict["note"]
    assert check(result, "hertz_pressure")["passed"]


def test_the_kinks_mean_pressure_converges_where_its_peak_does_not():
    angle = cycle_of(fault("linear-relief"))["edges"][0]["pinion_angle"]
    keys = {
        "analysis.positions": [angle],
        "analysis.mesh": {"preset": "draft", "across_contact": 18},
    }
    finer = cycle_of(run(load_case(FAULTS / "linear-relief.toml", keys)))
    default = cycle_of(fault("linear-relief"))
    assert finer["edge_mean_pressure"] == approx(default["edge_mean_pressure"], rel=0.02)
    assert finer["edge_pressure"] > 1.04 * default["edge_pressure"]


def test_the_assumed_rim_is_named_until_it_is_given():
    def assumed(**keys):
        return [
            (e["key"], e["value"]) for e in run(case(analysis__mesh="draft", **keys))["assumed"]
        ]

    assert assumed(pinion__rim_thickness=7.0) == [("gear.rim_thickness", 7)]
    assert not assumed(pinion__rim_thickness=7.0, gear__rim_thickness=7.0)


WATCHED = """
import json, os, sys
from gearfea.pipeline import run
writes = os.O_WRONLY | os.O_RDWR | os.O_CREAT
def watch(event, arguments):
    if event == "os.mkdir" or (event == "open" and arguments[2] & writes):
        print(event, arguments[0])
sys.addaudithook(watch)
run(json.loads(sys.argv[1]), *sys.argv[2:], report=False)
"""


@pytest.mark.slow
def test_without_an_output_folder_nothing_is_written(tmp_path):
    def written(*output):
        data = json.dumps(SPUR | {"analysis": {"positions": [0.0], "mesh": "draft"}})
        command = [sys.executable, "-B", "-c", WATCHED, data, *output]
        return subprocess.run(
            command, cwd=tmp_path, capture_output=True, text=True, check=True
        ).stdout

    assert written() == ""
    assert "result.json" in written("out")


@pytest.mark.slow
def test_calculix_solves_angle_0_and_is_compared_there(tmp_path):
    (tmp_path / "case.json").write_text(json.dumps(REQUIRED | {"analysis": {"mesh": TINY}}))
    command = [
        sys.executable,
        "-m",
        "gearfea.pipeline",
        "run",
        "case.json",
        "--solver",
        "both",
        "-o",
        "out",
    ]
    said = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, check=True).stdout
    result = json.loads((tmp_path / "out/result.json").read_text())
    fast, full = result["solutions"].values()
    assert [each["pinion_angle"] for each in full["positions"]] == [0]
    assert fast["cycle"]["covers_pitch"]
    assert 0 < full["cycle"]["uncertainty"]["max_pressure"] < 0.1 * full["cycle"]["max_pressure"]
    assert check(result, "solvers_pressure")["value"] == fast["positions"][0]["max_pressure"]
    assert sum(name.endswith("contact.vtu") for name in result["files"]) == len(fast["positions"])
    assert result["case"]["analysis"]["positions"] == "auto"
    for text in said, (tmp_path / "out/report.html").read_text():
        value, bar = map(float, re.search(r"([\d.]+) ± ([\d.]+) MPa", text).groups())
        assert bar == approx(fast["cycle"]["uncertainty"]["max_pressure"], abs=1)
        assert value == approx(max(each["cycle"]["max_pressure"] for each in (fast, full)), rel=0.1)
        assert f"{fast['cycle']['edge_pressure']:.0f} MPa" not in text.split("<h2>")[0]
