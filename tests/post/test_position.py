"""One made-up position, read into its quantities."""

import math
from dataclasses import replace

import numpy as np
import pytest
from pytest import approx

from gearfea.solvers import BodyStress, ModelSize
from gearfea.surfaces import LEFT, RIGHT
from positions import (
    BASE,
    FACE,
    GEAR_BASE,
    PITCH,
    PITCH_ROLL,
    Named,
    curvature,
    cylinders,
    fillet,
    position,
    problem,
    summarise,
)

ANGLE = math.radians(9)
ROLLS = PITCH_ROLL + BASE * (ANGLE - PITCH), PITCH_ROLL + BASE * ANGLE
BODY = BodyStress(1, 2, 3, 4)


def state_of(made, solved):
    return summarise(made, Named(), {0: solved}).positions[0]


@pytest.fixture(scope="module")
def state():
    """800 N on the first pair, peaking at mid-face, and 1200 N on the second, rising to a face end."""
    solved = position(problem().pair, {-1: 90 - 10 * np.abs(FACE), 0: 75 + 5 * FACE}, ANGLE)
    more = (
        fillet("pinion", LEFT, 90, 1, across=-1),
        fillet("gear", LEFT, 85, -1),
        fillet("gear", RIGHT, -95, 1),
    )
    even = np.full((5, 7), -60.0)
    more += (replace(fillet("gear", RIGHT, 0, 2), largest=0 * even, smallest=even),)
    return state_of(
        problem(),
        replace(
            solved, fillets=solved.fillets + more, members={"gear": BODY}, size=ModelSize(cells=7)
        ),
    )


def test_forces_and_stiffness(state):
    assert state.pinion_angle == 9
    assert state.normal_force == approx(2000)
    assert state.gear_torque == approx(2 * GEAR_BASE)
    assert state.load_share == approx([0.4, 0.6])
    assert (state.transmission_error, state.unloaded_transmission_error) == approx(
        (10, 0), abs=1e-4
    )
    assert state.mesh_stiffness == approx(200, rel=1e-5)
    assert state.model.cells == 7


def test_each_pair_and_the_higher_of_their_peaks(state):
    for pair, roll, row in zip(
        state.pairs, ROLLS, [(-1, 800, 90, 90, 14), (0, 1200, 115, 112.5, 115)], strict=True
    ):
        assert (pair.tooth, pair.normal_force, pair.max_line_load) == approx(row[:3])
        regular, edge = cylinders(np.array(row[3:]), curvature(roll))[0]
        assert (pair.max_pressure, pair.hertz_pressure, pair.edge_pressure) == approx(
            (regular, regular, edge), rel=1e-3
        )
        assert (pair.patch.z_min, pair.patch.z_max) == (-8, 8)
    assert state.max_pressure == state.pairs[0].max_pressure > state.pairs[1].max_pressure
    assert state.edge_pressure == state.pairs[1].edge_pressure > state.pairs[0].edge_pressure
    for place, z, roll in zip(
        (state.max_pressure_at, state.edge_pressure_at), (0, 8), ROLLS, strict=True
    ):
        assert (place.z, place.pinion_diameter) == approx((z, 2 * math.hypot(roll, BASE)), abs=1e-3)


def test_each_member_has_its_own_fillets(state):
    pinion, gear = state.members
    assert (pinion.root_tension, pinion.root_compression) == approx((100, -120))
    assert pinion.root_von_mises == approx(90 * math.sqrt(3))  # pure shear
    assert (gear.root_tension, gear.root_compression, gear.root_von_mises) == approx((85, -95, 95))
    assert [(each.tooth, each.side, each.z) for each in (gear.tension, gear.compression)] == [
        (-1, "left", 4),
        (1, "right", 4),
    ]
    assert (pinion.body, gear.body) == (None, BODY)


def test_the_subsurface_stress_lies_below_the_governing_peak():
    state = state_of(problem(), position(problem().pair, {-1: 10, 0: 130 - FACE**2 / 10}, ANGLE))
    assert state.gear.subsurface.max_shear == approx(0.3 * state.pairs[1].max_pressure, rel=0.01)


def test_each_member_has_the_subsurface_stress_of_its_own_poisson_ratio():
    """With ν = 0.5 in plane strain, von Mises's stress is √3 times the largest shear."""
    made = problem(gear__material__poisson_ratio=0.499)
    state = state_of(made, position(made.pair, {0: 130 - FACE**2 / 10}))
    found = [each.subsurface.max_von_mises / state.max_pressure for each in state.members]
    assert found == approx([0.557, 0.3 * math.sqrt(3)], rel=0.01)


def test_contact_at_an_edge_alone():
    state = state_of(problem(), position(problem().pair, {0: np.where(FACE > 7.9, 100, 0)}))
    assert (state.max_pressure, state.max_pressure_at, state.pinion.subsurface) == (None,) * 3
    assert state.edge_pressure_at.z == 8


def test_stiffness_counts_the_lag_beyond_the_first_touch():
    """The relief takes 6 µm at the tip, and 3 µm half-way down. Its slope s draws the touch
    toward the root, which saves s²/2κ = 0.032 µm, and the gear's turn saves 0.005 µm more."""
    tip = math.sqrt(22**2 - BASE**2)
    made = problem(
        pinion__modifications__tip_relief=0.006,
        pinion__modifications__tip_relief_length=2 * (tip - ROLLS[1]),
    )
    alone, shared = (position(made.pair, loads, ANGLE) for loads in ({0: 70}, {-1: 35, 0: 35}))
    states = summarise(made, Named(), {0: shared, 1: alone, 2: shared}).positions
    assert [each.unloaded_transmission_error for each in states] == approx([0, 2.963, 0], abs=2e-3)
    assert [each.mesh_stiffness for each in states] == approx([112, 1120 / 7.037, 112], rel=2e-3)


def test_positions_are_put_in_order_and_the_critical_ones_named():
    pair = problem().pair
    numbered = {
        9: position(pair, {0: 50}, 0.04, pinion=(150, -120)),
        2: position(pair, {0: np.where(FACE > 7.9, 900, 0)}, 0.01, gear=(80, -500)),
        7: position(pair, {0: 90}, 0.03),
        4: position(pair, {0: 50}, 0.02, gear=(99, -90)),
    }
    solution = summarise(problem(), Named(), numbered)
    assert solution.indices == [2, 4, 7, 9]
    assert [each.angle for each in solution.solved] == [0.01, 0.02, 0.03, 0.04]
    assert (solution.governing, solution.critical, solution.seconds) == (2, [4, 7, 9], 0)
