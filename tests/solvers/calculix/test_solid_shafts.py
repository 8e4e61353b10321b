"""Solid shafts in the real CalculiX, against statics and beam theory, and in the other exports."""

import meshio
import numpy as np
import pytest
from pytest import approx

from gearfea.pipeline import export
from gearfea.solvers import silent
from gearfea.solvers.calculix import CalculiX
from gears import TINY, case, setup
from supports import shaft

SMALL = {
    "pair": {"normal_module": 2.0},
    "pinion": {"teeth": 17, "face_width": 8.0},
    "gear": {"teeth": 18, "face_width": 8.0},
    "load": {"torque": 15.0},
    "analysis": {
        "mesh": TINY | {"across_contact": 4, "along_contact": 2},
        "tooth_pairs": 1,
        "neighbor_teeth": 0,
    },
}
SPRING = {"z": 30, "radial_stiffness": 2e5, "tilt_stiffness": 3e4}
LOAD = {"z": 15, "force": [200, -300, 150], "moment": [2, -1, 4]}
LOADED = shaft([[-20, 30, 14]], [-20, SPRING], -20, loads=[LOAD])


def solved(folder, **keys):
    problem = setup(SMALL, **keys).problem
    ((_, position),) = CalculiX(jobs=1).solve(problem, [0], folder, silent)
    return problem.pair, position


def left_over(pair, position, name):
    """The sum of the forces on a member, and of their moments about its own axes."""
    member, state = pair.member(name), position.shafts[name]
    own = pair.shaft_of(member)
    wrench = position.wrench * (1 if name == "pinion" else -1)
    origin, ahead = pair.place(member, np.array([[0.0, 0, 0], [0, 0, 1]]), 0.0)
    acting = [(b.z, row) for b, row in zip(own.bearings, state.reactions, strict=True)]
    acting += [(each.z, np.r_[each.force, each.moment]) for each in own.loads]
    force = wrench[:3] + sum(row[:3] for _, row in acting)
    moment = wrench[3:] - np.cross(origin, wrench[:3])
    moment += sum(row[3:] + z * np.cross(ahead - origin, row[:3]) for z, row in acting)
    return force, moment @ (pair.tilt if name == "pinion" else np.eye(3))


@pytest.mark.slow
@pytest.mark.ccx
def test_a_plain_shaft_bends_and_twists_as_timoshenkos_beam(tmp_path):
    """The gear is overhung, so between the bearings the shaft is a beam under an end moment."""
    tube = shaft([[-4, 140, 20, 10]], [30, 110], 140, youngs_modulus=110000)
    keys = {"pinion__bore_diameter": 20, "load__torque": 8, "pair__inclination": 0.01}
    pair, position = solved(tmp_path, pinion__shaft=tube, **keys)
    state, material = position.shafts["pinion"], pair.shaft_of(pair.pinion).material
    force, moment = left_over(pair, position, "pinion")
    assert force == approx(0, abs=0.01)
    assert abs(moment) == approx([0, 0, 8e3], abs=10)

    modulus, nu = material.youngs_modulus, material.poisson_ratio
    shear, inertia, area = modulus / 2 / (1 + nu), np.pi / 4 * (10**4 - 5**4), np.pi * 75
    cowper = 6 * (1 + nu) * 1.25**2 / ((7 + 6 * nu) * 1.25**2 + (20 + 12 * nu) * 0.25)
    moves, far = dict(zip(state.z.tolist(), state.moves, strict=True)), state.reactions[1, 1]
    # At the far bearing the moment is nil: the section turns by R L² / 6EI less the shear R / κGA.
    turn = -far * (80**2 / (6 * modulus * inertia) - 1 / (cowper * shear * area))
    assert moves[110][3] == approx(turn, rel=0.02)
    assert moves[140][1] == approx(-30 * turn, rel=0.02)
    assert moves[140][5] - moves[30][5] == approx(-moment[2] * 110 / (2 * shear * inertia), 3e-3)
    assert moves[0][5] == 0
    # The wind-up would add 60 µm to the transmission error, of which the teeth make about 10.
    along = moves[0][:3] @ position.wrench[:3] / np.linalg.norm(position.wrench[:3])
    assert 0.003 < position.loaded_te - along < 0.012
    (load,) = position.loads
    assert load.line_load[load.z > 2].mean() > 1.5 * load.line_load[load.z < -2].mean()


@pytest.mark.slow
@pytest.mark.ccx
def test_the_bearings_balance_a_running_helical_pair_and_its_other_loads(tmp_path):
    running = {"analysis__friction": 0.05, "load__speed": 1000, "load__on": "pinion"}
    keys = {"pair__helix_angle": 12, "pair__axial_offset": 0.5}
    pair, position = solved(tmp_path, gear__shaft=LOADED, **running | keys)
    force, moment = left_over(pair, position, "gear")
    assert force == approx(0, abs=0.1)
    assert moment[:2] == approx(0, abs=15)
    assert abs(position.wrench[5]) == approx(15e3, rel=2e-3)
    state, springs = position.shafts["gear"], [2e5, 2e5, 0, 3e7, 3e7, 0]
    assert state.reactions[1] == approx(-state.moves[-1] * springs)
    # The other load's moment alone twists the shaft between the gear and itself, and no further.
    twist = dict(zip(state.z.tolist(), state.moves[:, 5], strict=True))
    rigidity = pair.gear.material.youngs_modulus / 2.6 * np.pi / 2 * 7**4
    assert twist[15] - twist[4] == approx(4e3 * 11 / rigidity, rel=0.15)
    assert twist[30] == approx(twist[15], rel=0.02)
    assert abs(twist[-20] - twist[-4]) == approx(abs(moment[2]) * 16 / rigidity, rel=0.1)


@pytest.mark.ccx
@pytest.mark.slow
def test_a_very_stiff_shaft_is_the_held_rim(tmp_path):
    stiff = shaft([[-4, 4, 20]], [-4, 4], 4, youngs_modulus=2e6)
    bore = {"gear__bore_diameter": 20, "analysis__neighbor_teeth": 1}
    # So thin a rim would otherwise be given an assumed web.
    _, held = solved(tmp_path / "held", **bore, gear__rim_support="rigid")
    _, on_shaft = solved(tmp_path / "shaft", **bore, gear__shaft=stiff)
    assert on_shaft.loaded_te == approx(held.loaded_te, rel=0.015)
    for ours, theirs in zip(on_shaft.fillets, held.fillets, strict=True):
        by_section = ours.von_mises.max(axis=1)
        # Beside a far tooth, where the held rim has none.
        if ours.member == "gear" and ours.tooth * ours.side == -1:
            assert np.ptp(by_section) < 5
        else:
            assert by_section.max() == approx(theirs.von_mises.max(), abs=2.5)
    assert [each.name for each in on_shaft.fields] == ["pinion", "gear", "gear_support"]
    assert (held.shafts, held.wrench) == ({}, None)


def test_other_programs_get_the_web_and_the_shaft(tmp_path):
    web = {"thickness": 3, "hub_diameter": 14}
    keys = {"gear__web": web, "gear__rim_thickness": 3, "gear__bore_diameter": 8}
    both = case(SMALL, pinion__shaft=LOADED, ccx__elements="C3D8", **keys)
    files = {kind: export(both, tmp_path / kind, format=kind)[0] for kind in ("ccx", "abaqus")}
    ours, theirs = (file.read_text() for file in files.values())
    for start, end in ("*HEADING", "** Contact"), ("** The pinion's shaft", "*RIGID BODY"):
        assert ours[ours.index(start) : ours.index(end)] in theirs
    assert "TYPE=C3D20R, ELSET=PINION_SHAFT" in theirs
    assert "PINION_HELD" not in theirs
    assert ours.count("*SPRING") == 3 + 4 + 1  # the two bearings, and the pinion's angle

    grid, groups = (
        meshio.read(export(both, tmp_path / f"a.{kind}", format=kind)[0], name)
        for kind, name in (("vtu", "vtu"), ("msh", "gmsh"))
    )
    z = grid.points[grid.point_data["pinion_shaft"] > 0, 2]
    assert (z.min(), z.max()) == approx((-20, 30))
    assert {"pinion", "pinion_shaft", "gear", "gear_bore"} <= set(groups.field_data)
    assert sum(len(each) for each in groups.cells if each.type == "hexahedron") == len(
        grid.cells[0]
    )
