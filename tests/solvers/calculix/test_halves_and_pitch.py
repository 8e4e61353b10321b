"""Double helical pairs and pitch errors in the real CalculiX, and in the other exports."""

import math
import re

import meshio
import numpy as np
import pytest
from pytest import approx

from gearfea.pipeline import InputError, export
from gearfea.solvers import silent
from gearfea.solvers.calculix import CalculiX, abaqus_text
from gearfea.solvers.calculix._deck import deck_text
from gearfea.solvers.influence import Influence
from gearfea.surfaces import facing_points
from gears import RING, TINY, case, setup
from supports import shaft

SMALL = {
    "pair": {"normal_module": 2.0},
    "pinion": {"teeth": 17, "face_width": 8.0},
    "gear": {"teeth": 18, "face_width": 8.0},
    "load": {"torque": 15.0},
    "analysis": {"mesh": TINY | {"across_contact": 4, "along_contact": 2}, "neighbor_teeth": 0},
}
DOUBLE = {
    "pair__helix_angle": 20.0,
    "pair__double_helical_gap": 3.0,
    "pinion__face_width": 13.0,
    "gear__face_width": 13.0,
    "analysis__tooth_pairs": 1,
}
# A turn before pairs -1 and 0 would touch. Their teeth have unlike errors on both gears.
ERRORS = {
    "pinion__pitch_errors": [0.001, 0.004],
    "gear__pitch_errors": [0.0, -0.002, 0.003],
    "analysis__positions": [-349.4],
}


def solved(solver, problem, folder):
    ((_, position),) = solver.solve(problem, [0], folder, silent)
    return position


@pytest.mark.slow
@pytest.mark.ccx
def test_a_skewed_pinion_floats_until_its_halves_share_alike(tmp_path):
    problem = setup(SMALL, **DOUBLE, pair__skew=0.05).problem
    ours, pinion = solved(CalculiX(jobs=1), problem, tmp_path), problem.pair.pinion
    plus, minus = ours.loads
    assert (plus.half, minus.half) == (1, -1)
    assert plus.force == approx(minus.force, rel=0.01)
    assert ours.wrench[2] == approx(0, abs=1e-3)
    assert abs(ours.wrench[5]) == approx(15e3, rel=3e-3)
    # The shift undoes what the skew moves each half's middle along the line of action.
    moved = math.radians(0.05) * pinion.half_middle * math.cos(problem.pair.working_pressure_angle)
    assert abs(ours.floated) == approx(moved / (pinion.base_radius * pinion.twist), rel=0.03)
    theirs = solved(Influence(), problem, tmp_path)
    assert ours.floated == approx(theirs.floated, rel=0.03)
    assert ours.wrench[3:5] == approx(theirs.wrench[3:5], rel=0.08)
    for load in ours.loads:
        # Each half's load leans toward +z, which on the -z half is inward.
        assert load.half * np.trapezoid(load.line_load * load.z, load.z) > 0.2 * load.force
        assert (load.z[0], load.z[-1]) == approx((-2.5, 2.5))
    peaks = [
        {(f.member, f.half): f.largest.max() for f in each.fillets if f.side == problem.pair.side and not f.tooth}
        for each in (ours, theirs)
    ]  # fmt: skip
    assert len(peaks[0]) == 4
    assert peaks[0] == approx(peaks[1], rel=0.25)


@pytest.mark.slow
@pytest.mark.ccx
def test_pitch_errors_move_the_load_as_in_the_influence_solver(tmp_path):
    problem = setup(SMALL, **ERRORS).problem
    ours, theirs = (solved(each, problem, tmp_path) for each in (CalculiX(jobs=1), Influence()))
    assert [load.tooth for load in ours.loads] == [16, 17]
    share, expected = (each.loads[0].force / problem.normal_force for each in (ours, theirs))
    assert abs(expected - 0.5) > 0.1
    assert share == approx(expected, abs=0.02)
    assert ours.loaded_te == approx(theirs.loaded_te, rel=0.1)


@pytest.mark.parametrize(
    "keys",
    [
        DOUBLE | {"pair__double_helical_gap": 0.0, "load__flank": "right", "analysis__tooth_pairs": "auto"},
        RING | {"pair__helix_angle": -15.0},
    ],
    ids=["double helical", "ring"],
)  # fmt: skip
def test_every_meshed_flank_stands_back_by_its_own_pitch_error(keys):
    problem = setup(SMALL, **ERRORS | keys).problem
    mesh = CalculiX().model(problem, 0).mesh
    assert np.ptp(problem.pair.pitch_gap(np.array(mesh.teeth))) > 1e-3
    for tooth, sign in mesh.contacts:
        half = problem.pair.half(sign)
        own, pair = mesh.of_half(half), half.pair
        pinion, gear = (body.points[body.flanks[tooth, pair.side][:, 1:]] for body in own.bodies)
        angle = mesh.angle + tooth * pair.pinion.pitch_angle
        # Each body's nodes against the gear's ideal flank. The overlap advances the gear's.
        on_pinion, on_gear = (facing_points(pair, angle, each).gap for each in (pinion, gear))
        errors = [each[tooth % len(each)] for each in pair.pitch_gaps]
        assert on_gear == approx(mesh.loaded_te - errors[1], abs=1e-6)
        assert on_pinion.min() == approx(errors[0], abs=2e-4)


def test_other_programs_get_both_halves(tmp_path):
    made = case(SMALL, **DOUBLE)
    grid = meshio.read(export(made, tmp_path / "a.vtu", format="vtu")[0])
    plus, minus = (
        grid.points[grid.point_data[f"gear_flank_left_0_{name}"] > 0] for name in ("plus", "minus")
    )
    assert (plus[:, 2].min(), plus[:, 2].max()) == approx((1.5, 6.5))
    assert minus * [1, 1, -1] == approx(plus)
    groups = meshio.read(export(made, tmp_path / "a.msh", format="msh")[0], "gmsh").field_data
    assert {"pinion_fillet_right_0_plus", "pinion_fillet_right_0_minus"} <= set(groups)


@pytest.mark.parametrize(
    ("keys", "free"),
    [
        ({"pair__floating": "gear"}, 0),
        ({"analysis__friction": 0.05, "load__driver": "pinion"}, 1),
        ({"pair__floating": "none"}, None),
    ],
)
def test_only_the_floating_hub_is_free_along_z(keys, free):
    model = CalculiX().model(setup(SMALL, **DOUBLE | keys).problem, 0)
    first = model.node_offsets[2] + 1
    for text, hubs in (
        (deck_text(model), (first, first + 2)),
        (abaqus_text(model), (first, first + 1)),
    ):
        assert text.count("*CONTACT PAIR") == 2
        sliding = [at for at, hub in enumerate(hubs) if f"\n{hub}, 1, 2\n" in text]
        assert sliding == [free][: free is not None]


def test_a_floating_shaft_has_no_axial_spring():
    free = shaft([[-20, 20, 14]], [-15, 15], 20) | {"bearings": [{"z": -15}, {"z": 15}]}
    model = CalculiX().model(setup(SMALL, **DOUBLE, pinion__shaft=free).problem, 0)
    assert re.findall(r"mean motion along (.)", deck_text(model)) == list("xyxy")


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({"analysis__friction": 0.1, "pair__skew": 0.01}, "analysis.friction .* Give load.driver"),
        ({"gear__rack": True, "gear__teeth": None}, "double helical rack"),
    ],
)
def test_what_has_no_sound_model_is_refused(tmp_path, keys, message):
    with pytest.raises(InputError, match=message):
        export(case(SMALL, **DOUBLE | keys), tmp_path, format="ccx")
