"""The search for a cycle's peaks and its error bars, on a solver whose results are known."""

from dataclasses import dataclass, field, replace
from pathlib import Path
from types import SimpleNamespace

import numpy as np
import pytest
from pytest import approx

from gearfea.post import is_poor, solve_problem
from gearfea.post.cycle._search import _peak_bound, by_tooth
from gearfea.post.reading._read import Read
from gearfea.solvers import ModelSize, silent
from positions import FACE, PITCH, Named, position, problem

INNER = np.abs(FACE) < 6


def corner(phase, at=0.137):
    """Load sharing: a steep ramp up to 1, a slow fall, and a ramp down."""
    return np.interp((phase - at) % 1, [0, 0.3, 0.4, 0.95, 1], [1, 0.85, 0.5, 0.6, 1])


def tooth(phase, at=0.71):
    """A quantity that rises to 1, where a zone takes it away."""
    return 0.4 + 0.6 * ((phase - at) % 1)


def wave(phase, at=0.29):
    return 0.7 + 0.3 * np.cos(2 * np.pi * (phase - at))


@dataclass(frozen=True)
class Known(Named):
    """Its root stresses are off by `root_error` / fineness², and its TE by `te_error` / fineness."""

    is_fast: bool = True
    root_error: float = 0.0
    te_error: float = 0.0
    cells: int | None = 300
    asked: list = field(default_factory=list)

    def solve(self, problem, indices, folder, progress):
        for index in indices:
            angle = problem.angles[index]
            self.asked.append((problem.fineness, angle))
            phase, off = angle / PITCH, 1 + self.root_error / problem.fineness**2
            pinion, gear = (
                (100 * off * corner(phase), -120 * off),
                (80 * off, -90 * off * wave(phase)),
            )
            loaded_te = 0.01 * corner(phase, 0.6) * (1 + self.te_error / problem.fineness)
            made = position(
                problem.pair, {0: 100 * INNER}, angle, loaded_te, pinion=pinion, gear=gear
            )
            yield index, replace(made, size=ModelSize(cells=self.cells))


def cycle(solver, **keys):
    asked = problem(**{"analysis__positions": "auto"} | keys)
    return solve_problem(
        asked, solver, range(len(asked.angles)), Path(), silent, lambda _, each: each
    )


@pytest.mark.parametrize("shape", [corner, tooth, wave])
@pytest.mark.parametrize("seed", range(20))
def test_the_bound_holds_the_true_peak_and_closes_on_it(shape, seed):
    at, phases = np.random.default_rng(seed).random(), np.arange(16) / 16
    for _ in range(10):
        values = shape(phases, at)
        bound = _peak_bound(phases, np.tile(values, (3, 1)), 0.002)
        assert values.max() + bound.most > 1 - 1e-3
        steps = np.diff(phases, append=phases[0] + 1)
        added = (phases + steps * bound.place.clip(0.25, 0.75))[bound.excess > 0.002]
        phases = np.sort(np.append(phases, added))
    assert values.max() == approx(1, abs=0.002)
    assert len(phases) < 30


@pytest.fixture(scope="module")
def exact():
    return cycle(Known())


def test_every_peak_of_the_cycle_is_found(exact):
    found = exact[1].cycle
    assert found.covers_pitch
    assert (found.pinion.root_tension, found.gear.root_compression) == approx((100, -90), rel=0.005)
    assert found.transmission_error_peak_to_peak == approx(5, rel=0.01)
    mean = 10 * (0.3 * 0.925 + 0.1 * 0.675 + 0.55 * 0.55 + 0.05 * 0.8)
    assert found.transmission_error_mean == approx(mean, rel=0.003)
    bars = found.uncertainty
    assert 100 <= found.pinion.root_tension + bars.pinion.root_tension < 100.6
    assert abs(found.transmission_error_mean - mean) <= bars.transmission_error_mean < 0.05


def test_angle_0_comes_first_and_the_rest_rise_over_one_pitch(exact):
    grown, solution = exact
    first, *rest = (each.pinion_angle for each in solution.positions)
    assert (first, rest) == (0, sorted(set(rest)))
    assert -9 <= rest[0] < rest[-1] < 9
    assert np.degrees(grown.angles) == approx([first, *rest])
    assert solution.indices == list(range(len(grown.angles)))


@pytest.mark.parametrize("sign", [1, -1])
def test_the_bars_are_the_errors_of_a_mesh_that_converges_as_assumed(exact, sign):
    _, solution = cycle(Known(root_error=0.02 * sign, te_error=0.01 * sign))
    bars, steps = solution.cycle.uncertainty, exact[1].cycle.uncertainty
    assert (bars.pinion.root_compression, bars.gear.root_tension) == approx((2.4, 1.6))
    assert bars.transmission_error_peak_to_peak - steps.transmission_error_peak_to_peak == approx(
        0.05, rel=0.05
    )
    assert bars.transmission_error_mean - steps.transmission_error_mean == approx(0.1, rel=0.02)
    assert not is_poor(solution)


def test_a_poor_estimate_is_refined_once_and_unasked():
    solver = Known(root_error=0.09)
    grown, solution = cycle(solver)
    assert grown.fineness == approx(1 / 0.7)
    assert solution.cycle.gear.root_tension == approx(80 * (1 + 0.09 * 0.49))
    assert solution.cycle.uncertainty.gear.root_tension == approx(80 * 0.09 * 0.49)
    assert len(set(solver.asked)) == len(solver.asked)


@pytest.mark.parametrize("cells", [None, 3000])
def test_a_solver_of_line_loads_and_a_costly_cycle_are_not_refined(cells):
    grown, solution = cycle(Known(root_error=0.09, cells=cells))
    assert is_poor(solution) and grown.fineness == 1


@pytest.mark.parametrize("keys", [{"analysis__mesh": "draft"}, {"analysis__positions": 8}])
def test_a_mesh_or_positions_that_the_user_chose_are_kept(keys):
    grown, solution = cycle(Known(root_error=0.09), **keys)
    assert grown.fineness == 1
    assert is_poor(solution)


def test_given_positions_have_bars_that_count_what_they_may_miss():
    _, solution = cycle(Known(), analysis__positions=12)
    own, bar = solution.cycle.pinion.root_tension, solution.cycle.uncertainty.pinion.root_tension
    assert len(solution.positions) == 12
    assert own < 99 < 100 <= own + bar + 1e-9


def test_the_ripples_bar_counts_the_peak_that_given_positions_step_over():
    """The true ripple is 5 µm and the mesh has no error. Of 12 positions the highest lies 1/15 of
    a pitch after the peak, on a slope of 5 µm a pitch."""
    found = cycle(Known(), analysis__positions=12)[1].cycle
    assert found.transmission_error_peak_to_peak == approx(5 - 5 / 15)
    assert 5 / 15 - 1e-9 <= found.uncertainty.transmission_error_peak_to_peak < 1.5


def test_a_slow_solver_gets_angle_0_alone_and_no_bars():
    solver = replace(Known(), is_fast=False)
    assert cycle(solver)[1].cycle.uncertainty is None
    assert solver.asked == [(1, 0)]


def test_a_count_of_tooth_pairs_makes_no_cycle():
    assert len(cycle(Known(), analysis__tooth_pairs=1)[1].positions) == 1


@pytest.mark.parametrize("order", [1, -1])
def test_a_double_helical_tooth_has_the_figures_of_its_worse_half(order):
    def half(pressure):
        return SimpleNamespace(
            load=SimpleNamespace(tooth=0), regular=SimpleNamespace(pressure=pressure)
        )

    edges = [[SimpleNamespace(mean_pressure=each)] for each in (300.0, 700.0)]
    read = Read(SimpleNamespace(fillets=()), [half(900.0), half(600.0)][::order], edges[::order])
    found = dict(by_tooth(read))
    assert (found["pressure"], found["edge"]) == ({0: 900.0}, {0: 700.0})
