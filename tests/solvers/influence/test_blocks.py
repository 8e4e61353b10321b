"""One tooth pair's compliance and its coupling to the next, on bodies made up for the test."""

from dataclasses import replace
from types import SimpleNamespace

import numpy as np
import pytest

from gearfea.mesh import PRESETS
from gearfea.solvers._contact_search import contact_search
from gearfea.solvers._resolution import Resolution
from gearfea.solvers._solution import SolverError
from gearfea.solvers.compliance._basis import LoadBasis
from gearfea.solvers.influence import _position, _solve
from gearfea.solvers.influence._block import block_of
from gearfea.solvers.influence._cells import _crests, first_strips, lay_cells
from gearfea.solvers.influence._solver import Influence
from gears import pair, setup

DRAFT, FORCE = Resolution.of(PRESETS["draft"]), 2000.0


def laid(meshed, angle):
    (rough,) = contact_search(meshed, [angle], FORCE, None, 41)
    return {each.tooth: lay_cells(meshed, each, DRAFT) for each in first_strips(meshed, rough)}


def body(gear, softness, springs):
    """A half-space on rigid teeth. A unit force on one moves each by its entry in `springs`."""
    basis = LoadBasis(gear.root_radius, gear.tip_radius, 0, np.array([-8.0, 8]))
    remainders = {tooth: np.full((4, 4), value) for tooth, value in springs.items()}
    return SimpleNamespace(
        gear=gear,
        basis=basis,
        softness=softness,
        remainders=remainders,
        reach=max(springs),
        rubbed={},
    )


def test_a_slanted_line_has_its_own_length_and_lever():
    meshed = pair(pair__helix_angle=30)
    cells = laid(meshed, 0.0)[0]
    bodies = [body(each, 1e-6, {0: 0.0}) for each in meshed.members]
    block = block_of(meshed, bodies, cells)
    slant = np.cos(np.arcsin(np.sin(np.radians(30)) * np.cos(np.radians(20))))
    inner = ~cells.bounded.any(axis=1)
    assert inner.sum() > 10
    assert block.lengths[inner] == pytest.approx(np.diff(cells.edges)[inner] / slant, rel=5e-3)
    assert np.median(block.lever) == pytest.approx(meshed.gear.base_radius * slant, rel=1e-4)


def test_both_half_spaces_and_both_teeth_add_to_a_pairs_compliance():
    meshed = pair()
    cells = laid(meshed, 0.0)[0]

    def own(softness, springs):
        made = [
            body(gear, each, {0: spring})
            for gear, each, spring in zip(meshed.members, softness, springs, strict=True)
        ]
        return block_of(meshed, made, cells).own

    assert np.allclose(own((0, 0), (2.0, 5.0)), 7)
    pinion, gear = own((1, 0), (0, 0)), own((0, 1), (0, 0))
    assert np.allclose(own((2, 3), (0, 0)), 2 * pinion + 3 * gear)
    assert min(pinion.min(), gear.min()) > 0


def test_two_pairs_share_the_force_as_coupled_springs():
    """Pair 1 moves pair 0 by 1 through the pinion, and pair 0 moves pair 1 by 2 through the gear,
    whose teeth are counted the other way. So 5 f0 + f1 = 2 f0 + 5 f1, and f0 : f1 = 4 : 3."""
    meshed, unit = pair(), 1e-6
    cells = laid(meshed, -0.157)
    bodies = [
        body(meshed.pinion, 1e-9, {-meshed.side: unit, 0: 3 * unit, meshed.side: 0.0}),
        body(meshed.gear, 1e-9, {-meshed.side: 2 * unit, 0: 2 * unit, meshed.side: 0.0}),
    ]
    blocks = [block_of(meshed, bodies, cells[tooth]) for tooth in (0, 1)]
    guesses = [np.abs(each.cells.opposite.gap) < 1e-7 for each in blocks]
    forces, loaded_te, *_ = _position._cell_forces(meshed, bodies, blocks, guesses, 7000.0)
    assert [each.sum() for each in forces] == pytest.approx([4000, 3000], rel=2e-3)
    assert loaded_te == pytest.approx(23000 * unit, rel=5e-3)


def test_a_smooth_flank_is_within_a_depth_of_touching_as_far_as_its_parabola_says():
    meshed = pair()
    strip, radius = laid(meshed, 0.0)[0].strip, np.sin(np.radians(20)) / (1 / 20 + 1 / 41)
    reach = _crests(meshed, 0.0, strip.z, strip.line, 0.05)
    assert reach / 1.1 == pytest.approx(np.sqrt(2 * radius * 0.05), rel=0.08)


@pytest.mark.parametrize(("neighbors", "alone"), [(0, True), (1, False)])
def test_the_solver_numbers_its_positions_and_reports_quarters(monkeypatch, neighbors, alone):
    monkeypatch.setattr(
        _solve, "solve", lambda _, angles, *rest: ((each, rest[2]) for each in angles)
    )
    problem = replace(setup().problem, angles=tuple(range(10, 20)), neighbor_teeth=neighbors)
    indices, said = [7, 1, 2, 4, 9], []
    found = list(Influence().solve(problem, indices, None, said.append))
    assert found == [(index, (10 + index, alone)) for index in indices]
    assert [int(each.split()[2]) for each in said[1:]] == [0, 25, 50, 75, 100]


def stubbed(monkeypatch, meshed, angles, tooth_pairs=None, misses=0):
    """Solve nothing, and return each contact search's count of angles, samples and any margin."""
    asked = []

    def search(_, angles, force, pairs, *rest):
        asked.append((len(angles), *rest))
        each = SimpleNamespace(misses_a_pair=lambda *_: len(asked) <= misses)
        return iter([[each]] * len(angles))

    monkeypatch.setattr(_solve, "search_halves", search)
    monkeypatch.setattr(_solve, "body_of", lambda *_: None)
    monkeypatch.setattr(_solve, "solve_position", lambda *_: SimpleNamespace(angle=0.0))
    assert len([*_solve.solve(meshed, [0.0] * angles, 1e4, tooth_pairs, False, DRAFT)]) == angles
    return asked


@pytest.mark.parametrize(("width", "samples"), [(16, 41), (60, 91), (62, 93), (240, 301)])
def test_the_search_has_an_odd_count_of_three_samples_a_module(monkeypatch, width, samples):
    meshed = pair()
    meshed = replace(meshed, **{g.name: replace(g, face_width=width) for g in meshed.members})
    assert stubbed(monkeypatch, meshed, 26) == [(24, samples), (2, samples)]


@pytest.mark.parametrize(
    ("tooth_pairs", "misses", "margins"), [(None, 1, [1.5]), (None, 9, [1.5, 2.5]), (2, 9, [])]
)
def test_a_search_that_misses_a_pair_is_widened(monkeypatch, tooth_pairs, misses, margins):
    asked = stubbed(monkeypatch, pair(), 1, tooth_pairs, misses)
    assert asked[1:] == [(1, 41, each) for each in margins]


def test_a_strip_may_shrink_for_six_passes_and_is_given_up_after_twenty(monkeypatch):
    meshed, shrinks = pair(), []
    searches = list(contact_search(meshed, [0.01], FORCE, 1, 41))
    bodies = [body(each, 1e-6, {0: 1e-6}) for each in meshed.members]

    def never_fits(_, cells, forces, shrink):
        shrinks.append(shrink)
        return replace(cells.strip)

    monkeypatch.setattr(_position, "refitted", never_fits)
    with pytest.raises(SolverError, match=r"angle of 0\.57"):
        _position.solve_position(meshed, bodies, searches, FORCE, replace(DRAFT, along=3), False)
    assert shrinks == [True] * 6 + [False] * 14
