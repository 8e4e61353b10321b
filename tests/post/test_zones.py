"""Kinks, the mean pressure of each singular place, and the fillet beside a loaded edge."""

import math
from dataclasses import replace

import numpy as np
import pytest
from pytest import approx

from gearfea.pipeline import run
from gearfea.post import read_positions
from gearfea.solvers import Position
from gearfea.surfaces import LEFT, RIGHT
from gearfea.surfaces.pair._zones import profile_kinks
from gears import RING, case, pair
from positions import (
    BASE,
    FACE,
    FORCE,
    PITCH_ROLL,
    START_ROLL,
    TIP_ROLL,
    Named,
    curvature,
    cylinders,
    fillet,
    fillets,
    hertz_load,
    problem,
    summarise,
)

RELIEF = {"pinion__modifications__tip_relief": 0.02, "pinion__modifications__tip_relief_length": 3}
KINK = TIP_ROLL - 3


def read(made, load, angle=0.0, own=None):
    return read_positions(made, [Position(angle, 0.01, (load,), own or fillets())])[0]


def at_roll(made, roll, line_load=130):
    angle = (roll - PITCH_ROLL) / BASE
    return read(made, hertz_load(made.pair, line_load, angle), angle)


@pytest.mark.parametrize("keys", [{}, RING], ids=["external", "ring"])
@pytest.mark.parametrize("relief", ["tip", "root"])
def test_a_kink_is_where_the_flanks_slope_jumps(keys, relief):
    gear = pair(**keys, **{f"gear__modifications__{relief}_relief": 0.02}).gear
    (kink,) = profile_kinks(gear, LEFT)
    radius = gear.radius(kink + np.array([-1e-3, 0, 1e-3]))
    removed = gear.involute_half_angle(radius) - gear.half_angle(LEFT, radius, 0.0)
    assert sorted(removed > 1e-12) == [False, False, True]


@pytest.mark.parametrize(
    "keys", [{"tip_relief_shape": "parabolic"}, {"relief_blend": 0.5}, {"flanks": "right"}]
)
def test_a_smooth_relief_or_one_on_the_other_flanks_has_no_kink(keys):
    keys = {f"pinion__modifications__{name}": value for name, value in keys.items()}
    assert profile_kinks(pair(**RELIEF, **keys).pinion, LEFT) == []


@pytest.mark.parametrize(("spare", "regular"), [(0.002, True), (-0.002, False)])
def test_the_patchs_rim_keeps_a_fiftieth_of_a_module_from_a_kink(spare, regular):
    arc = KINK**2 / (2 * BASE) - cylinders(130, curvature(KINK - 0.3))[1] - 0.04 - spare
    found = at_roll(problem(**RELIEF), math.sqrt(2 * BASE * arc), 130 * (np.abs(FACE) < 5))
    assert (found.readings[0].regular is not None) == regular
    assert [each.kind for each in found.edges[0]] == ([] if regular else ["kink"])


def test_a_spike_on_a_kink_stays_out_of_the_peak_on_its_zones_boundary():
    """The load rises along a helical line toward the kink, and the sections are far apart."""
    made, z = problem(**RELIEF, pair__helix_angle=20), np.linspace(-6, 6, 25)
    (kink,) = profile_kinks(made.pair.pinion, LEFT)
    rolls = made.pair.ideal_roll(0.0, z)
    at_kink = np.interp(kink, np.sort(rolls), z[np.argsort(rolls)])

    def peak(z, spike):
        load = hertz_load(made.pair, 200 * np.maximum(1 - np.abs(z - at_kink) / 4, 0), z=z)
        on_kink = np.abs(z - at_kink)[:, None] < 0.8
        return read(made, replace(load, pressure=load.pressure * (1 + spike * on_kink))).readings[0]

    fine = peak(np.linspace(-6, 6, 601), 0)
    assert 0.8 < abs(fine.regular.z - at_kink) < 1.5
    assert peak(z, 3).regular.pressure == approx(fine.regular.pressure, rel=0.004)


def test_a_linear_end_relief_has_a_zone_too():
    keys = {"gear__modifications__end_relief": 0.01, "gear__modifications__end_relief_length": 3}
    found = at_roll(problem(**keys), PITCH_ROLL, np.maximum(130 - 40 * np.abs(FACE - 5), 0))
    assert abs(found.readings[0].regular.z - 5) == approx(0.5)


def test_a_rounded_tip_has_no_zone():
    sharp, rounded = (problem(pinion__tip_rounding=each) for each in (0.0, 0.1))
    assert at_roll(sharp, TIP_ROLL - 0.3).readings[0].regular is None
    assert at_roll(rounded, TIP_ROLL - 0.3).readings[0].regular is not None


def test_hertzs_mean_over_the_window():
    """Over ± a / 4, the mean of √(1 - x² / a²) is 0.9895."""
    (edge,) = at_roll(problem(), PITCH_ROLL, FORCE / 16).edges[0]
    assert edge.kind == "face end"
    assert edge.mean_pressure == approx(0.9895 * cylinders(FORCE / 16, curvature())[0], rel=1e-3)


@pytest.mark.parametrize("nodes", [41, 81, 321])
def test_a_load_on_a_tips_very_edge_has_a_mean_that_no_grid_changes(nodes):
    angle, made = (TIP_ROLL - PITCH_ROLL) / BASE, problem()
    load = hertz_load(made.pair, 50, angle, nodes=nodes)
    step = np.linalg.norm(load.points[0, 1] - load.points[0, 0])
    pressure = np.zeros(load.pressure.shape)
    pressure[:, nodes // 2] = 50 / step
    found = summarise(
        made, Named(), {0: Position(angle, 0.01, (replace(load, pressure=pressure),), fillets())}
    ).cycle
    assert found.edge_pressure == approx(50 / step)
    assert found.edge_mean_pressure == approx(
        50 / (cylinders(FORCE / 16, curvature())[1] / 2), rel=2e-3
    )
    assert {each.kind for each in found.edges} == {"tip", "corner"}


def spiked(side=LEFT, tooth=0):
    """100 MPa at z = 4, and 400 at the top of the fillet at z = 8, 0.4 mm below the path's start."""
    own = fillet("pinion", side, 100, tooth)
    own.largest[-1, -1] = 400
    return own, *fillets(pinion=(10, -20))


def test_the_fillet_beside_a_loaded_corner_is_reported_apart():
    angle, made = (START_ROLL - PITCH_ROLL) / BASE, problem()
    solved = Position(angle, 0.01, (hertz_load(made.pair, 5, angle, z=FACE[-2:]),), spiked())
    found = summarise(made, Named(), {0: solved})
    pinion, state = found.cycle.pinion, found.positions[0].pinion
    assert (pinion.root_tension, pinion.edge_root_tension) == (100, 400)
    assert (state.root_von_mises, state.tension.z, pinion.left_fillet.max) == (100, 4, 100)
    assert state.tension.along_face.stress.max() == 100
    assert found.cycle.gear.edge_root_tension is None


@pytest.mark.parametrize(
    ("roll", "loaded", "keys"),
    [
        (PITCH_ROLL, FACE > 7.5, {}),
        (START_ROLL, FACE < 6.9, {}),
        (START_ROLL, FACE > 7.5, {"side": RIGHT}),
        (START_ROLL, FACE > 7.5, {"tooth": 1}),
    ],
    ids=["too high", "too far along", "other side", "other tooth"],
)
def test_a_stress_that_no_edge_is_near_counts_in_full(roll, loaded, keys):
    angle, made = (roll - PITCH_ROLL) / BASE, problem()
    solved = Position(
        angle, 0.01, (hertz_load(made.pair, 5, angle, z=FACE[loaded]),), spiked(**keys)
    )
    assert summarise(made, Named(), {0: solved}).cycle.pinion.root_tension == 400


def test_a_flank_that_the_mates_tip_runs_past_starts_at_an_edge():
    """Hertz gives about 340 MPa beside it. The pressure where the contact is cut off has no bound."""
    result = run(case("kawalec-ring", analysis__positions=[0.25, 1.5], analysis__mesh="draft"))
    cycle = result["solutions"]["influence"]["cycle"]
    assert 200 < cycle["max_pressure"] < 360 < cycle["edge_pressure"]
