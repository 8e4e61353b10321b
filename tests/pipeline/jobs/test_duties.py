"""How a spectrum's bins reach the ratings, the solver and the lead correction."""

from dataclasses import dataclass, replace
from types import SimpleNamespace as Stub

import pytest
from pytest import approx

from gearfea.pipeline._jobs import _passage, _spectrum
from gearfea.pipeline._jobs._correction import with_mismatch
from gearfea.pipeline._jobs._spectrum import duties_of
from gearfea.post import Result
from gears import setup
from supports import shaft

SHAFT = {"pinion__shaft": shaft([[-20, 120, 24]], [30, 100], 120)}


def spectrum(*bins):
    return [dict(zip(("torque", "speed", "cycles"), each, strict=True)) for each in bins]


@pytest.mark.parametrize(("on", "ratio"), [("pinion", 1), ("gear", 41 / 20)])
def test_bins_that_carry_load_and_turn_become_the_pinions_by_their_sense(on, ratio):
    bins = spectrum((0.5, 70, 0.25), (-30, 200, 11), (0, 900, 500), (90, 50, 0), (60, 100, 7))
    ((forward, back),) = duties_of(setup(load__on=on, load__spectrum=bins))
    assert (forward.bins.number.tolist(), back.bins.number.tolist()) == ([4, 0], [1])
    assert forward.bins.torque * ratio == approx([60_000, 500])
    assert forward.bins.speed / ratio == approx([100, 70])
    assert forward.bins.turns / ratio == approx([7, 0.25])
    assert back.bins.torque * ratio == approx([30_000])
    assert back.unit * back.bins.torque == approx([-30])
    assert forward.all_turns == back.all_turns == approx(18.25 * ratio)
    assert forward.flank != back.flank
    assert forward.agma.pinion_torque * ratio == approx(60_000)


@dataclass
class Rated:
    factors: bool = True
    solved: object = None


def solving(monkeypatch, torque, overload):
    """The two functions that a spectrum is solved with, where K_γ is 1.25 and a passage is known
    under that `overload`. A new passage is only its pinion's torque and its loaded side."""
    monkeypatch.setattr(_spectrum, "duties_of", lambda _: [])
    monkeypatch.setattr(_spectrum, "solved_spectrum", lambda *given: given[3:5])
    monkeypatch.setattr(
        _spectrum, "proud_passages", lambda own, *_: (own.problem.pinion_torque, own.pair.side)
    )
    made = setup(load__torque=torque, load__spectrum=spectrum((40, 9, 5)), iso__K_gamma=1.25)
    usable = Stub(solver=Stub(is_fast=True, title=""), cycle=Stub(covers_pitch=True))
    result = Result(title="", versions={}, case={}, spectrum=Rated(), solutions={"": usable})
    return _spectrum.with_solved_spectrum(made, result, [Stub(overload=overload)]).spectrum.solved


@pytest.mark.parametrize(
    ("torque", "overload", "reused"),
    [(0.5, 1.25, [(1e-3, 0), (1e-3, 1)]), (-0.5, 1.25, [(-1e-3, 0)]), (0.5, 1.0, [])],
)
def test_the_nominal_passage_is_reused_only_for_its_own_flanks_and_loads(
    monkeypatch, torque, overload, reused
):
    _, free = solving(monkeypatch, torque, overload)
    for unit, reading in (1e-3, 0), (1e-3, 1), (-1e-3, 0), (-1e-3, 1):
        right = approx(500) if (unit, reading) in reused else None
        assert free(Stub(unit=unit, reading=reading)) == right


def test_any_other_torque_is_solved_under_the_overload_on_its_own_flanks(monkeypatch):
    solve, _ = solving(monkeypatch, 40, 1.25)
    forward, back = Stub(unit=1e-3, reading=0), Stub(unit=-1e-3, reading=0)
    assert solve(forward, 40_000) == [Stub(overload=1.25)]
    torque, side = solve(forward, 20_000)
    assert (torque, *solve(back, 40_000)) == approx((25_000, 50_000, -side))


@pytest.mark.parametrize(("is_fast", "covers_pitch"), [(True, False), (False, True)])
def test_a_spectrum_is_solved_only_by_a_fast_solver_over_the_whole_cycle(is_fast, covers_pitch):
    solution = Stub(solver=Stub(is_fast=is_fast), cycle=Stub(covers_pitch=covers_pitch))
    result = Result(title="", versions={}, case={}, spectrum=Rated(), solutions={"": solution})
    (warning,) = _spectrum.with_solved_spectrum(None, result).warnings
    assert "by the standards' stresses only" in warning


@pytest.mark.parametrize(("share", "name"), [(0.99, "lines"), (1.01, "influence")])
def test_a_passage_beyond_a_simplified_solvers_assumptions_is_solved_again(
    monkeypatch, share, name
):
    def passage(problem, solver, overload):
        return Stub(name=solver.name, positions=[Stub(assumptions={"a": 0.1, "b": share})])

    monkeypatch.setattr(_passage, "passage_of_tooth", passage)
    assert _passage._passage(setup(), Stub(name="lines"), 1.0).name == name


def correction(bins, worst=None, **keys):
    made = setup(load__spectrum=spectrum(*bins) or None, **SHAFT | keys)
    safety = Stub(factors=[Stub(bin=worst, reading=0)])
    result = replace(Result(title="", versions={}, case={}), safety=safety)
    return with_mismatch(made, result).mismatch.correction


@pytest.mark.parametrize(
    ("bins", "table"),
    [
        ([(0.5, 9, 5), (-20, 9, 0)], "[pinion.modifications]"),
        ([(0.5, 9, 5), (-20, 9, 0.5)], "[pinion.modifications.left]"),
    ],
)
def test_each_flank_gets_its_own_correction_only_if_both_are_loaded(bins, table):
    assert correction(bins).toml.splitlines()[0] == table


def test_the_correction_is_for_the_bin_with_the_lowest_safety_factor():
    governed = correction([(40, 9, 5), (90, 9, 5)], worst=1)
    assert governed.keys == approx(correction([], load__torque=90).keys)
    assert governed.keys != approx(correction([]).keys)
