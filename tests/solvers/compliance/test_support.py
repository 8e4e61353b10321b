"""Webs and shafts in the influence solver, against closed forms, a second method and invariants."""

import math
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest
from pytest import approx

from gearfea.solvers import silent
from gearfea.solvers.compliance import _support
from gearfea.solvers.compliance._yielding import yielding
from gearfea.solvers.influence import Influence
from gears import case, set_up
from supports import MODELS, OFF_CENTRE, model, shaft, webbed


def solved(made):
    problem = replace(set_up(made).problem, with_fields=False)
    return problem, dict(Influence().solve(problem, [0], Path(), silent))[0]


def peaks(position):
    roots = [
        max(each.regular(sign).max() for each in position.fillets if each.member == member)
        for member in ("pinion", "gear")
        for sign in (1, -1)
    ]
    return np.array([position.loaded_te, max(f.line_load.max() for f in position.loads), *roots])


def test_a_web_as_wide_as_the_face_is_a_solid_gear():
    """The solid gear is one mesh of the section. The other is a thin held rim, a sector in Bloch's
    phases and a body of revolution."""
    base = MODELS["right-hand helix"][0]
    solid = peaks(solved(case(base, gear__bore_diameter=40.0))[1])
    assert peaks(solved(case(base, **webbed(1, 0.0, 36.0)))[1]) == approx(solid, rel=0.015)


def test_a_pinion_of_fine_teeth_gives_annex_d_of_iso_6336_1():
    """Its parts are told apart by symmetry: torsion alone makes the two ends differ, and bending
    alone grows with the span."""
    w, width, diameter, modulus = 500.0, 100.0, 80.0, 206000.0

    def gaps(span):
        pinion = {
            "teeth": 800,
            "face_width": width,
            "material": {"poisson_ratio": 1 / 0.78 - 1},
            "shaft": shaft([[-span, span, diameter]], [-span / 2, span / 2], span),
        }
        data = {"pair": {"normal_module": 0.1}, "pinion": pinion, "load": {"torque": 1.0}}
        data["gear"] = {"teeth": 800, "face_width": width}
        pair = set_up(case(data, pinion__face_width=30.0, gear__face_width=30.0)).pair
        # A case refuses a face of a thousand modules.
        pair = replace(pair, **{g.name: replace(g, face_width=width) for g in pair.members})
        return yielding(pair, w * width, 21, 0.7)["pinion"].by_teeth[0]

    short, long = gaps(200.0), gaps(400.0)
    torsion = 4 / math.pi * w / (0.39 * modulus) * (width / diameter) ** 2
    # The force is along the normal, whose lever is the base radius.
    assert short[0] - short[-1] == approx(torsion * math.cos(math.radians(20)) ** 2, rel=0.02)
    bending = 2 / math.pi * w / modulus * (width / diameter) ** 4 * (400 - 200) / width
    assert np.ptp(long - short) == approx(bending, rel=0.02)


def test_the_bearings_carry_what_statics_says():
    problem, position = solved(model("right-hand helix", analysis__mesh="draft"))
    pair, (near, far) = problem.pair, position.shafts["pinion"].reactions
    tangential = problem.pinion_torque / pair.pinion.reference_radius
    radial, thrust = tangential * np.tan([pair.working_pressure_angle, pair.pinion.helix_angle])
    assert (near + far)[:3] == approx([radial, tangential, -thrust], rel=0.005)
    load = [(f.line_load * np.gradient(f.z), f.z) for f in position.loads]
    middle = sum(f @ z for f, z in load) / sum(f.sum() for f, _ in load)
    # Moments about the near bearing. The thrust acts at the pitch radius.
    couple = thrust * pair.pinion.reference_radius
    assert far[0] == approx((radial * (40 + middle) + couple) / 210, rel=0.01)
    assert far[2] == 0
    polar = math.pi / 2 * (20**4 - 10**4) * pair.pinion.material.shear_modulus
    state = position.shafts["pinion"]
    twist = np.diff(np.interp([60, 160], state.z, state.moves[:, 5]))
    assert twist == approx(problem.pinion_torque * 100 / polar, rel=0.002)


def test_the_mirror_image_gives_the_same_results():
    """Mirrored in the plane of the axes: the other hand, the other flanks, and y reversed."""
    keys = {"analysis__mesh": "draft", "analysis__friction": 0.08, "load__driver": "pinion"}
    keys |= webbed(2, 8.0) | {"pair__axial_offset": 3.0, "gear__shaft": None}

    def mirrored(sense):
        load = {"z": 100, "force": [900, sense * 1500, 0], "moment": [sense * 20, 30, sense * 50]}
        own = {"pair__helix_angle": sense * 20.0, "load__flank": "left" if sense > 0 else "right"}
        made = model("right-hand helix", **keys | own, pinion__shaft=OFF_CENTRE | {"loads": [load]})
        return solved(made)[1]

    first, second = mirrored(1), mirrored(-1)
    assert peaks(first) == approx(peaks(second), rel=2e-3)
    reactions = [each.shafts["pinion"].reactions[:, :3] for each in (first, second)]
    assert reactions[0] == approx(reactions[1] * [1, -1, 1], rel=2e-3)


def test_a_soft_bearing_tilts_the_pinion_as_a_skew_would():
    def on(stiffness, **keys):
        bearings = [{"z": -100, "radial_stiffness": stiffness}, 100]
        own = shaft([[-100, 100, 40]], bearings, 100)
        return solved(model("overhung", pinion__shaft=own, analysis__mesh="draft", **keys))

    problem, soft = on(5e4)
    yielded = np.linalg.norm(soft.shafts["pinion"].reactions[0]) / 5e4
    assert yielded == approx(problem.normal_force / 2 / 5e4, rel=0.1)
    skew = math.degrees(yielded / 200 / math.cos(problem.pair.working_pressure_angle))
    skewed = on(1e15, pair__skew=skew)[1]
    assert peaks(soft)[1:] == approx(peaks(skewed)[1:], rel=0.004)
    assert soft.loaded_te - skewed.loaded_te == approx(yielded / 2, rel=0.004)


def test_a_thinner_rim_has_the_higher_root_stress_on_teeth_away_from_the_mesh_too():
    thick, thin = (solved(model("offset web", **webbed(rim)))[1] for rim in (4, 1))
    assert (peaks(thin)[4:] > 1.25 * peaks(thick)[4:]).all()
    away = [f.von_mises.max() for f in thin.fillets if f.member == "gear" and abs(f.tooth) > 1]
    assert max(away) > 0.1 * peaks(thin)[4]


def test_the_phases_between_those_solved_follow_from_them(monkeypatch):
    made = model("offset web", **webbed(1.5, 11.0), gear__teeth=30, analysis__mesh="draft")
    sampled = peaks(solved(made)[1])
    monkeypatch.setattr(_support._supports, "kept", {})
    monkeypatch.setattr(_support, "_phases", lambda gear, _: list(range(gear.teeth // 2 + 1)))
    every = peaks(solved(made)[1])
    assert sampled == approx(every, rel=0.004)
    assert (sampled != every).any()


@pytest.mark.parametrize("teeth", [4, 5, 7, 12, 43, 200])
def test_a_tooths_own_share_of_all_phases_is_whole(teeth):
    gear = replace(set_up(model("offset web")).pair.gear, teeth=teeth)
    phases = _support._phases(gear, 1.0)
    alike = _support._weights(teeth, phases)[:, : len(phases)].sum(axis=1)
    assert alike == approx(teeth * np.eye(teeth)[0], abs=1e-9)


def test_a_thin_sleeve_that_ends_with_the_face_is_measured_in_its_wall():
    sleeve = shaft([[-18, 18, 49, 44]], [-9, 9], 18)
    problem, position = solved(model("overhung", pinion__shaft=sleeve, analysis__mesh="draft"))
    total = position.shafts["pinion"].reactions[:, :3].sum(axis=0)
    assert np.linalg.norm(total) == approx(problem.normal_force, rel=1e-3)
