"""The shaft as a beam, against closed forms."""

import math
from dataclasses import replace

import numpy as np
from pytest import approx

from gearfea.rating import Beam
from gearfea.surfaces import Bearing, Material, Shaft, ShaftLoad, ShaftSection, Support, Web
from gears import pair

E, NU = 206000.0, 0.3
BENDING, AREA = E * math.pi * 20**4 / 4, math.pi * 20**2


def plain(bearings, **more):
    return Shaft((ShaftSection(-100, 100, 20),), tuple(bearings), 100.0, **more)


def moved(shaft, z, load):
    beam = Beam.of(shaft, np.array([z, -50.0, 50.0]))
    loads = np.zeros((len(beam.z), 6))
    loads[beam.node(z)] = load
    return beam, beam.motions(loads)


def test_annex_d_of_iso_6336_1():
    """A centred solid pinion under an even load. The annex takes G = 0.39 E."""
    w, width, diameter, span = 500.0, 100.0, 80.0, 200.0
    material = Material(E, 1 / 0.78 - 1)
    bearings = Bearing(-span / 2), Bearing(span / 2)
    shaft = Shaft((ShaftSection(-100, 100, diameter / 2),), bearings, 100.0, (), material)
    z = np.linspace(-50, 50, 41)
    beam = Beam.of(shaft, z)
    on_face, loads = beam.z.searchsorted(z), np.zeros((len(beam.z), 6))
    loads[on_face, 1] = w * np.convolve(np.diff(z), [0.5, 0.5])
    loads[:, 5] = loads[:, 1] * diameter / 2
    found, slender = beam.motions(loads), width / diameter
    bending = 2 / math.pi * w / E * slender**4 * (span / width - 7 / 12)
    assert np.ptp(found["bending"][on_face, 1]) == approx(bending, rel=1e-3)
    torsion = 4 / math.pi * w / (0.39 * E) * slender**2
    assert np.ptp(found["torsion"][on_face, 5]) * diameter / 2 == approx(torsion, rel=1e-3)


def test_a_force_between_springs_bends_shears_and_shifts():
    beam, found = moved(plain([Bearing(-100, 2e5), Bearing(100, 2e5)]), 0.0, [600, 800, 0, 0, 0, 0])
    shear = 6 * (1 + NU) / (7 + 6 * NU) * E / (2 + 2 * NU) * AREA
    for cause, compliance in (
        ("bending", 200**3 / (48 * BENDING)),
        ("shear", 200 / (4 * shear)),
        ("bearings", 1 / 4e5),
    ):
        assert found[cause][beam.node(0), :2] == approx(compliance * np.array([600, 800]))


def test_a_couple_turns_a_cantilever_about_its_own_axis():
    clamped = plain([Bearing(-100, tilt_stiffness=math.inf)])
    beam, found = moved(clamped, 100.0, [0, 0, 0, 5e4, 0, 0])
    turn = 5e4 * 200 / BENDING
    assert sum(found.values())[beam.node(100)] == approx([0, -100 * turn, 0, turn, 0, 0], abs=1e-12)


def test_a_third_bearing_holds_its_place_and_other_loads_are_a_cause_apart():
    load = ShaftLoad(-50.0, (0.0, 1000.0, 0.0))
    shaft = plain([Bearing(-100), Bearing(0), Bearing(100)], loads=(load,))
    beam, found = moved(shaft, 50.0, [0, 1000, 0, 0, 0, 0])
    others = found.pop("other_loads")
    assert sum(found.values())[:, 1] == approx(others[::-1, 1], abs=1e-12)
    assert others[beam.node(0), 1] == approx(0, abs=1e-12)
    # By symmetry each span is then a propped cantilever. Shear adds about as much again.
    both = (sum(found.values()) + others)[beam.node(50), 1]
    assert 1 < both / (7 * 1000 * 100**3 / (768 * BENDING)) < 3


def test_a_tube_has_cowpers_shear_coefficient():
    """He gives 2 (1 + ν) / (4 + 3ν) for a thin wall."""
    for bore, kappa in (19.999, 2 * (1 + NU) / (4 + 3 * NU)), (10, 12.1875 / 19.65):
        tube = replace(
            plain([Bearing(-100), Bearing(100)]), sections=(ShaftSection(-100, 100, 20, bore),)
        )
        beam, G = Beam.of(tube, np.zeros(1)), E / (2 + 2 * NU)
        assert beam.shear == approx(kappa * G * math.pi * (400 - bore**2))
        assert beam.bending == approx(BENDING * (1 - (bore / 20) ** 4))
        assert beam.torsion == approx(2 * G / E * beam.bending)


def test_a_gear_stiffens_its_shaft_unless_it_is_under_half_as_stiff():
    def radii(gear, *places):
        """Those of the solid shafts that bend and twist alike, at each place."""
        nodes = np.add.outer(places, [-0.01, 0.01]).ravel()
        beam = Beam.of(plain([Bearing(-100), Bearing(100)]), nodes, gear)
        shares = np.array([beam.bending, beam.torsion * (1 + NU)]) / BENDING
        return 20 * shares[:, beam.z.searchsorted(places) - 1].T ** 0.25

    gear, toothed, bare = pair().gear, [40.75, 38.9], [20, 20]
    assert radii(gear, -8.1, -7.9, 7.9, 8.1) == approx(np.array([bare, toothed, toothed, bare]))
    for modulus, expected in (0.51 * E, toothed), (0.49 * E, bare):
        assert radii(replace(gear, material=Material(modulus)), 1.0)[0] == approx(expected)
    webbed = replace(gear, rim=6.0, support=Support(20.0, Web(4.0, 0.0, 26.0)))
    assert radii(webbed, 7.0) == approx(26)
    assert radii(replace(webbed, groove=4.0), 1.0, 3.0) == approx(26)
    grooved = replace(gear, groove=4.0, support=Support(None))  # cut to a module below the root
    assert radii(grooved, -1.9, -2.1, 7.9, 8.1) == approx(
        np.array([[36.5] * 2, toothed, toothed, bare])
    )


def test_thrust_moves_a_shaft_by_its_bearings_together_and_one_place_can_hold_two():
    bearings = [Bearing(-100, 2e5, 1e4, 3e9), Bearing(-100, 1e5, 3e4)]
    beam, found = moved(plain(bearings), 50.0, [0, 600, 800, 0, 0, 0])
    assert found["bearings"][beam.node(50), :3] == approx([0, 600 / 3e5 + 600 * 150**2 / 3e9, 0.02])
    assert found["bending"][beam.node(50), 1] == approx(600 * 150**3 / (3 * BENDING))
