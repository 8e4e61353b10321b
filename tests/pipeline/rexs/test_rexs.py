"""REXS models in, cases out."""

import json
import math
import subprocess
import tomllib
import zipfile
from pathlib import Path

import numpy as np
import pytest

from gearfea.pipeline import InputError, import_rexs, load_case, rate
from gearfea.pipeline._model._setup import set_up
from gearfea.surfaces import LEFT, RIGHT
from rexs_models import Rexs
from studies import PROGRAM


def mm(value):
    return value, "mm"


def placed(u, w, sense=1.0):
    vectors = {
        "support_vector": [u, 0.0, w],
        "u_axis_vector": [sense, 0.0, 0.0],
        "w_axis_vector": [0.0, 0.0, 1.0],
    }
    return {name: mm(vector) for name, vector in vectors.items()}


def removed(gear, radius, z):
    return gear.lever * (gear.involute_half_angle(radius) - gear.half_angle(LEFT, radius, z))


def single(version="2.0.0", torque=100.0, shifts=(0.0, 0.0), distance=93.0, **pinion_attributes):
    model = Rexs(version)
    pinion = model.gear(21.0, model.shaft(torque), shifts[0], **pinion_attributes)
    gear = model.gear(41, model.shaft(output=True), shifts[1])
    model.stage(gear, pinion, distance)
    return model, pinion, gear


@pytest.fixture
def imported(tmp_path):
    """Each case's keys as written, and its notes as one text."""

    def call(model, suffix=".rexs"):
        found = import_rexs(model.write(tmp_path / f"m{suffix}"), tmp_path / "cases")
        cases = []
        for each in found:
            file = Path(each["file"])
            notes = " ".join(each["to_do"] + each["assumed"] + each["ignored"])
            cases.append((tomllib.loads(file.read_text("utf-8")), notes))
            file.unlink()
        return cases

    return call


@pytest.mark.parametrize("suffix", [".rexs", ".rexsj", ".rexsz"])
@pytest.mark.parametrize("version", ["1.1", "1.7", "2.0.0"])
def test_every_version_and_file_type_gives_the_same_gears(imported, version, suffix):
    model, pinion, gear = single(version, shifts=(0.3, -0.3), distance=95.08, tip_diameter=mm(72.0), helix_angle_reference_diameter=(math.radians(-12), "rad"), **placed(10.0, 0.0))  # fmt: skip
    model.attributes(gear).update(
        placed(12.0, 95.08), helix_angle_reference_diameter=(12.0, "deg"), face_width=mm(26.0)
    )
    radius = (
        "tip_corner_radius_factor_reference_profile" if version == "2.0.0" else "tip_radius_factor"
    )
    hob = model.add(
        "rack_shaped_tool",
        addendum_reference_profile=mm(4.2),
        protuberance_amount=mm(0.12),
        **{radius: 0.3},
    )
    wheel = model.add(
        "rack_shaped_tool", addendum_coefficient_reference_profile=1.15, **{radius: 0.05}
    )
    stock, finished = (
        {"machining_allowance": mm(0.1)},
        {"generated_addendum_modification_coefficient": 0.26},
    )
    for flank in pinion + 1, pinion + 2:
        if version == "1.1":
            model.attributes(flank).update(stock | finished)
            continue
        for order, tool, values in (2, wheel, finished), (1, hob, stock):
            settings = model.add("cylindrical_gear_manufacturing_settings", **values)
            model.link(
                "manufacturing_step",
                order,
                workpiece=flank,
                tool=tool,
                manufacturing_settings=settings,
            )
    for order, tool in [(2, wheel), (1, hob)] * (version == "1.1"):
        model.link("ordered_reference", order, origin=pinion, referenced=tool)
    model.link(
        "reference",
        origin=pinion,
        referenced=model.add("material", elastic_modulus=(2.1e5, "N / mm^2"), density=7.85),
    )

    ((case, notes),) = imported(model, suffix)
    assert case["pair"] == {"normal_module": 3, "pressure_angle": 20, "helix_angle": -12, "center_distance": 95.08, "axial_offset": 2}  # fmt: skip
    assert case["pinion"]["tool"] == {"type": "rack", "addendum_factor": 1.4, "tip_radius_factor": 0.3, "protuberance": 0.12}  # fmt: skip
    assert case["pinion"]["grinding"] == {
        "stock": 0.1,
        "addendum_factor": 1.15,
        "tip_radius_factor": 0.05,
    }
    assert case["pinion"]["material"] == {"youngs_modulus": 210000}
    assert (case["pinion"]["teeth"], case["gear"]["face_width"], case["load"]["torque"]) == (
        21,
        26,
        100,
    )
    made = rate(case)["geometry"]["pinion"]
    assert (made["generating_shift"], made["tip_diameter"]) == pytest.approx((0.26, 72), abs=1e-6)
    assert "density" in notes
    assert "no hob or shaper for the gear" in notes


def test_modifications_remove_what_the_model_says_where_it_says(imported):
    model, pinion, gear = single(datum_face_orientation="positive")
    model.modify(pinion, "tip_relief", tip_relief_depth=mm(0.02), tip_relief_datum_diameter=mm(66.0), tip_relief_evaluation_reference=mm(68.0), shape_of_relief="parabolic")  # fmt: skip
    model.modify(pinion, "root_relief", root_relief_depth=(8.0, "mum"), root_relief_datum_length=mm(2.0), shape_of_relief="linear")  # fmt: skip
    model.modify(gear, "helix_crowning", helix_crowning_amount_datum_face=mm(0.016), helix_crowning_amount_non_datum_face=mm(0.004))  # fmt: skip
    model.modify(gear, "profile_deviation", profile_deviation_amounts=mm([0.0, 0.01]))
    ((case, notes),) = imported(model)
    first, second = set_up(load_case(case)).pair.members

    assert removed(first, np.array([first.form_radius(LEFT), 32, 33, 34]), 0.0) == pytest.approx(
        [0.008, 0, 0, 0.02], abs=1e-6
    )
    along = removed(second, 61.5, np.linspace(-15, 15, 301))
    assert (along - along.min())[[0, -1]] == pytest.approx([0.016, 0.004], abs=1e-6)
    assert "lacks the gear's profile_deviation" in notes


@pytest.mark.parametrize("torque", [100.0, -100.0])
def test_a_one_sided_relief_stays_on_its_flank_whichever_is_loaded(imported, torque):
    model, pinion, _ = single(torque=torque, datum_face_orientation="positive")
    model.modify(pinion, "tip_relief", flanks=[1], tip_relief_depth=mm(0.02))
    ((case, notes),) = imported(model)
    pair = set_up(load_case(case)).pair
    assert pair.side == (LEFT if torque > 0 else RIGHT)
    assert [side for side in (LEFT, RIGHT) if pair.pinion.modifications.apply_to(side)] == [LEFT]
    assert "check that it is the loaded one" in notes


@pytest.mark.parametrize(("datum", "far_end"), [("positive", 0), ("negative", -1)])
def test_slopes_follow_the_datum_face_and_so_do_end_reliefs(imported, datum, far_end):
    model, pinion, gear = single(datum_face_orientation=datum)
    model.modify(pinion, "helix_slope", helix_slope=mm(0.012))
    model.modify(pinion, "profile_slope", profile_slope=mm(0.005))
    for member, face in (gear, "datum"), (gear, "non_datum"), (pinion, "non_datum"):
        sizes = {f"end_relief_depth_{face}_face": mm(0.01), f"end_relief_length_{face}_face": mm(3.0)}  # fmt: skip
        model.modify(member, f"end_relief_{face}_face", shape_of_relief="linear", **sizes)
    ((case, notes),) = imported(model)
    first, second = set_up(load_case(case)).pair.members
    along = removed(first, 31.5, np.array([-15.0, 15.0]))
    assert along[far_end] - along[~far_end] == pytest.approx(0.012 + 0.01, abs=1e-6)
    up = removed(first, np.array([first.form_radius(LEFT), first.tip_radius]), 0.0)
    assert up[1] - up[0] == pytest.approx(0.005, abs=1e-6)
    assert removed(second, 61.5, np.array([-15, -12, 13.5, 15])) == pytest.approx(
        [0.01, 0, 0.005, 0.01], abs=1e-6
    )
    assert "Check the sign of the pinion's helix_slope" in notes


def test_an_inner_diameter_is_the_bore(imported):
    ((case, _),) = imported(single(inner_diameter=mm(36.0))[0])
    assert set_up(load_case(case)).pair.pinion.bore_radius == pytest.approx(18, abs=1e-4)


@pytest.mark.parametrize("kind", ["bevel", "worm"])
def test_power_passes_through_another_kind_of_stage(imported, kind):
    model = Rexs()
    first, middle = model.shaft(output=True, rotational_speed=(1500.0, "1 / min")), model.shaft()
    model.attributes(first + 1)["power"] = (10.0, "kW")
    driver, driven = (model.gear(z, on, kind=f"{kind}_gear") for z, on in ((9, first), (45, middle)))  # fmt: skip
    model.link("stage", stage=model.add(f"{kind}_stage"), gear_1=driver, gear_2=driven)
    model.stage(model.gear(21, middle), model.gear(41, model.shaft(output=True)), 93.0)
    ((case, notes),) = imported(model)
    assert (case["load"]["torque"], case["load"]["speed"]) == pytest.approx((1e3 / math.pi, 300))
    assert "its sense of rotation is a guess" in notes


@pytest.mark.parametrize(("datum", "flank"), [("positive", "left"), ("negative", "right")])
def test_a_stated_mesh_torque_and_flank_outrank_the_train(imported, datum, flank):
    model, pinion, gear = single(datum_face_orientation=datum)
    stage = len(model.components)
    for member, stated in (gear, {"torque": (-82.0, "N m")}), (pinion, {"loaded_tooth_flank": "left"}):  # fmt: skip
        data = model.add("cylindrical_stage_gear_data", **stated)
        model.link("stage_gear_data", stage=stage, gear=member, stage_gear_data=data)
    ((case, _),) = imported(model)
    assert (case["load"]["torque"], case["load"]["flank"]) == (42, flank)


def test_the_highest_load_case_passes_through_the_train(imported):
    model = Rexs()
    first, middle = model.shaft(1.0), model.shaft(**placed(0.0, 90.0, -1.0))
    model.stage(model.gear(20, first), model.gear(40, middle), 90.0)
    model.stage(model.gear(60, middle), model.gear(30, model.shaft(output=True)), 135.0)
    for torque, speed in (50.0, 900.0), (-80.0, 600.0):
        model.load_cases.append({first: {"rotational_speed": (speed, "1 / min")}, first + 1: {"torque_around_u_axis": (torque, "N m")}})  # fmt: skip
    (one, notes), (two, _) = imported(model)
    assert one["load"] == {"torque": 80, "speed": 600, "on": "pinion", "flank": "right", "driver": "gear"}  # fmt: skip
    # The second stage speeds up. The load opposes the first shaft's turning, so power flows back.
    assert two["load"] == {"torque": 80, "speed": 600, "on": "pinion", "flank": "left", "driver": "pinion"}  # fmt: skip
    assert "load case 1, -50 N·m at 900 rpm" in notes


@pytest.mark.parametrize("engaged", [True, False])
def test_planets_share_the_torque_and_turn_with_their_carrier(imported, engaged):
    model = Rexs("1.1")
    planetary, held = model.add("planetary_stage"), model.shaft()
    sun = model.gear(18, model.shaft(600.0, rotational_speed=(1000.0, "1 / min")), None)
    ring = model.gear(72, held, None, "ring_gear")
    model.link("side", assembly=model.add("switchable_coupling", is_engaged=engaged), inner_part=held, outer_part=model.casing)  # fmt: skip
    model.link("planet_carrier_shaft", planetary_stage=planetary, shaft=model.shaft(output=True))
    for _ in range(3):
        planet = model.gear(27, shift=0.2)
        for mates in (sun, planet), (ring, planet):
            model.link("assembly", assembly=planetary, part=model.stage(*mates, 67.5))
    cases = imported(model)
    assert len(cases) == 6
    (outer, notes), (inner, _) = cases[:2]
    # Willis: the carrier turns at 18 / 90 of the sun's speed.
    assert (outer["load"]["torque"], outer["load"]["speed"]) == pytest.approx((200, 800))
    assert (inner["load"]["torque"], inner["load"]["speed"]) == pytest.approx((300, 800 * 18 / 27))
    assert outer["load"]["flank"] != inner["load"]["flank"]
    assert outer["gear"]["tip_diameter"] == inner["pinion"]["tip_diameter"]
    assert ("couplings to the casing" in notes) != engaged
    for case in outer, inner:
        geometry = rate(case)["geometry"]
        assert (geometry["center_distance"], geometry["normal_backlash"]) == pytest.approx(
            (67.5, 0), abs=1e-5
        )


def test_without_a_torque_the_case_says_what_to_fill_in(tmp_path):
    (found,) = import_rexs(single(torque=None)[0].write(tmp_path / "m.rexs"), tmp_path)
    assert "Fill in load.torque" in found["to_do"][0]
    assert "# torque = ..." in Path(found["file"]).read_text("utf-8")
    with pytest.raises(InputError, match=r"load\.torque is missing"):
        rate(found["file"])
    assert rate(load_case(found["file"], {"load.torque": 50}))["geometry"]["center_distance"] == 93


def test_a_split_between_two_outputs_is_not_guessed(imported):
    model, pinion, _ = single()
    model.stage(pinion, model.gear(31, model.shaft(output=True)), 78.0)
    assert all("torque" not in case["load"] for case, _ in imported(model))


def test_a_locked_train_gets_no_torque(imported):
    model = Rexs()
    model.stage(model.gear(21, model.shaft(100.0)), model.gear(41, held := model.shaft()), 93.0)
    model.link("side", assembly=model.add("coupling"), inner_part=held, outer_part=model.casing)
    assert "torque" not in imported(model)[0][0]["load"]


def test_values_that_cannot_be_are_named(imported):
    ((case, notes),) = imported(single(shifts=(0.104, -0.1), tip_diameter=mm(1.0))[0])
    assert rate(case)["geometry"]["normal_backlash"] == pytest.approx(0, abs=1e-5)
    assert "tip_diameter of 1 mm" in notes
    ((case, notes),) = imported(single(shifts=(0.5, 0.0))[0])
    assert case["pair"]["center_distance"] == 93
    assert "refused as it stands: the gears cannot mesh" in notes


def test_a_name_cannot_write_keys_or_paths(tmp_path):
    model, pinion, gear = single()
    model.components[pinion - 1] = (
        "cylindrical_gear",
        "a\n[ccx]\njobs = 3",
        model.attributes(pinion),
    )
    model.stage(pinion, gear, 93.0, '../../"é"\\\n')
    found = import_rexs(model.write(tmp_path / "m.rexsj"), tmp_path / "out")
    assert [Path(each["file"]).name for each in found] == [
        "1-cylindrical-stage-12.toml",
        "2-e.toml",
    ]
    assert load_case(found[1]["file"]).ccx.jobs is None


def test_command_keeps_an_edited_case(tmp_path):
    command = PROGRAM, "import", single()[0].write(tmp_path / "m.rexsz"), "-o", tmp_path / "a b"
    assert "assumed: The model has no hob" in subprocess.check_output(command, text=True)
    (file,) = map(Path, json.loads(subprocess.check_output([*command, "--json"]))["files"])
    file.write_text("# mine")
    done = subprocess.run(command, capture_output=True, text=True, check=True)
    (backup,) = (each for each in file.parent.glob("1-*") if each != file)
    assert (backup.read_text(), load_case(file).pinion.teeth) == ("# mine", 21)
    assert backup.name in done.stderr


def test_importing_again_leaves_no_backup_and_keeps_other_cases(tmp_path):
    model, pinion, gear = single()
    model.stage(pinion, gear, 93.0, "second")
    first, second = import_rexs(model.write(tmp_path / "m.rexs"), tmp_path / "out")
    import_rexs(single(torque=70.0)[0].write(tmp_path / "m.rexs"), tmp_path / "out")
    assert sorted(map(str, (tmp_path / "out").glob("[!.]*"))) == [first["file"], second["file"]]
    assert load_case(first["file"]).load.torque == 70


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ('<model version="1.4"><components><component id="1" type="worm_stage"/></components></model>', "no cylindrical stage .* 1 worm_stage"),
        ("", "not a REXS model"),
        ("<html/>", "not a REXS model"),
        ('{"model": {"version": "1.4", "components": 3}}', "not a REXS model"),
        ("<model>\n<components>", "not valid XML.* line 2"),
        ("<a>" * 10**5, "more than 32 levels"),
        ('<!DOCTYPE m [<!ENTITY a "aa"><!ENTITY b "&a;&a;">]><model>&b;</model>', "XML entities"),
        ("PK\3\4 cut short", "cannot be unpacked"),
    ],
    ids=range(8),
)  # fmt: skip
def test_bad_file(tmp_path, text, words):
    (tmp_path / "m.rexs").write_text(text)
    with pytest.raises(InputError, match=words):
        import_rexs(tmp_path / "m.rexs", tmp_path / "out")
    assert not (tmp_path / "out").exists()


@pytest.mark.parametrize("suffix", [".rexs", ".rexsj", ".rexsz", ".utf-16"])
def test_too_many_stages_are_refused_before_parsing(tmp_path, monkeypatch, suffix):
    model, pinion, gear = single()
    for _ in range(500):
        model.stage(pinion, gear, 93.0)
    file = model.write(tmp_path / f"m{suffix}")
    if suffix == ".utf-16":
        file.write_text(file.read_text("utf-8-sig"), "utf-16")
    monkeypatch.delattr("gearfea.pipeline._rexs._read.opened")
    with pytest.raises(InputError, match="501 stages or more, and the limit is 500"):
        import_rexs(file, tmp_path / "out")


def test_an_archive_that_unpacks_too_far(tmp_path):
    with zipfile.ZipFile(
        tmp_path / "m.rexsz", "w", zipfile.ZIP_DEFLATED, compresslevel=1
    ) as archive:
        archive.writestr("m.rexs", bytes(201 * 10**6))
    with pytest.raises(InputError, match="201 MB, and the limit is 200 MB"):
        import_rexs(tmp_path / "m.rexsz", tmp_path)


@pytest.mark.slow
@pytest.mark.parametrize("value", [0.0, -3.0, 1e300, 1e-300, "x", "nan", False, [1.0], (1.0, "kg")])
def test_no_value_of_any_attribute_gives_anything_but_cases_or_a_message(imported, value):
    model, pinion, _ = single(helix_angle_reference_diameter=0.0, tip_diameter=mm(69.0), inner_diameter=mm(30.0), root_diameter=mm(55.5), **placed(0.0, 0.0))  # fmt: skip
    model.modify(
        pinion, "tip_relief", tip_relief_depth=mm(0.02), tip_relief_datum_diameter=mm(66.0)
    )
    model.modify(pinion, "profile_crowning", profile_crowning_at_tip=mm(0.01))
    outcomes = []
    for _, _, attributes in model.components:
        for name, before in attributes.items():
            attributes[name] = value
            try:
                outcomes.append(imported(model, ".rexsj")[0][0]["pinion"]["teeth"] > 0)
            except InputError as error:
                outcomes.append("model" in str(error))
            attributes[name] = before
    assert all(outcomes)


def test_the_guesses_of_an_import_stay_with_its_results_until_they_are_replaced(imported):
    ((case, _),) = imported(single(torque=100.0)[0])

    def assumed(**keys):
        return {each["key"]: each for each in rate(load_case(case, keys))["assumed"]}

    tip = assumed()["pinion.tip_diameter"]
    assert tip["value"] == load_case(case).pinion.tip_diameter and "no tip" in tip["reason"]
    assert "pinion.tip_diameter" not in assumed(**{"pinion.tip_diameter": tip["value"] - 0.2})
