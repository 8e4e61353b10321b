"""The parts of an error bar, on made-up values, and when a bar counts as wide."""

from dataclasses import astuple, replace
from types import SimpleNamespace as Made

import numpy as np
import pytest
from pytest import approx

from gearfea.post import is_poor, read_positions
from gearfea.post._converge import stress_bars
from gearfea.post.checks._checks import _error_bars
from gearfea.post.cycle._own_errors import _between_nodes, _deflection, own_errors
from gearfea.post.cycle._search import (
    ErrorBound,
    _mean_bound,
    bounds,
    next_phases,
    next_places,
    step_bounds,
)
from gearfea.post.cycle._uncertainty import (
    MemberUncertainty,
    MeshErrors,
    Uncertainty,
    _beside_face_end,
    against_coarser,
    uncertainty_of,
)
from gearfea.post.reading._read import Read
from gearfea.solvers import Position, slice_stiffness
from positions import FACE, PITCH, fillets, position, problem

SIZES = {"pressure": 900, "mean": 12, "ripple": 3, "tension": 150, "compression": 210}


def with_bar(name, share, **changes):
    """The teeth deflect by 12 µm at most."""
    bar = dict.fromkeys(SIZES, 0.0) | {"each": None, name: share * SIZES.get(name, 12)}
    members = MemberUncertainty(bar["tension"], 0), MemberUncertainty(0, bar["compression"])
    mean = None if bar["each"] else bar["mean"]
    cycle = Made(
        uncertainty=Uncertainty(bar["pressure"], mean, bar["ripple"], *members, bar["each"]),
        max_pressure=900,
        transmission_error_mean=-7,
        transmission_error_peak_to_peak=3,
        members=[Made(root_tension=150, root_compression=-210)] * 2,
    )
    vars(cycle).update(changes)
    states = [Made(normal_force=2400, mesh_stiffness=each) for each in (200, 300)]
    return Made(cycle=cycle, positions=states, solver=Made(is_fast=True))


@pytest.mark.parametrize("name", [*SIZES, "each"])
def test_a_bar_is_poor_above_four_percent_of_the_pressure_or_six_of_the_rest(name):
    limit = 0.04 if name == "pressure" else 0.06
    assert [is_poor(with_bar(name, limit * each)) for each in (0.99, 1.01)] == [False, True]


def test_a_small_ripples_bar_is_held_against_a_tenth_of_the_mean():
    shares = 0.06 * 0.7 / 3 * np.array([0.99, 1.01])
    found = [with_bar("ripple", each, transmission_error_peak_to_peak=0.1) for each in shares]
    assert [*map(is_poor, found)] == [False, True]


@pytest.mark.parametrize(
    ("name", "words"),
    [("pressure", "the contact pressure"), ("tension", "the pinion's root tension"), ("compression", "the gear's root compression")],
)  # fmt: skip
@pytest.mark.parametrize(("share", "passed"), [(0.099, True), (0.101, False)])
def test_the_widest_bar_of_a_stress_may_be_a_tenth(name, words, share, passed):
    solution = with_bar(name, share)
    assert sum(stress_bars(solution.cycle).values()) == approx(share)
    (check,) = _error_bars(None, solution)
    assert astuple(check)[1:5] == (approx(share), 0.1, 0, passed)
    assert words in check.note and ("finer" in check.note) != passed


@pytest.mark.parametrize(
    ("values", "bound", "place"),
    [
        ([0, 2, 4, 5, 4, 3], 16 / 3, 2 / 3),  # two straight ramps meet
        ([1, 2, 4, 5, 4, 3], 40 / 7, 2 / 7),  # one that steepens by 1 is taken as steeper by 4 more
        ([0, 3, 6, 7, 7.5, 8], 6.6, 0.2),  # so do two that both rise
        ([0, 3, 6, 1, 0, -1], 9, 0.5),  # a ramp may run on until a jump
        ([0, 3, 6, 3, 1, -1], 7, 0.5),  # which is no higher than the next line's shortfall
        ([5, 3, 1, 0, 1, 2], 1, 0.5),  # a valley
    ],
)
def test_the_bound_on_the_middle_step_by_hand_and_in_the_mirror(values, bound, place):
    for order, expected in (1, place), (-1, 1 - place):
        found = bounds(np.array(values[::order], float), np.full(6, 0.3))
        assert [each[2] for each in found] == approx([bound, expected])


def test_the_bound_on_a_mean_grows_with_the_turn_at_either_end_of_a_step():
    """A triangle wave's slope turns by 4, and the chord of a step of 0.2 cuts off 0.02. Each end
    of the step shows half of that turn."""
    phases = np.array([0, 0.1, 0.2, 0.4, 0.6, 0.8, 0.9])
    found = _mean_bound(phases, 3 + 2 * np.abs(phases - 0.5))
    assert found.excess == approx([0.005, 0, 0.01, 0.01, 0.01, 0, 0.005])
    assert (found.place, found.tolerance) == (approx(0.5), approx(0.002 * 3.6))


def test_the_next_places_lie_well_within_the_steps_that_hide_most():
    starts, steps = np.arange(6.0), np.array([0.4, 0.4, 0.4, 0.4, 0.0019, 0.0021])
    found = {
        "a": ErrorBound(np.array([3.0, 1.9, 8, 0, 50, 2.2]), np.full(6, 0.1), 2),
        "b": ErrorBound(np.array([0, 0, 0.3, 0.2, 0, 0]), np.full(6, 0.9), 0.1),
    }
    assert next_places(starts, steps, found) == approx([2.1, 3.3, 0.1, 5.000525])
    assert next_places(starts, steps, found, 0.6) == approx([2.1, 3.3])


def read(phase, loaded_te, tension=100.0, pressure=900.0):
    reading = Made(load=Made(tooth=0), regular=Made(pressure=pressure))
    made = Position(phase * PITCH, loaded_te, (), fillets((tension, -120)))
    return Read(made, [reading], [[Made(mean_pressure=700.0)]])


def test_what_a_step_may_hide_of_each_quantity():
    """As docs/theory-cycle.md gives them. The ripple's share is split between its two ends."""
    reads = [read(phase / 4, te) for phase, te in enumerate([0.01, 0.014, 0.012, 0.012], -2)]
    phases, found = step_bounds(problem(), reads)
    assert phases == approx([0, 0.25, 0.5, 0.75])
    names = "pressure", "edge", "gear compression", "highest TE", "lowest TE"
    assert [found[name].tolerance for name in names] == approx([4.5, 28, 0.45, 2e-5, 2e-5])


def test_a_search_for_the_transmission_error_alone_ignores_the_stresses():
    reads = [read(n / 8, 0.01, 100 - abs(n - 3.4)) for n in range(8)]
    assert next_phases(problem(), reads, 9) and not next_phases(problem(), reads, 9, only_te=True)


@pytest.mark.parametrize("is_cycle", [False, True])
def test_positions_that_cover_no_pitch_have_the_meshs_errors_alone(is_cycle):
    reads = [read(0, 0.01, 100), read(0.1, 0.012, 130)]
    found = uncertainty_of(problem(), reads, MeshErrors(17, 0.02, 3e-4, 2e-4), is_cycle, ())
    errors = (0.3, 0.2, None) if is_cycle else (None, None, 0.3)
    assert (*astuple(found)[1:3], found.transmission_error) == approx(errors)
    assert (found.max_pressure, *astuple(found.pinion), *astuple(found.gear)) == approx(
        (17, 2.6, 2.4, 1.6, 1.8)
    )


def test_further_positions_show_what_the_steps_hid():
    """The tension rises straight to 100 at phase 0.45, and falls straight again."""

    def at(*phases):
        return [read(each, 0.01, 100 - 40 * abs(each - 0.45)) for each in phases]

    reads = at(0, 0.25, 0.5, 0.75)
    more = reads + at(0.1, 0.35, 0.42, 0.6)
    found = uncertainty_of(problem(), reads, MeshErrors(0, 0.01, 0, 0), True, more)
    assert found.pinion.root_tension == approx(0.98 + 2)


def solved(load, loaded_te=0.01, angle=0.0, **changes):
    made = position(problem().pair, {0: load * (np.abs(FACE) < 6)}, angle, loaded_te)
    return read_positions(problem(), [replace(made, **changes)])[0]


def test_a_pressure_that_converges_with_the_cell_size_has_its_own_error_as_its_bar():
    """The errors are 1.4 % on this mesh, and so 2 % on one with 0.7 times the counts."""
    exact, fine, coarse = (solved(100 * each**2) for each in (1, 1.014, 1.02))
    found = against_coarser(problem(), [fine], {0: coarse})
    assert found.pressure == approx(0.014 * exact.readings[0].regular.pressure, rel=1e-3)


@pytest.mark.parametrize(("z", "assumed", "error"), [(7.4, True, 18), (-6.8, True, 9), (7.4, None, 0)])  # fmt: skip
def test_a_plane_contact_errs_by_six_percent_one_half_width_from_a_face_end(z, assumed, error):
    load, patch = Made(assumed=assumed, half=1), Made(half_width=0.2)
    peaks = None, Made(pressure=900, z=z), Made(pressure=800, z=7.9)
    readings = [Made(regular=each, load=load, patch=patch) for each in peaks]
    assert _beside_face_end(problem(), Made(readings=readings)) == approx(error)


@pytest.mark.parametrize(("at", "zone", "along"), [(2, None, 0.25 * 0.06), (0, None, 0), (2, 3, 0), (2, 1, 0), (2, 4, 0.25 * 0.06)])  # fmt: skip
def test_a_nodes_pressure_misses_the_peak_by_a_twelfth_of_its_bend(at, zone, along):
    """The peaks lie on a parabola of p'' / p = 0.06, in steps of 0.5."""
    z, least = 3 + np.arange(5) / 2, np.where(np.arange(5) == zone, 0.9, 1.1)
    sections = Made(z=z, peaks=800 * (1 - 0.03 * (z - 4) ** 2), zones=Made(least=least))
    reading = Made(sections=sections, regular=Made(z=z[at] + 0.1), cells_across=5)
    assert _between_nodes(reading) == approx((0.4**2 + along) / 12)


def test_a_solvers_own_error_in_stiffness_counts_in_full_in_the_root_and_half_on_the_flank():
    """The first position governs. It errs by 4 % in stiffness, and by 3 % in reading a fillet."""
    own = fillets((130, -140), (95, -99))
    own = (*own[:3], replace(own[3], rough=(own[3].largest, 0.97 * own[3].smallest)))
    reads = [solved(100, te_error=4e-4, fillets=own), solved(50, 0.005, 0.01, te_error=6e-4)]
    found, (reading,) = own_errors(problem().pair, reads), reads[0].readings
    share = 0.02 + _between_nodes(reading)
    assert astuple(found) == approx((share * reading.regular.pressure, 0.05, 6e-4, 4e-4), rel=1e-4)
    assert own_errors(problem().pair, reads[:1]).ripple == 0
    assert own_errors(problem().pair, [*reads, solved(50)]) is None


def test_the_teeths_own_deflection_starts_at_the_first_touch():
    def reading(tooth, *gaps):
        return Made(load=Made(tooth=tooth), sections=Made(line=Made(gap=np.array(gaps))))

    pair = Made(is_supported=False, pitch_gap={0: 0.003, 1: 0.001}.get)
    own = Made(position=Made(loaded_te=0.02), readings=[reading(0, 0.002, 0.1), reading(1, 0.007)])
    assert _deflection(pair, own) == approx(0.015)


def test_on_a_web_the_teeths_own_deflection_follows_from_their_line_loads():
    """It is the mean of each slice's, weighted by its load."""
    pair = problem(gear__rim_thickness=4.0, gear__web__thickness=4, gear__web__hub_diameter=40).pair
    loads = [Made(line_load=np.array(each)) for each in ([100.0, 0], [60.0, 40])]
    assert _deflection(pair, Made(position=Made(loads=loads))) == approx(76 / slice_stiffness(pair))
