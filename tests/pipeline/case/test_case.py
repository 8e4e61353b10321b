"""Case files, good and bad."""

import copy

import numpy as np
import pytest

from gearfea.pipeline import Case, InputError, cases, load_case, rate
from gearfea.pipeline._case._keys import dotted_keys
from gearfea.pipeline._case._load import parse_override
from gears import SPUR, case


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
        ("gear.teeth", -61, "gear.teeth = -61 .* Write 61, .*`internal = true` under"),
        ("pinion.teeth", -61, "the pinion cannot be one"),
        ("gear.tip_diameter", -118.5, "Write 118.5, .*`internal = true`"),
        ("pair.center_distance", -41, "`internal = true`"),
        ("gear.internal", "maybe", 'gear.internal = "maybe" is not valid'),
        ("Pinion.Teth", 20, "Did you mean pinion.teeth"),
        ("gear.material.poisson_ratio", 0.51, "less than or equal to 0.5"),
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


@pytest.mark.slow
@pytest.mark.parametrize("base", ["misaligned-crowned", "ring"])
@pytest.mark.parametrize("value", [-1, 0, 1e-12, 0.9, 5, 60, 1e300, "x"])
def test_no_value_of_any_key_gives_anything_but_a_rating_or_a_message(base, value, monkeypatch):
    monkeypatch.setattr("gearfea.pipeline._jobs._rate.unloaded_contact", lambda pair: None)
    rated = 0
    for key in dotted_keys(Case):
        if key.startswith(("pair.", "gear.", "load.")):
            try:
                rated += rate(load_case(base, {key: value}))["hertz"]["max_pressure"] > 0
            except InputError as error:
                assert "." in str(error)
    assert rated or value in (1e300, "x")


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


def test_set_as_people_type_it():
    texts = "agma.crowned=True", "agma.critical=FALSE", "Title=1.10", "pair.helix_angle=15°30'"
    found = load_case(SPUR, dict(map(parse_override, texts)))
    assert (found.agma.crowned, found.agma.critical) == (True, False)
    assert (found.title, found.pair.helix_angle) == ("1.10", 15.5)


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
