"""Shafts, bearings and bodies from REXS. Forces are held to the textbook's F_t, F_r and F_a."""

import math
import tomllib
from pathlib import Path
from types import SimpleNamespace

import numpy as np
import pytest

from gearfea.pipeline import import_rexs, load_case
from gearfea.pipeline._model._setup import set_up
from rexs_models import Rexs

TAN = math.tan(math.radians(20))
SOLID = {"radial_stiffness": (1e20, "N / m"), "bending_stiffness": (1e20, "N mm / rad")}


def mm(value):
    return value, "mm"


def deg(value):
    return value, "deg"


def at(u):
    return {"u_coordinate_on_shaft": mm(u)}


def placed(*origin, u=(1.0, 0.0, 0.0), w=(0.0, 0.0, 1.0)):
    return {"support_vector": mm(list(origin)), "u_axis_vector": mm(list(u)), "w_axis_vector": mm(list(w))}  # fmt: skip


@pytest.fixture
def imported(tmp_path):
    """A case as written, which must be accepted, and its notes."""

    def call(model, number=0):
        found = import_rexs(model.write(tmp_path / "m.rexs"), tmp_path / "cases")[number]
        set_up(load_case(found["file"]), must_run=False)
        notes = {key: " ".join(found[key]) for key in ("to_do", "assumed")}
        return SimpleNamespace(**tomllib.loads(Path(found["file"]).read_text("utf-8")) | notes)

    return call


def shaft(model, torque=None, output=False, bearings=(10.0, 190.0), **frame):
    """200 mm long, with any torque at its start."""
    found = model.shaft(torque, output, **frame)
    if torque or output:
        model.attributes(found + 1).update(at(0.0))
    model.sections(found, (0.0, 200.0, 30.0))
    for u, way in zip(bearings, ("negative", "positive"), strict=False):
        model.join(found, u, axial_force_absorption=way)
    return found


def gear(model, teeth, on, u, helix=0.0, **attributes):
    given = {"helix_angle_reference_diameter": (helix, "deg"), "tip_diameter": mm(3 * teeth / math.cos(math.radians(helix)) + (-6 if "kind" in attributes else 6))}  # fmt: skip
    return model.gear(teeth, on, **at(u), **given, **attributes)


def pair(version="2.0.0", bearings=(10.0, 190.0), **attributes):
    """The housing's x is the model's w, so its y is -v."""
    model = Rexs(version)
    first = shaft(model, 100.0, bearings=bearings, **placed(0.0, 0.0, 0.0))
    second = shaft(model, output=True, **placed(0.0, 0.0, 120.0))
    wheel = gear(model, 60, second, 60.0, **attributes)
    model.stage(gear(model, 20, first, 60.0), wheel, 120.0)
    return model, first, second, wheel


def total(loads):
    return np.sum([[*row.get("force", [0] * 3), *row.get("moment", [0] * 3)] for row in loads], 0)


@pytest.mark.parametrize(("sense", "torque"), [(1.0, 100.0), (-1.0, 100.0), (1.0, -100.0)])
def test_a_countershaft_carries_the_next_stage(imported, sense, torque):
    model = Rexs()
    radius = 30 / math.cos(math.radians(15))

    def u(place):
        return 100 + sense * (place - 100)

    first = shaft(model, torque, **placed(0.0, 0.0, 0.0))
    middle = shaft(model, bearings=(), **placed(u(0.0), 0.0, 90.0, u=(sense, 0.0, 0.0)))
    model.join(middle, 10.0, axial_force_absorption="negative", radial_stiffness=(4e8, "N / m"), bending_stiffness=(2e6, "N mm / rad"))  # fmt: skip
    model.join(middle, 190.0, axial_force_absorption="positive", radial_stiffness=(1e23, "N / m"))
    last = shaft(model, output=True, **placed(0.0, -3 * radius, 90.0))
    model.stage(gear(model, 20, first, 60.0), gear(model, 40, middle, u(60.0)), 90.0)
    model.stage(gear(model, 20, middle, u(140.0), 15.0), gear(model, 40, last, 140.0, -15.0), 3 * radius)  # fmt: skip
    found = imported(model).gear["shaft"]
    # The next mesh is at +y. The shaft turns clockwise, so that mesh pushes it toward -x. A
    # driving right-hand pinion is pushed along its own rotation vector.
    tangential = 2e3 * torque / radius
    axial = -tangential * math.tan(math.radians(15))
    force = [-tangential, -abs(tangential) * TAN / math.cos(math.radians(15)), axial]
    assert total(found["loads"]) == pytest.approx([*force, radius * axial / 1e3, 0, 2 * torque], rel=1e-5)  # fmt: skip
    assert ([row["z"] for row in found["loads"]], found["torque_at"]) == ([70, 80, 90], 80)
    assert found["sections"] == [[-60, 140, 30]]
    assert [row["z"] for row in found["bearings"] if row.get("axial")] == [
        -50 if torque > 0 else 130
    ]
    sprung = found["bearings"][0 if sense > 0 else 1]
    assert (sprung["radial_stiffness"], sprung["tilt_stiffness"]) == (4e5, 2e3)
    assert found["bearings"][1 if sense > 0 else 0]["radial_stiffness"] == "rigid"
    assert {row["at_torque"] for row in found["loads"]} == {100}


def test_external_forces_are_those_of_the_chosen_load_case(imported):
    model, first, second, _ = pair()
    model.attributes(second).update(placed(120.0, 0.0, 120.0, u=(-1.0, 0.0, 0.0)))
    model.link("assembly", assembly=second, part=(load := model.add("external_load", **at(200.0))))
    for torque, size in (50.0, 9.0), (80.0, 1.0):
        forces = {f"force_{axis}_direction": (size * k, "kN") for k, axis in enumerate("uvw", 1)}
        model.load_cases.append({first + 1: {"torque_around_u_axis": (torque, "N m")}, load: forces | {"torque_around_v_axis": (7.0, "N m")}})  # fmt: skip
    found = imported(model).gear["shaft"]
    assert found["loads"] == [{"z": -140, "force": [3000, 2000, -1000], "moment": [0, 7, 0]}]
    assert found["torque_at"] == 60


def test_cones_bores_and_a_rigidly_coupled_shaft_make_one_line(imported):
    model, first, _, _ = pair(bearings=(10.0,))
    stub = model.shaft()
    model.sections(stub, (0.0, 20.0, 44.0, 30.0), (20.0, 40.0, (44.0, 28.0), 10.0))
    model.join(first, 190.0, stub, 10.0, "coupling", **SOLID)
    model.join(stub, 50.0)
    found = imported(model)
    assert found.pinion["shaft"]["sections"] == [
        [-60, 120, 30], [120, 140, 44], [140, 150, 42, 10], [150, 160, 38, 10], [160, 170, 34, 10], [170, 180, 30, 10],
    ]  # fmt: skip
    assert [row["z"] for row in found.pinion["shaft"]["bearings"]] == [-50, 170]
    assert "overlap" in found.assumed


def test_version_1_0_places_a_gear_by_its_first_face(imported):
    assert imported(pair("1.0")[0]).pinion["shaft"]["sections"] == [[-75, 125, 30]]


def test_a_pilot_bearing_holds_one_shaft_and_loads_the_other(imported):
    model = Rexs()
    first = shaft(model, 90.0, bearings=(10.0,), **placed(0.0, 0.0, 0.0))
    middle = shaft(model, **placed(100.0, 0.0, 90.0))
    last = shaft(model, output=True, bearings=(30.0, 190.0), **placed(180.0, 0.0, 0.0))
    model.join(first, 190.0, last, 10.0)
    model.stage(gear(model, 20, first, 130.0), gear(model, 40, middle, 30.0), 90.0)
    model.stage(gear(model, 20, middle, 160.0), gear(model, 40, last, 80.0), 90.0)
    held, loaded = imported(model), imported(model, 1).gear["shaft"]
    assert [row["z"] for row in held.pinion["shaft"]["bearings"]] == [-120, 60]
    assert "carries a bearing and is taken as rigid" in held.to_do
    assert [row["z"] for row in loaded["bearings"]] == [-50, 110]
    # Two thirds of the first mesh's force, in a housing that is turned by 180°.
    assert loaded["loads"] == [{"z": -70, "force": pytest.approx([2000 * TAN, 2000, 0], rel=1e-5)}]


@pytest.mark.parametrize("angles", [True, False])
def test_a_floating_sun_is_balanced_and_a_planet_has_both_meshes(imported, angles):
    model = Rexs("1.1")
    planetary, held = model.add("planetary_stage"), model.shaft()
    sun = gear(model, 24, shaft(model, 324.0, bearings=()), 100.0)
    ring = gear(model, 72, held, 0.0, kind="ring_gear")
    model.sections(held, (-15.0, 30.0, 260.0, 230.0))
    model.join(held, 0.0, kind="coupling")
    model.link("planet_carrier_shaft", planetary_stage=planetary, shaft=model.shaft(output=True))
    for angle in 30.0, 150.0, 270.0:
        planet = gear(model, 24, sleeve := model.shaft(), 15.0)
        model.sections(sleeve, (0.0, 30.0, 50.0, 40.0))
        model.link("planet_pin", planetary_stage=planetary, shaft=(pin := model.shaft()))
        model.join(pin, 0.0, model.add("side_plate"), kind="coupling", **SOLID)
        for u in 5.0, 25.0:
            model.join(pin, u + 10, sleeve, u)
        for mates, turn in ((sun, planet), 0), ((planet, ring), 180):
            model.link("assembly", assembly=planetary, part=(stage := model.stage(*mates, 72.0)))
            model.attributes(stage).update({"rotating_angle_around_neg_u_axis": (angle + turn, "deg")} if angles else {})  # fmt: skip
    found = imported(model)
    first, second = found.pinion["shaft"], found.gear["shaft"]
    assert total(first["loads"]) == pytest.approx([3000 * TAN, 3000, 0, 0, 0, -216], rel=1e-5)
    assert [row["z"] for row in first["loads"]] == [-12, -6, 0, 6, 12]
    assert first["bearings"] == [{"z": 0, "radial_stiffness": "rigid", "tilt_stiffness": 1e9}]
    assert total(second["loads"]) == pytest.approx([-3000 * TAN, 3000, 0, 0, 0, 108], rel=1e-5)
    assert (second["sections"], second["bearings"]) == (
        [[-15, 15, 50, 40]],
        [{"z": -10}, {"z": 10}],
    )
    if angles:
        inner = imported(model, 1)
        assert total(inner.pinion["shaft"]["loads"]) == pytest.approx([3000 * TAN, 3000, 0, 0, 0, -108], rel=1e-5)  # fmt: skip
        assert (inner.gear["outer_diameter"], "shaft" in inner.gear) == (260, False)


@pytest.mark.parametrize("kind", ["bevel", "worm", "bare bevel"])
def test_a_crossed_stage_loads_the_shaft(imported, kind):
    model, _, second, _ = pair()
    model.attributes(second + 1)["transmits_torque"] = False
    if kind == "worm":  # the worm is on the shaft, and its wheel at +x
        own = model.gear(2, second, kind="worm_gear", lead_angle_worm_gear=deg(30.0), pressure_angle_worm_gear=deg(20.0), reference_diameter_worm_gear=mm(100.0), **at(150.0))  # fmt: skip
        other = model.shaft(output=True, **placed(150.0, 0.0, 220.0, u=(0.0, 1.0, 0.0)))
        expected = [-6000 * TAN * 2, 6000, -6000 * math.sqrt(3)]
    else:  # the apex is at +z, and the mate at +x
        sizes = {"mean_pitch_diameter": mm(100.0), "pitch_angle": deg(30.0), "mean_spiral_angle": deg(35.0), "spiral_angle_pitch_direction": "right"}  # fmt: skip
        own = model.gear(20, second, kind="bevel_gear", **at(145.0), **sizes if kind == "bevel" else {})  # fmt: skip
        other = model.shaft(output=True, **placed(150 + 50 * math.sqrt(3), 0.0, 170.0, u=(0.0, 0.0, 1.0), w=(1.0, 0.0, 0.0)))  # fmt: skip
        # A right-hand driver that turns anticlockwise, seen from its back.
        sine, cosine, spiral = 0.5, math.sqrt(0.75), math.radians(35)
        radial = TAN * cosine - math.sin(spiral) * sine
        axial = TAN * sine + math.sin(spiral) * cosine
        expected = [-6000 * radial / math.cos(spiral), 6000, -6000 * axial / math.cos(spiral)]
    stage = model.add(f"{kind.split()[-1]}_stage", generated_pressure_angle_on_drive_side=deg(20.0))
    model.link("stage", stage=stage, gear_1=own, gear_2=model.gear(35, other, kind="worm_wheel" if kind == "worm" else "bevel_gear", **at(0.0)))  # fmt: skip
    found = imported(model)
    (load,) = found.gear["shaft"]["loads"]
    if kind == "bare bevel":
        assert load == {"z": 85, "moment": [0, 0, 300], "at_torque": 100}
        assert "has no mean_pitch_diameter" in found.to_do
    else:
        assert total([load]) == pytest.approx([*expected, 0, -0.05 * expected[2], 300], rel=1e-5)
        assert load["z"] == 90


def test_a_body_gives_the_bore_rim_and_web(imported):
    model, _, _, wheel = pair()
    body = model.add("gear_body", inner_diameter=mm(30.0), gear_body_rim_thickness=mm(9.0), gear_body_web_thickness=mm(8.0))  # fmt: skip
    model.link("assembly", assembly=wheel, part=body)
    found = imported(model)
    assert (found.gear["bore_diameter"], found.gear["rim_thickness"]) == (30, 9)
    assert found.gear["web"] == {"thickness": 8, "hub_diameter": 48}
    assert "shaft" in found.gear
    assert "gear.web.offset" in found.to_do


def test_a_gear_on_a_fit_has_its_shaft_as_a_bore(imported):
    model, _, second, wheel = pair()
    model.relations.remove(("assembly", None, {"assembly": second, "part": wheel}))
    model.join(second, 60.0, wheel, kind="cylindrical_interference_fit")
    found = imported(model).gear
    assert (found["bore_diameter"], found["shaft"]["sections"]) == (30, [[-60, 140, 30]])


@pytest.mark.parametrize(
    ("fault", "words"),
    [
        ("one bearing", "free to move"),
        ("gap", "gap from z = 140 to 150"),
        ("off", "is off the shaft"),
        ("bore", "nothing joins the gear's bore of 40 mm"),
        ("quill", "runs free in the other"),
    ],
)
def test_a_shaft_that_cannot_be_described_is_left_out(imported, fault, words):
    model, first, _, _ = pair(bearings={"one bearing": (10.0,), "off": (10.0, 210.0)}.get(fault, (10.0, 190.0)))  # fmt: skip
    if fault == "gap":
        model.sections(first, (210.0, 20.0, 30.0))
    elif fault == "bore":
        model.attributes(len(model.components) - 3)["inner_diameter"] = mm(40.0)
    elif fault == "quill":
        model.sections(tube := model.shaft(), (0.0, 100.0, 60.0, 50.0))
        model.join(first, 200.0, tube, 100.0, "coupling", **SOLID)
    found = imported(model)
    assert ("shaft" in found.pinion, "shaft" in found.gear) == (False, True)
    assert words in found.to_do
    assert "pair.skew" in found.to_do
