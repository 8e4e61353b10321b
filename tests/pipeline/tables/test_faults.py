"""Tables that were misread or refused, each with its right answer."""

import logging
import subprocess

import numpy as np
import pytest
from pytest import approx

from gearfea.pipeline import InputError, load_case, rate, study
from gearfea.pipeline._case._spectrum import bins_of
from studies import PROGRAM, table
from tables import ROOT

FOLDER = ROOT / "tests" / "fixtures" / "faults" / "tables"
LIFE = FOLDER / "life.toml"


def bins(spectrum, **keys):
    """Rows of torque, speed and hours."""
    torque, speed, turns = bins_of(load_case(LIFE, {"load.spectrum": spectrum} | keys))
    return np.column_stack([torque, speed, turns / (60 * speed)])


def written(tmp_path, text, **settings):
    (tmp_path / "duty.csv").write_text(text, "utf-8")
    return {"file": tmp_path / "duty.csv"} | settings


@pytest.mark.parametrize(
    ("name", "right", "factor"),
    [
        ("thousands", [[450, 1200, 5000], [300, 1500, 9000]], ("S_H", 0.92)),
        ("unit-inside", [[450, 1200, 5000], [300, 1500, 9000]], ("S_H", 0.92)),
        ("millions-refused", [[300, 800, 5e4 / 48e3], [180, 1500, 2e6 / 9e4]], None),
        ("last-row", [[180, 1500, 9000], [220, 1400, 900], [600, 100, 200]], ("S_F", 1.49)),
        ("one-row", [[600, 100, 200]], None),
        ("first-row", [[600, 1500, 20], [180, 1500, 9000]], None),
        ("hash-rows", [[600, 100, 20], [180, 1500, 9000], [100, 1500, 9000]], None),
        ("totals", [[300, 800, 20], [180, 1500, 9000]], None),
        ("semicolon-comment", [[180, 1500, 9000], [600, 100, 20]], None),
        ("percentage", [[450, 1200, 2000], [300, 1500, 18000]], ("S_H", 0.95)),
        ("percent-heading", [[300, 800, 2000], [180, 1500, 18000]], None),
        ("speed-n", [[450, 8000, 50], [300, 6000, 900]], ("S_H", 1.01)),
        ("spectrum-factors", [[375, 1500, 2000], [300, 1500, 6000], [250, 1500, 12000]], None),
        ("binned-table", [[350, 1500, 0], [300, 1500, 1], [250, 1500, 3], [150, 1500, 6]], None),
    ],
)
def test_each_file_gives_its_bins(name, right, factor):
    assert bins(f"{name}.csv") == approx(np.array(right))
    if factor:
        found = rate(load_case(LIFE, {"load.spectrum": f"{name}.csv"}))["spectrum"]["pinion"]
        assert found[factor[0]] == approx(factor[1], abs=0.015)


def test_an_empty_bin_neither_sets_the_load_nor_counts():
    whole = load_case(LIFE, {"load.spectrum": "binned-table.csv", "load.torque": None})
    without = load_case(whole, {"load.spectrum": whole.model_dump()["load"]["spectrum"][1:]})
    assert whole.load.torque == 300
    assert rate(whole)["spectrum"]["pinion"] == rate(without)["spectrum"]["pinion"]


def test_a_log_is_refused_until_it_is_called_one():
    with pytest.raises(InputError, match=r"line 1: .*load\.spectrum\.log = true"):
        bins("log-two-runs.csv")
    for found in (
        bins({"file": "log-two-runs.csv", "log": True}),
        bins("log-two-runs.csv", **{"load.spectrum.log": True}),
    ):
        assert 3600 * found[:, 2].sum() == approx(20)
        assert found[0] == approx([300, 1500, 2 / 3600])
    assert 3600 * bins({"file": "log-two-runs.csv", "log": False})[:, 2].sum() == approx(90)


def test_the_errors_of_single_pitches_are_summed():
    found = load_case(LIFE, {"pinion.pitch_errors": "single-pitch.csv"}).pinion.pitch_errors
    assert found == approx([0, -0.004, -0.001, 0])


@pytest.mark.parametrize(
    ("header", "row", "right"),
    [
        ("Torque_kNm_avg,Speed,Hours", "0.3,900,2", [300, 900, 2]),
        ("M_Nm,n_rpm,t_h", "300,900,2", [300, 900, 2]),
        ("Torque in lb ft,Speed,Hours", "100,900,2", [135.5818, 900, 2]),
        ("Relative torque,Speed,Hours", "1.2,900,2", [300, 900, 2]),
        ("Torque,Speed,Hours", "120 %,900,2", [300, 900, 2]),
        ("Torque,Speed,time_pct", "300,900,100", [300, 900, 20000]),
        ("Torque,Speed,Duration days", "300,900,2", [300, 900, 48]),
        ("Torque,Speed,duration_ms", "300,900,7200000", [300, 900, 2]),
        ("Torque,Speed,Million cycles", "300,1000,6", [300, 1000, 100]),
        ("Torque,Revs/min,Hours", "300,900,2", [300, 900, 2]),
        ("Torque,Antriebsdrehzahl,Hours", "300,900,2", [300, 900, 2]),
        ("Torque,Wind speed,Speed,Hours", "300,12,900,2", [300, 900, 2]),
        ("Torque from,Torque to,Speed min,Speed max,Hours", "-300,-250,800,900,2", [-300, 900, 2]),
    ],
)
def test_every_word_of_a_heading_counts(tmp_path, header, row, right):
    assert bins(written(tmp_path, f"{header}\n{row}\n")) == approx(np.array([right]))


@pytest.mark.parametrize(
    "header",
    [
        "Torque,Speed,Cumulative cycles",
        "Torque,Speed,Cycles [%]",
        "Torque,Speed,Hours per day",
        "Torque,Speed,Cycles x 1000",
        "Torque,Speed Hz,Hours",
        "Torque,Wind speed,Hours",
        "Torque,omega,Hours",
        "Output torque,Speed,Hours",
        "Torque min,Speed,Hours",
        "T,n,t",
    ],
)
def test_a_heading_that_is_not_understood_is_refused_with_the_key(tmp_path, header):
    with pytest.raises(InputError, match=r"line 1: .*load\.spectrum\.columns"):
        bins(written(tmp_path, f"{header}\n300,25,100\n"))


@pytest.mark.parametrize(
    ("text", "settings"),
    [
        ("M ab;Dauer\n1.200;2,5", {"columns": {"torque": "M ab", "hours": "Dauer"}}),
        ("M ab [kNm];Dauer\n1,2;2,5", {"columns": {"torque": "m ab"}}),
        ("a;b;c\n7;1,2;150", {"columns": {"torque [kNm]": 2, "hours [min]": 3}}),
        ("7;1200;2,5;0", {"columns": {"torque": 2, "hours": 3}}),
        ("Torque;Wind speed;Hours\n1200;12;2,5", {"columns": {"speed": False}}),
        ("Torque;Hours\n1.200;2,500", {"decimal": ","}),
        ("Torque;Hours\n1,200;2.500", {"decimal": "."}),
        ("Torques in kNm\nTorque;Hours\n1,2;2,5", {"columns": {"torque [kNm]": "Torque"}}),
    ],
)
def test_the_keys_settle_what_the_file_leaves_open(tmp_path, text, settings):
    with pytest.raises(InputError, match=rf"load\.spectrum\.{next(iter(settings))}"):
        bins(written(tmp_path, text))
    assert bins(written(tmp_path, text, **settings)) == approx(np.array([[1200, 1500, 2.5]]))


@pytest.mark.parametrize(
    ("text", "settings", "words"),
    [
        ("Torque,Hours\n1,2", {"columns": {"torque": "M"}}, r"'M'.*\['Torque', 'Hours'\]"),
        ("Torque,Hours\n1,2", {"columns": {"tork": 1}}, "'tork' is none of torque"),
        ("Torque,Speed Hz,Hours\n1,2,3", {"columns": {"speed": 2}}, "'Speed Hz' has a unit"),
        ("Torque,Hours\n1.5,2", {"decimal": ","}, r"line 2: '1\.5' and load\.spectrum\.decimal"),
        ("Torque,Hours\n1,2", {"decimal": ";"}, "decimal = \";\" is not valid"),
        ("Torque,Hours\n1,2", {"colums": {}}, "Did you mean columns"),
        ("Torque,Hours\n1,2", {"repeat": 2}, "is for a log"),
        ("Name,Torque,Hours\na,1,2\nTotal,5,3", {}, "line 3: it may be a bin, or the sum"),
        ("Name,Torque,Hours\na,1,2\n#b,5,3", {}, "line 3: it may be a comment or a row"),
        ("Name,Torque,Hours\na,1,2\nb,,3", {}, "line 3: torque = '' is not a number"),
        ("Torque,Hours\n1,2\ntbd,tbd", {}, "line 3: torque = 'tbd' is not a number"),
        ("600,20\nTorque,Hours\n1,2", {}, "line 1: this row stands above the header"),
        ("Torque,Speed,Hours\n450,1,200,5000", {}, "line 2: it has 4 cells under 3"),
        ("Torque,1000,2000\n300,5,6", {}, "no heading names the torque"),
        ("Torque,Speed,Hours\n3,8,2\n1,5,9\n4,13,11", {}, "line 4: it may be a bin, or the sum"),
        ("Torque,Hours,Cycles\n300,20,96e6", {}, "line 2: it has more cycles than its time"),
        ("Cycles in millions\nTorque,Cycles\n300,20", {}, "line 1: 'in millions' may be meant"),
        ("Torque,Hours\n(x1000),\n0.3,20", {}, "line 2: 'x1000' may be meant"),
        (",Cumulative\nTorque,Hours\n300,5\n200,9", {}, "line 1: 'Cumulative' may be meant"),
        ("Torque,Time [s]\n3,10\n2,11\n1,12", {}, "a log's clock"),
        ("Torque,Time [h]\n3,0\n2,1\n1,5", {}, "a log's clock"),
        ("Torque,Time [s]\n" + "".join(f"3,{n * n % 150}\n" for n in range(1, 16)), {}, "a log's clock"),
        ("n,Torque,Hours\n1,9,9\n2,8,8", {}, "look like the rows' numbers"),
        ("Torque factor,Hours\n120,9", {}, r"factor = 120\.0 is not valid"),
    ],
)  # fmt: skip
def test_what_is_not_certain_is_refused(tmp_path, text, settings, words):
    with pytest.raises(InputError, match=words):
        bins(written(tmp_path, text, **settings))


@pytest.mark.parametrize(
    "text",
    [
        "Name,Torque,Hours\nMean,300,20\nb,100,40\nTotal,,60\nMean,200,30",
        "| Torque | Hours |\n|---|---|\n| 300 | 20 |\n| 100 | 40 |",
        "Torque,Hours\n300,20\nSubtotal,20\n100,40\nSubtotal,40\nGrand total,60",
    ],
)
def test_rows_that_only_repeat_the_bins_are_skipped(tmp_path, text):
    assert bins(written(tmp_path, text)) == approx(np.array([[300, 1500, 20], [100, 1500, 40]]))


def test_multiples_follow_the_nominal_torque():
    made = load_case(LIFE, {"load.spectrum": "spectrum-factors.csv"})
    again = load_case(rate(made)["case"], {"load.torque": 100})
    assert [each.torque for each in again.load.spectrum] == approx([150, 120, 100])
    with pytest.raises(InputError, match=r"load\.torque is missing"):
        load_case(LIFE, {"load.spectrum": "spectrum-factors.csv", "load.torque": None})


def test_the_other_members_heading_is_taken_once_the_load_is_on_it(tmp_path):
    file = written(tmp_path, "Output torque,Output speed,Hours\n300,900,2")
    assert bins(file, **{"load.on": "gear"}) == approx(np.array([[300, 900, 2]]))


def test_a_study_takes_the_same_keys(tmp_path, caplog):
    written(tmp_path, "M;Dauer\n1.200;2")
    (tmp_path / "rows.csv").write_text("Breite [cm];Name\n2,500;a\n")
    (tmp_path / "s.toml").write_text(
        f'case = "{LIFE}"\ncommand = "rate"\n'
        'rows = { file = "rows.csv", decimal = ",", columns = { "gear.face_width" = "Breite" } }\n'
        '[set]\n"load.spectrum" = { file = "duty.csv", decimal = ",", columns = { torque = "M" } }'
    )
    with caplog.at_level(logging.INFO, "gearfea"):
        study(tmp_path / "s.toml", tmp_path / "out", prepare=True, report=False)
    (row,) = table(tmp_path / "out")
    made = load_case(tmp_path / "out" / row["folder"] / "case.json")
    assert (made.gear.face_width, made.load.spectrum[0].torque) == (25, 1200)
    assert "rows: read 1 row of rows.csv" in caplog.text


def test_the_command_says_in_one_line_how_it_read_the_file(tmp_path):
    text = "Duty 7\nName;Torque [kNm];Hours\na;0,3;20\nb;0,18;9000\nTotal;;9020\n"
    command = PROGRAM, "rate", LIFE, f"--set=load.spectrum={written(tmp_path, text)['file']}"
    done = subprocess.run(command, capture_output=True, text=True, check=True)
    assert done.stderr.splitlines()[0] == (
        "load.spectrum: read 2 rows of duty.csv, with decimal commas: torque in kNm from column 2, "
        "time in h from column 3; in all 9020 hours. Skipped: line 1 (title), line 5 (sums), "
        "column 'Name'."
    )


@pytest.mark.parametrize(
    ("header", "size"),
    [
        ('# "error","tooth"', 1),
        ('#"error, measured",tooth', 1),
        ('# \t"error",tooth', 1),
        ('„Abweichung",Zahn', 1),
        ('\t"error",\t"tooth"', 1),
        ('"""error""",tooth', 1),
        ('error "measured",tooth', 1),
        ('# "error [µm]","tooth"', 1e-3),
        ('error "µm",tooth', 1e-3),
        ('error ["],tooth', 25.4),
        ('error ",tooth', 25.4),
        ('# "error [""]","tooth"', 25.4),
    ],
)
def test_the_quotes_around_a_word_are_no_inch_sign(tmp_path, header, size):
    given = written(tmp_path, f"{header}\n0,1\n0.002,2\n-0.001,3\n")
    errors = load_case(LIFE, {"gear.pitch_errors": given}).gear.pitch_errors
    assert errors == approx([0, 0.002 * size, -0.001 * size])
