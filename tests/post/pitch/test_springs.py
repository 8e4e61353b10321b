"""The springs that rank the pairings of teeth, against closed forms and their own made-up loads."""

from dataclasses import astuple, replace
from functools import cache
from types import SimpleNamespace as Made

import numpy as np
import pytest
from pytest import approx
from scipy.optimize import brentq

from gearfea.post.cycle._pairings import pairings_of
from gearfea.post.cycle._uncertainty import ROOTS, MemberUncertainty, Uncertainty
from gearfea.post.pitch._ranking import Ranking
from gearfea.post.pitch._springs import Slicer, Slices, Springs, fitted, pairing_and_phase
from gearfea.post.pitch._worst_pairing import _first_points, _is_in_slots, _widened, without_errors
from gearfea.solvers import slice_stiffness
from positions import BASE, PITCH, PITCH_ROLL, START_ROLL, TIP_ROLL, problem

SLOTS = np.arange(-2, 3)
DOUBLE = {"pair__helix_angle": 25, "pair__double_helical_gap": 2.0}
ERRORS = {"pinion__pitch_errors": (0.0, 0.004, -0.002)}


def balanced(springs, slices, gaps):
    """The transmission error at the first phase of the `slices`, by bisection."""

    def excess(loaded_te):
        own = (loaded_te - gaps)[:, None]
        return springs.shares(slices.gap[0], slices.along[0], slices.across, own).sum() - 1

    return brentq(excess, -1, 1)


def solved(pair, slicer, springs, turn, more=0.0):
    """A position at `turn` pitches whose loads are those of the `springs`."""
    number = round(turn)
    slices, teeth = slicer.at(np.array([turn - number])), slicer.slots - number
    gaps = pair.pitch_gap(teeth)
    loaded_te = balanced(springs, slices, gaps)
    shares = springs.shares(slices.gap[0], slices.along[0], slices.across, loaded_te - gaps[:, None])  # fmt: skip
    loads = []
    for half, own in zip(pair.halves, np.split(shares, len(pair.halves), axis=1), strict=True):
        z = np.linspace(*half.pair.face, 2 * own.shape[1] + 1)[1::2]
        for tooth, each in zip(teeth, own, strict=True):
            loads.append(Made(tooth=tooth, half=half.sign, z=z, line_load=each, force=70 * each.sum()))  # fmt: skip
    return Made(angle=turn * PITCH, loaded_te=loaded_te + more, loads=loads)


@pytest.mark.parametrize(("width", "count"), [(10, 24), (31, 46), (100, 120)])
def test_a_face_has_three_slices_to_a_module_within_limits(width, count):
    pair = problem(pinion__face_width=width, gear__face_width=width).pair
    found = Slicer(pair, SLOTS).at(np.array([0.2]))
    assert (found.gap.shape, found.across.shape) == ((1, 5, count), (0, count))
    roll = PITCH_ROLL + 0.2 * PITCH * BASE
    along = (2 * roll - START_ROLL - TIP_ROLL) / (TIP_ROLL - START_ROLL)
    assert (found.gap[0, 2], found.along[0, 2]) == (approx(0, abs=1e-7), approx(along, abs=1e-4))
    assert np.isinf(found.gap[0, -1]).all()


def test_two_halves_can_slope_and_bow_alike_or_oppositely_and_can_differ():
    x = np.arange(-23, 24, 2) / 24
    expected = [(x, x), (x**2, x**2), (x**0, -(x**0)), (x, -x), (x**2, -(x**2))]
    found = Slicer(problem(**DOUBLE).pair, SLOTS).at(np.zeros(1)).across
    assert found == approx(np.reshape(expected, (5, 48)))


def test_a_slices_share_and_first_touch_by_hand():
    """The first slice overlaps by 5 - 1 - 0.5 + 0.5 = 4 deflections, and the second is open."""
    springs = Springs(0.002, np.array([0.3, 0.4, -0.8, 1.5, 0.5, 0.25]))
    slices = Slices(np.array([0.002, 0.009]), np.array([-0.5, 0.1]), np.array([[-2.0, 2.0]]))
    assert springs.shares(*astuple(slices), 0.01) == approx([np.exp(-0.1) * 8 / 2, 0])
    assert springs.touching(slices) == approx(0.002)


@pytest.mark.parametrize(("k", "power"), [(0.2, 1), (-2.5, 1.3), (1, 2)])
def test_each_pairing_carries_the_whole_force(k, power):
    rng = np.random.default_rng(5)
    gap = rng.uniform(0, 0.004, (1, 4, 6)) + np.array([0.03, 0.002, 0.005, np.inf])[:, None]
    slices = Slices(gap, rng.uniform(-1, 1, gap.shape), np.linspace(-1, 1, 6)[None])
    springs = Springs(0.006, np.array([k, 0.1, -0.3, power, 0.4, 0.2]))
    gaps = rng.uniform(-0.02, 0.02, (12, 4))
    expected = [balanced(springs, slices, each) for each in gaps]
    assert springs.loaded_tes(slices, gaps)[0] == approx(expected, abs=4e-6)


def test_half_a_pitch_belongs_to_the_next_pairing():
    positions = [Made(angle=each * PITCH) for each in (-0.51, -0.5, 0.49, 0.5, 7.2)]
    numbers, phases = pairing_and_phase(problem().pair, positions)
    assert numbers.tolist() == [-1, 0, 0, 1, 7]
    assert phases == approx([0.49, -0.5, 0.49, -0.5, 0.2])


@pytest.mark.parametrize(
    ("keys", "constants"),
    [({}, [0.2, 0.15, -0.3, 1.2, 0.3]), (DOUBLE, [0.2, 0.15, -0.3, 1.2, 0.3, 0.1, 0.05, -0.08, 0.06, -0.04])],
)  # fmt: skip
def test_the_fit_finds_the_springs_that_made_the_loads(keys, constants):
    made = problem(**keys | ERRORS)
    pair, slicer = made.pair, Slicer(made.pair, SLOTS)
    deflection = made.normal_force / pair.common_width / slice_stiffness(pair)
    springs, bare = Springs(deflection, np.array(constants)), without_errors(made).pair
    groups = [
        (owner, [solved(owner, slicer, springs, each) for each in turns])
        for owner, turns in ((bare, (-0.4, 0, 0.3)), (pair, (-0.4, 0.3, 0.6, 1.3, 1.6, 2, 2.3)))
    ]
    found = fitted(made, slicer, *groups)
    assert (found.deflection, found.constants) == (approx(deflection), approx(constants, abs=0.02))


@cache
def ranking():
    """Its solver finds 1 µm more than the springs do at phase -1/4, and 3 µm more at 1/4."""
    made = problem(**ERRORS)
    pairings, springs = pairings_of(made.pair), Springs(0.008, np.array([0, 0.1, -0.2, 1.1, 0.1]))
    slicer, bare = Slicer(made.pair, pairings.slots), without_errors(made).pair
    plain = [solved(bare, slicer, springs, *each) for each in ((-0.25, 0.001), (0.25, 0.003))]
    return Ranking(pairings, slicer, springs, plain)


def test_the_springs_give_only_the_change_that_the_errors_make():
    own, phases = ranking(), np.array([0.125, 0.375])
    numbers, pair = own.pairings.numbers, own.slicer.pair
    positions = [
        [solved(pair, own.slicer, own.springs, number + each, 0.0025) for each in phases]
        for number in numbers[:6]
    ]
    expected = [[each.loaded_te for each in row] for row in positions]
    assert own.loaded_tes(phases)[:6] == approx(np.array(expected), abs=2e-6)
    lower = [Made(angle=each.angle, loaded_te=each.loaded_te - 0.0007) for each in positions[3]]
    assert own.misfit(lower) == approx([0.0007] * 2, abs=2e-6)


def test_each_slots_heaviest_pairing_is_that_of_trying_them_all():
    own, phases = ranking(), np.array([0.4])
    slices, gaps = own.slicer.at(phases), own.pairings.gaps
    first = slices.gap[0].min(axis=1) + 0.0008
    overlaps = np.array([balanced(own.springs, slices, each) - each - first for each in gaps])
    (numbers,), (found,) = own.heaviest(phases)
    assert found == approx(overlaps.max(axis=0).clip(-2), abs=2e-6)
    chosen = overlaps[numbers - own.pairings.numbers[0], np.arange(len(first))]
    assert chosen.clip(-2) == approx(found, abs=2e-6)


@pytest.mark.parametrize("order", [[0, 1], [1, 0]])
def test_of_two_pairings_in_single_contact_that_with_the_other_pairs_farther_off_is_taken(order):
    own = ranking()
    slot = list(own.pairings.slots).index(0)
    gaps = (np.array([[0.05], [0.06]]) * (own.pairings.slots != 0))[order]
    own = replace(own, pairings=replace(own.pairings, numbers=np.array(order), gaps=gaps))
    assert own.heaviest(np.array([0.4]))[0][0, slot] == 1


@pytest.mark.parametrize(("length", "count", "step"), [(2.75, 44, 16), (2.8, 23, 8), (5.5, 44, 8), (5.6, 23, 4), (13, 52, 4)])  # fmt: skip
def test_a_long_passage_starts_with_longer_steps(length, count, step):
    slots = np.arange(-1, 15)

    def heaviest(phases):
        points = phases[:, None] + slots
        return None, np.where((points >= 0) & (points < length), 0.01, -0.01)

    found = _first_points(Made(pairings=Made(slots=slots), heaviest=heaviest))
    assert found == approx(np.arange(count) / step)


def test_the_slots_reach_half_a_pitch_beyond_the_first_and_the_last():
    found = [_is_in_slots(each, Made(slots=SLOTS)) for each in (-2.51, -2.5, 2.49, 2.5)]
    assert found == [False, True, True, False]


@pytest.mark.parametrize(("pressure", "mean", "expected"), [(20, 0.5, (27, 0.8, 1.4)), (None, None, (None, 0.3, 0.9))])  # fmt: skip
def test_the_bars_grow_by_what_the_search_and_the_springs_may_miss(pressure, mean, expected):
    bars = Uncertainty(pressure, mean, mean, MemberUncertainty(1, 2), MemberUncertainty(3, 4))
    hidden = dict(zip(ROOTS, (10, 20, 30, 40), strict=True)) | {"pressure": 7}
    found = _widened(bars, Made(hidden=hidden, misfit=np.array([2e-4, -4e-4])), 0.9)
    assert astuple(found)[:3] == approx(expected)
    assert astuple(found)[3:5] == ((11, 22), (33, 44))


def test_the_slices_lie_evenly_across_the_face():
    made = problem(pinion__modifications__lead_crowning=0.008)
    gap = Slicer(made.pair, SLOTS).at(np.zeros(1)).gap[0, 2]
    assert gap == approx(0.008 * (np.arange(-23, 24, 2) / 24) ** 2, abs=1e-5)
