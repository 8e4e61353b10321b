"""Logs in time, and workbooks."""

import datetime

import numpy as np
import openpyxl
import pytest
from pytest import approx

from gearfea.pipeline import InputError, load_case, rate
from gearfea.pipeline._case._spectrum import bins_of
from gearfea.pipeline._tables import _log
from tables import ROOT

LIFE = ROOT / "tests" / "fixtures" / "faults" / "tables" / "life.toml"


def logged(tmp_path, text, **settings):
    (tmp_path / "log.csv").write_text(text, "utf-8")
    return load_case(
        LIFE, {"load.spectrum": {"file": tmp_path / "log.csv", "log": True} | settings}
    )


def as_text(*columns):
    rows = (",".join(map(str, row)) for row in zip(*columns, strict=True))
    return "\n".join(["time [s],torque,speed", *rows])


@pytest.mark.parametrize("seed", range(3))
def test_binning_keeps_the_revolutions_and_hardly_overstates_the_damage(tmp_path, seed):
    rng = np.random.default_rng(seed)
    torque, speed = rng.normal(150, 120, 2000), rng.uniform(-100, 3000, 2000)
    made = logged(tmp_path, as_text(np.arange(2000) / 10, torque, speed), repeat=1e5)
    rows = [
        {"torque": t, "speed": n, "hours": 1e4 / 3600} for t, n in zip(torque, speed, strict=True)
    ]
    every = load_case(made, {"load.spectrum": rows, "load.reversals": made.load.reversals})
    assert len(made.load.spectrum) < 1800
    assert bins_of(made)[2].sum() == approx(bins_of(every)[2].sum())
    assert bins_of(made)[0].max() == torque.max()
    binned, exact = (rate(each)["spectrum"]["pinion"] for each in (made, every))
    for name in "S_H", "S_F":
        assert 0.99 < binned[name] / exact[name] < 1.002


def test_reversals_are_counted_and_go_with_their_log(tmp_path):
    made = logged(tmp_path, as_text(range(7), [5, -5, 0, -5, 5, 5, -5], [9] * 7), repeat=10)
    assert made.load.reversals == 20
    assert load_case(made, {"load.reversals": 7}).load.reversals == 7
    other = [{"torque": each, "hours": 1} for each in (5, -5)]
    assert load_case(rate(made)["case"], {"load.spectrum": other}).load.reversals is None


@pytest.mark.parametrize(
    "text",
    [
        "t [ms];M [Nm]\n0;300\n500;300\n1000;100\n1500;100\n2000;100\n2500;100",
        "Time [s],Torque\n7,300\n7,300\n8,100\n8,100\n9,100\n9,100",
        "Time,Torque\n10:00:59,300\n10:01:00,100\n10:01:01,100",
        "Timestamp,Torque\n2024-03-01 23:59:59,300\n2024-03-02T00:00:00,100\n2024-03-02 00:00:01,100",
    ],
)
def test_clocks_as_loggers_write_them(tmp_path, text):
    found = [(each.torque, 3600 * each.hours) for each in logged(tmp_path, text).load.spectrum]
    assert np.array(found) == approx(np.array([(300, 1), (100, 2)]), rel=1e-5)


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("Time,Torque\n0,1\n1,1", r"line 1: 'Time' has no unit.*time \[s\]"),
        ("Time [s],Torque\n0,1\n1,1\n2,1\n3,1\n9000,1", "line 6: the clock jumps by 8997 s"),
        ("Time [s],Torque\n9,1\n5,1\n2,1", "does not rise"),
        ("Time [s],Torque\n0,1\n1,NaN\n2,1", "line 3: torque = 'NaN' is not a number"),
    ],
)
def test_a_doubtful_log_is_refused(tmp_path, text, words):
    with pytest.raises(InputError, match=words):
        logged(tmp_path, text)


def test_a_log_is_counted_before_it_is_read(tmp_path):
    with pytest.raises(InputError, match=f"at most {_log.MOST_SAMPLES}"):
        logged(tmp_path, "t [s],torque\n" + "1,?\n" * (_log.MOST_SAMPLES + 1))


def workbook(tmp_path, **sheets):
    book = openpyxl.Workbook()
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    book.save(tmp_path / "duty.xlsx")
    return book, tmp_path / "duty.xlsx"


def test_a_workbooks_numbers_mean_what_its_cells_show(tmp_path):
    rows = [["Duty"], [], ["Torque [kNm]", "Time"], [1.125, 0.25], [0.2, 0.75]]
    book, path = workbook(tmp_path, Notes=[["Read me"]], Duty=rows)
    for cell in "B4", "B5":
        book["Duty"][cell].number_format = "0%"
    book.save(path)
    found = load_case(LIFE, {"load.spectrum": path}).load.spectrum
    assert [(each.torque, each.share) for each in found] == [(1125, 25), (200, 75)]
    workbook(tmp_path, Duty=[["Torque", "Duration"], [300, datetime.timedelta(hours=30.5)]])
    assert load_case(LIFE, {"load.spectrum": path}).load.spectrum[0].hours == approx(30.5)


def test_a_workbook_that_leaves_a_doubt_is_refused(tmp_path):
    header = ["Torque", "Hours"]
    _, path = workbook(tmp_path, Old=[header, [1, 1]], New=[header, [2, 2], ["=2*A2", 3]])
    with pytest.raises(InputError, match=r"2 filled sheets.*'Old', 'New' in load\.spectrum\.sheet"):
        load_case(LIFE, {"load.spectrum": path})
    assert load_case(LIFE, {"load.spectrum": {"file": path, "sheet": "Old"}}).load.spectrum[0].torque == 1  # fmt: skip
    with pytest.raises(InputError, match="line 3: torque = '' is not a number"):  # never computed
        load_case(LIFE, {"load.spectrum": {"file": path, "sheet": "New"}})
    path.write_bytes(path.read_bytes()[:500])
    with pytest.raises(InputError, match="not an xlsx workbook"):
        load_case(LIFE, {"load.spectrum": path})


def test_a_log_that_is_shorter_than_the_life_is_warned_of(tmp_path):
    def warnings(**settings):
        made = logged(tmp_path, as_text(range(36), [9] * 36, [9] * 36), **settings)
        return " ".join(rate(made)["warnings"])

    assert "lasts 0.01 h" in warnings()
    assert "load.spectrum.repeat = 2e+06" in warnings()
    assert "lasts" not in warnings(repeat=2e6)
