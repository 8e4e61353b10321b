"""Case, study and CSV files as people really save them."""

import json
import re
import tomllib
from pathlib import Path

import numpy as np
import pytest

import studies
from gearfea.pipeline import InputError, cases, load_case
from gearfea.pipeline._case._named_files import located
from gearfea.pipeline._study._rows import read_variants
from gearfea.pipeline._tables._measured import read_points
from gearfea.pipeline._tables._sheet import Source
from tables import ROOT

FAULTS = ROOT / "tests" / "fixtures" / "faults"
TEXT = cases()["chen-tsay"].replace("Chen and Tsay:", "Größe:")


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "cp1252"])
@pytest.mark.parametrize("line_end", ["\n", "\r\n"])
def test_files_as_windows_saves_them(tmp_path, encoding, line_end):
    path = tmp_path / "case.toml"
    path.write_bytes(TEXT.replace("\n", line_end).encode(encoding))
    assert load_case(path) == load_case(tomllib.loads(TEXT))


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (b"[pair\n", "line 1"),
        (b"", "pair.normal_module is missing"),
        (bytes(range(256)), "TOML|UTF-8"),
    ],
)
def test_unreadable_case(tmp_path, content, words):
    (tmp_path / "case.toml").write_bytes(content)
    with pytest.raises(InputError, match=words):
        load_case(tmp_path / "case.toml")


@pytest.mark.parametrize(
    "text",
    [
        "1.5,20\n2,21.25\n",
        "Measured 2026\nx,y\n\n1.5,20,\n# note\n2,21.25\n,,\n",
        "y (mm);x (mm)\r\n20;1,5\r\n21,25;2\r\n",
        '"1,5","20"\n"2","21,25"',
        "1.5\t20\n2\t21.25",
        "  1.5   20\n  2  21.25 ",
        "Teeth;20\nNo;X;Y;Remark\n1;1,5;20;root\n2;2;21,25\n",
        "# y [cm],x [cm]\n2,0.15\n2.125,0.2\n",
        "x and y as scanned\ny (cm) x (mm)\n2 1.5\n2.125 2\n",
        "x [µm],y_cm\n1500,2\n2000,2.125\n",
        "```csv\nx,y\n1.5,20\n2,21.25\n```\n",
        "x ㎛,y (㎝)\n１５００,2\n2000,2.125\n",
        "x,y\nµm,µm\n1500,20000\n2000,21250\n",
    ],
)
def test_csv_as_people_save_it(tmp_path, text):
    (tmp_path / "a.csv").write_text(text)
    assert read_points(Source(tmp_path / "a.csv", "gear.fillet_points", 99)) == [
        [1.5, 20],
        [2, 21.25],
    ]


@pytest.mark.parametrize(
    "text",
    [
        "1,2\n1,5,20,5\n",
        "1,2\n3,nan\n",
        "Scan\n1,2\nx,y\n3,4\n",
        "x,y\n1.2.3,4.5.6\n1,2\n",
        "Scan\nx (px),y (px)\n1,2\n",
    ],
)
def test_csv_with_a_bad_row_names_the_line(tmp_path, text):
    (tmp_path / "a.csv").write_text(text)
    with pytest.raises(InputError, match="line 2"):
        read_points(Source(tmp_path / "a.csv", "gear.fillet_points", 99))


def test_csv_is_found_beside_its_case(tmp_path):
    (tmp_path / "grid.csv").write_text(
        "diameter,z,deviation\n71,-20,0\n71,20,0\n82,-20,0\n82,20,0.004\n"
    )
    (tmp_path / "case.toml").write_text(
        TEXT + '[pinion.modifications]\ndeviations = "grid.csv"\n', "utf-8"
    )
    assert load_case(tmp_path / "case.toml").pinion.modifications.deviations[-1] == [82, 20, 0.004]


@pytest.mark.parametrize(
    ("title", "encoding"),
    [
        ("Быстроходная ступень", "cp1251"),
        ("Редуктор", "cp1251"),
        ("Przekładnia zębata", "cp1250"),
        ("歯車の表です", "cp932"),
        ("15° und 3 µm", "cp1252"),
        ("Größe", "utf-16-le"),
    ],
)
def test_other_scripts_code_pages(tmp_path, title, encoding):
    text = re.sub(r"(?m)^title.*", f'title = "{title}"', TEXT)
    (tmp_path / "case.toml").write_bytes(text.encode(encoding, "ignore"))
    assert load_case(tmp_path / "case.toml").title == title


def test_keys_and_words_in_another_letter_case():
    shouted = re.sub(r"(?m)^(\[.*\]|\w+ =)", lambda key: key[0].upper(), TEXT)
    keys = {"Analysis.Mesh": "FINE", "ISO.k_hbeta": 1.2, "pinion.Teeth": 19}
    found = load_case(tomllib.loads(shouted), keys)
    clean = {"analysis.mesh": "fine", "iso.K_Hbeta": 1.2, "pinion.teeth": 19}
    assert found == load_case(tomllib.loads(TEXT), clean)


@pytest.mark.parametrize(
    ("name", "text", "words"),
    [
        ("a.toml", "[pinion]\nteeth = 20\nTeeth = 21", "pinion.teeth is given twice"),
        ("a.json", '{"title": "a", "title": "b"}', "'title' is given twice"),
        ("a.toml", "[load]\ntorque = 1,5", "(?s)line 2.*decimal point"),
        ("a.toml", "[gear]\nface_width = 1.5 in", "(?s)line 2.*in quotes"),
        ("a.toml", "title = “a”", "(?s)line 1.*straight quotes"),
        ("a.toml", "PK\3\4", "workbook"),
    ],
)
def test_an_ambiguous_case_says_why(tmp_path, name, text, words):
    (tmp_path / name).write_text(text, "utf-8")
    with pytest.raises(InputError, match=words):
        load_case(tmp_path / name)


def study_rows(tmp_path, text):
    (tmp_path / "rows.csv").write_text(text, "utf-8")
    (tmp_path / "study.toml").write_text('CASE = "ring"\nRows = "rows.csv"')
    return studies.variants(tmp_path / "study.toml")


@pytest.mark.parametrize(
    "text",
    [
        "Trial 3\n\nLoad.Torque;Gear.Face_Width\n100,5;25,4\n;\n200;38,1\n",
        "sep=;\nload.torque;gear.face_width [in]\n100,5;1\n200;1,5\n",
        "load.torque,gear.face_width\nN·m,in\n100.5,1\n200,1.5\n",
        '#,load.torque,Remarks,gear.face_width\n1,100.5,"first,\n2,3",25.4\n2,200,,38.1\n',
        ",load.torque,gear.face_width\n0,100.5,25.4\n1,200,38.1\n",
    ],
)
def test_study_tables_as_people_save_them(tmp_path, text):
    assert study_rows(tmp_path, text) == [
        {"load.torque": 100.5, "gear.face_width": 25.4},
        {"load.torque": 200, "gear.face_width": 38.1},
    ]


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("load.torque [psi]\n1\n", "line 1: 'psi' is not a unit of load.torque"),
        ("load.torque,face_width\n1,2\n", "face_width is not a key"),
        ('load.torque,note\n1,"open\n2,x\n', "line 2: a quote is never closed"),
    ],
)
def test_an_ambiguous_study_table_says_why(tmp_path, text, words):
    with pytest.raises(InputError, match=words):
        study_rows(tmp_path, text)


def test_tolerances_take_units(tmp_path):
    (tmp_path / "study.toml").write_text(
        'case = "ring"\n[sample]\ncount = 1\nkeys."Gear.face_width" = {Mean = "1 in", sigma = 0}'
    )
    assert studies.variants(tmp_path / "study.toml") == [{"gear.face_width": 25.4}]


def test_deviations_in_inches_under_short_headings():
    """The file holds a lead crowning of 10 µm on a face of 30 mm."""
    key = {"pinion.modifications.deviations": "deviations-inch.csv"}
    found = load_case(FAULTS / "deviations.toml", key).pinion.modifications.deviations
    diameter, z, deviation = np.transpose(found)
    assert (set(diameter), set(z)) == ({57, 60, 63, 66}, {-15, -7.5, 0, 7.5, 15})
    assert deviation == pytest.approx(-0.01 * (z / 15) ** 2, rel=1e-5)


def grid(tmp_path, text):
    (tmp_path / "a.csv").write_text(text, "utf-8")
    return read_points(Source(tmp_path / "a.csv", "gear.modifications.deviations", 99))


@pytest.mark.parametrize(
    "text",
    [
        "a,b,c [in]\n50.8,25.4,0.001",
        "Durchmesser (mm);Breite (mm);Abweichung (µm)\n50,8;25,4;25,4",
        "Ø,pos,form error in µm\n50.8,25.4,25.4",
        "a_in,b_in,c_mil\n2,1,1",
        "diaInch,zInch,devMil\n2,1,1",
        'dia ("),z <cm>,dev in in\n2,2.54,0.001',
        "dia,z,dev (left) [um]\n50.8,25.4,25.4",
        "diameter,z,deviation_um_left\n50.8,25.4,25.4",
        "z,dev/mil,dia\n25.4,1,50.8",
        "Point,Measured dev [mil],Face position,Nominal diameter\nP1,1,25.4,50.8",
        "# dia z dev [in]\n50.8 25.4 0.001",
        "dia z dev in mil\n50.8 25.4 1",
        "a,b,c\n,,in\n50.8,25.4,0.001",
        "a,b,c\n[in],-,-\n2,25.4,0.0254",
        "Units: inch\ndiameter,z,deviation\n2,1,0.001",
        "# All values in inches\ndia,z,dev [µm]\n2,1,25.4",
        "Length unit,mm\nMeasured in lab 3\ndiameter,z,deviation\n50.8,25.4,0.0254",
        "Probe 500 µm\n50.8,25.4,0.0254",
        "Deviations in µm\ndia,z,dev [µm]\n50.8,25.4,25.4",
        "diameter,z,deviation\n2 in,25.4,25.4 µm",
    ],
)
def test_a_grids_units_count_whatever_its_headings(tmp_path, text, caplog):
    assert grid(tmp_path, text) == [pytest.approx([50.8, 25.4, 0.0254])]
    assert not caplog.text


@pytest.mark.parametrize(
    ("above", "words"),
    [
        ("a,b,c [px]", "line 1: no heading names the diameter"),
        ("dia,z,dev\nmm,mm,px", "line 2: diameter = 'mm' is not a number"),
        ("dia,z,dev 0.001 in", "not every word of 'dev 0.001 in'"),
        ("dia,z,dev [in] x1000", "not every word of"),
        ("dia,z,dev [in]\nmm,mm,mm", r"not every word of 'dev \[in\] \[mm\]'"),
        ("Deviations in µm\ndia,z,dev", "line 1: '.m' stands outside the headings"),
        ("mm,mm,in\ndia,z,dev", "line 1: 'in' stands outside the headings"),
        ("# a,b,c [in]", "line 1: 'in' stands outside the headings"),
        ("dia,z,dev\n[in]", "line 2: 'in' stands outside the headings"),
        ("dia,z,dev,unit\n57,0,1,in", "line 2: 'in' stands outside the headings"),
        ("a,b,z [in]", "no heading names the diameter"),
        ("radius,z,dev", "no heading names the diameter"),
        ("dia,z,removed [mil]", "no heading names the deviation.*columns"),
    ],
)
def test_a_unit_that_fits_no_column_is_refused(tmp_path, above, words):
    with pytest.raises(InputError, match=words):
        grid(tmp_path, above + "\n57,1,2\n")


def test_an_overrides_file_is_found_here_or_beside_the_case(tmp_path, monkeypatch, caplog):
    key, here, there = "pinion.modifications.deviations", tmp_path / "here", tmp_path / "there"
    here.mkdir()
    there.mkdir()
    (there / "case.toml").write_text(TEXT, "utf-8")
    monkeypatch.chdir(here)

    def found(keys=None):
        case = load_case("../there/case.toml", keys or {key: "a.csv"})
        return case.pinion.modifications.deviations[0][2]

    with pytest.raises(InputError, match=r"no file .*here.a.csv or .*there.a.csv"):
        found()
    (there / "a.csv").write_text("70,0,1")
    assert found() == found({"Pinion.Modifications": {"deviations": Path("a.csv")}}) == 1
    (here / "a.csv").write_text("70,0,1")
    assert (found(), caplog.text) == (1, "")
    (here / "a.csv").write_text("70,0,2")
    assert found() == 2
    assert re.search(r"here.a.csv or .*there.a.csv, which differ. Using \S*here.a.csv", caplog.text)
    assert located({"title": "a.csv"}, there) == {"title": "a.csv"}


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("a.toml", "Gear.Teeth = 61\ngear.face_width = 20\nGEAR.internal = True # False"),
        ("a.toml", "[Gear]\nteeth = 61\n[gear]\nface_width = 20\ninternal = 'yes'"),
        ("a.json", '"gear.teeth": 61, "Gear": {"face_width": 20, "internal": TRUE}'),
    ],
)
def test_one_table_in_several_spellings(tmp_path, name, text):
    keys = {"title": "True", "pair.normal_module": 2, "load.torque": 9}
    keys |= {"Pinion.Teeth": 20, "pinion.face_width": 20}
    if name == "a.json":
        text = f"{json.dumps(keys)[:-1]}, {text}}}"
    else:
        text = "".join(f"{key} = {value!r}\n" for key, value in keys.items()) + text
    (tmp_path / name).write_text(text)
    found = load_case(tmp_path / name)
    assert (found.title, found.pinion.teeth, found.pinion.face_width) == ("True", 20, 20)
    assert (found.gear.teeth, found.gear.face_width, found.gear.internal) == (61, 20, True)


def variants(tmp_path, text):
    (tmp_path / "rows.csv").write_text(text, "utf-8")
    return read_variants(Source(tmp_path / "rows.csv", "rows", 99))[1]


def test_named_rows():
    keys, rows = read_variants(Source(FAULTS / "studies" / "named-rows.csv", "rows", 99))
    assert [(row.name, row.line, row.values[keys[0]], bool(row.warning)) for row in rows] == [
        ("A", 2, 100, False),
        ("#2 spare", 3, 200, False),
        ("C", 4, 300, False),
        ("Total", 5, 600, True),
    ]


@pytest.mark.parametrize(
    ("line", "kept", "notice"),
    [
        ("#2 spare,200 Nm", True, ""),
        ("#2 spare,", True, ""),
        ('"#spare",200', True, ""),
        ("#spare,200", False, "taken as a comment"),
        ("# B,200", False, "taken as a comment"),
        ("# from the drawing, sheet two", False, ""),
        ("#2 is the spare, see the drawing", False, ""),
    ],
)
def test_a_comment_or_a_name(tmp_path, caplog, line, kept, notice):
    assert len(variants(tmp_path, f"name,load.torque\nA,100\n{line}\n")) == 1 + kept
    assert notice in caplog.text if notice else not caplog.text


def test_a_row_without_a_name_may_be_commented_out(tmp_path, caplog):
    rows = variants(tmp_path, "# load.torque,pinion.teeth\n100,20\n#200,21\n")
    assert [row.values for row in rows] == [{"load.torque": 100, "pinion.teeth": 20}]
    assert not caplog.text


def test_rows_that_sum_up_others(tmp_path):
    sums = ["TOTAL:", "Sum", "Summe", "Average", "Mittelwert", "Grand Total", "Total torque"]
    names = [*sums, "Summer", "Mean load"]
    rows = variants(tmp_path, "id,load.torque\n" + "".join(f"{name},5\n" for name in names))
    assert [row.name for row in rows if row.warning] == sums


@pytest.mark.parametrize(
    "text",
    [
        "gear.face_width [in],load.speed [min⁻¹],gear.internal\n1 1/2,900,True",
        "gear.face_width_in,load.speed rpm,gear.internal\n1½,900,WAHR",
        "gear.face_width [in],load.speed,gear.internal\n'1.5',15 rev/s,1",
        "gear.face_width [in],load.speed,gear.internal\n38.1 mm,900,yes",
    ],
)
def test_a_columns_unit_reaches_every_cell(tmp_path, text):
    found = load_case("ring", variants(tmp_path, text)[0].values)
    assert (found.gear.face_width, found.load.speed, found.gear.internal) == (38.1, 900, True)


def test_a_unit_that_converts_no_study_column_is_not_passed_over(tmp_path):
    with pytest.raises(InputError, match="line 1: 'lbf·ft' stands outside the headings"):
        variants(tmp_path, "Torques in lbf·ft\nload.torque\n5")
    with pytest.raises(InputError, match="line 2: 'in' stands outside the headings"):
        variants(tmp_path, "gear.face_width,,load.torque\n1,in,5")
    with pytest.raises(InputError, match="cannot apply to the files"):
        variants(tmp_path, "gear.modifications.deviations [in]\na.csv")
    with pytest.raises(InputError, match=r"line 1: 'psi' is not a unit of load\.torque"):
        variants(tmp_path, "gear.face_width,load.torque\nin,psi\n1,2")


@pytest.mark.parametrize(
    "cells", ['"1,200.5"\n"2,300"', "1.200,5\n2.300", "1 200,5\n2 300", "1'200.5\n2'300"]
)
def test_thousands_where_the_file_shows_its_separator(tmp_path, cells):
    rows = variants(tmp_path, f"load.torque\n{cells}")
    assert [row.values["load.torque"] for row in rows] == [1200.5, 2300]


def test_a_mark_that_serves_both_ways_is_refused(tmp_path):
    with pytest.raises(
        InputError, match=r"line 3: '2,5' and '1,200\.5' in line 2 do not have the same"
    ):
        variants(tmp_path, "load.torque\n1,200.5\n2,5\n2,300")


def test_names_stay_as_typed(tmp_path):
    names = ["№ 85 at 26 ℃", "1.200", "10³"]
    rows = variants(tmp_path, "name;load.torque\n" + "".join(f"{name};2,5\n" for name in names))
    assert [row.name for row in rows] == names
