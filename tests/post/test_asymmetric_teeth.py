"""Teeth with a pressure angle for each flank: docs/kinds.md."""

import math
from dataclasses import replace
from pathlib import Path

import gmsh
import numpy as np
import pytest
from asymmetric import asymmetric_cases
from pytest import approx

from gearfea.mesh import write_step
from gearfea.mesh.elements._hexahedra import scaled_jacobians
from gearfea.mesh.sections._quadratic import levelled_fillets
from gearfea.pipeline import InputError, rate, root, study
from gearfea.pipeline._jobs._rate import rated as rating_of
from gearfea.pipeline._model._solvers import chosen_solvers
from gearfea.pipeline._report._headlines import facts
from gearfea.pipeline._study._overrides import as_sweep
from gearfea.post import solve_problem
from gearfea.solvers import silent
from gearfea.solvers.calculix import CalculiX
from gearfea.solvers.compliance._sector import Sector
from gearfea.surfaces import LEFT, RIGHT, unloaded_transmission_error
from gearfea.surfaces.tools._generation import flank_half_angle
from gears import RING, case, contact_model, pair, setup
from studies import table, written

SIDES = LEFT, RIGHT
STEEP_LEFT = {"pair__pressure_angle": [30.0, 20.0]}
DRAFT = {"analysis__mesh": "draft", "pair__helix_angle": 12.0}


def numbers(result):
    """Every number in a part of a result, in order."""
    if isinstance(result, dict | list):
        parts = result.values() if isinstance(result, dict) else result
        return [number for part in parts for number in numbers(part)]
    return [result] if isinstance(result, float) else []


def rated(loaded, parts=("agma", "iso")):
    result = rate(loaded)
    return numbers([result[name] for name in parts])


def solved(loaded):
    """The influence solver's figures at the one position, without the cost of the checks."""
    problem = replace(setup(loaded).problem, with_fields=False)
    _, solution = solve_problem(
        problem, chosen_solvers(loaded)[0], [0], Path(), silent, lambda _, p: p
    )
    (row,) = solution.positions
    roots = [s for each in row.members for s in (each.root_tension, each.root_compression)]
    return [row.max_pressure, row.transmission_error, *roots]


def test_equal_angles_give_the_symmetric_result():
    """Angles that differ in their last digits take every path of asymmetric teeth."""
    keys = DRAFT | {"pinion__profile_shift": 0.2, "gear__tool__teeth": 25, "pair__backlash": 0.1}
    angles = 20.0, [20.0, 20.0], [20.0, 20.0 + 1e-11]
    plain, equal, nearly = (case(pair__pressure_angle=each, **keys) for each in angles)
    assert pair(pair__pressure_angle=angles[2]).gear.is_asymmetric
    reference, parts = solved(plain), ("geometry", "hertz", "agma", "iso")
    assert solved(equal) + rated(equal, parts) == approx(reference + rated(plain, parts), rel=1e-9)
    assert rated(nearly) == approx(rated(plain), rel=1e-9)
    assert solved(nearly) == approx(reference, rel=1e-5)  # stresses are single precision


@pytest.mark.slow
@pytest.mark.parametrize("keys", [{"pinion__tip_rounding": 0.15}, RING], ids=["external", "ring"])
def test_the_mirror_image_has_the_same_figures(keys):
    keys = DRAFT | keys | {"pinion__modifications": {"tip_relief": 0.01, "lead_crowning": 0.004}}
    mirror = {"load__flank": "right", "pair__helix_angle": -12.0}
    this = case(pair__pressure_angle=[26.0, 19.0], **keys)
    that = case(pair__pressure_angle=[19.0, 26.0], **keys | mirror)
    assert rated(this) == approx(rated(that), rel=1e-9)
    # A tooth's mesh takes the ray under a gap from its neighbour on one side.
    assert solved(this) == approx(solved(that), rel=1e-3)


@pytest.fixture(scope="module")
def drawn():
    return [setup(each, analysis__mesh="draft") for each in asymmetric_cases(16, 6)]


def test_random_teeth_are_involutes_that_close_the_backlash(drawn):
    assert {each.pair.gear.internal for each in drawn} == {False, True}
    for made in drawn:
        meshed, angles = made.pair, dict(zip(SIDES, made.case.pair.pressure_angle, strict=True))
        widths = 0.0
        for gear, table_ in zip(meshed.members, (made.case.pinion, made.case.gear), strict=True):
            working = meshed.center_distance * gear.teeth
            working /= meshed.gear.teeth + meshed.gear.sign * meshed.pinion.teeth
            for side in SIDES:
                tangent = math.tan(math.radians(angles[side]))
                transverse = math.atan(tangent / math.cos(gear.helix_angle))
                radii = np.append(np.linspace(gear.form_radius(side), gear.tip_radius, 7), working)
                alpha = np.arccos(gear.reference_radius * math.cos(transverse) / radii)
                expected = (math.pi / 2 + 2 * table_.profile_shift * tangent) / gear.teeth
                expected -= gear.sign * (np.tan(alpha) - alpha - math.tan(transverse) + transverse)
                cut = flank_half_angle(gear, gear.cutters[0], side, radii[1:-2], 0.0)
                assert cut == approx(expected[1:-2], abs=1e-7)
                widths += working * expected[-1]
        pitch = meshed.working_radius(meshed.pinion) * meshed.pinion.pitch_angle
        assert widths == approx(pitch, rel=1e-9)


def test_random_teeth_are_the_same_whichever_flank_is_loaded(drawn):
    for made in drawn:
        other = pair(made.case, load__flank="left" if made.pair.side == RIGHT else "right")
        assert other.center_distance == approx(made.pair.center_distance, rel=1e-12)
        for this, that in zip(made.pair.members, other.members, strict=True):
            for side in SIDES:
                assert this.fillets(1.0)[side][[0, -1]] == approx(that.fillets(1.0)[side][[0, -1]])


def test_random_pairs_mesh_without_a_fold(drawn):
    for made in drawn[:3]:
        assert all(len(body.bricks) for body in CalculiX().model(made.problem, 0).mesh.bodies)


@pytest.mark.parametrize("tip", [{}, {"tip_chamfer": 0.05}, {"tip_rounding": 0.1}], ids=str)
def test_a_flank_that_crosses_the_centre_line_is_meshed(tip):
    keys = {f"pinion__{key}": value for key, value in tip.items()}
    made = setup(pair__pressure_angle=[38.0, 15.0], gear__teeth=30, analysis__mesh="draft", **keys)
    assert made.pair.pinion.tip_half_angle(LEFT, 0.0) < 0
    for body in contact_model(made, 0.0).mesh.bodies:
        assert scaled_jacobians(body.points, body.cells).min() > 0
    assert np.abs(unloaded_transmission_error(made.pair, np.array([0.0, 0.1]))).max() < 1e-5


def test_a_mesh_keeps_the_flank_below_the_other_form_circle():
    meshed = pair(**STEEP_LEFT)
    gear = meshed.pinion
    lowest = gear.radius(meshed.active_rolls(gear)[0])
    assert levelled_fillets(gear, np.zeros(1))[0][LEFT][-1, 0] < lowest < gear.form_radius(RIGHT)


def test_a_sector_has_matching_cut_faces():
    sector = Sector(pair(**STEEP_LEFT).pinion, np.array([-8.0, 8.0]), 2.0)
    cut = sorted(sector.points[sector.mesh.cut_faces] @ [1, 1j], key=abs)
    first, last = (np.array([z for z in cut if side * z.imag > 0]) for side in (-1, 1))
    assert len(first) > 3
    assert first * np.exp(2j * math.pi / 20) == approx(last, abs=1e-9)


@pytest.mark.parametrize("tool", [{}, {"teeth": 30}], ids=["rack", "shaper"])
def test_roughing_leaves_the_same_stock_on_both_flanks(tool):
    tool = tool | {"protuberance": 0.1, "tip_radius_factor": 0.15}
    gear = pair(**STEEP_LEFT, gear__tool=tool, gear__grinding__stock=0.08).gear
    for side, angle in zip(SIDES, (30, 20), strict=True):
        rough = flank_half_angle(gear, gear.cutters[0], side, 41.5, 0.0)
        stock = (rough - gear.half_angle(side, 41.5, 0.0)) * 41 * math.cos(math.radians(angle))
        assert stock == approx(0.08, abs=1e-6)


@pytest.mark.parametrize("flank", ["left", "right"])
def test_root_methods_agree(flank):
    result = root(case(**STEEP_LEFT, load__flank=flank, root__fineness=1, analysis__mesh="draft"))
    found = result["root"]
    assert found["bem"]["stress"] == approx(found["fem"]["stress"], rel=0.015)
    assert found["local"]["tension"] == approx(found["local"]["solid_tension"], rel=0.1)
    # The adapted formulas, against the same section measured on the generated tooth.
    formula, measured = (found["iso"][name] for name in ("standard", "real fillet, 30°"))
    assert formula["s_Fn"] == approx(measured["s_Fn"], rel=0.02)
    assert formula["stress"] == approx(measured["stress"], rel=0.04)


def test_the_ratings_say_what_they_adapt():
    warnings = " ".join(rate(case(**STEEP_LEFT))["warnings"])
    for standard in "ISO 6336", "AGMA 908":
        assert warnings.count(f"{standard} has no root method for asymmetric teeth") == 1
    assert "asymmetric" not in " ".join(rate(case())["warnings"])


def test_the_terminal_and_the_report_say_which_flank_is_loaded():
    said = dict(facts(rating_of(setup("asymmetric", load__flank="right"))))
    assert said["Pressure angle"] == "20° on the loaded right flanks, 30° on the others"


def test_a_step_solid_has_the_area_of_the_outline(tmp_path):
    meshed = pair(pair__pressure_angle=[33.0, 18.0], gear__teeth=21, pair__helix_angle=10.0)
    gear, area = meshed.pinion, 0.0
    for side, fillet in gear.fillets(0.0).items():
        radius = np.linspace(fillet[-1, 0], gear.tip_radius, 200)
        r, angle = np.vstack(
            [fillet, np.column_stack([radius, gear.half_angle(side, radius, 0)])]
        ).T
        area += gear.teeth * np.trapezoid(r * angle, r)
    area += math.pi * (gear.root_radius**2 - gear.bore_radius**2)
    write_step(path := tmp_path / "pair.step", meshed, 0.1)
    gmsh.initialize(readConfigFiles=False, interruptible=False)
    try:
        gmsh.option.setNumber("General.Terminal", 0)
        volume = gmsh.model.occ.getMass(*gmsh.model.occ.importShapes(str(path))[0])
    finally:
        gmsh.finalize()
    assert volume == approx(16 * area, rel=1e-3)


def test_a_study_varies_one_angle(tmp_path):
    sweep = {"pair.pressure_angle[1]": [18, 22]}
    path = written(tmp_path, "asymmetric", command="rate", sweep=sweep)
    study(path, tmp_path / "out", jobs=1)
    rows = table(tmp_path / "out")
    assert [float(row["pair.pressure_angle[1]"]) for row in rows] == [18, 22]
    thin, thick = ({key: float(row[key]) for key in row if key.endswith("_stress")} for row in rows)
    assert thick["agma_contact_stress"] == approx(thin["agma_contact_stress"])
    assert thick["agma_gear_bending_stress"] < 0.97 * thin["agma_gear_bending_stress"]


def test_two_angles_given_to_a_study_are_still_a_sweep():
    assert as_sweep("pair.pressure_angle", [20, 25]) == [20, 25]
    assert as_sweep("pair.pressure_angle", [[28, 18]]) == [[28, 18]]


def test_undercut_names_the_flank():
    (found,) = (each for each in setup(pair__pressure_angle=[30.0, 16.0]).diagnoses if each.name == "undercut")  # fmt: skip
    assert "pinion's right flank" in found.text


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({"pair__pressure_angle": [30.0]}, "pair.pressure_angle.*2 items"),
        ({"pair__pressure_angle": [30.0, 80.0]}, r"pair.pressure_angle\[1\] = 80"),
        ({"pair__pressure_angle": [40.0, 30.0]}, "pinion.tool.addendum_factor.*Lower it"),
        ({"pinion__tool__protuberance_angle": 19.5}, "protuberance_angle.*the smaller"),
        (
            {"pair__pressure_angle": [30.0, 12.0], "gear__internal": True, "gear__teeth": 60},
            "gear.tip_diameter.*right flanks' base circle.*larger than 117.378",
        ),
    ],
)
def test_bad_input(keys, message):
    with pytest.raises(InputError, match=message):
        setup(**STEEP_LEFT | keys)
