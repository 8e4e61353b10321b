"""The nominal force of a mate on a gear, against the textbook's formulas."""

from dataclasses import replace
from math import acos, cos, radians, sin, tan

import numpy as np
import pytest

from gearfea.surfaces import Blank, PitchPoint, pitch_points

ALPHA, BETA = radians(20), radians(25)
PINION = Blank("pinion", 20, 3.0, ALPHA, BETA, 30.0)


def mate(pinion, internal):
    """The mate, and the centre distance at which the reference circles touch."""
    helix = pinion.helix_angle * (1 if internal else -1)
    gear = replace(pinion, name="gear", teeth=70, helix_angle=helix, internal=internal)
    return gear, gear.reference_radius + gear.sign * pinion.reference_radius


@pytest.mark.parametrize("torque", [1e5, -1e5])
def test_a_helical_pinion_at_the_reference_centre_distance(torque):
    radius = 30 / cos(BETA)
    F_t = torque / radius
    expected = [-abs(F_t) * tan(ALPHA) / cos(BETA), F_t, -F_t * tan(BETA)]
    wrench = pitch_points(PINION, *mate(PINION, False))[0].wrench(torque)
    assert wrench == pytest.approx([*expected, *np.cross([radius, 0, 0], expected)])


def test_the_centre_distance_turns_the_force_but_keeps_its_size_and_its_thrust():
    gear, nominal = mate(PINION, False)
    x, y, z = pitch_points(PINION, gear, nominal + 2)[0].wrench(1e5)[:3]
    working = acos((PINION.base_radius + gear.base_radius) / (nominal + 2))
    base_force = 1e5 / PINION.base_radius
    assert [x, y] == pytest.approx([-base_force * sin(working), base_force * cos(working)])
    assert z == pytest.approx(-base_force * tan(PINION.base_helix_angle))


@pytest.mark.parametrize("internal", [False, True])
@pytest.mark.parametrize(("torque", "angle"), [(-1e5, ALPHA), (1e5, radians(28))])
def test_each_flank_has_its_own_angle_and_the_mate_takes_the_opposite_force(
    internal, torque, angle
):
    pinion = replace(PINION, other_pressure_angle=radians(28))  # that of the right flanks
    gear, distance = mate(pinion, internal)
    own, other = pitch_points(pinion, gear, distance)
    force = own.wrench(torque)[:3]
    assert force[0] == pytest.approx(-abs(force[1]) * tan(angle) / cos(BETA))
    # An external gear's x axis points the other way, toward the pinion.
    reaction = other.wrench(gear.sign * torque * 70 / 20)[:3] * [-gear.sign, -gear.sign, 1]
    assert reaction == pytest.approx(-force)


@pytest.mark.parametrize("hand", [1, 0, -1])
def test_a_spiral_bevel_gear(hand):
    spiral, cone = hand * radians(35), radians(30)
    point = PitchPoint(50.0, tan(spiral), (tan(ALPHA) / cos(spiral),) * 2, cone)
    radial, tangential, axial = point.wrench(5e4)[:3] * cos(spiral) / 1000
    assert tangential == pytest.approx(cos(spiral))
    assert -radial == pytest.approx(tan(ALPHA) * cos(cone) - sin(spiral) * sin(cone))
    assert -axial == pytest.approx(tan(ALPHA) * sin(cone) + sin(spiral) * cos(cone))
