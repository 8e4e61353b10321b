"""The loads that meshes put on a shaft, and the stiffness that they give its ordinary bearings."""

import math
from dataclasses import replace
from functools import cache

import numpy as np
import pytest
from pytest import approx

from gearfea.rating import Beam, mesh_wrench, on_ordinary_bearings, other_meshes
from gearfea.rating.bearings._stiffness import axial_stiffness, radial_stiffness
from gearfea.surfaces import LEFT, Bearing, Shaft, ShaftSection
from gears import RING, pair

STEPS = ShaftSection(-90, -20, 10), ShaftSection(-20, 120, 15)
WRENCH = np.array([3e3, -4e3, -900.0, 2e4, 3e4, 8e4])
spur = cache(pair)


def test_the_radial_stiffness_is_gargiulos_in_si_units():
    """Ten balls of 15 mm on a seat of 50 mm, whose least load is 375 N."""
    for load, felt in (0, 375), (500, 625), (1e6, 1e6):
        expected = 13e6 * 10 ** (2 / 3) * 0.015 ** (1 / 3) * felt ** (1 / 3)
        assert 1e3 * radial_stiffness(50, load) == approx(expected)


def test_the_axial_stiffness_is_that_of_the_same_balls_at_20_degrees():
    """A ball under Q yields by c Q^(2/3). The tangent stiffness is then 1.5 F over the shift."""
    force, sine = 1e6, math.sin(math.radians(20))
    c = 1.5 * force / radial_stiffness(30, force) / (4.37 * force / 10) ** (2 / 3)
    shift = c * (force / 10 / sine) ** (2 / 3) / sine
    assert axial_stiffness(30, force) == approx(1.5 * force / shift)


def test_two_bearings_take_their_loads_by_the_lever_rule():
    shaft = Shaft(STEPS, (Bearing(-40), Bearing(60)), 120.0)
    found, loads = on_ordinary_bearings(spur().pinion, shaft, WRENCH, [0, 1], [1])
    # About the other bearing, 100 mm away.
    first, second = math.hypot(1800 - 300, -2400 + 200), math.hypot(1200 + 300, -1600 - 200)
    assert loads == approx(np.array([[first, 0], [second, 900]]))
    assert [each.radial_stiffness for each in found.bearings] == approx(
        [radial_stiffness(20, first), radial_stiffness(30, second)]
    )
    assert [each.axial_stiffness for each in found.bearings] == approx(
        [0, axial_stiffness(30, 900)]
    )
    assert all(each.is_assumed for each in found.bearings)


def test_three_bearings_end_with_the_stiffnesses_of_their_own_loads():
    given = Bearing(110, 2e5, 3e4)
    shaft, gear = Shaft(STEPS, (Bearing(-40), Bearing(30), given), 120.0), spur().pinion
    found, loads = on_ordinary_bearings(gear, shaft, WRENCH, [0, 1], [0])
    beam = Beam.of(found, np.zeros(1), gear)
    moved = sum(beam.motions(np.outer(beam.z == 0, WRENCH)).values())
    for bearing, seat, load in zip(found.bearings, (20, 30), loads[:, 0], strict=False):
        assert bearing.radial_stiffness * np.hypot(*moved[beam.node(bearing.z), :2]) == approx(load)
        assert bearing.radial_stiffness == approx(radial_stiffness(seat, load), rel=1e-5)
    assert loads[0, 1] == approx(900 / (1 + 3e4 / axial_stiffness(20, loads[0, 1])), rel=1e-5)
    assert (found.bearings[2], loads[2].tolist()) == (given, [0, 0])


@pytest.mark.parametrize(
    "keys", [{"pair__helix_angle": 22}, RING | {"pair__helix_angle": -17, "load__flank": "right"}]
)
def test_a_mesh_pushes_its_members_equally_and_oppositely(keys):
    meshed = pair(**keys, pair__axial_offset=3)
    own, mate = (mesh_wrench(meshed, each, 5e4) for each in meshed.members)
    assert own[:3] == approx(-mate[:3])
    assert own[3:] == approx(-mate[3:] - np.cross(meshed.gear_center, mate[:3]))
    # The pinion's tooth stands on +x, so its left flank faces +y.
    assert own[5] == approx(-5e4 if meshed.side == LEFT else 5e4)
    assert own[0] < 0
    assert np.linalg.norm(own[:3]) == approx(5e4 / meshed.pinion.lever)


def test_other_meshes_balance_a_sun_and_double_the_force_on_an_idler():
    own = {"sections": [[-90, 90, 24]], "bearings": [{"z": -40, "axial": True}, {"z": 60}]}
    meshed = pair(pair__helix_angle=22, pinion__shaft=own | {"torque_at": 90})
    wrench = mesh_wrench(meshed, meshed.pinion, 5e4)

    def total(meshed, *meshes):
        loads = other_meshes(meshed, meshed.pinion, 5e4, *meshes)
        parts = [[*e.force, *(e.moment + np.cross([0, 0, e.z], e.force))] for e in loads]
        return [each.z for each in loads], wrench + np.sum(parts, axis=0)

    places, sun = total(meshed, 3, False)
    assert places == approx([-6, -2, 2, 6])
    assert sun == approx(wrench * [0, 0, 3, 0, 0, 3], abs=1e-6)
    assert total(meshed, 1, True)[1] == approx(wrench * [0, 2, 0, 0, 2, 0], abs=1e-6)
    # A load within a tenth of a module of a step moves onto it, and keeps its moment.
    steps = ShaftSection(-90, -2.21, 12), ShaftSection(-2.21, 6.19, 13), ShaftSection(6.19, 90, 12)
    stepped = replace(meshed, shafts=(replace(meshed.shafts[0], sections=steps),))
    places, moved = total(stepped, 3, False)
    assert (places, moved) == (approx([-6, -2, 2, 6.19]), approx(sun, abs=1e-6))


def test_a_double_helical_mesh_has_no_thrust():
    keys = {"pinion__face_width": 38, "gear__face_width": 38, "pair__double_helical_gap": 6}
    meshed = pair(**keys, pair__helix_angle=25)
    across = 5e4 / meshed.pinion.reference_radius
    radial = across * math.tan(meshed.pinion.transverse_pressure_angle)
    expected = [radial, across, 0, 0, 0, -5e4 * 41 / 20]
    assert mesh_wrench(meshed, meshed.gear, 5e4) == approx(expected, abs=1e-6)
