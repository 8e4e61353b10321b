"""Exact Hertz fields, read back."""

import math
from dataclasses import replace

import numpy as np
import pytest
from pytest import approx

from gearfea.post.reading._pressure import below_peak, read_pressures
from gearfea.surfaces import Clearances
from positions import (
    BASE,
    FACE,
    PITCH,
    PITCH_ROLL,
    TIP_ROLL,
    curvature,
    cylinders,
    ellipsoids,
    hertz_load,
    problem,
)

PAIR = problem().pair
HUMP = 130 * (1 - ((FACE - 2) / 40) ** 2)


def read(load, pair=PAIR, angle=0.0):
    (reading,) = read_pressures(pair, [(angle, load)])
    return reading


def made(line_load, pair=PAIR, angle=0.0, **keys):
    return read(hertz_load(pair, line_load, angle, **keys), pair, angle)


def hump(half_length, middle=0.0):
    return 130 * np.maximum(1 - ((FACE - middle) / half_length) ** 2, 0)


@pytest.mark.parametrize(("angle", "tooth"), [(0.0, 0), (-0.2, 1), (0.2, -1)])
def test_the_peak_is_found_between_coarse_nodes(angle, tooth):
    roll = PITCH_ROLL + BASE * (angle + tooth * PITCH)
    peak = cylinders(130, curvature(roll))[0]
    found = made(HUMP, angle=angle, tooth=tooth, nodes=7)
    assert found.load.pressure.max() < 0.995 * peak
    assert found.regular.pressure == approx(peak, rel=1e-3)
    assert (found.regular.z, found.regular.roll) == approx((2, roll), abs=0.015)
    assert found.hertz == approx(peak, rel=1e-3)
    assert found.cells_across == 5
    assert found.max_regular_line_load == approx(130)


def across(values):
    """The regular peak of a profile over five even nodes at rolls of 6 to 8 mm."""
    load = hertz_load(PAIR, 130, nodes=5)
    shape = HUMP[:, None] / 130
    found = read(
        replace(load, roll=np.tile(np.linspace(6, 8, 5), (41, 1)), pressure=shape * values)
    )
    return found.regular.pressure, found.regular.roll


@pytest.mark.parametrize("middle", [6.4, 6.9, 7.2, 7.6])
def test_an_ellipse_on_any_three_nodes_is_exact(middle):
    values = 900 * np.sqrt(np.maximum(1 - ((np.linspace(6, 8, 5) - middle) / 0.83) ** 2, 0))
    assert across(values) == approx((900, middle))


@pytest.mark.parametrize(
    ("values", "roll"),
    [
        ([900, 800, 600, 0, 0], 6),
        ([0, 0, 600, 800, 900], 8),
        ([0, 440, 900, 800, 0], 7),
        ([0, 800, 900, 440, 0], 7),
        ([0, 0, 900, 0, 0], 7),
    ],
)
def test_no_peak_is_invented_at_a_border_or_a_spike(values, roll):
    assert across(np.array(values, float)) == approx((900, roll))


@pytest.mark.parametrize("end", [1, -1])
def test_a_rising_load_peaks_a_quarter_module_from_the_face_end(end):
    found = made(100 + end * 5 * FACE)
    peak = cylinders(137.5, curvature())[0]
    assert (found.regular.pressure, found.regular.z) == approx((peak, end * 7.5), rel=1e-4)
    assert found.hertz == approx(peak, rel=1e-3)
    assert (found.edge.pressure, found.edge.z) == approx(
        (cylinders(140, curvature())[0], end * 8), rel=1e-3
    )
    assert found.edge.roll == approx(PITCH_ROLL, abs=1e-3)
    assert found.max_regular_line_load == approx(136)  # at the last regular section, 7.2 mm


@pytest.mark.parametrize(("last", "expected"), [(8, 7), (7.98, 7), (7.97, 7.5)])
def test_a_section_on_the_edge_stays_out_of_the_regular_peak(last, expected):
    z = np.append(np.arange(-8.0, 8), last)
    found = made(np.where(z > 7, 900, 100 + z), z=z)
    assert found.regular.z == approx(expected)


def test_a_load_on_the_face_end_alone_has_no_regular_peak():
    found = made(np.where(FACE > 7.9, 100, 0))
    assert (found.regular, found.hertz, found.cells_across) == (None, None, 0)
    assert (found.edge.z, found.max_regular_line_load) == (8, 0)


@pytest.mark.parametrize(("spare", "regular"), [(0.01, True), (-0.01, False)])
def test_the_patchs_rim_keeps_a_tenth_of_a_module_from_the_tip(spare, regular):
    radius = 22 - 0.2 - cylinders(130, curvature(10.8))[1] - spare
    found = made(130, angle=(math.sqrt(radius**2 - BASE**2) - PITCH_ROLL) / BASE)
    assert (found.regular is not None) == regular


def test_an_open_pair_has_no_figures():
    found = made(0)
    assert (found.regular, found.edge, found.hertz, found.patch) == (None,) * 4
    assert (found.cells_across, found.max_regular_line_load) == (0, 0)


def test_the_patch():
    patch = made(hump(3.1, 2), nodes=401).patch
    half_width = cylinders(130, curvature())[1]
    assert (patch.z_min, patch.z_max) == approx((-0.8, 4.8))
    assert patch.half_width == approx(half_width, rel=1e-3)
    # At the pitch point the flank rises by cos 20° for each millimetre along it.
    rise = 2 * half_width * math.cos(math.radians(20))
    assert (patch.pinion_diameter_min - 40, patch.pinion_diameter_max - 40) == approx(
        (-rise, rise), rel=0.01
    )


def test_the_lightest_load_still_counts():
    found = made(1e-7 * hump(7.3))
    assert found.regular.pressure == approx(cylinders(130e-7, curvature())[0], rel=1e-3)
    assert (found.patch.z_min, found.patch.z_max, found.edge) == (approx(-7.2), approx(7.2), None)
    assert made(1e-7 * (100 + FACE)).edge.z == 8


def test_cells_and_depths_are_those_of_the_peaks_own_section():
    load = hertz_load(PAIR, np.maximum(130 - 3 * (FACE - 4) ** 2, 1))
    load.pressure[FACE < 0, :18] = 0
    found = read(load)
    assert found.cells_across == 31  # nodes 0.065 half-widths apart
    depth = 0.786 * cylinders(130, curvature())[1]
    assert below_peak(found, 0.3, problem().pair, None).max_shear_depth == approx(depth, rel=0.03)


def test_many_loads_keep_their_own_angles_and_grids():
    angles = np.linspace(-0.15, 0.15, 35)
    loads = [
        (a, hertz_load(PAIR, 100, a, z=np.linspace(-4, 4, 3 + i % 3))) for i, a in enumerate(angles)
    ]
    expected = cylinders(100, curvature(PITCH_ROLL + BASE * angles))[0]
    assert [each.hertz for each in read_pressures(PAIR, loads)] == approx(expected, rel=2e-3)


@pytest.mark.parametrize("helix", [0, 30, -30])
def test_hertz_and_the_stress_below_a_long_line(helix):
    """Johnson, section 4.2: a shear of 0.300 p at 0.786 b, and for ν = 0.3 von Mises 0.557 p at 0.70 b."""
    pair = problem(pair__helix_angle=helix).pair if helix else PAIR
    beta = math.radians(helix)
    slant = math.cos(math.asin(math.sin(beta) * math.cos(math.radians(20))))
    sine = math.sin(math.atan(math.tan(math.radians(20)) / math.cos(beta)))
    peak, half_width = cylinders(130 * slant, slant * math.cos(beta) / sine * (1 / 20 + 1 / 41))
    # The load follows the radius of curvature, so that the pressure peaks at mid-face.
    roll = pair.ideal_roll(0.0, FACE)
    radius = roll * pair.mate_roll(pair.pinion, roll)
    found = made(hump(20) * radius / radius[20], pair, nodes=81)
    assert found.regular.z == approx(0, abs=1e-9)
    assert (found.regular.pressure, found.hertz) == approx((peak, peak), rel=1e-3)
    assert found.max_regular_line_load == approx(found.load.line_load.max() * slant, rel=1e-4)
    below = below_peak(found, 0.3, problem().pair, None)
    assert (below.max_shear, below.max_von_mises) == approx((0.300 * peak, 0.557 * peak), rel=0.01)
    assert (below.max_shear_depth, below.max_von_mises_depth) == approx(
        (0.786 * half_width, 0.70 * half_width), rel=0.02
    )


def test_the_stress_below_a_round_patch_on_a_slanted_line():
    """Johnson, section 3.4: for ν = 0.3, a shear of 0.31 p at 0.48 of the radius."""
    found, radius, stretch = made(HUMP), 0.2, 1.25
    along, x = np.meshgrid(*[np.linspace(-1.1, 1.1, 45) * radius] * 2, indexing="ij")
    z = 2 + along / stretch
    pressure = 1000 * np.sqrt(np.maximum(1 - (along**2 + x**2) / radius**2, 0))
    load = replace(
        found.load,
        z=z[:, 0],
        points=np.dstack([x + 3, 0.6 * along, z]),
        pressure=pressure,
        line_load=pressure.sum(axis=1),
    )
    zones, peaks = Clearances(*np.ones((3, 45))), np.full(45, found.regular.pressure)
    sections = replace(found.sections, peaks=peaks, zones=zones)
    below = below_peak(replace(found, load=load, sections=sections), 0.3, problem().pair, None)
    assert (below.max_shear, below.max_shear_depth) == approx((310, 0.48 * radius), rel=0.015)


@pytest.mark.parametrize(
    ("semi_major", "middle", "is_ellipse"), [(2.95, 0, True), (3.05, 0, False), (2, 6.8, False)]
)
def test_the_ellipse_is_the_reference_while_it_is_short_and_clear_of_edges(
    semi_major, middle, is_ellipse
):
    pair = problem(pinion__modifications__lead_crowning=0.05).pair
    bends = 8 * 0.05 / 16**2, curvature()
    force = (semi_major / ellipsoids(1, *bends)[1]) ** 3
    # The line load does not add up to the force, so that the two references differ.
    found = read(replace(hertz_load(pair, hump(1.3, middle)), force=force), pair)
    expected = ellipsoids(force, *bends)[0] if is_ellipse else cylinders(130, curvature())[0]
    assert found.hertz == approx(expected, rel=5e-3)


def test_an_ellipse_needs_one_curvature_along_the_patch():
    relief = {
        "lead_crowning": 0.05,
        "end_relief": 0.03,
        "end_relief_length": 7.0,
        "end_relief_shape": "parabolic",
    }
    pair = problem(**{f"pinion__modifications__{key}": value for key, value in relief.items()}).pair
    assert made(hump(2.1), pair).hertz == approx(cylinders(130, curvature())[0], rel=5e-3)


@pytest.mark.parametrize(("beyond", "holds"), [(0.0, False), (0.1, False), (0.6, True)])
def test_hertz_does_not_hold_across_a_reliefs_kink(beyond, holds):
    pair = problem(
        pinion__modifications__tip_relief=0.03,
        pinion__modifications__tip_relief_length=TIP_ROLL - PITCH_ROLL - beyond,
    ).pair
    found = made(hump(3, 2), pair)
    assert found.hertz == (approx(cylinders(130, curvature())[0], rel=1e-3) if holds else None)


def test_uneven_nodes_change_no_width_and_no_stress():
    load, kept = hertz_load(PAIR, HUMP, nodes=201), np.r_[0:100:4, 100:201]
    found = read(
        replace(
            load, **{key: getattr(load, key)[:, kept] for key in ("roll", "points", "pressure")}
        )
    )
    peak, half_width = cylinders(130, curvature())
    assert found.patch.half_width == approx(half_width, rel=0.01)
    below = below_peak(found, 0.3, problem().pair, None)
    assert (below.max_shear, below.max_shear_depth) == approx(
        (0.3 * peak, 0.786 * half_width), rel=0.02
    )
