"""The curve through all pairings of teeth, on made-up signals."""

from types import SimpleNamespace as Made

import numpy as np
import pytest
from pytest import approx

from gearfea.post.cycle._pairings import Pairings, _travel, pairings_of, tooth_number
from gearfea.post.cycle._revolution import PHASES, Signal, revolution_of
from gearfea.post.reading._read import Read
from gearfea.solvers import Position
from gearfea.surfaces import LEFT, InputError
from positions import PITCH, fillet, problem

BOTH = {"pinion__pitch_errors": (0.0, 0.004), "gear__pitch_errors": (0.0, -0.003)}


def test_each_members_spectrum_holds_its_own_orders_and_the_tooth_frequency():
    turns = np.arange(15)[:, None] + PHASES
    waves = [(2, 1 / 3, 0), (5, 2 / 5, 1), (0.7, 1, np.pi / 6), (0.3, 4, -np.pi / 2)]
    curve = 9 + sum(size * np.cos(2 * np.pi * rate * turns + shift) for size, rate, shift in waves)
    signal = Signal(Pairings(None, None, None, {"pinion": 3, "gear": 5}), curve / 1e3)
    for role, last, lines in ("pinion", 13, {1: 2, 3: 0.7, 12: 0.3}), ("gear", 22, {2: 5, 5: 0.7, 20: 0.3}):  # fmt: skip
        found = signal.spectrum(Made(role=role, is_rack=False))
        assert found.orders.tolist() == list(range(1, last + 1))
        assert found.amplitudes == approx([lines.get(each, 0) for each in found.orders], abs=1e-9)
    amplitudes, shifts = signal.harmonics()
    assert (amplitudes, shifts[::3]) == (approx([0.7, 0, 0, 0.3], abs=1e-9), approx([30, -90]))
    assert signal.spectrum(Made(role="gear", is_rack=True)) is None


@pytest.mark.parametrize("pitches", [1, 3, 4])
def test_a_ripple_spans_whole_pitches_with_both_their_ends(pitches):
    curve = np.random.default_rng(2).normal(size=128)
    expected = [np.ptp(np.roll(curve, -start)[: 32 * pitches + 1]) for start in range(128)]
    assert Signal(None, curve.reshape(4, 32) / 1e3).ripples(pitches).ravel() == approx(expected)


def test_teeth_are_numbered_as_they_come_into_mesh():
    for is_rack, expected in (False, [3, 1, 41, 2]), (True, [3, 1, 0, 43]):
        gear = Made(is_rack=is_rack, teeth=41)
        assert [tooth_number(gear, each) for each in (-2, 0, 1, -42)] == expected


@pytest.mark.parametrize(("listed", "travel"), [(2, 40), (15, 40), (16, 60)])
def test_a_rack_travels_past_its_last_error_and_one_turn_more(listed, travel):
    gaps = np.zeros(99)
    gaps[[0, 1 - listed]] = 0.004
    assert _travel(problem().pair, gaps, 5) == travel


def test_too_many_pairings_are_refused():
    assert len(pairings_of(problem(**BOTH, gear__teeth=50).pair).numbers) == 100
    with pytest.raises(InputError, match="200255 different pairings"):
        pairings_of(problem(**BOTH, pinion__teeth=331, gear__teeth=605).pair)


@pytest.mark.parametrize(("solved", "shown"), [(0.02, (9, 6)), (0.005, (5, 5))])
def test_the_worst_turn_is_shown_with_its_extremes_in_the_middle(solved, shown):
    """The extremes are in pairings 60 and 70, which the gear's turns from 30 to 60 hold. No ripple
    passes that of the solved positions."""
    pair = problem(**BOTH).pair
    pairings, curve = pairings_of(pair), np.full((820, 32), 0.01)
    curve[60, 5], curve[70, 9] = 0.016, 0.007

    def read(turn, loaded_te, tooth, pressure, pinion, gear):
        reading = Made(load=Made(tooth=tooth), regular=Made(pressure=pressure))
        roots = fillet("pinion", LEFT, pinion, tooth), fillet("gear", LEFT, gear, tooth)
        return Read(Position(turn * PITCH, loaded_te, (), roots), [reading], [[]])

    reads = [read(3, 0.01, -3, 800, 120, 90), read(45.25, 0.01 + solved, -45, 900, 110, 95)]
    found = revolution_of(pair, Signal(pairings, curve), reads, 1.5, 0.2)
    assert (found.member, found.pairings) == ("gear", 820)
    assert found.start == approx(18 * (pairings.numbers[45] - 0.5))
    assert (found.transmission_error.argmax(), len(found.pinion_angle)) == (15 * 32 + 5, 41 * 32)
    assert (found.peak_to_peak, found.tooth_to_tooth) == approx(shown)
    assert tuple(vars(found.worst_pairing).values()) == (6, 5, 814.5)
    assert (found.pinion.worst_tooth, found.gear.worst_tooth) == (4, 5)
