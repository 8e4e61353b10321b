"""Parts of the plane solvers and of the local method, against uniform states and closed forms."""

import numpy as np
import pytest

from gearfea.rating import ToothPlate
from gearfea.solvers import SolverError
from gearfea.solvers.plane import Planet, _planet
from gearfea.solvers.plane._boundary_elements import BoundaryModel, BoundarySolution, LoadResponses
from gearfea.solvers.plane._finite_elements import PlaneModel
from gearfea.solvers.plane._lines import FilletCurve, below_surface, edges_of, point_force
from gearfea.solvers.plane._local import local_stress, section_loads
from gearfea.surfaces import LEFT, RIGHT, InputError, Material, NormalSection
from gears import SPUR, pair


def test_somiglianas_identity_gives_a_uniform_stress_back():
    angles = np.arange(48) * np.pi / 24
    normals = np.column_stack([np.cos(angles), np.sin(angles)])
    edges = edges_of(np.arange(49) % 48)
    stress = np.array([[3.0, 2], [2, -5]])
    strain = (1.3 * stress - 0.3 * np.trace(stress) * np.eye(2)) / 2e5
    model = BoundaryModel(2 * normals, edges, np.arange(0), Material(2e5, 0.3))
    state = BoundarySolution(
        model, (2 * normals @ strain)[..., None], (normals @ stress)[edges][..., None]
    )
    found = state.stress_at(np.array([[0.3, -0.2], [1.1, 1.3]]), 0.01)
    assert found[0] == pytest.approx(np.array([[3, -5, 2]] * 2), rel=2e-3)


def test_load_cases_mix_linearly_between_their_nearest_places():
    radii = np.array([13.0, 10, 11, 16, 12, 14])
    responses = LoadResponses(np.outer(radii, [0.6, 0.8]), np.array([0, 0, 0, 0, 1, 1]), {})
    expected = [
        [0, 1.5, -0.5, 0, 0, 0],
        [0, 0.75, 0.25, 0, 0, 0],
        [0.25, 0, 0.75, 0, 0, 0],
        [2 / 3, 0, 0, 1 / 3, 0, 0],
        [-1 / 3, 0, 0, 4 / 3, 0, 0],
        # Never further than one spacing beyond the last place.
        [0, 2, -1, 0, 0, 0],
        [-1, 0, 0, 2, 0, 0],
    ]
    found = responses.weights(0, np.array([9.5, 10.25, 11.5, 14, 17, 5, 30]))
    assert found == pytest.approx(np.array(expected))


def test_a_point_force_keeps_its_resultant_and_its_place():
    points = np.outer(np.arange(5.0), [1, 0])
    forces = point_force(points, np.arange(5), np.array([2.6, 0.1]), np.array([2.0, -3]))
    assert forces.sum(axis=0) == pytest.approx([2, -3])
    assert points[:, 0] @ forces == pytest.approx([5.2, -7.8], rel=1e-3)
    assert not forces[:2].any()


@pytest.mark.parametrize(("width", "at"), [(40, 3), (40, 19), (3, -1)])
def test_the_local_method_loses_no_moment_at_the_face_ends(width, at):
    """A force of 7 midway between two load cases, on a straight fillet along (0.6, 0.8)."""
    keys = {"pinion__face_width": width, "gear__face_width": width}
    gear = pair(SPUR, **keys).pinion
    below = np.broadcast_to([1.0, 2, 3], (2, 2, 1, 3))
    curve = FilletCurve(
        np.array([[27, 1], [27.6, 1.8]]), np.zeros(2), np.array([[1.0, 2], [3, 6]]), below
    )
    places = np.outer(gear.reference_radius + np.array([-1, 1]), [1, 0])
    responses = LoadResponses(places, np.zeros(2, dtype=int), {LEFT: curve})
    z, load = (
        np.linspace(-width / 2, width / 2, 801),
        np.array([[gear.reference_radius], [at], [7.0]]),
    )
    mix = section_loads(
        NormalSection.of(gear), responses, ToothPlate(gear, LEFT), {0: load, 5: load}, z
    )
    stress, along = local_stress(responses, LEFT, mix), 0.36 * 1 + 0.64 * 2 + 2 * 0.48 * 3
    assert np.trapezoid(stress, z, axis=0) / 7 == pytest.approx(
        np.array([[2, along], [4, along]]), rel=1e-3
    )
    assert np.sign(z[stress[:, 0, 0].argmax()]) == np.sign(at)


def test_a_floating_planet_has_no_mean_motion_at_its_bore():
    gear = pair("thin-rim-planet", pinion__teeth=18, pinion__rim_thickness=6.0).pinion
    model = Planet(NormalSection.of(gear), 1)
    bore = model.mesh.held
    moved = model._floating(model.loads[..., None])[bore, :, 0]
    x, y = model.mesh.points[bore].T / gear.bore_radius
    means = [*moved.mean(axis=0), (x * moved[:, 1] - y * moved[:, 0]).mean()]
    assert np.abs(means).max() < 1e-8 * np.abs(moved).max()


def strip():
    """Three nine-node cells in a row, 6 long and 2 high."""
    points = np.indices((7, 3)).reshape(2, -1).T - [0.0, 1]
    return points, np.array([0, 6, 8, 2, 3, 7, 5, 1, 4]) + 6 * np.arange(3)[:, None]


def test_finite_elements_give_a_linear_stress_back_anywhere():
    """u = (x y, 2 x² + 3 y) / 1000 has the strains y, 3 and 5 x, in thousandths."""
    points, cells = strip()
    x, y = points.T
    model = PlaneModel(points, cells, Material(9100, 0.3))
    places = np.array([[0.3, 0.9], [2.1, -0.4], [5.5, 0.2]])
    found = model.stress_at(np.column_stack([x * y, 2 * x**2 + 3 * y]) / 1000, places)
    x, y = places.T
    assert found == pytest.approx(np.column_stack([10 * y + 9, 30 + 3 * y, 17.5 * x]))


def test_a_folded_cell_is_refused():
    points, cells = strip()
    points[-3:, 0] = 3
    with pytest.raises(InputError, match="elements are inverted"):
        PlaneModel(points, cells, Material())


def test_depths_lie_square_to_the_fillet_on_either_side():
    point, tangent, depths = np.array([[10.0, 2]]), np.array([[0.6, -0.8]]), np.array([0.5, 2])
    left = below_surface(LEFT, point, tangent, depths)
    assert left[0] == pytest.approx(np.array([[9.6, 1.7], [8.4, 0.8]]))
    right = below_surface(RIGHT, point * [1, -1], tangent * [1, -1], depths)
    assert right == pytest.approx(left * [1, -1])


@pytest.mark.parametrize("side", [LEFT, RIGHT])
def test_a_planets_tip_load_is_a_unit_force_along_a_tangent_of_the_base_circle(side):
    gear = pair(pair__helix_angle=25, pinion__profile_shift=0.3).pinion
    (x, y), (fx, fy) = _planet._tip_load(gear, side)
    assert [np.hypot(x, y), np.hypot(fx, fy)] == pytest.approx([gear.tip_radius, 1])
    assert x * fy - y * fx == pytest.approx(-side * gear.base_radius, rel=1e-5)


def test_a_pin_balances_an_odd_planet_or_the_solve_is_refused(monkeypatch):
    gear = pair("thin-rim-planet", pinion__teeth=17, pinion__rim_thickness=6.0).pinion
    model = Planet(gear, 1)
    state = model.solve(70.0, 0.02)
    turns = np.radians(state.angles)
    pushed = state.forces @ np.column_stack([np.cos(turns), np.sin(turns)])
    assert state.loaded_teeth == (0, 8)
    assert pushed == pytest.approx(-70 * model.loads.sum(axis=0), rel=1e-4)

    def solved_off_by(share):
        forces = state.forces * (1 + share * 70 / np.linalg.norm(pushed))
        monkeypatch.setattr(_planet, "nnls", lambda *_, **__: (forces, 0))
        return model.solve(70.0, 0.02)

    solved_off_by(0.9e-3)
    with pytest.raises(SolverError, match="do not balance"):
        solved_off_by(1.1e-3)
