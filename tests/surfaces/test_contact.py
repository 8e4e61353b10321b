"""Unloaded contact against closed forms and invariants."""

import math

import numpy as np
import pytest

from gearfea.surfaces import (
    contact_lines,
    curvatures,
    facing,
    first_touch,
    unloaded_transmission_error,
)
from gears import pair, random_setups

RING = {
    "gear__internal": True,
    "gear__teeth": 70,
    "pinion__profile_shift": 0.3,
    "gear__profile_shift": -0.3,
}


def test_random_involutes_have_their_closed_form_contact():
    for each in random_setups(5, 20):
        meshed = each.pair
        pinion, gear = meshed.members
        roll, z = np.mean(meshed.path), 0.2 * meshed.common_width
        angle = (roll - meshed.ideal_roll(0.0, z)) / pinion.base_radius
        line = contact_lines(meshed, angle, z)
        assert line.gap == pytest.approx(0, abs=1e-8 * pinion.module)
        assert line.roll == pytest.approx(roll, abs=1e-3 * pinion.module)
        bend = curvatures(meshed, angle, roll, z)
        cosine = math.cos(pinion.base_helix_angle)
        assert bend.relative[1] == pytest.approx(
            cosine * (1 / roll + gear.sign / meshed.mate_roll(pinion, roll)), rel=1e-3
        )
        assert abs(bend.relative[0]) < 1e-6 * bend.relative[1]
        assert abs(bend.long_axis[2]) == pytest.approx(cosine, rel=1e-4)
        assert bend.lever == pytest.approx(gear.lever)


@pytest.mark.parametrize("keys", [{}, RING], ids=["external", "ring"])
@pytest.mark.parametrize("flank", ["left", "right"])
def test_reference_flanks_meet_at_the_pitch_point(keys, flank):
    meshed = pair(
        **keys,
        load__flank=flank,
        pair__helix_angle=18,
        pair__axial_offset=3,
        pinion__tooth_thinning=0.1,
    )
    at = facing(meshed, 0.0, meshed.pitch_roll, 0.0)
    assert at.points == pytest.approx([meshed.working_radius(meshed.pinion), 0, 0], abs=1e-9)
    assert at.gap == pytest.approx(0, abs=1e-10)
    assert (
        contact_lines(meshed, 0.05, 0.0).roll > meshed.pitch_roll + 0.5
    )  # toward the pinion's tip


def test_main_job_touches_off_mid_face():
    """Values recomputed independently from Chen and Tsay's inputs."""
    meshed = pair("chen-tsay")
    touch = first_touch(meshed, np.zeros(1))
    assert touch.z[0] == pytest.approx(0.82, abs=0.005)
    halves = curvatures(meshed, 0.0, touch.roll[0], touch.z[0]).relative / 2
    assert halves == pytest.approx([0.000852, 0.05545], rel=1e-3)


def test_circular_arc_gives_a_parabolic_transmission_error():
    meshed = pair(gear__tool__profile_radius=300)
    angles = np.radians([-4, -2, 0, 2, 4])
    # The rack travels along its own edge by r φ sin α, where the arc's sag is s² / 2R.
    sag = (20 * angles * math.sin(math.radians(20))) ** 2 / (2 * 300)
    assert unloaded_transmission_error(meshed, angles) == pytest.approx(sag, rel=0.04, abs=1e-9)


@pytest.mark.parametrize("keys", [{}, RING], ids=["external", "ring"])
@pytest.mark.parametrize("flank", ["left", "right"])
@pytest.mark.parametrize(("kind", "share"), [("skew", math.cos), ("inclination", math.sin)])
def test_misalignment_closes_the_gap_at_positive_z(keys, flank, kind, share):
    meshed = pair(**keys, load__flank=flank, **{f"pair__{kind}": 0.05})
    gaps = contact_lines(meshed, 0.0, np.array([-6.0, 0.0, 6.0])).gap
    slope = math.radians(0.05) * share(math.radians(20))
    assert gaps == pytest.approx([6 * slope, 0, -6 * slope], abs=2e-5)


def test_gap_beyond_the_path_belongs_to_the_tip_corner():
    meshed = pair()
    end = (meshed.path[1] - meshed.pitch_roll) / meshed.pinion.base_radius
    line = contact_lines(meshed, end + np.array([-0.005, 0.005, 0.01]), 0.0)
    assert line.at_edge.tolist() == [False, True, True]
    assert line.gap[2] / line.gap[1] == pytest.approx(4, rel=0.03)
