"""The names of older versions, face coordinates from mid-face, and stages that turn a corner."""

import numpy as np
import pytest
from pytest import approx

from gearfea.pipeline import import_rexs, load_case
from gearfea.pipeline._rexs._model import Component
from gearfea.pipeline._rexs._names import RENAMED
from rexs_models import Rexs
from tables import ROOT

FOLDER = ROOT / "tests" / "fixtures" / "faults" / "rexs"


def imported(tmp_path, model):
    if isinstance(model, Rexs):
        model = model.write(tmp_path / "model.rexsj")
    found = import_rexs(model, tmp_path / "cases")[-1]
    return load_case(found["file"]), " ".join(found["to_do"] + found["assumed"])


def test_strengths_up_to_version_1_6(tmp_path):
    material = imported(tmp_path, FOLDER / "old-strength-names.rexs")[0].pinion.material
    assert (material.sigma_Hlim, material.sigma_Flim, material.hardness) == (740, 306, 279)


def test_a_hardness_that_the_material_cannot_have_is_left_to_do(tmp_path):
    text = (FOLDER / "old-strength-names.rexs").read_text("utf-8")
    (tmp_path / "a.rexs").write_text(text.replace("_brinell", "_other"), "utf-8")
    made, notes = imported(tmp_path, tmp_path / "a.rexs")
    assert made.pinion.material.hardness is None
    assert "Fill in pinion.material.hardness: the model's 750" in notes


def test_the_life_up_to_version_1_2_and_a_twist_from_mid_face(tmp_path):
    made = imported(tmp_path, FOLDER / "old-load-duration.rexs")[0]
    assert made.load.life == 20000
    assert (abs(made.pinion.modifications.twist), made.pinion.modifications.profile_slope) == (
        0.02,
        0,
    )


@pytest.mark.parametrize(("newest", "earlier"), RENAMED.values())
def test_an_earlier_name_answers_for_the_newest(newest, earlier):
    part = Component("1", "any", "", {earlier: (7, "")})
    assert (part.number(newest), part.unused) == (7, [])


def test_coordinates_from_mid_face(tmp_path):
    made, notes = imported(tmp_path, FOLDER / "midface-crowning.rexs")
    found = made.pinion.modifications
    assert (found.lead_crowning, abs(found.lead_slope)) == approx((0.02, 0.019))
    assert "Check the sign of the pinion's helix_slope" in notes
    found = imported(tmp_path, FOLDER / "midface-end-relief.rexs")[0].pinion.modifications
    assert (found.end_relief, found.end_relief_length) == approx((0.012, 6))


@pytest.mark.parametrize("place", [15.0, 30.0, 0.0])
def test_an_end_relief_at_the_far_face_from_any_origin(tmp_path, place):
    model = Rexs()
    pinion = model.gear(21, model.shaft(100.0))
    model.stage(pinion, model.gear(41, model.shaft(output=True)), 93.0)
    sizes = {"depth": 0.012, "length": 6.0, "evaluation_reference": place}
    keys = {f"end_relief_{name}_non_datum_face": each for name, each in sizes.items()}
    model.modify(pinion, "end_relief_non_datum_face", **keys)
    assert imported(tmp_path, model)[0].pinion.modifications.end_relief == approx(0.012)


@pytest.mark.parametrize(("name", "flank"), [("above", "left"), ("below", "right")])
def test_a_bevel_wheels_side_sets_the_later_flanks(tmp_path, name, flank):
    made, notes = imported(tmp_path, FOLDER / f"bevel-wheel-{name}.rexsj")
    assert (made.load.flank, made.load.torque, made.load.driver) == (flank, approx(200), "pinion")
    assert "guess" not in notes


def frame(origin, axis):
    other = np.roll(np.abs(axis), 1)
    vectors = zip(("support", "u_axis", "w_axis"), (origin, axis, other), strict=True)
    return {f"{name}_vector": [float(each) for each in value] for name, value in vectors}


def cornered(version, wheel_axis, **of_stage):
    """A bevel pinion on x drives a wheel above their apex. The spur pinion on that wheel's shaft
    has its axis along +z, whichever way the wheel's and the shaft's point."""
    model, x, z = Rexs(version), [1, 0, 0], [0, 0, 1]
    first = model.shaft(100.0, **frame([-200, 0, 0], x))
    second = model.shaft(**frame([0, 0, 0], wheel_axis))
    cones = []
    for shaft, teeth, place, axis in (
        (first, 20, [-100, 0, 0], x),
        (second, 40, [0, 0, 50], wheel_axis),
    ):
        sizes = {"mean_pitch_diameter": 5.0 * teeth, "mean_spiral_angle": 0.0}
        sizes["pitch_angle"] = float(np.degrees(np.arctan(teeth / (60 - teeth))))
        cones.append(model.add("bevel_gear", number_of_teeth=teeth, **sizes, **frame(place, axis)))
        model.link("assembly", assembly=shaft, part=cones[-1])
    model.link(
        "stage", stage=model.add("bevel_stage", **of_stage), gear_1=cones[0], gear_2=cones[1]
    )
    sense = wheel_axis[2]
    model.sections(second, (min(0, 260 * sense), 260.0, 35.0))
    for u in 10.0, 250.0:
        model.join(second, sense * u, axial_force_absorption="both_directions")
    last = model.shaft(output=True, **frame([93, 0, 0], z))
    pinion = model.gear(21, second, **frame([0, 0, 200], z))
    model.stage(pinion, model.gear(41, last, **frame([93, 0, 200], z)), 93.0)
    return model


@pytest.mark.parametrize("axis", [[0, 0, 1], [0, 0, -1]])
def test_the_flank_does_not_depend_on_how_an_axis_is_drawn(tmp_path, axis):
    assert imported(tmp_path, cornered("2.0.0", axis))[0].load.flank == "left"


@pytest.mark.parametrize(
    ("version", "name"),
    [
        ("2.0.0", "generated_pressure_angle_on_drive_side"),
        ("1.6", "generated_pressure_angle_drive"),
    ],
)
def test_a_bevel_wheels_force_in_every_version(tmp_path, version, name):
    """200 N·m at a radius of 100 mm, and the pressure angle's share on top."""
    (load,) = imported(tmp_path, cornered(version, [0, 0, 1], **{name: 20.0}))[0].pinion.shaft.loads
    assert np.linalg.norm(load.force) == approx(2000 / np.cos(np.radians(20)), rel=1e-3)
