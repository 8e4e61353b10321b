"""Double helical and asymmetric gears, and flanks that need a grid, from REXS."""

import base64
import math
from types import SimpleNamespace

import numpy as np
import pytest
from scipy.optimize import brentq

from gearfea.pipeline import import_rexs, load_case
from gearfea.pipeline._model._setup import set_up
from gearfea.surfaces import LEFT, RIGHT, normal_backlash
from rexs_models import Rexs


def mm(value):
    return value, "mm"


@pytest.fixture
def imported(tmp_path):
    def call(model, suffix=".rexs"):
        cases = import_rexs(model.write(tmp_path / f"m{suffix}"), tmp_path / "cases")
        case = load_case(cases[0]["file"])
        notes = {key: " ".join(cases[0][key]) for key in ("to_do", "assumed")}
        return SimpleNamespace(case=case, pair=set_up(case).pair, count=len(cases), **notes)

    return call


def removed(gear, diameter, z, side=LEFT):
    """In µm, from the generated flank's own angles."""
    radius = np.divide(diameter, 2)
    return 1e3 * gear.lever * (gear.involute_half_angle(radius) - gear.half_angle(side, radius, np.array(z, float)))  # fmt: skip


def pair(helix=0.0, torque=200.0, ring=False, **attributes):
    """24 and 72 teeth. The attributes are the pinion's."""
    model, stretch = Rexs(), 1 / math.cos(math.radians(helix))
    angle = "helix_angle_reference_diameter"
    pinion = model.gear(24, model.shaft(torque), **{angle: (helix, "deg")}, **attributes)
    kind = "ring_gear" if ring else "cylindrical_gear"
    gear = model.gear(72, model.shaft(output=True), kind=kind, **{angle: (helix if ring else -helix, "deg")})  # fmt: skip
    model.stage(pinion, gear, (72.0 if ring else 144.0) * stretch)
    return model, pinion, gear


DATUM = pytest.mark.parametrize(("datum", "end"), [("positive", 1), ("negative", -1)])


@DATUM
def test_a_twist_has_its_amount_between_its_stated_places(imported, datum, end):
    model, pinion, _ = pair(datum_face_orientation=datum)
    model.modify(pinion, "profile_twist", profile_twist=mm(0.012), profile_twist_evaluation_start=mm(70.0), profile_twist_evaluation_end=mm(76.0), position_of_profile_twist_datum_face=mm(2.0), position_of_profile_twist_non_datum_face=mm(24.0))  # fmt: skip
    found = imported(model)
    corners = np.array([removed(found.pair.pinion, [70, 76], end * z) for z in (13, -9)])
    assert corners - corners.mean() == pytest.approx(np.array([[-3, 3], [3, -3]]), abs=1e-3)
    assert "sign of the pinion's profile_twist" in found.to_do


@DATUM
def test_unlike_end_reliefs_each_keep_their_end(imported, datum, end):
    model, pinion, _ = pair(datum_face_orientation=datum)
    model.modify(pinion, "end_relief_datum_face", end_relief_depth_datum_face=mm(0.006), end_relief_length_datum_face=mm(4.0), end_relief_evaluation_reference_datum_face=mm(1.0))  # fmt: skip
    model.modify(pinion, "end_relief_non_datum_face", end_relief_depth_non_datum_face=mm(0.02), end_relief_length_non_datum_face=mm(6.0), shape_of_relief="parabolic")  # fmt: skip
    found = imported(model)
    along = removed(found.pair.pinion, 72, end * np.array([15, 14, 11, 0, -9, -12, -15]))
    assert (along, found.to_do) == (pytest.approx([8, 6, 0, 0, 0, 5, 20], abs=0.1), "")


@pytest.mark.parametrize(
    ("helix", "torque", "ring", "kind"),
    [(20.0, 9.0, False, "tip"), (20.0, -9.0, False, "root"), (-20.0, 9.0, True, "tip")],
)
def test_a_triangular_relief_is_even_along_a_line_of_contact(imported, helix, torque, ring, kind):
    model, pinion, wheel = pair(helix, torque, ring)
    name = f"triangular_{kind}_relief"
    model.modify(wheel if ring else pinion, name, **{f"{name}_depth": mm(0.02), f"{name}_datum_length": mm(4.0)})  # fmt: skip
    found = imported(model).pair
    gear, side = found.members[ring], found.side
    ends = np.array([gear.flank_end_radius, gear.form_radius(side)])[:: 1 if kind == "tip" else -1]
    corners = np.array([removed(gear, 2 * ends, z, side) for z in (-15, 15)])
    assert sorted(corners.ravel()) == pytest.approx([0, 0, 0, 20], abs=0.05)
    assert corners[:, 0].max() > 19

    # The lines of contact are the flank's only straight ones, so its normal is fixed along them.
    def normal(radius, z):
        radii, places = radius + np.array([0, 1e-4, 0]), z + np.array([0, 0, 1e-4])
        angle = gear.polar_angle(side, gear.involute_half_angle(radii), places)
        points = np.stack([radii * np.cos(angle), radii * np.sin(angle), places], axis=-1)
        across = np.cross(*(points[1:] - points[0]))
        return across / np.linalg.norm(across)

    face = 15.0 if corners[1, 0] > 19 else -15.0
    halfway = gear.radius(gear.roll(ends[0]) + 2 * np.sign(ends[1] - ends[0]))
    places = np.linspace(-15, 15, 601)
    z = places[np.argmax([normal(ends[0], each) @ normal(halfway, face) for each in places])]
    on_line = removed(gear, [2 * halfway, 2 * ends[0]], [face, z], side)
    assert on_line == pytest.approx([10, 10], abs=0.1)
    # The other flank's lines of contact slant the other way.
    assert removed(gear, [2 * halfway, 2 * ends[0]], [-face, -z], -side) == pytest.approx(
        on_line, abs=0.1
    )


@pytest.mark.parametrize(
    ("datum", "end", "layout"),
    [("positive", 1, "points"), ("negative", -1, "axes"), ("negative", -1, "coded")],
)
def test_a_topography_is_removed_where_it_says(imported, datum, end, layout):
    model, pinion, _ = pair(datum_face_orientation=datum)
    diameters, places = np.array([69.0, 73.0, 78.0]), np.array([0.0, 10.0, 22.0, 30.0])
    amounts = np.array([[4.0, 1, 0, 2], [3, 0, 1, 5], [12, 7, 6, 9]])
    arrays = [diameters, places, amounts.ravel() / 1e3]
    if layout != "axes":
        order = np.random.default_rng(1).permutation(12)
        arrays = [each[order] for each in (diameters.repeat(4), np.tile(places, 3), arrays[2])]
    coded = [{"code": "float64", "value": base64.b64encode(each.tobytes()).decode()} for each in arrays]  # fmt: skip
    given = coded if layout == "coded" else [each.tolist() for each in arrays]
    name = "topographical_modification"
    keys = f"diameters_of_{name}", f"coordinates_of_{name}", f"{name}_amounts"
    shape = {f"type_of_interpolation_{name}": "linear" if layout == "axes" else "spline"}
    model.modify(pinion, name, **dict(zip(keys, map(mm, given), strict=True)), **shape)
    found = imported(model, ".rexsj")
    made = np.array([removed(found.pair.pinion, diameters, end * (15 - each)) for each in places])
    assert pytest.approx(amounts, abs=0.1 if layout == "axes" else 1e-3) == made.T
    if layout == "axes":
        assert removed(found.pair.pinion, 78, end * 10) == pytest.approx(9.5, abs=0.05)
    assert "a positive amount removes material" in found.to_do


@pytest.mark.parametrize("amounts", [[0.001] * 3, [1.0, 2.0, 3.0, 9.0], "none"])
def test_a_topography_that_cannot_be_is_a_to_do(imported, amounts):
    model, pinion, _ = pair()
    model.modify(pinion, "topographical_modification", diameters_of_topographical_modification=mm([69.0, 78.0]), coordinates_of_topographical_modification=mm([0.0, 30.0]), topographical_modification_amounts=mm(amounts))  # fmt: skip
    found = imported(model)
    assert found.case.pinion.modifications.deviations is None
    assert "pinion.modifications.deviations" in found.to_do


def double(places=(60.0, 100.0), located=(False, True), widths=(30.0, 30.0), turned=False):
    """Both shafts lie along u. The pinion's half at the first place is right-hand."""
    model, shafts, halves = Rexs(), [], []
    distance = 144 / math.cos(math.radians(25))
    for torque, across, axial in zip((400.0, None), (0.0, distance), located, strict=True):
        frame = {"support_vector": mm([0.0, 0.0, across]), "u_axis_vector": mm([1.0, 0.0, 0.0]), "w_axis_vector": mm([0.0, 0.0, 1.0])}  # fmt: skip
        shafts.append(shaft := model.shaft(torque, not torque, **frame))
        model.attributes(shaft + 1)["u_coordinate_on_shaft"] = mm(0.0)
        model.sections(shaft, (0.0, 260.0, 45.0))
        model.join(shaft, 10.0, axial_force_absorption="both_directions" if axial else "no_direction")  # fmt: skip
        model.join(shaft, 250.0)
    for u, hand in zip(places, (25.0, -25.0), strict=True):
        gears = [
            model.gear(teeth, shaft, u_coordinate_on_shaft=mm(u), face_width=mm(width), helix_angle_reference_diameter=(angle, "deg"))
            for teeth, shaft, width, angle in zip((24, 72), shafts, widths, (hand, -hand), strict=True)
        ]  # fmt: skip
        if turned and halves:
            model.attributes(gears[0]).update(support_vector=mm([u, 0.0, 0.0]), u_axis_vector=mm([-1.0, 0.0, 0.0]), w_axis_vector=mm([0.0, 0.0, 1.0]))  # fmt: skip
        model.stage(*gears, distance)
        halves.append(gears[0])
    return model, halves, shafts


@pytest.mark.parametrize(("places", "helix"), [((60.0, 100.0), -25), ((100.0, 60.0), 25)])
def test_two_stages_of_opposite_hand_are_one_double_helical_pair(imported, places, helix):
    found = imported(double(places)[0])
    case, table = found.case, found.case.pair
    assert (found.count, found.to_do, case.load.torque) == (1, "", 400)
    assert (table.helix_angle, table.double_helical_gap, table.floating) == (helix, 10, "pinion")
    for member in case.pinion, case.gear:
        shaft = member.shaft
        assert (member.face_width, shaft.torque_at, shaft.loads) == (70, -80, [])
        assert [each.z for each in shaft.bearings] == [-70, 170]


@pytest.mark.parametrize(("located", "floating"), [((True, False), "gear"), ((True, True), "none")])
def test_the_bearings_say_which_member_floats(imported, located, floating):
    found = imported(double(located=located)[0])
    assert found.case.pair.floating == floating
    assert ("both members are located" in found.to_do) == (floating == "none")


@pytest.mark.parametrize("turned", [False, True])
def test_mirrored_halves_keep_their_modifications_over_a_trimmed_face(imported, turned):
    model, halves, _ = double(widths=(34.0, 30.0), turned=turned)
    # Each datum face is the outer one: at -u on the first half, and at +u on the second.
    for half, datum in zip(halves, ("negative", "negative" if turned else "positive"), strict=True):
        model.attributes(half)["datum_face_orientation"] = datum
        model.modify(half, "helix_slope", helix_slope=mm(0.017))
        model.modify(half, "end_relief_non_datum_face", end_relief_depth_non_datum_face=mm(0.012), end_relief_length_non_datum_face=mm(6.0))  # fmt: skip
    found = imported(model)
    assert (found.case.pinion.face_width, found.case.pair.double_helical_gap) == (74, 10)
    assert "mirror image" not in found.to_do
    # The +z half runs from its gap at -16 to its outer end at 16; 2 mm of the model's are cut off.
    along = removed(found.pair.pinion.half, 79, [16, -12, -16])
    assert along - along[0] == pytest.approx([0, 14, 16 + 8], abs=1e-3)


def test_halves_that_are_not_mirror_images_are_a_to_do(imported):
    model, halves, _ = double()
    for half in halves:  # one slope across both
        model.modify(half, "helix_slope", helix_slope=mm(0.01))
    assert "Check pinion.modifications.lead_slope: the case mirrors" in imported(model).to_do


@pytest.mark.parametrize(("far", "reason"), [(200.0, "110 mm apart"), (120.0, "lies between them")])
def test_halves_that_stand_apart_stay_two_cases(imported, far, reason):
    model, _, shafts = double((60.0, far))
    if far == 120:
        model.join(shafts[1], 90.0)
    found = imported(model)
    assert (found.count, found.case.load.torque, found.pair.is_double) == (2, 200, False)
    assert reason in found.to_do


def asymmetric(model, gears):
    """28° on the flanks that the model calls left."""
    for gear in gears:
        for flank, angle, corner in (gear + 1, 28.0, 0.15), (gear + 2, 18.0, 0.25):
            model.attributes(flank)["normal_pressure_angle"] = (angle, "deg")
            tool = model.add("rack_shaped_tool", normal_pressure_angle=(angle, "deg"), tip_radius_factor=corner, addendum_coefficient_reference_profile=1.25)  # fmt: skip
            model.link("manufacturing_step", 1, workpiece=flank, tool=tool)


@pytest.mark.parametrize(
    ("datum", "end", "torque"), [("positive", 1, -200.0), ("negative", -1, 200.0)]
)
def test_each_flank_keeps_its_pressure_angle_and_tool_corner(imported, datum, end, torque):
    model, pinion, gear = pair(torque=torque, datum_face_orientation=datum)
    model.attributes(gear)["datum_face_orientation"] = datum
    model.attributes(len(model.components))["center_distance"] = mm(145.0)
    for flank in gear + 1, gear + 2:
        del model.attributes(flank)["addendum_modification_coefficient"]
    asymmetric(model, (pinion, gear))
    found = imported(model)
    assert found.case.pair.pressure_angle == [28, 18][::end]
    assert found.case.gear.tool.tip_radius_factor == [0.15, 0.25][::end]
    assert found.pair.side == (LEFT if torque > 0 else RIGHT)
    assert normal_backlash(*found.pair.members, 145.0) == pytest.approx(0, abs=1e-5)
    assert found.to_do.count("Check") == 1
    assert f"flanks of {28 if torque * end > 0 else 18}°" in found.to_do


@pytest.mark.parametrize("torque", [400.0, -400.0])
def test_another_asymmetric_mesh_parts_its_gears_by_its_loaded_flanks(imported, torque):
    model, _, shafts = double()
    model.attributes(shafts[0] + 1)["torque_around_u_axis"] = (torque, "N m")
    model.attributes(shafts[1] + 1)["transmits_torque"] = False
    last = model.shaft(output=True, support_vector=mm([0.0, 0.0, 144 / math.cos(math.radians(25)) + 135]), u_axis_vector=mm([1.0, 0.0, 0.0]), w_axis_vector=mm([0.0, 0.0, 1.0]))  # fmt: skip
    gears = [model.gear(z, on, u_coordinate_on_shaft=mm(180.0), datum_face_orientation="positive") for z, on in ((30, shafts[1]), (60, last))]  # fmt: skip
    model.stage(*gears, 135.0)
    asymmetric(model, gears)
    # The second shaft turns against the first, so a positive torque loads its right flanks.
    loaded = math.radians(18 if torque > 0 else 28)
    force = np.sum([each.force for each in imported(model).case.gear.shaft.loads], axis=0)
    assert np.abs(force) == pytest.approx(1200 / 0.045 * np.array([math.tan(loaded), 1, 0]))


@pytest.mark.parametrize(("speed", "driver"), [(900.0, "pinion"), (-900.0, "gear"), (None, "gear")])
def test_the_driver_follows_the_power_or_else_the_model_s_word(imported, speed, driver):
    model, pinion, gear = pair()
    stage, data = len(model.components), model.add("cylindrical_stage_gear_data", is_driving_gear=True)  # fmt: skip
    model.link("stage_gear_data", stage=stage, gear=gear, stage_gear_data=data)
    if speed:
        model.attributes(pinion - 2)["rotational_speed"] = (speed, "1 / min")
    found = imported(model)
    assert found.case.load.driver == driver
    assert ("is_driving_gear says otherwise" in found.to_do) == (driver == "pinion")


def nominal_span():
    """Over 3 of the pinion's 24 teeth."""
    angle = math.radians(20)
    return 3 * math.cos(angle) * (2.5 * math.pi + 24 * (math.tan(angle) - angle))


@pytest.mark.parametrize(("less", "thinner"), [(0.0, 0.08), (0.05, 0.05)])
def test_a_span_sets_the_thickness_and_only_a_nominal_one_takes_allowances(imported, less, thinner):
    limits = {f"{end}_backlash_allowance_referenced_to_span": (each, "mum") for end, each in (("upper", -60.0), ("lower", -100.0))}  # fmt: skip
    found = imported(pair(span_measurement=mm(nominal_span() - less), number_of_teeth_for_span_measurement=3, root_diameter=mm(64.0), **limits)[0])  # fmt: skip
    assert (found.case.pinion.span.teeth, found.to_do) == (3, "")
    assert normal_backlash(*found.pair.members, 144.0) == pytest.approx(thinner, abs=1e-5)
    assert found.pair.pinion.root_radius == pytest.approx(32, abs=1e-4)


def test_a_ring_s_allowance_widens_the_size_between_its_balls(imported):
    model, _, ring = pair(ring=True)
    base, angle = 216 * math.cos(math.radians(20)), math.radians(20)
    target = math.tan(angle) - angle + math.pi / 144 - 5 / base
    at_ball = brentq(lambda each: math.tan(each) - each - target, 0.01, 1)
    nominal = base / math.cos(at_ball) - 5
    model.attributes(ring).update(size_over_balls=mm(-nominal), diameter_of_measuring_ball_or_pin=mm(5.0), upper_backlash_allowance_balls_or_pins=mm(-0.2))  # fmt: skip
    found = imported(model)
    assert found.case.gear.over_balls.length == pytest.approx(nominal + 0.2)
    assert found.pair.gear.thinning == pytest.approx(0.2 * math.sin(at_ball) / math.cos(angle), rel=0.02)  # fmt: skip


def test_a_span_of_some_other_gear_is_a_to_do(imported):
    found = imported(pair(span_measurement=mm(nominal_span()), number_of_teeth_for_span_measurement=4)[0])  # fmt: skip
    assert (found.case.pinion.span, found.pair.pinion.thinning) == (None, 0)
    assert "span of 23.1494 mm does not fit" in found.to_do


def test_classes_and_pitch_deviations_come_in(imported):
    model, _, gear = pair(global_tolerance_class_iso_1328_2013="5", helix_slope_tolerance_class_iso_1328_2013="6", single_pitch_deviation_iso_1328_2013=(7.0, "mum"))  # fmt: skip
    model.attributes(gear).update(tolerance_class_according_to_iso_1328_2013="12", single_pitch_deviation_iso_1328_2013=4.0)  # fmt: skip
    found = imported(model)
    assert (found.case.pinion.accuracy, found.case.gear.accuracy) == (6, None)
    assert "Fill in gear.accuracy" in found.to_do
    # Both flanks stand proud, and close the gap along the normal.
    assert found.pair.pitch_gap(0) == pytest.approx(-0.011 * math.cos(math.radians(20)))
