"""What a study is asked for is what it solves, and what its table says."""

import json
import shutil

import pytest

from gearfea.pipeline import rate, study
from gearfea.pipeline._study._spec import load_study
from gears import case
from studies import table, torques, written
from tables import ROOT

FAULTS = ROOT / "tests/fixtures/faults/studies"
TORQUE, MESH, RELIEF = "load.torque", "analysis.mesh", "pinion.modifications.tip_relief"
DRAWN = {"count": 3, "keys": {TORQUE: {"min": 1, "max": 2}}}


def planned(folder, file, key, overrides):
    """The key's value in each variant's stored case."""
    study(file, folder / "out", overrides=overrides, prepare=True, report=False)
    found = []
    for row in table(folder / "out"):
        assert row["reason"] == ""
        value = json.loads((folder / "out" / row["folder"] / "case.json").read_text())
        for name in key.split("."):
            value = value[name]
        found.append(value)
    return found


@pytest.mark.parametrize(
    ("keys", "overrides", "key", "values"),
    [
        ({"sweep": torques(3)}, {TORQUE: 7}, TORQUE, [7]),
        ({"sweep": torques(3)}, {"Load.Torque": "2 kN*m"}, TORQUE, [2000]),
        ({"sweep": torques(3)}, {TORQUE: [7, "8 N*m"]}, TORQUE, [7, 8]),
        ({"sweep": torques(3)}, {"load": {"Torque": 7}}, TORQUE, [7]),
        ({"sweep": torques(3)}, {"load.power": 1, "load.speed": "10 rad/s"}, TORQUE, [100]),
        ({"sweep": {"load.power": [1, 2]}}, {TORQUE: 7}, TORQUE, [7]),
        ({"set": {"load.power": 1}}, {TORQUE: 7}, TORQUE, [7]),
        ({"set": {"load.power": 1}, "sweep": torques(2)}, {}, TORQUE, [100, 110]),
        ({"sweep": torques(2) | {RELIEF: [0.01, 0.02]}}, {RELIEF: 0}, TORQUE, [100, 110]),
        ({"sweep": {RELIEF: [0.01, 0.02]}}, {"pinion.modifications": None}, RELIEF, [0]),
        ({"rows": [{TORQUE: 1}, {RELIEF: 0.01}]}, {TORQUE: 7}, TORQUE, [7, 7]),
        ({"sample": DRAWN}, {TORQUE: 7}, TORQUE, [7]),
        ({"sweep": {"iso.K_A": [1]}}, {"iso": {"K_v": 2}}, "iso.K_v", [2]),
        ({"sweep": {"agma.K_s": [1, 2, 3]}}, {"agma.K_s": [1, 2]}, "agma.K_s", [[1, 2]]),
        ({"sweep": {f"{MESH}.preset": ["draft", "standard"]}}, {MESH: "fine"}, MESH, ["fine"]),
        (
            {"sweep": {MESH: ["draft", "fine"]}},
            {f"{MESH}.preset": "fine"},
            MESH,
            [{"preset": "fine"}],
        ),
        ({"sweep": {MESH: ["draft", "fine"]}}, {f"{MESH}.rim": 3}, f"{MESH}.rim", [3, 3]),
        (
            {"sweep": {MESH: ["draft", "fine"]}, "set": {f"{MESH}.rim": 3}},
            {},
            f"{MESH}.rim",
            [3, 3],
        ),
        ({"sweep": {"iso": [{"K_A": 1}, {"K_A": 2}]}}, {"iso.K_v": 3}, "iso.K_v", [3, 3]),
    ],
)
def test_the_more_particular_setting_wins(keys, overrides, key, values, tmp_path):
    found = planned(tmp_path, written(tmp_path, command="rate", **keys), key, overrides)
    assert found == [pytest.approx(each) for each in values]


def test_a_replaced_sweep_keeps_its_column_and_is_announced(tmp_path, caplog):
    file = written(tmp_path, command="rate", sweep=torques(3))
    planned(tmp_path, file, TORQUE, {TORQUE: 7})
    assert [row[TORQUE] for row in table(tmp_path / "out")] == ["7"]
    assert "--set load.torque replaces" in caplog.text
    load_study(written(tmp_path, set={TORQUE: 7}, sweep=torques(3)), {})
    assert "load.torque under [set] has no effect" in caplog.text


@pytest.mark.parametrize("place", ["here", "studies", "cases"])
def test_a_file_given_by_set_is_found(place, tmp_path, monkeypatch):
    for name in "here", "studies", "cases":
        (tmp_path / name).mkdir()
    shutil.copy(FAULTS / "base.toml", tmp_path / "cases")
    grid = [[diameter, z, 0.002] for diameter in (56, 65) for z in (-15, 15)]
    (tmp_path / place / "grid.csv").write_text("".join(f"{a},{b},{c}\n" for a, b, c in grid))
    monkeypatch.chdir(tmp_path / "here")
    file = written(tmp_path / "studies", "../cases/base.toml", command="rate")
    key = "pinion.modifications.deviations"
    assert planned(tmp_path, file, key, {key: "grid.csv"}) == [grid]


def test_rows_keep_their_names_and_a_total_gets_a_warning(tmp_path, caplog):
    study(FAULTS / "named-rows.toml", tmp_path)
    rows = table(tmp_path)
    assert [(row["name"], row[TORQUE], row["status"]) for row in rows] == [
        ("A", "100", "done"),
        ("#2 spare", "200", "done"),
        ("C", "300", "done"),
        ("Total", "600", "done"),
    ]
    assert [bool(row["warning"]) for row in rows] == [False, False, False, True]
    assert "line 5: 'Total'" in rows[3]["warning"]
    assert rows[3]["warning"] in caplog.text
    page = (tmp_path / "report.html").read_text("utf-8")
    assert "looks like a summary" in page
    assert "hertz_pressure against load.torque" in page


def test_inline_rows_have_names(tmp_path):
    rows = [{"Name": "light", TORQUE: 10}, {TORQUE: 20}]
    study(written(tmp_path, command="rate", rows=rows), tmp_path, prepare=True, report=False)
    assert [row["name"] for row in table(tmp_path)] == ["light", ""]


def test_a_bad_cell_names_its_file_and_line(tmp_path):
    lines = "Trial\n\nload.torque,gear.tool.tip_radius_factor\n1O0,\n\n-5,\n100,0.9\n"
    (tmp_path / "rows.csv").write_text(lines)
    study(written(tmp_path, command="rate", rows="rows.csv"), tmp_path, report=False)
    reasons = [row["reason"].partition(":")[0] for row in table(tmp_path)]
    assert reasons == [f"rows.csv, line {number}" for number in (4, 6, 7)]


def test_values_with_units_are_numbers_in_the_table(tmp_path):
    study(FAULTS / "units.toml", tmp_path / "swept", prepare=True, report=False)
    crownings = [row["pinion.modifications.lead_crowning"] for row in table(tmp_path / "swept")]
    assert crownings == ["0.01", "0.0127", "0.02"]
    (tmp_path / "rows.csv").write_text('pair.skew,root.depths\n-6 arcmin,"[""50 µm""]"\n', "utf-8")
    file = written(tmp_path, command="rate", rows="rows.csv", sweep={TORQUE: ["1 kN*m", "1 mm"]})
    study(file, tmp_path / "rows", report=False)
    good, bad = table(tmp_path / "rows")
    assert (good[TORQUE], good["pair.skew"], good["root.depths"]) == ("1000.0", "-0.1", "[0.05]")
    assert (bad[TORQUE], bad["status"]) == ("1 mm", "failed")
    alone = rate(case("chen-tsay", load__torque=1000, pair__skew=-0.1))
    assert float(good["hertz_pressure"]) == pytest.approx(alone["hertz"]["max_pressure"])


def test_root_columns_follow_the_tangent_angles(tmp_path):
    sweep = {"root.tangent_angles": [[30, 32.5], [45]]}
    file = written(tmp_path, command="root", set={"root.local": False}, sweep=sweep)
    study(file, tmp_path, jobs=1, report=False)
    first, second = table(tmp_path)
    for row, angle in (first, "30"), (first, "32.5"), (second, "45"):
        iso = json.loads((tmp_path / row["folder"] / "result.json").read_bytes())["root"]["iso"]
        stress = iso[f"real fillet, {angle}°"]["stress"]
        assert float(row[f"iso_{angle}_stress"]) == pytest.approx(stress)
    assert (first["iso_45_stress"], second["iso_30_stress"], first["iso_60_stress"]) == ("", "", "")
