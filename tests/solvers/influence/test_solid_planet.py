"""The planet in 3D: against the plane model, statics, its mirror image and known contacts."""

import math

import numpy as np
import pytest
from pytest import approx

from gearfea.pipeline import InputError, planet
from gearfea.post.root._planet_solid import solid_notes, solid_stress
from gearfea.solvers.influence import SolidPlanet
from gearfea.solvers.influence._pin import bear_on_pin
from gearfea.solvers.influence._planet_loads import line_loads, mesh_turns
from gearfea.solvers.plane import Planet
from gearfea.surfaces import LEFT, RIGHT, NormalSection
from gears import case, pair

SMALL = {"pinion__teeth": 17, "pinion__rim_thickness": 6.0, "pinion__face_width": 15.0}
FORCE = 5000.0


def gear_of(**keys):
    return pair("thin-rim-planet", **SMALL | keys).pinion


@pytest.fixture(scope="module")
def hands():
    gears = [gear_of(pair__helix_angle=angle) for angle in (20, -20)]
    assert gears[0].twist == -gears[1].twist != 0
    return [SolidPlanet(gear, 0.6, mesh_turns(gear, 1)) for gear in gears]


def test_without_poissons_ratio_a_spur_planet_is_in_plane_stress():
    gear = gear_of(pinion__material={"poisson_ratio": 0.0})
    solid, plane = SolidPlanet(gear), Planet(NormalSection.of(gear))
    for clearance in 0.01, 0.3:
        (ours,), theirs = solid.solve(FORCE, clearance), plane.solve(FORCE / 15, clearance)
        stress = np.stack([theirs.stress[LEFT], theirs.stress[RIGHT]], axis=1)[..., None]
        for found, extreme in (ours.largest, np.max), (ours.smallest, np.min):
            expected = extreme(stress, axis=2, initial=0) + 0 * ours.z
            assert extreme(found, axis=2) == approx(expected, abs=0.01 * np.abs(stress).max())
        assert ours.forces.sum() == approx(15 * theirs.forces.sum(), rel=0.005)
        resultant = 15 * theirs.forces @ np.exp(1j * np.radians(theirs.angles))
        assert (ours.forces * np.exp(1j * ours.bore_angles)).sum() == approx(resultant, rel=0.005)


@pytest.mark.parametrize("clearance", [0.005, 0.2])
def test_the_pin_carries_both_tangential_forces_and_the_thrusts_couple(hands, clearance):
    model = hands[0]
    gear, angle = model.gear, model.gear.transverse_pressure_angle
    transverse, thrust = (FORCE * f(gear.base_helix_angle) for f in (math.cos, math.sin))
    for turn, state in zip(model.turns, model.solve(FORCE, clearance), strict=True):
        pushes = state.forces * np.exp(1j * state.bore_angles)
        assert pushes.sum() == approx(2j * transverse * math.cos(angle), rel=0.005)
        moment = 0j
        for line in line_loads(gear, model.edges, turn):
            at = gear.flank_points(line.side, line.radii, line.z) @ [1, 1j, 0]
            at *= np.exp(1j * (turn + line.tooth * gear.pitch_angle))
            lateral = -transverse * (line.side * math.sin(angle) + 1j * math.cos(angle))
            axial = thrust * line.side
            moment += line.shares @ (line.z * lateral - at * axial)
        assert abs(moment) == approx(2 * thrust * gear.reference_radius, rel=0.2)
        # Point forces stand here for the coarse grid's spread ones.
        assert (pushes * state.bore_z).sum() == approx(-moment, rel=0.01)
        gaps = state.outward + clearance
        assert gaps.min() > -1e-6 and np.abs(gaps[state.forces > 0]).max() < 1e-4


def test_the_two_hands_are_mirror_images(hands):
    right, left = (model.solve(FORCE, 0.05) for model in hands)
    for one, other in zip(right, left, strict=True):
        assert one.largest == approx(other.largest[..., ::-1], abs=0.01 * one.largest.max())
        assert one.forces == approx(other.forces[:, ::-1], abs=0.01 * one.forces.max())
        assert one.forces != approx(other.forces, abs=0.5 * one.forces.max())


@pytest.mark.parametrize("helix", [0.5, 35])
def test_the_lines_lie_in_the_planes_of_action_and_cover_the_face_once(helix):
    gear, edges = gear_of(pair__helix_angle=helix, pinion__face_width=40.0), np.linspace(-20, 20, 5)
    angle, highest = gear.transverse_pressure_angle, []
    for turn in mesh_turns(gear, 2):
        for side in LEFT, RIGHT:
            lines = [each for each in line_loads(gear, edges, turn) if each.side == side]
            assert sum(each.shares @ each.z**2 for each in lines) == approx(40**2 / 12)
            highest.append(sum(each.shares @ each.radii for each in lines))
            for each in lines:
                at = gear.flank_points(side, each.radii, each.z) @ [1, 1j, 0]
                at *= np.exp(1j * (turn + each.tooth * gear.pitch_angle + side * angle))
                assert side * at.real == approx(gear.base_radius)
    # A slight helix is loaded as a spur planet is: at its tips.
    assert (max(highest) > gear.tip_radius - 0.1) == (helix < 1)


def test_a_ring_of_springs_bears_as_the_closed_form_says():
    """Without clearance, f = (4 F / N) sin θ on the loaded half."""
    angles = 2 * np.pi * (np.arange(40) + 0.5) / 40
    compliance = np.eye(40, 1)[..., None] * 1e-5
    rigid, tried = np.column_stack([np.cos(angles), np.sin(angles)]), np.arange(40) % 10 == 4
    forces, _ = bear_on_pin(compliance, np.zeros(40), rigid, np.array([0, -100.0]), tried)
    assert forces == approx(10 * np.sin(angles).clip(0), abs=1e-4)


def test_a_light_load_tilts_a_helical_planet_across_its_clearance(hands):
    """As a rigid ring, which touches at its two face ends."""
    model, clearance = hands[0], 0.2
    gear, states = model.gear, model.solve(50, clearance)
    found = solid_stress(gear, states, 1, 1)
    tilts = []
    for state in states:
        ends = (state.forces * np.exp(1j * state.bore_angles))[:, [0, -1]].sum(axis=0)
        tilts.append(clearance * abs(np.diff(ends / abs(ends))[0]) / np.ptp(state.bore_z))
    assert found.pin.tilt == approx(math.degrees(max(tilts)), rel=0.05)
    assert found.pin.pressure is None
    edge, tilt = solid_notes(gear, 50, states, found)
    assert "bears on its edge" in edge and "tilts by" in tilt


def test_a_spur_planet_has_both_results(tmp_path):
    keys = SMALL | {"planet__normal_force": FORCE, "planet__radial_clearance": 0.05}
    result = planet(case("thin-rim-planet", **keys), tmp_path)
    both, plane = result["planet"], planet(case("thin-rim-planet", planet__in_3d=False, **keys))
    assert both | {"solid": None} == plane["planet"]
    solid, whole, pin = both["solid"], both["whole_rim"], both["solid"]["pin"]
    assert solid["tension"] == approx(solid["tension_ratio"] * whole["tension"])
    assert solid["amplitude"] == approx(solid["amplitude_ratio"] * whole["amplitude"])
    assert 1 < solid["amplitude_ratio"] < 1.08
    assert solid["mean"] - solid["amplitude"] == approx(min(solid["along_face"]["smallest"]), 1e-5)
    # The two meshes all but mirror each other, so either loaded tooth may have the peak.
    rim = both["around_rim"]
    there = np.interp(solid["tension_at"]["angle"], rim["angle"], rim["largest"])
    assert there == approx(whole["tension"], rel=0.01)
    (arc,), (flat,) = pin["arcs"], both["contact_arcs"]
    assert [arc["from"], arc["to"]] == approx([flat["from"], flat["to"]], abs=6)
    assert arc["force"] == approx(15 * flat["line_load"], rel=0.02)
    assert [pin["tilt"], pin["moment"], arc["z"]] == approx([0, 0, 0], abs=1e-4)
    area = 15 * gear_of().bore_radius * math.radians(arc["to"] - arc["from"])
    assert 1 < pin["pressure"] / (arc["force"] / area) < 2
    assert [check["passed"] for check in result["checks"] if "solid" in check["name"]] == [True]
    assert not [
        each
        for each in result["warnings"]
        for words in ("planet.solid", "3D model", "on the pin")
        if words in each
    ]
    assert "each section in 3D" in (tmp_path / "report.html").read_text("utf-8")


def test_a_helical_planets_plane_results_are_those_of_its_transverse_section():
    """That section is a spur gear of the transverse module, but for its fillets' shape."""
    cos, keys = math.cos(math.radians(10)), SMALL | {"planet__radial_clearance": 0.05}
    result = planet(case("thin-rim-planet", pair__helix_angle=10, **keys))
    spur = planet(case("thin-rim-planet", planet__in_3d=False, pair__normal_module=3 / cos, **keys))
    found = result["planet"]
    assert found["unit_load"] == approx(11160 * math.sqrt(1 - 0.163176**2) / 45, rel=1e-5)
    assert found["amplitude"] == approx(spur["planet"]["amplitude"], rel=0.05)
    assert (found["formulas"], found["solid"]["positions"]) == (None, 12)
    assert found["solid"]["pin"]["force"] == approx(2 * 11160 * cos * 0.93969, rel=0.005)
    assert any("Size a helical planet by its 3D stresses" in each for each in result["warnings"])


@pytest.mark.parametrize(
    ("keys", "words"),
    [
        ({"pinion__web": {"thickness": 10.0, "hub_diameter": 50.0}}, "web. does not suit a planet"),
        ({"pair__pressure_angle": [20, 22], "pinion__tool": {"tip_radius_factor": 0.2}}, "alike"),
        ({"pair__helix_angle": 25, "pair__double_helical_gap": 6.0}, "no double helical"),
    ],
)
def test_what_the_model_cannot_hold_is_refused(keys, words):
    with pytest.raises(InputError, match=words):
        planet(case("thin-rim-planet", **keys))
