"""Bores, webs, shafts and bearings, as people type them."""

import json
import math
import re
import tomllib

import pytest

from gearfea.pipeline import InputError, load_case, rate, study
from gearfea.pipeline._case._load import parse_override
from gearfea.pipeline._files._toml import toml_tables
from gearfea.pipeline._model._setup import set_up
from gearfea.pipeline._study._spec import load_study
from gearfea.pipeline._study._store import NO_INPUT, digest
from gears import SPUR
from studies import table
from supports import model, webbed

BASE = model("straddled off centre", **webbed(2.5, 6.0) | {"gear__bore_diameter": 50.0})
S, B = "pinion.shaft.sections", "pinion.shaft.bearings"
RING = {"gear": {"internal": True, "teeth": 70, "face_width": 36.0}, "pinion.profile_shift": 0.3}

# Overrides, and the parts of their message in order: key and value, fault, remedy.
BAD = [
    ({f"{S}[1][0]": -16}, f"{S}[1] = [-16, 190, 40, 20]|a gap|z = -18. Start it there"),
    ({f"{S}[1][0]": -20}, f"{S}[1] = [-20, 190, 40, 20]|overlaps|Start it there"),
    ({f"{S}[0]": [-18, -70, 36]}, f"{S}[0] = [-18, -70, 36]|no length|from < to"),
    ({f"{S}[1][3]": 40}, f"{S}[1] = [-18, 190, 40, 40]|no material|a bore smaller"),
    ({f"{S}[0][2]": 18}, f"{S}[1]|does not touch|Add a section"),
    ({S: [0, 190, 40]}, f"{S} run from z = 0|face from -18|Extend the shaft"),
    ({S: [-70, 190, 400]}, f"{S}|400 mm|tip diameter 63|thinner"),
    ({S: [-70, 190, 50, 47]}, f"{S}|bore of 47|root diameter 49.5|at most 45.29"),
    ({f"{S}[1]": [-18, 190]}, f"{S}[1] = [-18, 190]|at least 3|[from, to, diameter]"),
    ({S: [{"from": 0}]}, f"{S}[0] = |[from, to, diameter]"),
    ({f"{S}[1][2]": "4 kN"}, f'{S}[1][2] = "4 kN"|not a unit|Use mm'),
    ({f"{B}[1].z": 200}, f"{B}[1].z = 200|off the shaft|-70 to 190|lengthen {S}"),
    ({"pinion.shaft.torque_at": -71}, "torque_at = -71|off the shaft|mid-face"),
    ({"gear.shaft.loads[0].z": 141}, "gear.shaft.loads[0].z = 141|off the shaft"),
    ({B: {"z": 50}}, f"{B}|only at z = 50|free to move|two bearings"),
    ({B: []}, f"{B}|nowhere|two bearings"),
    ({f"{B}[1].radial_stiffness": 0}, f"{B}|only at z = -40|two bearings"),
    (
        {B: [{"z": z, "radial_stiffness": "rigid"} for z in (-40, 60, 60)]},
        f"{B}[1] and [2]|rigid at z = 60|remove one",
    ),
    ({"pair.helix_angle": 9, f"{B}[0]": {"z": -40}}, f"{B}|free to move|`axial = true`"),
    ({"gear.shaft.loads[0].force[2]": 1, "gear.shaft.bearings[0]": {"z": -50}}, "free to move"),
    ({f"{B}[0].axial_stiffness": 0}, f"{B}[0].axial_stiffness = 0|axial = true|Remove one"),
    ({f"{B}[1].axial": False, f"{B}[1].axial_stiffness": 9}, "= 9|axial = false|Remove one"),
    ({f"{B}[1].radial_stiffness": -1}, f"{B}[1].radial_stiffness = -1|0, in N/mm"),
    ({f"{B}[1].tilt_stiffness": -1}, f"{B}[1].tilt_stiffness = -1|0, in N·m/rad"),
    ({f"{B}[1].radial_stiffness": "5 kN"}, f'{B}[1].radial_stiffness = "5 kN"|Use N/mm, N/µm'),
    ({f"{B}[1].radial_stifness": 1}, f"{B}[1].radial_stifness|mean {B}[1].radial_stiffness?"),
    ({f"{B}[1].z": None}, f"{B}[1].z is missing|`z = ...` to that entry"),
    ({B: [-40, 170]}, f"{B}[0] = -40|a table.|{{ z = -40"),
    ({f"{B}[2].z": 100}, f"{B}[2].z cannot be set|[0] to [1]|Count from 0"),
    ({f"{B}[-1].z": 100}, f"{B}[-1].z cannot be set|[0] to [1]"),
    ({f"{B}[1]": None}, f"{B}[1] has no default|whole list"),
    ({f"{B}.z": 100}, f"{B}.z cannot be set|{B}[0].z"),
    ({"pinion.shaft.loads[0].z": 1}, "pinion.shaft.loads has no entries|whole list"),
    ({"gear.web[0].offset": 1}, "gear.web is not a list|Remove [0]"),
    ({"gear.shaft.loads[0].force": 2000}, "gear.shaft.loads[0].force = 2000|[x, y, z], in N"),
    ({"pinion.shaft.torque_at": None}, "torque_at is missing|[pinion.shaft]|enters or leaves"),
    ({"gear.web.thickness": 37}, "gear.web.thickness = 37|wider than its rim|thinner"),
    ({"gear.web.thickness": 0.35}, "gear.web.thickness = 0.35|millimetres, at least 0.6"),
    ({"gear.web.offset": -14}, "gear.web.offset = -14|beyond|-13.5 to 13.5"),
    ({"gear.web.hub_diameter": 110}, "hub_diameter = 110|diameter 106.5|gear.rim_thickness"),
    ({"gear.web.hub_diameter": 49}, "hub_diameter = 49|gear.bore_diameter = 50|Change it"),
    ({"gear.web.hub_diameter": 45, "gear.bore_diameter": None}, "50 mm|hub_diameter = 45|thinner"),
    ({"gear.rim_thickness": None}, "gear.rim_thickness is missing|[gear.web]"),
    ({"gear.web": None}, "gear.bore_diameter = 50|gear.rim_thickness = 7.5|Remove one"),
    ({"pinion.bore_diameter": 50}, "pinion.bore_diameter = 50|through the roots|at most 47.09"),
    ({"pinion.bore_diameter": 30}, f"pinion.bore_diameter = 30|{S}|40 mm|equal"),
    ({"pinion.bore_diameter": 1, "pinion.shaft": None}, "bore_diameter = 1|small|at least 4.96"),
    ({"gear.outer_diameter": 200}, "gear.outer_diameter = 200|Give gear.bore_diameter"),
    (RING | {"gear.bore_diameter": 250}, "gear.bore_diameter = 250|Give gear.outer_diameter"),
    (RING | {"gear.outer_diameter": 210}, "outer_diameter = 210|through the roots|at least"),
    (RING | {"gear.shaft": BASE.gear.shaft.model_dump()}, "[gear.shaft]|a ring|Remove the table"),
]


@pytest.mark.parametrize(("keys", "parts"), BAD)
def test_bad_input_is_named_with_its_remedy(keys, parts):
    with pytest.raises(InputError, match=".*".join(map(re.escape, parts.split("|")))):
        set_up(load_case(BASE, keys))


@pytest.mark.parametrize(
    ("keys", "name"),
    [
        ({}, None),
        ({f"{B}[1].radial_stiffness": 500}, "soft bearing"),
        ({f"{B}[0].axial_stiffness": 500}, "soft bearing"),
        ({f"{B}[1].z": 17}, "bearing under the gear"),
        ({f"{S}[0][2]": 150}, "shaft in the way"),
        ({f"{S}[0][2]": 60, "pair.axial_offset": -3}, "shaft in the way"),
        ({f"{S}[0][2]": 60, "pair.axial_offset": 3}, None),
        ({"pinion.rim_thickness": 5}, "unused rim"),
    ],
)
def test_doubtful_input_warns(keys, name):
    assert [each.name for each in set_up(load_case(BASE, keys)).diagnoses] == [name] * bool(name)


def test_units_letter_case_and_lone_entries():
    bearing = {"Z": "2 in", "Axial": "yes", "Radial Stiffness": "500 N/µm"}
    bearing |= {"axial_stiffness": "1e6 lbf/in", "tilt_stiffness": "2 kN*m/mrad"}
    load = {"z": 70, "force": [0, "3 kN", 0], "Moment": ["100 lbf*ft", 0, 0]}
    given = {"Sections": ["-1 in", "8 cm", 40], "BEARINGS": bearing, "Loads": load, "torque_at": 80}
    found = load_case(BASE, {"Pinion.Shaft": given, "pinion.shaft.loads[0].force[0]": 7})
    pair = set_up(found).pair
    shaft = pair.shaft_of(pair.pinion)
    assert tuple(vars(*shaft.sections).values()) == (-25.4, 80, 20, 0)
    *values, is_assumed = vars(*shaft.bearings).values()
    assert values == pytest.approx([50.8, 5e5, 175126.8, 2e9]) and not is_assumed
    assert shaft.loads[0].force == (7, 3000, 0)
    assert shaft.loads[0].moment == pytest.approx((135581.8, 0, 0))


def test_set_reaches_into_lists():
    texts = "Pinion.Shaft.Bearings[1].Z=6 in", f"{S}.0.2=30", f"{S}[0][3]=8", "gear.web.offset=-2"
    found = load_case(BASE, dict(map(parse_override, [*texts, "gear.shaft.loads[0].moment[2]=5"])))
    assert [each.z for each in found.pinion.shaft.bearings] == [-40, 152.4]
    assert found.pinion.shaft.sections == [[-70, -18, 30, 8], [-18, 190, 40, 20]]
    assert (found.gear.web.offset, found.gear.shaft.loads[0].moment) == (-2, [0, 0, 5])
    assert BASE.pinion.shaft.sections[0] == [-70, -18, 36]


def test_the_case_in_a_result_gives_that_result_again():
    result = json.loads(json.dumps(rate(BASE), allow_nan=False))
    assert json.loads(json.dumps(rate(result["case"]))) == result
    pair = set_up(load_case(result["case"])).pair
    bearings = pair.shaft_of(pair.gear).bearings
    assert [each.radial_stiffness for each in bearings] == [math.inf, 5e5]


@pytest.mark.parametrize(
    ("keys", "key", "value"),
    [
        ({"gear.material.youngs_modulus": 3000}, "gear.shaft.youngs_modulus", 206000),
        ({"gear.shaft": None, "gear.bore_diameter": None, "gear.web.hub_diameter": 60}, "gear.bore_diameter", 40),
    ],
)  # fmt: skip
def test_what_a_body_leaves_out_is_assumed(keys, key, value):
    assumed = set_up(load_case(BASE, keys)).assumed
    assert {each.key: each.value for each in assumed}[key] == value


def test_a_shaft_is_written_as_toml_that_reads_back():
    shaft = BASE.gear.shaft.model_dump(exclude={"youngs_modulus"})
    text = toml_tables(
        {f"pinion.shaft.{key}": each for key, each in shaft.items()} | {"title": "é"}
    )
    assert "bearings = [{ z = -50.0, " in text
    read = tomllib.loads(text)
    assert read["title"] == "é"
    assert (
        load_case(BASE, {"pinion.shaft": read["pinion"]["shaft"]}).pinion.shaft == BASE.gear.shaft
    )


def test_a_study_varies_entries_of_lists(tmp_path):
    (tmp_path / "case.json").write_text(BASE.model_dump_json(exclude_none=True))
    (tmp_path / "rows.csv").write_text(f"{S}[0][2] [in],gear.shaft.loads[0].force[1]\n1.5,3 kN\n")
    (tmp_path / "study.toml").write_text(f"""
        case = "case.json"
        command = "rate"
        rows = "rows.csv"
        set."{S}[0]" = [-80, -18, 30]
        sweep."Pinion.Shaft.Bearings[1].z" = ["6 in", 500]
        sample.count = 1
        sample.keys."{B}[0].radial_stiffness" = {{ mean = "300 N/µm", sigma = 0 }}
    """)
    study(tmp_path / "study.toml", tmp_path / "out", jobs=1)
    done, failed = table(tmp_path / "out")
    assert (done[f"{B}[1].z"], done[f"{S}[0][2]"], done["status"]) == ("152.4", "38.1", "done")
    assert f"{B}[1].z = 500 is off the shaft" in failed["reason"]
    stored = load_case(tmp_path / "out" / done["folder"] / "case.json")
    assert stored.pinion.shaft.sections[0] == [-80, -18, 38.1]
    assert [(each.z, each.radial_stiffness) for each in stored.pinion.shaft.bearings] == [
        (-40, 3e5),
        (152.4, "rigid"),
    ]
    assert stored.gear.shaft.loads[0].force == [500, 3000, 0]

    swept = load_study(tmp_path / "study.toml", {f"{B}[1].z": [100, 110, 120]})
    assert [each[f"{B}[1].z"] for each, _ in swept.variants()] == [100, 110, 120]
    with pytest.raises(InputError, match=re.escape(f"Did you mean {B}[1].axial?")):
        load_study(tmp_path / "study.toml", {f"{B}[1].axiall": True})


def test_new_keys_leave_the_digest_of_an_earlier_case_alone():
    """Or a stored study would solve all its variants again. A new key defaults to None."""
    assert (
        digest(load_case(SPUR).model_dump(exclude_none=True, exclude=NO_INPUT))
        == "8a068043264f45ff"
    )
