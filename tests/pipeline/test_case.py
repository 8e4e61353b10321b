"""Case files, good and bad."""

import copy
import tomllib

import numpy as np
import pytest

from gearfea.pipeline import Case, InputError, cases, load_case, rate
from gearfea.pipeline._load import parse_override
from gearfea.pipeline._messages import dotted_keys
from gearfea.pipeline._text import read_numbers
from gears import SPUR, case

TEXT = cases()["chen-tsay"].replace("Chen and Tsay:", "Größe:")


@pytest.mark.parametrize(
    ("key", "value", "words"),
    [
        (
            "pair.normal_modul",
            2,
            "pair.normal_modul is not a known key. Did you mean pair.normal_module",
        ),
        ("pair.module", 2, "Did you mean pair.normal_module"),
        ("pinion.helix_angle", 2, "Did you mean pair.helix_angle"),
        ("pinion.internal", True, "Did you mean gear.internal"),
        ("analysis.mesh.filet", 9, "Did you mean analysis.mesh.fillet"),
        ("lod", {"torque": 1}, "Did you mean load"),
        ("pinion.teeth", "many", 'pinion.teeth = "many" is not valid: it should be a whole number'),
        ("pinion.teeth", 20.5, "pinion.teeth = 20.5 .* whole number"),
        ("pinion.teeth", True, "pinion.teeth = true .* whole number"),
        ("pinion.teeth", None, r"pinion.teeth is missing. Add `teeth = ...` under \[pinion\]"),
        ("load.torque", float("nan"), "load.torque = nan .* finite number"),
        ("load.torque", float("inf"), "load.torque = inf .* finite number"),
        ("load.torque", "1,5", "decimal point"),
        ("gear.face_width", -4, "gear.face_width = -4 .* greater than 0"),
        ("pair.pressure_angle", 0.349, "pair.pressure_angle = 0.349 .* in degrees"),
        ("gear.material.youngs_modulus", 206, "youngs_modulus = 206 .* in MPa"),
        ("gear.material", 5, r"gear.material = 5 .* table, written \[gear.material\]"),
        ("analysis.mesh", "best", 'analysis.mesh = "best" .*draft'),
        ("analysis.positions", [], r"analysis.positions = \[\] .* at least 1"),
        ("analysis.positions", [0, "x"], r"analysis.positions\[1\]"),
        ("analysis.positions", "all", "a list of pinion angles, or a count"),
        ("analysis.tooth_pairs", 0, "analysis.tooth_pairs = 0"),
        ("iso.edition", 2010, "1996, 2006 or 2019"),
        ("format", 2, "newer than this gearfea"),
        ("load.torque.value", 3, "load.torque is not a table"),
        ("pinion.modifications.tip_relief", 20, "tip_relief = 20 mm .* Give it in millimetres"),
        (
            "pinion.modifications",
            {"tip_relief": 0.01, "tip_relief_length": 50},
            "tip_relief_length = 50 mm is too long",
        ),
        ("pinion.modifications.deviations", [[40, 0, 0], [42, 1, 0]], "each combination once"),
        ("pinion.tool", {"type": "shaper"}, "pinion.tool.teeth is missing"),
        ("pinion.tool", {"type": "rack", "teeth": 20}, "does not apply to a rack"),
        ("pinion.tool", {"teeth": 20, "guide_radius": 300}, "does not apply to a shaper"),
        (
            "gear",
            {"teeth": 70, "face_width": 16, "internal": True, "tool": {"type": "rack"}},
            "cannot cut an internal gear",
        ),
        ("pair.backlash", 30, "pair.backlash = 30 mm cannot be made"),
        ("agma.accuracy", 7, "needs load.speed"),
    ],
)
def test_bad_value_is_named_with_its_remedy(key, value, words):
    with pytest.raises(InputError, match=words):
        rate(load_case(SPUR, {key: value}))


@pytest.mark.parametrize("base", ["misaligned-crowned", "ring"])
@pytest.mark.parametrize("value", [-1, 0, 1e-12, 0.9, 5, 60, 1e300, "x"])
def test_no_value_of_any_key_gives_anything_but_a_rating_or_a_message(base, value, monkeypatch):
    monkeypatch.setattr("gearfea.pipeline._rate._unloaded", lambda pair: {})
    rated = 0
    for key in dotted_keys(Case):
        if key.startswith(("pair.", "gear.", "load.")):
            try:
                rated += rate(load_case(base, {key: value}))["hertz"]["max_pressure"] > 0
            except InputError as error:
                assert "." in str(error)
    assert rated or value in (1e300, "x")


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


def test_misspelt_bundled_name():
    with pytest.raises(InputError, match=r"Did you mean chen-tsay\?"):
        load_case("chen-tsai")


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("a.b=2.5", 2.5),
        ("a.b = fine", "fine"),
        ("a.b=[1, -2]", [1, -2]),
        ('a.b="x=y"', "x=y"),
        ("a.b=true", True),
    ],
)
def test_set_takes_toml_or_a_bare_word(text, value):
    assert parse_override(text) == ("a.b", value)


def test_overrides_leave_their_source_alone_and_take_python_types():
    before = copy.deepcopy(SPUR)
    loaded = case(
        pinion__teeth=np.float64(21),
        analysis__positions=(0, np.float32(1)),
        analysis__mesh="fine",
        analysis__mesh__depth=4,
    )
    assert (loaded.pinion.teeth, loaded.analysis.positions) == (21, [0, 1])
    assert (loaded.analysis.mesh.preset, loaded.analysis.mesh.depth) == ("fine", 4)
    assert before == SPUR
    assert load_case(loaded) == loaded


def test_the_case_in_a_result_gives_that_result_again():
    for name in cases():
        result = rate(name)
        assert rate(result["case"]) == result


@pytest.mark.parametrize(
    "text",
    [
        "1.5,20\n2,21.25\n",
        "Measured 2026\nx,y\n\n1.5,20,\n# note\n2,21.25\n,,\n",
        "y (mm);x (mm)\r\n20;1,5\r\n21,25;2\r\n",
        '"1,5","20"\n"2","21,25"',
        "1.5\t20\n2\t21.25",
        "  1.5   20\n  2  21.25 ",
    ],
)
def test_csv_as_people_save_it(tmp_path, text):
    (tmp_path / "a.csv").write_text(text)
    assert read_numbers(tmp_path / "a.csv", "key", ("x", "y")) == [[1.5, 20], [2, 21.25]]


@pytest.mark.parametrize("text", ["1,2\n1,5,20,5\n", "1,2\n3,nan\n", "1,2\nx,y\n3,4\n"])
def test_csv_with_a_bad_row_names_the_line(tmp_path, text):
    (tmp_path / "a.csv").write_text(text)
    with pytest.raises(InputError, match="line 2"):
        read_numbers(tmp_path / "a.csv", "key", ("x", "y"))


def test_csv_is_found_beside_its_case(tmp_path):
    (tmp_path / "grid.csv").write_text(
        "diameter,z,deviation\n71,-20,0\n71,20,0\n82,-20,0\n82,20,0.004\n"
    )
    (tmp_path / "case.toml").write_text(
        TEXT + '[pinion.modifications]\ndeviations = "grid.csv"\n', "utf-8"
    )
    assert load_case(tmp_path / "case.toml").pinion.modifications.deviations[-1] == [82, 20, 0.004]
