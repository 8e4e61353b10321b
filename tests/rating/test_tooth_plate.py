"""The plate and the annulus under it, against closed forms and statics."""

import math
from types import SimpleNamespace

import numpy as np
import pytest
from pytest import approx

from gearfea.rating import Service, ToothPlate, agma_plane_stress, hub_twist, rate_agma
from gearfea.rating.mechanics._annulus import Annulus, _harmonic
from gearfea.rating.mechanics._face_series import FaceSeries
from gearfea.rating.mechanics._slices import _loaded_te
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


def test_the_face_series_is_orthonormal_and_differentiates_exactly():
    series, (xi, weights) = FaceSeries(14.0, 5), np.polynomial.legendre.leggauss(6)
    z, values = 7 * xi, series.at(7 * xi)
    assert 7 * (values.T * weights) @ values == approx(np.eye(5))
    assert values @ series.derivative @ (7 * weights * z**4 @ values) == approx(4 * z**3)
    assert series.at(np.array([-9.0, 9.0])) == approx(series.at(np.array([-7.0, 7.0])))


@pytest.mark.parametrize("keys", [{}, RING])
def test_slices_of_stiff_teeth_approach_by_their_spring_and_webers_flattening(keys):
    """Two closed slices share the force, and an open third takes none."""
    made = pair(
        **keys,
        pair__helix_angle=25,
        gear__material={"youngs_modulus": 1.1e5, "poisson_ratio": 0.36},
    )
    slant, radii = (
        math.cos(made.pinion.base_helix_angle),
        [g.reference_radius for g in made.members],
    )
    rolls = [float(gear.roll(gear.reference_radius)) for gear in made.members]
    w, radius = 150 * slant / 0.8, 1 / (1 / rolls[0] + made.gear.sign / rolls[1]) / slant
    a = math.sqrt(4 * w * radius / (math.pi * made.contact_modulus))

    def loaded_te(depths):
        plates = [
            SimpleNamespace(
                gear=gear, compliance=lambda *_: 1e-5 * np.eye(3), depth=lambda r, h=h: h + 0 * r
            )
            for gear, h in zip(made.members, depths, strict=True)
        ]
        gap, places = np.array([0.002, 0.5, 0.002]), np.outer(radii, np.ones(3))
        return _loaded_te(made, plates, 300.0, gap, np.zeros(3, int), places, np.zeros(3), 0.8)

    scales = 2 * w / math.pi * np.array([0.91 / STEEL, 0.8704 / 1.1e5])
    logs = np.log(2 * np.array([1.6, 1.9]) / a) - [0.3 / 1.4, 0.36 / 1.28]
    assert loaded_te([1.6, 1.9]) == approx(0.002 + 0.003 + scales @ logs, rel=1e-5)
    assert loaded_te([a / 2, a / 2]) == approx(0.002 + 0.003 + scales.sum() / 2, rel=1e-5)


@pytest.mark.parametrize("keys", [{}, RING])
def test_the_depth_to_a_tooths_middle_is_along_the_line_of_action(keys):
    made = pair(**keys)
    gear = made.gear
    radius = gear.reference_radius + 0.7
    half = float(gear.half_angle(made.side, radius, 0.0))
    slope = math.acos(gear.base_radius / radius) - gear.sign * half
    found = ToothPlate(gear, made.side).depth(np.array([radius]))
    assert found == approx(radius * math.sin(half) / math.cos(slope))
