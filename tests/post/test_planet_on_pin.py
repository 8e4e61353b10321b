"""How a planet sits on its pin, from made-up states of a bore with 40 × 8 points."""

import math
from dataclasses import astuple
from types import SimpleNamespace as Made

import numpy as np
import pytest
from pytest import approx

from gearfea.post.root._planet_solid import solid_check, solid_notes, solid_stress
from positions import COS, SIN, problem

AROUND, Z = np.radians(9.0 * np.arange(40))[:, None], np.arange(-7.0, 8, 2)


def state(forces, tilt=0j, oval=0.0, high=(3, 1, 200), low=(17, 6, -260)):
    """`forces` are by (point around, section), and the extremes are (tooth, section, stress)."""
    largest, smallest, on_bore = np.zeros((20, 2, 3, 8)), np.zeros((20, 2, 3, 8)), np.zeros((40, 8))
    largest[high[0], 1, 2, high[1]], smallest[low[0], 0, 1, low[1]] = high[2], low[2]
    for at, force in forces:
        on_bore[at] = force
    outward = (tilt * Z * np.exp(-1j * AROUND)).real + oval * (1 + Z / 7) * np.cos(2 * AROUND)
    grid = {"z": Z, "bore_z": Z, "areas": np.full(8, 3.0), "bore_angles": AROUND + 0 * Z}
    stresses = {"largest": largest, "smallest": smallest, "tooth_angles": AROUND[::2] + 0 * Z}
    return Made(forces=on_bore, outward=outward, **grid, **stresses)


def solid(*states):
    return solid_stress(problem().pair.pinion, list(states), 160, 250)


def test_each_quantity_is_the_largest_of_any_position():
    pressed = [((10, 4), 600), ((11, 5), 300), ((15, 2), 50), ((19, 3), 40), ((35, 2), 20)]
    first = state([((0, 1), 700), ((10, 1), 700)], 3e-4 + 4e-4j, high=(2, 2, 150))
    found = solid(first, state(pressed, 1e-4, 0.002, low=(1, 1, -90)))
    assert astuple(found)[:8] == (200, -260, -30, 230, (approx(54), -5), (approx(-54), 5), 1.25, 0.92)  # fmt: skip
    pin = found.pin
    assert (pin.force, pin.moment) == approx((700 * 2**0.5, 3.5 * 2**0.5))
    # A pitch and a quarter of the face hold four points. A diameter swings by twice a radius.
    assert (pin.pressure, pin.tilt, pin.ovalisation) == approx((900 / 12, math.degrees(5e-4), 16))
    arcs = [(-45, -45, 20, -3), (90, 99, 900, 5 / 3), (135, 135, 50, -3), (171, 171, 40, -1)]
    assert np.array([astuple(each) for each in pin.arcs]) == approx(np.array(arcs))


@pytest.mark.parametrize("end", [0, -1])
@pytest.mark.parametrize(("force", "is_edge"), [(99, False), (101, True)])
def test_a_face_end_with_four_times_the_mean_line_load_bears_as_an_edge(end, force, is_edge):
    assert (solid(state([((10, end), force), ((10, 3), 100)])).pin.pressure is None) == is_edge


@pytest.mark.parametrize(("share", "count"), [(0.99, 0), (1.01, 1)])
def test_a_tilt_that_opens_a_mesh_by_half_the_deflection_is_warned_of(share, count):
    """Under 3200 N on 16 mm the teeth deflect by about 10 µm."""
    tilt = share * 0.005 / 16 * (-3 + 2j) / (3 * SIN + 2 * COS)
    states = [state([((10, 3), 100)], each) for each in (0j, tilt)]
    notes = solid_notes(problem().pair.pinion, 3200, states, solid(*states))
    assert len(notes) == count and all("by 5 µm" in n and "about 10 µm" in n for n in notes)


@pytest.mark.parametrize(("ratios", "passed"), [((1.09, 0.91), True), ((1.11, 1), False), ((1, 0.89), False)])  # fmt: skip
def test_a_spur_planet_in_3d_must_be_within_a_tenth_of_the_plane_one(ratios, passed):
    found = Made(tension=200, amplitude=230, tension_ratio=ratios[0], amplitude_ratio=ratios[1])
    assert solid_check(problem().pair.pinion, found).passed == passed
