"""The plate and the annulus under it, against closed forms and statics."""

import math

import numpy as np
import pytest
from pytest import approx

from gearfea.rating import Service, ToothPlate, agma_plane_stress, hub_twist, rate_agma
from gearfea.rating.mechanics._annulus import Annulus, _harmonic
from gearfea.rating.mechanics._face_series import FaceSeries
from gears import RING, pair

STEEL, NU = 206000, 0.3


@pytest.mark.parametrize(
    "keys", [{"gear__rim_thickness": 30.0}, {"gear__rim_thickness": 20.0, **RING}]
)
@pytest.mark.parametrize("helix", [0, 25])
def test_all_teeth_loaded_alike_twist_the_hub_as_in_the_closed_form(keys, helix):
    gear = pair(pair__helix_angle=helix, **keys).gear
    series, count = FaceSeries.of(gear), 24
    annulus = Annulus(gear, series, math.pi * gear.root_radius / count)
    # Strips that tile the circle make an even traction. The first term of u_θ is its mean.
    even = np.mean([annulus.compliance(math.tau * k / count) for k in range(count)], axis=0)
    at_root = even[series.count, series.count] / gear.face_width
    assert at_root * (gear.lever / gear.root_radius) ** 2 == approx(hub_twist(gear), rel=0.005)


def test_a_thin_disc_bends_under_thrust_as_kirchhoffs_plate():
    """An annular plate, clamped at r = a, under a force of 1 spread around its free edge r = b:
    w = r² ln r / (8π D) + A r² + B ln r + C, up to its sign (Timoshenko and Woinowsky-Krieger)."""
    gear = pair(gear__teeth=150, gear__face_width=4.0, gear__rim_thickness=100.0).gear
    a, b, h = gear.bore_radius, gear.root_radius, gear.face_width

    def terms(r):
        """w, w' and w'' of the four terms."""
        log = math.log(r)
        return np.array([[r * r * log, r * r, log, 1], [2 * r * log + r, 2 * r, 1 / r, 0], [2 * log + 3, 2, -1 / r**2, 0]])  # fmt: skip

    rows = np.array([*terms(a)[:2], terms(b)[2] + NU * terms(b)[1] / b])
    shape = np.append(1, np.linalg.solve(rows[:, 1:], -rows[:, 0]))
    expected = abs(terms(b)[0] @ shape) * 12 * (1 - NU**2) / (8 * math.pi * STEEL * h**3)
    series = FaceSeries.of(gear)
    axial = _harmonic(gear, series, 0)[2 * series.count, 2 * series.count].real
    assert axial / (math.tau * h) == approx(expected, rel=0.02)


@pytest.mark.parametrize("helix", [0, 25])
def test_the_root_takes_the_whole_moment_and_most_of_it_under_the_load(helix):
    made = pair(pair__helix_angle=helix, pinion__face_width=40.0)
    gear, z = made.pinion, np.linspace(-20, 20, 801)
    places = np.array([-19.0, -5.0, 10.0])
    spread = ToothPlate(gear, made.side).spread(np.full(3, gear.tip_radius), places, z)
    length = z / math.cos(math.atan(gear.twist * gear.root_radius))
    assert np.trapezoid(spread, length, axis=0) == approx(1, rel=0.01)
    assert z[spread.argmax(axis=0)] == approx(places, abs=gear.module)
    # Jaramillo's thin plate on a rigid wall takes 0.509 of a tip load's moment over each length of
    # its own height. A root that yields spreads it further.
    height = gear.tip_radius - gear.root_radius
    assert 0.25 < spread[:, 1].max() * height < 0.509


def test_a_mirrored_tooth_is_as_stiff():
    found = []
    for helix, flank, z in (20, "left", 5.0), (-20, "right", 5.0), (20, "right", -5.0):
        made = pair(pair__helix_angle=helix, load__flank=flank)
        gear = made.pinion
        radius, teeth = np.array([gear.tip_radius, gear.reference_radius]), np.array([0, made.side])
        found.append(ToothPlate(gear, made.side).compliance(teeth, radius, np.array([z, 0.0])))
    assert found[1] == approx(found[0], rel=1e-6)
    assert found[2] == approx(found[0], rel=1e-6)


def test_agmas_plane_stress_is_its_bending_stress_on_a_spur_gear():
    made = pair(pinion__profile_shift=0.3)
    for gear, rated in zip(made.members, rate_agma(made, 40e3, Service()).members, strict=True):
        radius, stress = agma_plane_stress(gear, rated)
        assert radius == approx(gear.radius(made.tip_rolls(gear)[0] + gear.base_pitch))
        assert stress * 40e3 / made.pinion.lever / 16 == approx(rated.bending_stress)
