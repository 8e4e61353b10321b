"""Made-up mesh cycles: sinusoidal transmission error and linear face loads."""

import math
from dataclasses import replace

import numpy as np
import pytest
from pytest import approx

from gearfea.post.cycle._cycle import cycle_of
from gearfea.post.reading._read import Read
from positions import (
    BASE,
    FACE,
    PITCH,
    PITCH_ROLL,
    Named,
    curvature,
    cylinders,
    hertz_load,
    position,
    problem,
    summarise,
)


@pytest.fixture(scope="module")
def one():
    return summarise(problem(), Named(), {0: position(problem().pair, {0: 100})})


def cycle(one, phases, made=None):
    """An error of 10 µm with waves of 2, 0.5 and 0.25 µm at 1, 2 and 12 times the tooth frequency."""
    turn = 2 * np.pi * np.array(phases)
    errors = 10 + 2 * np.cos(turn + 1) + 0.5 * np.sin(2 * turn) + 0.25 * np.cos(12 * turn)
    solved = [Read(replace(one.solved[0], angle=phase * PITCH), [], []) for phase in phases]
    return cycle_of(
        made or problem(), solved, [replace(one.positions[0], transmission_error=e) for e in errors]
    )


@pytest.mark.parametrize(
    ("phases", "expected"),
    [
        (np.arange(7) / 7, [2]),
        (np.arange(-4, 4) / 8, [2, 0.5]),
        (np.arange(9) / 8, [2, 0.5]),
        (np.array([3, 0, 13, 2, 7, -4, 1, 6]) / 8, [2, 0.5]),
        (np.arange(56) / 56, [2, 0.5, *[0] * 9, 0.25]),
    ],
    ids=["seven", "about zero", "both ends", "shuffled", "twelve at most"],
)
def test_harmonics(one, phases, expected):
    found = cycle(one, phases)
    assert found.covers_pitch is True
    assert found.transmission_error_harmonics == approx(expected, abs=1e-9)


@pytest.mark.parametrize(
    ("phases", "covers"),
    [
        ([0, 0.25, 0.5, 0.75], True),
        ([0.1, 0.35005, 0.6, 0.85], True),
        ([0, 0.251, 0.5, 0.75], False),
        ([0, 1 / 3, 2 / 3], False),
        ([0.1, 0.3, 0.5, 0.7], False),
        ([0, 0.002, 0.25, 0.5, 0.75], True),
    ],
)
def test_a_pitch_and_its_harmonics_need_four_positions(one, phases, covers):
    found = cycle(one, phases)
    assert found.covers_pitch == (found.transmission_error_harmonics is not None) == covers


def test_positions_crowded_at_a_peak_bias_no_mean_and_no_harmonic(one):
    """The error peaks near -1 / 2π pitches. The plain mean of these positions is 10.7 µm."""
    phases = np.append(np.arange(32) / 32, np.linspace(-0.2, -0.1, 20))
    found = cycle(one, phases)
    assert found.transmission_error_mean == approx(10, abs=0.005)
    assert found.transmission_error_harmonics == approx([2, 0.5, *[0] * 6], abs=1e-9)


def test_crowded_positions_bias_no_face_load_and_no_stiffness():
    """Five of eight positions stand for 0.27 of the pitch, and load the face the other way."""
    pair, phases = problem().pair, [-0.02, -0.01, 0, 0.01, 0.02, 0.25, -0.5, -0.25]
    solved = [
        position(pair, {0: 100 + (5 if i < 5 else -5) * FACE}, p * PITCH, 0.01 if i < 5 else 0.02)
        for i, p in enumerate(phases)
    ]
    found = summarise(problem(), Named(), dict(enumerate(solved))).cycle
    assert found.face_load.line_load == approx(100 + (0.27 - 0.73) * 5 * found.face_load.z)
    assert found.mesh_stiffness_mean == approx(0.27 * 160 + 0.73 * 80, rel=1e-4)


def test_a_limited_number_of_pairs_covers_no_pitch(one):
    assert not cycle(one, np.arange(8) / 8, replace(problem(), tooth_pairs=2)).covers_pitch


def test_extremes_over_the_positions():
    pair, inner = problem().pair, np.abs(FACE) < 4.1
    solved = [
        position(pair, {0: 50 * inner}, -0.1, loaded_te=0.004, pinion=(100, -150), gear=(85, -90)),
        position(
            pair,
            {0: 200 * (FACE > -2.1), 1: 0},
            0.0,
            loaded_te=0.012,
            pinion=(130, -120),
            gear=(80, -95),
        ),
        position(pair, {0: 20 * (FACE > 7.9)}, 0.1, loaded_te=0.005),
    ]
    found = summarise(problem(), Named(), dict(enumerate(solved))).cycle
    assert (found.max_pressure, found.edge_pressure) == approx(
        [cylinders(200, curvature())[0]] * 2, rel=1e-3
    )
    # Three positions make no cycle.
    assert found.transmission_error_mean is found.transmission_error_peak_to_peak is None
    assert found.mesh_stiffness_mean is None
    assert [(each.root_tension, each.root_compression) for each in found.members] == [
        (130, -150),
        (85, -95),
    ]
    assert [(each.left_fillet.max, each.right_fillet.min) for each in found.members] == [
        (130, -150),
        (85, -95),
    ]
    pattern = found.contact_pattern
    assert (pattern.z_min, pattern.z_max) == approx((-4, 8))
    low, high = (2 * math.hypot(BASE, PITCH_ROLL + BASE * angle) for angle in (-0.1, 0.1))
    assert low - 0.12 < pattern.pinion_diameter_min < low
    assert high < pattern.pinion_diameter_max < high + 0.12


def face(one, *positions):
    solved = [Read(replace(one.solved[0], loads=loads), [], []) for loads in positions]
    return cycle_of(problem(), solved, one.positions * len(solved))


def test_the_face_load_is_summed_over_pairs_and_averaged_over_positions(one):
    pair, wider = problem().pair, np.linspace(-9, 9, 4)
    found = face(
        one,
        (hertz_load(pair, 60 + 4 * FACE), hertz_load(pair, 40)),
        (hertz_load(pair, 100 + 6 * wider, z=wider),),
    )
    z = np.arange(-7.9, 8, 0.2)
    assert found.face_load.z == approx(z)
    assert found.face_load.line_load == approx(100 + 5 * z)
    assert found.face_load_factor == approx(1.395)


def test_a_patch_shorter_than_a_bin_keeps_its_force(one):
    found = face(one, (hertz_load(problem().pair, [0, 500, 0], z=np.array([1.01, 1.03, 1.05])),))
    assert found.face_load.line_load == approx(np.where(np.arange(80) == 45, 10 / 0.2, 0))
