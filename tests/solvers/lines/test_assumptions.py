"""The limits of line loads, on made-up solutions that are worked by hand."""

from types import SimpleNamespace as Made

import numpy as np
import pytest
from pytest import approx

from gearfea.solvers._contact_search import slice_stiffness, softening
from gearfea.solvers._solution import SolverError
from gearfea.solvers.lines._assumptions import assumptions_of, faults_of, needed_reach
from gearfea.solvers.lines._line_loads import LineLoads, Pressures
from gearfea.solvers.lines._patch import Parabola
from gearfea.solvers.lines._positions import _near
from gearfea.solvers.lines._slices import ContactLine, Slices
from gearfea.surfaces import InputError
from gears import pair

EACH = np.ones(9)


def made(load, meshed=None, halves=(1, 1, 1), positions=(0, 0, 1), beyond=0.0, **changes):
    """Three lines of three slices, each 0.5 long, on teeth of module 2."""
    meshed, load = meshed or pair(), np.array([load], dtype=float)
    lines = [
        ContactLine(position, half, i, slice(3 * i, 3 * i + 3), np.zeros(4), None, None, None)
        for i, (position, half) in enumerate(zip(positions, halves, strict=True))
    ]
    values = {"half_width": 0.1, "centroid": 3.0, "pushed": 0.0, "flatness": 0.0, "high": 5.0}
    values = Made(**{key: np.array([each * EACH]) for key, each in (values | changes).items()})
    return Made(
        slices=Slices(lines, None, None, None, EACH / 2, 3 * EACH, None, None, None, beyond * EACH),
        prepared=Made(given=meshed, whole=meshed),
        load=load,
        forces=load / 2,
        patch=values,
        shape=Made(gap=Made(low=2.0, high=values.high), flatness=values.flatness),
        flanks=[Made(pair=meshed.half().pair)],
        variants=[Made(gear_torque=1234 * meshed.gear.lever)],
        settled=[True],
    )


def shares(words, *given, **changes):
    found = assumptions_of(made(*given, **changes))
    return next((each[0] for name, each in found.items() if words in name), None)


@pytest.mark.parametrize(("small", "share"), [(24, 28 / 76), (26, 1.0)])
def test_one_slice_may_carry_a_quarter_of_any_line_that_has_a_quarter_of_the_force(small, share):
    load = [24, 28, 48 - small, 0, small, 0, 0.1, 0.3, 0.1]
    assert shares("too short", load) == approx([share / 0.25, 0.6 / 0.25])


def test_on_a_double_helical_pair_a_main_line_has_a_quarter_of_one_halfs_force():
    meshed = pair(pair__helix_angle=25, pair__double_helical_gap=4.0)
    for small, share in (12, 1 / 3), (13, 1):
        load = [15, 15, 15, 0, small, 0, *[(55 - small) / 3] * 3]
        assert shares("too short", load, meshed, (1, 1, -1), (0, 0, 0)) == approx([4 * share])


def test_only_slices_with_a_fifth_of_their_positions_highest_load_count():
    load, sizes = [100, 21, 19, 0, 0, 0, 0.5, 0.11, 0.09], np.array([1, 2, 9, 9, 9, 9, 1, 3, 9])
    assert shares("too wide", load, half_width=sizes / 10) == approx([0.4, 0.6])
    assert shares("too wide", load, half_width=sizes / 10, high=2.4) == approx([1, 1.5])
    assert shares("too wavy", load, flatness=sizes / 4) == approx([0.5, 0.75])
    assert shares("far from", load, centroid=3 - sizes / 10) == approx([0.4, 0.6])
    assert shares("rounding", load) is None


@pytest.mark.parametrize(
    ("members", "loads"), [(["pinion"], 3), (["gear"], 5), (["pinion", "gear"], 5)]
)
def test_a_rounded_tip_may_carry_a_fiftieth_of_the_highest_load(members, loads):
    """The pinion's tip pushes a patch toward smaller x, and the gear's toward larger."""
    meshed = pair(**{f"{each}__tip_rounding": 0.2 for each in members})
    pushed = 1e-4 * np.array([0, -1.1, 1.1, -0.9, 0.9, 0, 0, 0, 0])
    found = shares("rounding", [100, 3, 5, 40, 50, 0, 9, 9, 9], meshed, pushed=pushed)
    assert found == approx([loads / 2, 0])


def test_the_reach_is_a_loaded_slices_closure_from_its_positions_closest_one():
    meshed = pair(gear__material={"youngs_modulus": 9e4})
    soft = softening(meshed) / slice_stiffness(meshed)
    beyond = np.array([-0.1, 0.02, 0.9, 0, 0, 0, 0.3, 0.34, 0.9])
    for load, reach in (
        ([50, 0.5, 0, 0, 0, 0, 9, 0, 0], 0.02),
        ([0, 0, 0, 0, 0, 0, 9, 0.5, 0], 0.04),
    ):
        assert needed_reach(made(load, meshed, beyond=beyond)) == approx([reach + 0.5 * soft])


@pytest.mark.parametrize("slope", [-0.04, 0.02])
def test_the_reach_grows_by_how_far_a_tip_stands_out_from_the_flank(slope):
    keys = {"pinion__modifications": {"profile_slope": slope, "profile_crowning": 0.03}}
    keys |= {"gear__modifications": {"profile_slope": -0.013, "twist": 0.01}}
    meshed = pair(**keys, pair__axial_offset=2.0)
    roll = np.array(meshed.path)[:, None] + np.zeros(2)
    z = np.array(meshed.face)
    removed = meshed.pinion.removal(meshed.side, roll, z)
    removed += meshed.gear.removal(meshed.side, meshed.mate_roll(meshed.pinion, roll), z - 2)
    assert needed_reach(made(0 * EACH, meshed)) == approx([np.ptp(removed, axis=0).max()])


def test_a_closure_of_a_quarter_module_is_an_overload_whether_or_not_it_settled():
    limit = 0.5 * slice_stiffness(pair()) / softening(pair())
    within, beyond, lost = (made(each * limit * EACH) for each in (0.99, 1.01, np.nan))
    assert faults_of(within) == [None]
    within.settled = beyond.settled = [False]
    assert [type(*faults_of(each)) for each in (within, beyond, lost)] == [
        SolverError,
        InputError,
        InputError,
    ]
    assert "1234 N" in str(*faults_of(beyond))


@pytest.mark.parametrize(("apart", "teeth"), [(0.95, [0, 1, 2]), (1.05, [0, 2])])
def test_an_open_line_is_reported_within_the_deflection_of_its_halfs_closest(apart, teeth):
    meshed = pair(pair__helix_angle=25, pair__double_helical_gap=4.0)
    solved = made([0, 300, 100, 0, 0, 0, 0, 0, 0], meshed, (1, 1, -1), (0, 0, 0))
    margin = 300 / slice_stiffness(meshed)
    solved.gap = margin * np.array([[5, 1, 4, 9, 2 + apart, 9, 7, 8, 9]])
    solved.lever, solved.prepared.compliances = np.array([0.8 * EACH]), Made(whole=None)
    solved.prepared.deflections = lambda forces, _: forces * margin / 120
    assert [line.tooth for line in next(_near(solved))] == teeth


def loads_of(**given):
    return LineLoads(**dict.fromkeys(LineLoads.__dataclass_fields__) | given)


def test_a_loaded_patch_is_not_hertzs_at_an_edge_or_on_a_rough_flank():
    patch = Made(pushed=np.array([1.9e-4, -2.1e-4, 0, 0, 1]), half_width=0.2)
    shape = Made(roughness=np.array([0, 0, 0.039, 0.041, 1]))
    solved = loads_of(load=np.array([0.5, 0.5, 0.5, 0.5, 0]), patch=patch, shape=shape)
    assert solved._is_uneven.tolist() == [False, True, False, True, False]


def test_the_assumed_line_lies_on_the_flanks_and_reaches_an_uneven_patchs_far_rim():
    meshed, one = pair(), np.ones((1, 3))
    gap = Parabola(np.array([[0.7, 2, 3.4]]), 0.01 * one, 0.2 * one, one, 3 * one)
    shape = Made(gap=gap, gear_radius_at=lambda x: 44 - x)
    solved = loads_of(prepared=Made(whole=meshed), shape=shape, load=50 * one)
    at = np.array([1.1, 2, 2.85]), np.array([0.1, 0.2, 0.15])
    pressures = Pressures(*at, None, np.array([0, 2]), None, meshed.pinion)
    line, _, _, reach = vars(solved.contact(0, pressures)).values()
    base = meshed.pinion.base_radius
    assert line.roll**2 / (2 * base) == approx([1, 2, 3])
    assert line.gap == approx([0.019, 0.01, 0.026])
    assert reach == approx([0.2, 0, 0.3])
    edges = np.linspace(1.8, 2.2, 16)
    assert pressures.rolls([1])[0] ** 2 / base == approx(edges[1:] + edges[:-1])
