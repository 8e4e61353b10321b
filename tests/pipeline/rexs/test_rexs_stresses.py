"""Whatever in a REXS model changes a stress is in the case, or on its to-do list."""

import math
from pathlib import Path
from types import SimpleNamespace

import numpy as np
import pytest

from gearfea.pipeline import InputError, import_rexs, load_case, rate
from gearfea.pipeline._model._setup import set_up
from gearfea.surfaces import LEFT
from rexs_models import Rexs
from tables import ROOT

FAULTS = ROOT / "tests" / "fixtures" / "faults" / "rexs"


def mm(value):
    return value, "mm"


@pytest.fixture
def imported(tmp_path):
    """The first case of a model or of a named file. It gets a torque if it has none."""

    def call(model, suffix=".rexs", number=0):
        named = isinstance(model, str)
        path = FAULTS / f"{model}.rexs" if named else model.write(tmp_path / f"m{suffix}")
        found = import_rexs(path, tmp_path / "cases")[number]
        loaded = "\ntorque =" in Path(found["file"]).read_text("utf-8")
        case = load_case(found["file"], {} if loaded else {"load.torque": 1.0})
        pair = set_up(case).pair
        notes = {key: " ".join(found[key]) for key in ("to_do", "assumed", "ignored")}
        return SimpleNamespace(
            case=case, loaded=loaded, pinion=pair.pinion, gear=pair.gear, **notes
        )

    return call


def pair(version="2.0.0", ring=False, **attributes):
    model = Rexs(version)
    pinion = model.gear(24, model.shaft(200.0), **attributes)
    kind = "ring_gear" if ring else "cylindrical_gear"
    gear = model.gear(72, model.shaft(output=True), kind=kind)
    model.stage(pinion, gear, 72.0 if ring else 144.0)
    return model, pinion, gear


def cut(model, gear, kind="rack_shaped_tool", order=1, settings=None, **attributes):
    tool = model.add(kind, **attributes)
    settings = model.add("cylindrical_gear_manufacturing_settings", **settings or {})
    for flank in gear + 1, gear + 2:
        model.link("manufacturing_step", order, workpiece=flank, tool=tool, manufacturing_settings=settings)  # fmt: skip
    return tool


def removed(gear, diameter, z=0.0):
    radius = np.divide(diameter, 2)
    return gear.lever * (gear.involute_half_angle(radius) - gear.half_angle(LEFT, radius, z))


def test_a_thin_ring_keeps_its_rim(imported):
    found = imported("thin-ring")
    ring = rate(found.case)["iso"]["gear"]
    assert found.gear.rim_thickness == pytest.approx(5.75, abs=1e-3)
    assert (round(ring["Y_B"], 2), round(ring["sigma_F0"])) == (1.69, 233)


@pytest.mark.parametrize("place", ["diameter", "thickness", "shaft"])
@pytest.mark.parametrize("ring", [True, False])
def test_a_rim_is_found_wherever_it_is_stated(imported, ring, place):
    model, _, gear = pair(ring=ring)
    far, diameter = ("outer_diameter", 235.0) if ring else ("inner_diameter", 197.0)
    if place == "shaft":
        model.attributes(gear)["u_coordinate_on_shaft"] = mm(25.0)
        # The second section is thinner, and beside the teeth.
        for start, size in (0.0, diameter), (40.0, 228.0 if ring else 204.0):
            ends = {f"{far}_{end}": mm(size) for end in ("begin", "end")}
            section = model.add("shaft_section", u_coordinate_on_shaft=mm(start), length=mm(40.0), **ends)  # fmt: skip
            model.link("assembly", assembly=gear - 2, part=section)
    else:
        stated = {far: mm(diameter)} if place == "diameter" else {"gear_body_rim_thickness": mm(5.75)}  # fmt: skip
        model.link("assembly", assembly=gear, part=model.add("gear_body", **stated))
    found = imported(model)
    assert (found.gear.rim_thickness, found.to_do) == (pytest.approx(5.75, abs=1e-3), "")


def test_two_generating_shifts_give_the_stock(imported):
    found = imported("two-generating-shifts")
    assert found.pinion.grinding.stock == pytest.approx(0.15, abs=1e-4)
    assert round(rate(found.case)["iso"]["pinion"]["sigma_F0"]) == 201


@pytest.mark.parametrize(
    ("place", "name", "value"),
    [
        ("flank", "grinding_allowance", mm(0.12)),
        ("flank", "machining_allowance", mm(0.12)),
        ("settings", "machining_allowance", (120.0, "mum")),
        ("settings", "generated_addendum_modification_coefficient", 0.04 / math.sin(math.pi / 9)),
        ("tool", "machining_allowance", mm(0.12)),
        ("tool", "machining_allowance_din_3972", mm(0.12)),
        ("tool", "machining_allowance_din_3972_1952", mm(0.12)),
        ("tool", "relative_machining_allowance_din_3972_1952", 0.04),
    ],
)
def test_stock_is_found_wherever_a_version_puts_it(imported, place, name, value):
    model, pinion, _ = pair()
    tool = cut(model, pinion, addendum_coefficient_reference_profile=1.4, tip_radius_factor=0.3)
    for part in {"flank": [pinion + 1, pinion + 2], "tool": [tool], "settings": [tool + 1]}[place]:
        model.attributes(part)[name] = value
    found = imported(model)
    assert (found.pinion.grinding.stock, found.to_do) == (pytest.approx(0.12), "")


def test_a_roughing_shift_less_its_stock_is_the_finished_one(imported):
    model, pinion, _ = pair()
    settings = {"machining_allowance": mm(0.15), "generated_addendum_modification_coefficient": 0.1}
    cut(model, pinion, settings=settings, addendum_coefficient_reference_profile=1.4, tip_radius_factor=0.3)  # fmt: skip
    made = imported(model).pinion
    assert 2 * made.root_radius == pytest.approx(72 - 6 * (1.4 - 0.1), abs=1e-4)
    assert made.generating_shift == pytest.approx(0.1 - 0.05 / math.sin(math.pi / 9), abs=1e-5)


def test_a_target_root_diameter_is_cut(imported):
    found = imported("target-root")
    assert 2 * found.pinion.root_radius == pytest.approx(63.6, abs=1e-4)
    assert "the tool has 1.4" in found.to_do


@pytest.mark.parametrize(("ring", "root"), [(True, 223.9), (False, 208.1)])
def test_a_shaper_cuts_the_target_root_too(imported, ring, root):
    model, _, gear = pair(ring=ring)
    cut(model, gear, "cutter_wheel_tool", settings={"target_tooth_root_diameter": mm(root)}, number_of_teeth=30, addendum_modification_coefficient=0.15, tip_radius_factor=0.1)  # fmt: skip
    assert 2 * imported(model).gear.root_radius == pytest.approx(root, abs=1e-4)


def test_a_shaper_is_given_by_its_tip_diameter(imported):
    found = imported("shaper-tip")
    tool = found.case.pinion.tool
    assert "tip_radius_factor: the model's 0.1667 does not fit" in found.to_do
    assert (tool.teeth, tool.addendum_factor) == (25, pytest.approx((84.6 - 75) / 6 - 0.2))


def test_the_tip_form_diameter_ends_the_flank(imported):
    found = imported("tip-form")
    assert (found.pinion.tip_radius, found.pinion.flank_end_radius) == (39, 38.5)
    assert removed(found.pinion, [74, 77]) == pytest.approx([0, 0.02], abs=1e-6)
    assert "chamfer_at_tooth_end = 1.5 mm" in found.to_do


def test_amounts_hold_over_their_evaluation_ranges(imported):
    found = imported("evaluation-range")
    assert np.diff(removed(found.pinion, [70, 76])) == pytest.approx(0.01, abs=1e-6)
    datum, middle, far = removed(found.pinion, 72, np.array([-12.0, 0.0, 12.0]))
    assert (far - datum, (far + datum) / 2 - middle) == pytest.approx((0.01, 0.008), abs=1e-6)
    up = removed(found.gear, np.linspace(141, 148.5, 301))
    assert (up - up.min())[[0, -1]] == pytest.approx([0.006, 0.006], abs=1e-6)


def with_transition(**transition):
    model, pinion, _ = pair(tip_diameter=mm(78.0))
    stated = {f"tip_relief_{key}": mm(value) for key, value in transition.items()}
    relief = {"tip_relief_depth": mm(0.02), "tip_relief_datum_length": mm(3.0)}
    model.modify(pinion, "tip_relief", specify_tangential_transition=True, **relief, **stated)
    return model, pinion


def test_a_tangential_transition_becomes_the_blend(imported):
    base = 36 * math.cos(math.radians(20))
    start, end = (2 * math.hypot(base, math.sqrt(39**2 - base**2) - each) for each in (3.5, 2.5))
    for stated in (
        {"length_of_tangential_transition_start": 3.5, "length_of_tangential_transition_end": 2.5},
        {
            "diameter_where_tangential_transition_starts": start,
            "diameter_where_tangential_transition_ends": end,
        },
    ):
        found = imported(with_transition(**stated)[0])
        assert found.case.pinion.modifications.relief_blend == pytest.approx(1.0)
        assert "transition" not in found.to_do + found.ignored


def test_a_transition_that_the_blend_cannot_match_is_a_to_do(imported):
    def lengths(start, end):
        return with_transition(
            length_of_tangential_transition_start=start, length_of_tangential_transition_end=end
        )

    assert "Check pinion.modifications.relief_blend" in imported(lengths(4.0, 2.5)[0]).to_do
    model, pinion = lengths(3.5, 2.5)
    short = {"root_relief_depth": mm(0.01), "root_relief_datum_length": mm(0.4)}
    model.modify(pinion, "root_relief", **short)
    found = imported(model)
    assert found.case.pinion.modifications.relief_blend == 0.8
    assert "Check pinion.modifications.relief_blend" in found.to_do
    assert "lacks the tangential transition" in imported(with_transition()[0]).to_do


def test_modifications_that_do_not_add_are_a_to_do(imported):
    assert "is_additive_modification is false" in imported("non-additive").to_do


def test_a_relief_beyond_an_assumed_tip_keeps_its_amount(imported):
    found = imported("relief-beyond-tip")
    assert removed(found.pinion, 2 * found.pinion.flank_end_radius) == pytest.approx(0.05)
    assert "holds at a diameter of 109.573 mm" in found.to_do


def test_a_reversing_load_is_a_to_do(imported):
    found = imported("reversing")
    assert (found.case.load.torque, found.case.load.flank) == (200, "left")
    assert "other flank: load case 2, -190 N·m" in found.to_do
    assert "190" not in found.ignored


def test_stated_mesh_torques_reverse_too(imported):
    model, pinion, gear = pair()
    model.attributes(pinion - 1).clear()
    stage, data = len(model.components), model.add("cylindrical_stage_gear_data")
    model.link("stage_gear_data", stage=stage, gear=gear, stage_gear_data=data)
    model.load_cases += [{data: {"torque": (each, "N m")}} for each in (300.0, -600.0, -30.0)]
    found = imported(model)
    assert found.case.load.torque == 200
    assert "other flank: load case 1, -100 N·m. " in found.to_do
    assert "load case 3, 10 N·m" in found.ignored


def test_a_flank_stated_on_the_wheel_counts(imported):
    found = imported("flank-on-wheel")
    # Left from the datum face, at -z, is right from +z. The torque alone would say left.
    assert found.case.load.flank == "right"
    assert "Check load.flank" in found.to_do


def test_only_the_engaged_gear_is_loaded(imported):
    first, second = (imported("gear-shift", number=number) for number in (0, 1))
    assert (first.pinion.teeth, first.case.load.torque, second.loaded) == (20, 150, False)
    assert "in gear 1 of 2" in first.to_do
    assert "runs idle" in second.to_do


@pytest.mark.parametrize("suffix", [".rexs", ".rexsj"])
def test_load_cases_shift_gears(imported, suffix):
    model = Rexs()
    unit, drive, output = model.add("gear_unit"), model.shaft(1.0), model.shaft(output=True)
    for teeth, engaged in (20, [True, False]), (30, [False, True]):
        model.stage(model.gear(teeth, drive), model.gear(80 - teeth, loose := model.shaft()), 120.0)
        clutch = model.add("switchable_coupling", is_engaged=engaged)
        model.link("side", assembly=clutch, inner_part=output, outer_part=loose)
    for index, torque in (1, 150.0), (2, 90.0):
        model.load_cases.append({unit: {"gear_shift_index": index}, drive + 1: {"torque_around_u_axis": (torque, "N m")}})  # fmt: skip
    found = [imported(model, suffix, number) for number in (0, 1)]
    assert [(each.case.load.torque, each.to_do) for each in found] == [(150, ""), (90, "")]
    model.load_cases[1][unit]["gear_shift_index"] = 3
    with pytest.raises(InputError, match="gear_shift_index = 3"):
        imported(model, suffix)


def test_gears_are_placed_by_their_shafts(imported):
    model, pinion, gear = pair()
    for member, along, across in (pinion, 40.0, 0.0), (gear, 44.0, 144.0):
        model.attributes(member)["u_coordinate_on_shaft"] = mm(along)
        model.attributes(member - 2).update(support_vector=mm([0.0, 0.0, across]), u_axis_vector=mm([1.0, 0.0, 0.0]), w_axis_vector=mm([0.0, 0.0, 1.0]))  # fmt: skip
    assert imported(model).case.pair.axial_offset == 4


def test_only_known_harmless_attributes_are_ignored(imported):
    model, pinion, gear = pair()
    stage, tool = len(model.components), cut(model, pinion)
    body, material = model.add("gear_body"), model.add("material")
    model.link("assembly", assembly=gear, part=body)
    model.link("reference", origin=gear, referenced=material)
    model.modify(pinion, "tip_relief", tip_relief_depth=mm(0.02))
    relief = len(model.components) - 1
    model.load_cases.append({stage: {"center_distance": mm(144.2)}})
    parts = stage, pinion, pinion - 1, gear + 2, tool, tool + 1, body, material, relief
    matter = [(part, f"unheard_of_{part}_x") for part in parts] + [
        (stage, "dynamic_factor_iso_6336_2019"),
        (stage, "application_factor_tooth_root_iso_6336_2006"),
        (pinion, "span_measurement"),
        (pinion, "cumulative_pitch_deviation_iso_1328_2013"),
        (pinion + 1, "facewidth_usable_start"),
        (pinion, "helix_angle_base_diameter"),
        (gear + 2, "pressure_angle_in_the_transverse_section"),
        (tool, "tooth_thickness"),
        (body, "gear_body_web_thickness"),
        (material, "temperature_dependent_modulus_of_elasticity"),
        (relief, "tip_relief_evaluation_reference_length"),
    ]
    harmless = [(stage, "zone_factor_pitting_iso_6336_2019"), (gear, "part_number"), (material, "density")]  # fmt: skip
    for part, name in matter + harmless:
        model.attributes(part)[name] = 1.5
    found = imported(model)
    assert [name for _, name in matter if name not in found.to_do or name in found.ignored] == []
    assert [name for _, name in harmless if name in found.to_do or name not in found.ignored] == []
    assert "Load cases change center_distance" in found.to_do


def test_what_the_case_cannot_make_is_a_to_do(imported):
    model, pinion, gear = pair()
    cut(model, pinion, dedendum_coefficient_reference_profile=0.9)
    cut(model, pinion, order=2)
    cut(model, gear, "profile_tool", settings={"machining_allowance": mm(0.1)})
    model.modify(gear, "tip_relief", tip_relief_depth=mm(0.02), shape_of_relief="logarithmic")
    model.modify(gear, "helix_crowning", helix_crowning_amount_datum_face=mm(0.01), helix_highest_point=mm(10.0))  # fmt: skip
    model.add("concept_bearing")
    to_do = imported(model).to_do
    words = "cuts the pinion's tip", "further tool", "profile_tool", "allowance of 0.1 mm", "not logarithmic", "helix_highest_point", "pair.skew"  # fmt: skip
    assert [each for each in words if each not in to_do] == []


def test_axes_that_are_not_parallel_are_a_to_do(imported):
    model, pinion, gear = pair()
    for member, tilt, across in (pinion, 0.0, 0.0), (gear, math.tan(math.radians(0.05)), 144.0):
        model.attributes(member).update(support_vector=mm([0.0, 0.0, across]), u_axis_vector=mm([1.0, tilt, 0.0]), w_axis_vector=mm([0.0, 0.0, 1.0]))  # fmt: skip
    assert "0.05° from parallel" in imported(model).to_do
