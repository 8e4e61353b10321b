"""The parts of a support compliance: its grids, its harmonics and what it hands to the lines."""

from dataclasses import replace
from types import SimpleNamespace as Made

import numpy as np
import pytest
from pytest import approx

from gearfea.solvers.compliance import LoadedLine, Sector, SupportedLines, support_compliance_of
from gearfea.solvers.compliance._revolved import Revolved, _distinct, face_edges, spring_rates
from gearfea.solvers.compliance._sector import _block_tridiagonal_solve
from gearfea.solvers.compliance._support import _phases, _weights
from gearfea.surfaces import toothed_rim
from gears import RING, pair
from supports import shaft

WIDE = {"pinion__face_width": 70.0, "gear__face_width": 70.0, "gear__teeth": 90}
DOUBLE = WIDE | {"pair__helix_angle": 25, "pair__double_helical_gap": 14.0}
BEARINGS = [{"z": -50, "radial_stiffness": 3e5, "axial_stiffness": 7e4}, {"z": 80, "radial_stiffness": 2e5}]  # fmt: skip
STEPPED = shaft([[-60, -35, 40], [-35, 4, 50, 20], [4, 35, 50], [35, 90, 64]], BEARINGS, 90)


def web(thickness, offset, hub=80.0):
    made = {"thickness": thickness, "offset": offset, "hub_diameter": hub}
    return {"gear__rim_thickness": 4.0, "gear__web": made}


def revolved(keys, role="gear", fineness=1.3):
    meshed = pair(**keys)
    gear = meshed.member(role)
    own = meshed.shaft_of(gear)
    return Revolved(gear, own, face_edges(gear, own, fineness), fineness)


def summary(model):
    """Each grid's count and its sum of squared sizes, then a trace of the harmonics 1 and 3."""
    sizes = [np.diff(each) for each in (model.r, model.z)]
    traces = [np.trace(model.condensed(k).stiffness) / 1e9 for k in (1, 3)]
    return [*map(len, sizes), *(each @ each for each in sizes), *traces]


def test_the_grids_of_webs_and_shafts():
    """The table shows change, and not rightness."""
    on_shaft = {"gear__shaft": STEPPED, "gear__bore_diameter": 50.0}
    thick = shaft([[-40, -8, 38], [-8, 8, 30], [8, 40, 26]], [-30, 30], 40)
    assert summary(revolved(WIDE | web(3.0, 9.0))) == approx(
        [17, 16, 227.57, 379.76, 0.59951, 0.60198], rel=1e-3
    )
    assert summary(revolved(DOUBLE | web(24.0, 0.0) | on_shaft, fineness=0.7)) == approx(
        [10, 25, 1185.6, 1311.7, 4.7053, 4.7247], rel=1e-3
    )
    assert summary(revolved(DOUBLE | web(5.0, 2.0), fineness=0.8)) == approx(
        [11, 17, 491.67, 315.03, 3.398, 3.409], rel=1e-3
    )
    assert summary(revolved(WIDE | on_shaft, fineness=0.7)) == approx(
        [8, 15, 957.2, 1729.7, 2.9714, 3.0241], rel=1e-3
    )
    assert summary(revolved(RING | web(5.0, -4.0, 200.0))) == approx(
        [7, 8, 80.813, 34.846, 1.1378, 1.1393], rel=1e-3
    )
    assert summary(revolved({"pinion__shaft": thick}, "pinion")) == approx(
        [6, 18, 78.234, 364.62, 0.27886, 0.30287], rel=1e-3
    )


def test_the_longest_elements_over_a_face_are_an_eighth_of_it_or_a_few_modules():
    webbed, plain = pair(**WIDE | web(3.0, 9.0)).gear, pair(**WIDE).gear
    for gear, width, longest in (webbed, 200, 25), (webbed, 28, 4), (plain, 40, 6):
        sizes = np.diff(face_edges(replace(gear, face_width=float(width)), None, 4.0))
        assert 4 * sizes.max() == approx(longest, rel=0.1)


def test_a_hub_that_is_held_at_its_seat_twists_as_lames_disc():
    material = {"youngs_modulus": 1.3e5, "poisson_ratio": 0.25}
    model = revolved(
        web(16.0, 0.0, 50.0) | {"gear__bore_diameter": 30.0, "gear__material": material}
    )
    radius, turn = (
        toothed_rim(model.gear).bore_radius,
        np.tile([0, 1, 0], len(model.interface) // 3),
    )
    torque = radius**2 * turn @ model.condensed(0).stiffness @ turn
    assert torque == approx(4 * np.pi * 5.2e4 * 16 / (15**-2 - radius**-2), rel=1e-3)


def test_places_closer_than_a_ten_thousandth_of_a_module_are_one():
    assert _distinct(np.array([3, 1, 1.00019, 3.00021]), pair().gear) == [1, 3, 3.00021]


def test_a_rigid_bearing_is_ten_thousand_times_as_stiff_as_its_shaft():
    bearings = [{"z": -20, "tilt_stiffness": 1e14}, {"z": 30, "radial_stiffness": 4e5}]
    meshed = pair(pinion__shaft=shaft([[-30, 40, 24, 10]], bearings, 40))
    own = meshed.shaft_of(meshed.pinion)
    rigid = 1e4 * own.material.youngs_modulus * 12
    assert spring_rates(own, 1) == approx(np.array([[rigid, 144 * rigid], [4e5, 0]]))
    assert spring_rates(own, 0) == approx(np.array([[rigid, 0], [0, 0]]))


def test_the_bearings_balance_a_shafts_other_loads_however_the_gear_is_turned():
    force, moment = np.array([300.0, -700, 450]), np.array([11.0, 23, 0])
    load = {"z": 20, "force": force.tolist(), "moment": moment.tolist()}
    meshed = pair(pinion__shaft=shaft([[-60, 90, 24]], BEARINGS, 90, loads=[load]))
    support = support_compliance_of(meshed, meshed.pinion, 0.7)
    for turn in 0.0, 2.1:
        state = support.shaft_state({0: support.other_loads(turn)}, turn)
        near, far = state.reactions[:, :3]
        assert near + far == approx(-force, rel=1e-3)
        couple = np.cross([0, 0, 1], -50 * near + 80 * far + 20 * force)
        assert couple == approx(-1e3 * moment, rel=2e-3)
        seat = state.moves[np.abs(state.z + 50).argmin(), :3]
        assert seat == approx(-near / [3e5, 3e5, 7e4])


def test_the_phases_that_are_solved():
    """A geometric series from 3 to half of the teeth, closer on a web and on a finer mesh."""
    webbed, plain, double = (pair(**each).gear for each in (WIDE | web(3.0, 9.0), WIDE, DOUBLE))
    assert _phases(plain, 1.0) == [0, 1, 2, 3, 5, 9, 15, 26, 45]
    assert _phases(webbed, 1.0) == _phases(double, 1.0) == [0, 1, 2, 3, 4, 6, 8, 12, 16, 23, 32, 45]
    assert _phases(plain, 0.5) == [0, 1, 2, 3, 7, 18, 45]
    assert _phases(replace(plain, teeth=5), 1.0) == [0, 1, 2]
    assert _phases(replace(plain, teeth=7), 1.0) == [0, 1, 2, 3]


@pytest.mark.parametrize("teeth", [7, 8, 41, 60])
def test_the_weights_sum_a_response_over_all_phases(teeth):
    """One that is a cubic in the logarithm of the phase, which the spline holds exactly."""
    phases = sorted({0, 1, 2, 3, *(n for n in (5, 11) if n < teeth / 2), teeth // 2})
    n = np.arange(teeth // 2 + 1)
    response = np.append([5, 2 - 3j], (1 + 0.4j) * np.log(n[2:]) ** 3 - 2j)
    parts = np.append(response[phases].real, response[phases].imag)
    assert _weights(teeth, phases) @ parts == approx(teeth * np.fft.irfft(response, teeth))


def sector(rim, fineness, **keys):
    gear = pair(pinion__rim_thickness=rim, pair__helix_angle=19, **keys).pinion
    return Sector(gear, np.array([-8.0, -1, 8]), fineness)


def test_a_rim_under_three_modules_has_a_finer_fillet():
    counts = [
        len(sector(*each).fillet_places(1)) // 2 for each in ((5.9, 1.5), (6.1, 1.4), (6.1, 0.6))
    ]
    assert counts == [12, 7, 5]


def test_a_phase_holds_the_harmonics_that_reach_the_interface():
    """Harmonic k falls as r^k. The counts and the trace show change, and not rightness."""
    model = sector(1.7, 1.3)
    phase, fall = model.phase(3), model.gear.bore_radius / model.gear.root_radius
    reaching = [k for k in range(-197, 200, 20) if fall ** abs(k) > np.exp(-4 * 1.3)]
    assert (phase.harmonics[0], sorted(phase.harmonics)) == (3, reaching)
    assert phase.stiffness == approx(
        phase.stiffness.conj().T, abs=1e-8 * phase.stiffness.max().real
    )
    assert [*phase.shapes.shape, np.trace(phase.stiffness).real] == approx(
        [569, 3, 57, 2.8034e09], rel=1e-4
    )


@pytest.mark.parametrize("n", [0, 1])
def test_a_rigid_motion_of_a_sector_is_periodic_and_strains_nothing(n):
    model = Sector(pair(pinion__rim_thickness=5.0).pinion, np.array([-8.0, 8]), 0.7)
    motions, spread = model.rigid_motions(n), model.periodic(n, np.zeros(0, dtype=int))
    assert spread @ (
        spread.conj().T @ motions / abs(spread.power(2)).sum(axis=0)[:, None]
    ) == approx(motions)
    slopes = np.zeros((len(model.points), 3, 2), dtype=complex)
    slopes[..., 1] = n * np.array([-1, -1j, 0])
    forces = model.energy.A0 @ motions + model.energy.A1.T @ slopes.reshape(-1, 2)
    assert np.abs(forces).max() < 1e-2


def test_the_block_solve_is_the_dense_one_with_a_short_last_block():
    rng = np.random.default_rng(0)
    block = np.arange(11) // 3
    matrix = rng.normal(size=(11, 11)) * (np.abs(block[:, None] - block) < 2) + 9 * np.eye(11)
    sides = rng.normal(size=(11, 2))
    assert matrix @ _block_tridiagonal_solve(matrix.copy(), sides.copy(), 3) == approx(sides)


def two_lines(meshed):
    normal = np.array([[0.48, 0.64, 0.6], [0.0, 0.8, 0.6]])
    points = np.array([[20.0, 1, 2], [21, -1, 5]])
    lines = [LoadedLine(0, points[[i]], normal[[i]], half) for i, half in enumerate((1, -1))]
    return SupportedLines(meshed, [], 0.0, lines)


@pytest.mark.parametrize(("role", "sense"), [("pinion", 1), ("gear", -1)])
def test_a_floating_members_halves_balance_its_shafts_other_thrust(role, sense):
    loads = [{"z": 50, "force": [5, 7, 300]}, {"z": -45, "force": [0, 0, -120]}]
    meshed = pair(
        **DOUBLE,
        **{f"{role}__shaft": shaft([[-60, 90, 30]], BEARINGS, 90, loads=loads)},
        gear__bore_diameter=30.0,
    )
    each, total = two_lines(replace(meshed, floating=role)).thrust(2)
    assert (*each, total) == approx((*(sense * np.array([0.6, 0.6, -0.6, -0.6])), -180))
    assert two_lines(replace(meshed, floating=role, shafts=())).thrust(1)[1] == 0


@pytest.mark.parametrize(("flank", "side"), [("left", 1), ("right", -1)])
def test_the_wrench_of_both_halves_has_their_normal_forces_and_friction(flank, side):
    """The halves' middles are at ±21, and the -z half is seen in a mirror."""
    lines = two_lines(pair(**DOUBLE, load__flank=flank))
    first = 10 * np.array([0.48, 0.64, 0.6]) + 2 * side * np.array([-0.8, 0.6, 0])
    second = 5 * np.array([0, 0.8, -0.6]) - 3 * side * np.array([-1, 0, 0])
    moment = np.cross([20, 1, 23], first) + np.cross([21, -1, -26], second)
    assert lines.wrench(np.array([[10, 5], [2, -3.0]])) == approx([*(first + second), *moment])


def test_a_web_reports_the_two_far_teeth_in_most_tension_and_the_two_in_most_compression():
    meshed = pair(**web(4.0, 0.0, 40.0))
    sense, lines = meshed.tooth_direction(meshed.gear), two_lines(meshed)
    hoop = {3: 99, -16: 9, 24: 8, 8: 7, 25: 50, -17: -50, -5: -6, 12: -5, 13: -4}

    def stresses(loads, teeth):
        found = np.zeros((len(teeth), 1, 2, 3, 2, 2))
        found[:, 0, 0, 0, 0, 0] = [hoop.get(sense * tooth, 0) for tooth in teeth]
        found[0, 0, 0, 1] = found[5, 0, 0, 1] = 1e3
        return found

    lines.supports, lines.loads = {"gear": Made(fillet_stresses=stresses)}, lambda *_: None
    teeth, found = lines.fillet_stresses(meshed.gear, None, [2, 3, 7])
    assert teeth == [-16, -5, 2, 3, 7, 12, 24]
    assert found[:, 0, 0, 0, 0, 0].tolist() == [9, -6, 0, 99, 0, -5, 8]
