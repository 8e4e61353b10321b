"""Quadratic bricks with tied strips of linear ones."""

from dataclasses import replace

import numpy as np
import pytest
from pytest import approx

from gearfea.mesh import GAUSS_POINTS, shape_gradients
from gearfea.mesh.contact._coarsening import MOST_NODES
from gearfea.mesh.contact._transition import transition_heights
from gearfea.mesh.elements._bricks import completion, stacked_bricks
from gearfea.mesh.elements._ties import smooth_tie_weights, tie_weights
from gearfea.mesh.sections._section import Band
from gearfea.solvers import silent
from gearfea.solvers.calculix import CalculiX, _sizing
from gearfea.solvers.influence import Influence
from gearfea.surfaces import InputError
from gears import ordinary_cases, pair, random_setups, seeds, setup
from specimens import HARD


@pytest.mark.parametrize("tie", [tie_weights, smooth_tie_weights])
@pytest.mark.parametrize("seed", range(3))
def test_a_tie_follows_an_even_strain_and_passes_on_an_even_stress(seed, tie):
    rng = np.random.default_rng(seed)
    nodes, ends = (np.sort([0, 1, *rng.random(count)]) for count in (7, 3))
    masters = np.interp(np.arange(9) / 2, np.arange(5), ends)
    weights = tie(nodes, ends)
    assert weights @ (2 + 3 * masters) == approx(2 + 3 * nodes)
    # An even traction gives a linear element's nodes a half each, and Simpson's shares otherwise.
    wanted = np.zeros(9)
    for index, length in enumerate(np.diff(ends)):
        wanted[2 * index : 2 * index + 3] += length * np.array([1, 4, 1]) / 6
    assert np.convolve(np.diff(nodes), [0.5, 0.5]) @ weights == approx(wanted)


def test_a_smooth_tie_passes_on_a_sloping_stress_without_a_sawtooth():
    nodes, ends = np.linspace(0, 1, 8), np.linspace(0, 1, 5)

    def shares(edges):  # of the traction x, by Simpson's rule
        found, x = np.zeros(2 * len(edges) - 1), np.linspace(0, 1, 2 * len(edges) - 1)
        for at, length in enumerate(np.diff(edges)):
            found[2 * at : 2 * at + 3] += length * x[2 * at : 2 * at + 3] * [1, 4, 1] / 6
        return found

    halves = shares(nodes)
    forces = halves[::2] + np.convolve(halves[1::2], [0.5, 0.5])
    dual, smooth = (
        np.abs(forces @ tie(nodes, ends) - shares(ends)).max()
        for tie in (tie_weights, smooth_tie_weights)
    )
    assert smooth < dual / 4


def test_a_bricks_middles_are_filled_in_as_its_shape_functions_give_them():
    square = np.array([[0, 0], [2, 0], [2, 2], [0, 2], [1, 0], [2, 1], [1, 2], [0, 1], [1, 1]])
    x, y, z = np.array([[*each, level] for level in range(3) for each in square]).T
    field = 1.0 + x * y * z + x**2 * y * z - 2 * y**2 * x + z**2
    spoiled = np.where((x == 1) * 1 + (y == 1) + (z == 1) > 1, 99, field)
    assert completion(stacked_bricks(np.arange(9)[None], 9, 1), 27) @ spoiled == approx(field)


def volume(body):
    return np.linalg.det(shape_gradients(GAUSS_POINTS) @ body.points[body.cells][:, None]).sum()


@pytest.mark.slow
@pytest.mark.parametrize("data", list(ordinary_cases(1422, 4)))
def test_it_fills_the_plain_meshs_space_with_fewer_nodes_and_closed_ties(data):
    problem = setup(data).problem
    mixed, plain = (CalculiX(elements=each).model(problem, 0).mesh for each in ("mixed", "C3D8"))
    assert mixed.node_count < 0.7 * plain.node_count
    for body, other in zip(mixed.bodies, plain.bodies, strict=True):
        assert volume(body) == approx(volume(other), rel=0.03)
        tied, masters = body.ties.T
        assert not np.isin(masters, tied).any()
        assert np.isin(masters, body.quadratic).all()
        placed = np.zeros(body.points.shape)
        np.add.at(placed, tied, body.tie_weights[:, None] * body.points[masters])
        assert np.abs(placed - body.points)[tied].max() < 0.05 * problem.pair.pinion.module


@pytest.mark.parametrize("gap", [None, 4])
def test_only_bricks_away_from_the_flanks_are_reduced(gap):
    keys = {"pair__helix_angle": 20, "pair__double_helical_gap": gap, "analysis__mesh": "draft"}
    for body in CalculiX().model(setup(**keys).problem, 0).mesh.bodies:
        flanks = [grid.ravel() for own, _ in body.grids.values() for grid in own.values()]
        cells = body.linear[body.reduced]
        assert 0.3 < len(cells) / len(body.linear) < 0.7
        assert not np.isin(cells, np.concatenate(flanks)).any()
        if gap:
            assert (body.points[cells, 2] > 0).mean() == approx(0.5)


@pytest.mark.parametrize("seed", range(5))
def test_a_transition_layer_is_full_far_from_the_contact_and_leaves_the_core_its_room(seed):
    rng, gear = np.random.default_rng(seed), pair().pinion
    z, layers = (np.sort([-8, 8, *rng.uniform(-8, 8, count)]) for count in (20, 4))
    form, half_width = gear.form_radius(1), np.full(len(z), 0.08)
    room = 0.05 + 0.4 * np.abs(z - rng.uniform(-8, 8))
    heights, far = (
        transition_heights(gear, layers, z, Band(form + each + 0.1, half_width), form)
        for each in (room, room + 2)
    )
    assert (np.interp(z, layers, heights) <= room / 2 + 0.008).all()  # but for the sliver
    assert heights.min() > 0 and heights.max() > 0.1
    assert far == approx(0.3 * gear.module)


@pytest.mark.slow
@pytest.mark.ccx
def test_the_tie_interface_puts_no_bump_at_the_top_of_a_loaded_fillet(tmp_path):
    keys = {"pinion__face_width": 4, "gear__face_width": 4, "load__torque": 10}
    problem = setup(**keys, analysis__tooth_pairs=1, analysis__mesh="draft").problem
    solved = [
        dict(solver.solve(problem, [0], tmp_path, silent))[0].fillets
        for solver in (CalculiX(), Influence())
    ]
    # The gear's flatter fillet shows it most.
    for member, top, within in ("pinion", 0.95, 0.04), ("gear", 0.9, 0.025):
        along, tensions = np.arange(0.7, top + 0.01, 0.05), []
        for fillets in solved:
            own = max((f for f in fillets if f.member == member), key=lambda f: f.largest.max())
            middle = np.abs(own.z).argmin()
            shares = np.broadcast_to(own.along, own.largest.shape)[middle]
            tensions.append(np.interp(along, shares, own.largest[middle]) / own.largest.max())
        assert tensions[0] == approx(tensions[1], abs=within), member


def test_the_coarsest_mesh_keeps_thin_layers_at_a_loaded_face_end():
    base, keys = HARD["short loads near the face ends"]
    problem = setup(base, **keys).problem
    coarsest = replace(problem, density=replace(problem.density, coarsening=len(MOST_NODES)))
    for body in CalculiX().model(coarsest, 0).mesh.bodies:
        layers = np.diff(body.z[::2]) / problem.pair.pinion.module
        assert layers[[0, -1]].max() < 1 < 3 < layers.max()


def test_beside_a_tip_corner_a_layer_ends_and_the_core_stays_on_the_line():
    base, keys = HARD["a tip corner on the form circle"]
    problem = setup(base, **keys).problem
    made, patch = problem.pair, _sizing.planned(problem, 0.0)[1].patches[0]
    ((corner, margin),) = patch.beside_rivals(made.pinion.module).items()
    mesh = CalculiX().model(problem, 0).mesh
    for body in mesh.bodies:
        assert np.abs(body.z[::2] - (corner + margin) / 2).min() < 1e-9
    flank = mesh.pinion.points[mesh.pinion.flanks[patch.tooth, made.side]]
    section = flank[np.abs(flank[:, 0, 2] - margin).argmin()]
    roll = made.ideal_roll(patch.tooth * made.pinion.pitch_angle, section[0, 2])
    middle = np.hypot(*section[len(section) // 2, :2])
    assert middle == approx(made.pinion.radius(roll), abs=0.02 * patch.half_width.min())


@pytest.mark.parametrize("seed", seeds(1, 3))
def test_random_pairs_mesh_without_a_fold(seed):
    for made in random_setups(1423 + seed, 8):
        mesh = CalculiX().model(made.problem, 0).mesh
        assert all(len(body.bricks) and volume(body) > 0 for body in mesh.bodies)


def test_a_tooth_that_folds_it_gets_the_plain_mesh(monkeypatch):
    def folding(*_):
        raise InputError("folds")

    monkeypatch.setattr(_sizing, "mesh_mixed_pair", folding)
    mesh = CalculiX().model(setup(analysis__mesh="draft").problem, 0).mesh
    assert [len(body.bricks) for body in mesh.bodies] == [0, 0]
