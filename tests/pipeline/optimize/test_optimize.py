"""`gearfea optimize`, from a design file to its folder."""

import json
import subprocess
import tomllib

import numpy as np
import pytest
from designs import CROWNING, LENGTH, PAIR, RELIEF, RIPPLE, design, on_grid, rows
from pytest import approx

from drawn import figures_of
from gearfea.pipeline import load_case, optimize, run
from gearfea.pipeline._optimize._workers import KEPT
from studies import PROGRAM


def cycle(case, **keys):
    return run(load_case(case, keys))["solutions"]["influence"]["cycle"]


@pytest.fixture(scope="module")
def quiet(tmp_path_factory):
    folder, data = tmp_path_factory.mktemp("quiet"), design(torques=[30, 40])
    return optimize(data, folder, jobs=1), folder, data


@pytest.mark.slow
def test_the_winner_is_the_best_of_a_grid_and_its_results_are_a_plain_runs(quiet):
    found, folder, data = quiet
    grid = on_grid(data, np.linspace(0.001, 0.03, 59).tolist())
    (own,) = on_grid(data, [found["values"][RELIEF]]).values()
    assert own < 1.03 * min(grid.values()) < max(grid.values()) / 2
    ripples = [cycle(folder / "best.toml", **{"load.torque": each})[RIPPLE] for each in (30, 40)]
    assert found["after"][RIPPLE] == approx(max(ripples), rel=1e-4)
    assert found["before"][RIPPLE] > 2 * max(ripples)


@pytest.mark.slow
def test_the_table_and_the_report(quiet):
    found, folder, _ = quiet
    table = rows(folder)
    (best,) = (row for row in table if row["status"] == "best")
    assert len(table) == found["designs"] > 20
    assert float(best["gear.modifications.tip_relief"]) == found["values"][RELIEF]
    assert float(best[f"influence_{RIPPLE}"]) == found["after"][RIPPLE]
    assert json.loads((folder / "optimum.json").read_text()) | {"queued": False} == found
    drawn = figures_of(folder)
    before, after = (y for _, y in drawn["Peak-to-peak transmission error against torque"].lines())
    assert before[-1] > after[-1]
    assert sum("Contact pattern" in each.root.get("aria-label") for each in drawn) == 2


@pytest.mark.slow
def test_a_search_that_was_cut_short_goes_on_to_the_same_end(quiet, tmp_path):
    found, folder, data = quiet
    (kept,) = (folder / KEPT).iterdir()
    lines = kept.read_text().splitlines()
    (tmp_path / KEPT).mkdir()
    # The last quick answer is torn, and two are missing.
    quick = [
        index
        for index, line in enumerate(lines)
        if np.shape(json.loads(line or "[0, 0]")[1])[:2] == (1, 2)
    ][-3:]
    text = "\n".join(line for index, line in enumerate(lines) if index not in quick)
    (tmp_path / KEPT / kept.name).write_text(f"{text}\n{lines[quick[0]][:40]}")
    again = optimize(data, tmp_path, jobs=2, report=False)
    assert again["values"] == found["values"] and rows(tmp_path) == rows(folder)
    assert 0 < again["cycles"] <= 6


@pytest.mark.slow
def test_a_limit_that_binds_is_named_and_exits_1(tmp_path):
    data = design(limits={"max_pressure": "50 ksi", "gear_root_tension": 900}, designs=10)
    (tmp_path / "d.json").write_text(json.dumps(data))
    (tmp_path / "best.toml").write_text("mine")
    command = [PROGRAM, "optimize", "d.json", "-o", ".", "--no-report", "--jobs", "1"]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)
    assert done.returncode == 1 and "Traceback" not in done.stderr
    assert "max_pressure cannot be met" in done.stderr and "at most 344.7" in done.stderr
    assert "gear_root_tension" not in done.stderr
    assert not (tmp_path / "best.toml").exists() and (tmp_path / "nearest.toml").exists()
    assert (tmp_path / "best.toml.bak").read_text() == "mine"


@pytest.mark.slow
def test_no_design_wins_by_pushing_load_into_an_edge(tmp_path):
    """The regular peak is lowest without any relief, where the tip corners bear the most."""
    shapes = {f"{m}.modifications.tip_relief_shape": "parabolic" for m in ("pinion", "gear")}
    data = design(minimize=["max_pressure"], set=shapes, vary={RELIEF: [0, 0.04]})
    found = optimize(data, tmp_path, jobs=1, report=False)
    lowest = min(rows(tmp_path), key=lambda row: float(row["max_pressure"]))
    assert float(lowest["edge_mean_pressure"]) > 1.15 * found["after"]["max_pressure"]
    assert found["after"]["edge_mean_pressure"] < 1.15 * found["after"]["max_pressure"]


@pytest.mark.slow
def test_tolerances_call_for_crowning_and_two_aims_give_a_front(tmp_path):
    scatter = {"pair.skew": {"sigma": "0.03 deg"}}
    aims = ["pinion_root_tension", "transmission_error_mean"]
    data = design(
        vary={CROWNING: [0, 0.012]}, minimize=aims, tolerances=scatter, samples=4, designs=16
    )
    found = optimize(data | {"positions": 8}, tmp_path, jobs=1)
    nominal = on_grid(data | {"tolerances": {}}, [0.0, found["values"][CROWNING]])
    assert found["values"][CROWNING] > 0.001 and min(nominal, key=nominal.get) == (0.0,)
    front = np.array([[each["figures"][aim] for aim in aims] for each in found["front"]])
    assert len(front) > 2 and (np.diff(front, axis=0) * [1, -1] > 0).all()
    (sensitivity,) = found["sensitivity"]
    assert sensitivity["offsets"] == approx([-0.0588, 0.0588], rel=1e-3)
    low, high = sensitivity["changes"][aims[0]]
    assert low == approx(high, rel=0.02) and low > 0
    drawn = figures_of(tmp_path)
    assert drawn["The Pareto front"] and drawn["Sensitivity of pinion_root_tension"]


@pytest.mark.slow
def test_a_rating_and_a_count_of_teeth_with_invalid_designs_among_them(tmp_path):
    vary = {"pinion.teeth": [20, 22], "pinion.profile_shift": [0, 2.5]}
    data = design(vary=vary, minimize=["iso_pinion_sigma_F0"], designs=10)
    found = optimize(data, tmp_path, jobs=1, report=False)
    table = rows(tmp_path)
    assert any(row["status"] == "invalid" and "pinion" in row["reason"] for row in table)
    least = min(float(row["iso_pinion_sigma_F0"] or "inf") for row in table)
    assert found["after"]["iso_pinion_sigma_F0"] == approx(least, rel=0.01)
    assert tomllib.loads((tmp_path / "best.toml").read_text())["pinion"]["teeth"] in (20, 21, 22)


@pytest.mark.slow
def test_a_case_alone_gets_a_first_design_with_clean_edges(tmp_path):
    skewed = PAIR | {"pair": {"normal_module": 2.0, "skew": 0.04}}
    found = optimize(
        {"case": skewed, "designs": 240, "positions": 16}, tmp_path, jobs=1, report=False
    )
    result = run(tmp_path / "best.toml")
    assert [each["name"] for each in result["checks"] if each["passed"] is False] == []
    assert found["after"][RIPPLE] < found["before"][RIPPLE] / 2 and LENGTH in found["values"]
    # The skew closes the flanks at +z by 8 µm over the face.
    assert found["values"]["pinion.modifications.lead_slope"] == approx(0.008, abs=0.003)
