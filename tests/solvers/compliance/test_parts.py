"""The compliance's kernels, basis and algebra, each against a plain calculation."""

from dataclasses import replace
from types import SimpleNamespace

import numpy as np
import pytest
from scipy import sparse
from scipy.integrate import quad

from gearfea.solvers._quadrature import gauss_points
from gearfea.solvers.compliance._basis import LoadBasis
from gearfea.solvers.compliance._body import _flank_compliances, _responses
from gearfea.solvers.compliance._half_space import image_kernel, on_basis, strip_kernel, tip_image
from gearfea.solvers.compliance._modes import _principal, _snapshots, _wave_solver, with_disc_modes
from gearfea.solvers.compliance._section import Energy
from gearfea.solvers.compliance._stack import Stack, interpolation
from gearfea.surfaces import LEFT
from gears import pair


def rule(low, high, count=12):
    points, weights = np.polynomial.legendre.leggauss(count)
    return low + (high - low) * (points + 1) / 2, weights * (high - low) / 2


def test_near_cells_get_the_mean_of_boussinesqs_kernel():
    edges, widths = np.array([0, 0.3, 0.7, 0.9]), np.array([0.2, 0.25, 0.3])
    kernel = strip_kernel(edges, widths, 5).reshape(3, 5, 3, 5)
    for i, a, j, b in np.ndindex(kernel.shape):
        if (i, a) != (j, b):
            x, by_x = rule(*edges[j : j + 2] - edges[i : i + 2].mean(), 20)
            y, by_y = rule(*widths[j] * np.array([b - 2.5, b - 1.5]) - widths[i] * (a - 2), 20)
            mean = by_x @ (1 / np.hypot(x[:, None], y)) @ by_y / (by_x.sum() * by_y.sum())
            assert kernel[i, a, j, b] == pytest.approx(mean, rel=1e-5)


def test_a_square_deflects_at_its_centre_as_love_found():
    assert strip_kernel(np.array([0, 0.5]), np.array([0.5]), 1)[0, 0] == pytest.approx(
        4 * np.log(1 + np.sqrt(2)) / 0.5
    )


def test_far_slices_act_as_elliptical_loads_on_each_other():
    """At this distance the spread across the strip is worth 0.5 %."""
    widths = np.array([0.2, 0.2, 0.16])
    kernel = strip_kernel(np.array([0, 0.2, 3.2, 3.6]), widths, 5).reshape(3, 5, 3, 5)
    angle = np.pi * np.arange(1, 21) / 21
    shares = np.sin(angle) ** 2 / (np.sin(angle) ** 2).sum()
    x, by_x = rule(3.1, 3.5)
    apart = 0.5 * np.cos(angle)[:, None] - 0.4 * np.cos(angle)
    mean = shares @ (1 / np.hypot(apart[..., None], x) @ by_x / 0.4) @ shares
    assert kernel[0, :, 2] == pytest.approx(mean, rel=2e-4)


def test_a_spur_line_has_five_images_in_the_tip_and_the_face_ends():
    gear, z = pair().pinion, np.array([-8, -5, 1, 7.5])
    # So close below the tip that the flank's slope is the tip's: the images lie at 2 depth / cos.
    depth = 0.01
    apart = 2 * depth * gear.tip_radius / gear.base_radius
    found = image_kernel(gear, LEFT, np.full(4, gear.tip_radius - depth), z, 0.0)
    for i, j in np.ndindex(3, 3):
        at = z[i : i + 2].mean()

        def images(s, at=at):
            ends = np.array([16 - s, -16 - s]) - at
            tip = 1 / np.hypot(np.append(ends, s - at), apart)
            return (1 / np.abs(ends)).sum() + tip_image(gear) * tip.sum()

        total = quad(images, z[j], z[j + 1], points=[at] if i == j else None)[0]
        assert found[i, j] == pytest.approx(total / (z[j + 1] - z[j]), rel=1e-4)


def test_a_chamfers_corner_is_a_wedge_of_135_degrees():
    """Flamant's wedge, as the energy of its two radial fields."""
    angles, weights = rule(0, 0.75 * np.pi)
    rays = np.array([np.cos(angles), np.sin(angles)])
    deflection = np.linalg.inv(rays * weights @ rays.T)[1, 1] * np.pi / 2
    assert 1 + tip_image(replace(pair().pinion, tip_chamfer=0.1)) == pytest.approx(deflection)


def test_the_kernel_on_the_basis_gives_an_even_load_its_closed_form():
    """A flank of a huge gear is flat. Between two rectangles ∫∫ 1/r is a difference of P."""
    gear = pair(gear__teeth=3000).gear
    basis = LoadBasis(gear.tip_radius - 3, gear.tip_radius, 2, np.linspace(-8, 8, 5))
    z, weights = (each.ravel() for each in gauss_points(basis.knots, 4))
    radius, by_radius = rule(basis.start, basis.end, 3)
    _, values = basis.at(np.tile(radius, len(z)), np.repeat(z, 3))
    load = np.outer(weights / 16, by_radius / 3).ravel() @ values
    height = 3 * (gear.tip_radius - 1.5) / gear.base_radius

    def with_itself(a, b):
        cubes = a**3 + b**3 - np.hypot(a, b) ** 3
        return 2 * a * b * (a * np.arcsinh(b / a) + b * np.arcsinh(a / b)) + 2 * cubes / 3

    def with_both_neighbours(a):
        return with_itself(a, 32) - with_itself(a, 16)

    own = with_both_neighbours(height)
    tip = with_both_neighbours(2 * height) / 2 - own
    matrix = on_basis(gear, LEFT, basis)
    assert load @ matrix @ load == pytest.approx(
        (own + tip_image(gear) * tip) / (16 * height) ** 2, rel=2e-3
    )
    assert matrix == pytest.approx(matrix.T, abs=2e-3 * matrix.max())


def test_a_point_force_in_the_basis_does_its_work_on_any_cubic():
    basis = LoadBasis(18.0, 22.0, 3, np.array([-5, -3, 0, 1, 2, 5.0]))
    z, by_z = (each.ravel() for each in gauss_points(basis.knots, 5))
    radius, by_radius = rule(18, 22)
    work = np.outer(
        (by_z * (z**3 - z)) @ basis.face(z),
        (by_radius / 4 * (radius - 19) ** 3) @ basis.profile(radius),
    ).ravel()
    assert basis.size == len(work)
    for at, along in (18.5, -4.0), (21.0, 0.5), (22.0, 5.0), (23.0, 6.0), (17.0, -6.0):
        reached, values = basis.at(np.array([at]), np.array([along]))
        at, along = np.clip(at, 18, 22), np.clip(along, -5, 5)
        assert values @ work[reached] == pytest.approx((at - 19) ** 3 * (along**3 - along))


def test_stations_interpolate_a_quartic_and_its_slope():
    stations, z = np.array([0, -8, 8, -5, 5.0]), np.linspace(-7, 8, 4)
    values = stations**4 - stations
    assert interpolation(stations, z) @ values == pytest.approx(z**4 - z)
    assert interpolation(stations, z, 1) @ values == pytest.approx(4 * z**3 - 1)


def test_the_stack_is_a_bar_on_an_elastic_bed():
    """4 a'' = 9 a, pulled by a unit force at its end."""
    knots = np.linspace(0, 2, 11)
    stack = Stack(knots, np.zeros(1), np.reshape([9.0, 0, 4], (1, 3, 1, 1)))
    forces = np.zeros((22, 1, 1))
    forces[-2] = 1
    moved = stack.solve(forces).ravel()
    assert moved[::2] == pytest.approx(np.cosh(1.5 * knots) / (6 * np.sinh(3)), rel=1e-4)


def test_compliances_in_pieces_are_the_whole_product():
    rng = np.random.default_rng(0)
    energies = np.array([[np.eye(2), [[0, 0.3], [0.1, 0]], np.eye(2)]])
    stack = Stack(np.arange(3.0), np.zeros(1), energies)
    face, shapes = rng.normal(size=(2, 6, 60)), rng.normal(size=(3, 2, 2, 2))
    inverse = stack.solve(np.eye(12).reshape(6, 2, 12)).reshape(12, 12)
    forces = [np.kron(face[0], each[0]) + np.kron(face[1], each[1]) for each in shapes]
    expected = [each.T @ inverse @ forces[1] for each in forces]
    assert np.allclose(
        _flank_compliances(_responses(stack, face, shapes[1]), face, shapes), expected
    )


@pytest.mark.parametrize("wave", [0.0, 0.7])
def test_a_wave_has_the_energy_of_its_displacement(wave):
    """v' = iλ v, so the stiffness is Bᴴ B for the strain B = B0 + iλ B1."""
    plain, slope, loads = np.random.default_rng(0).normal(size=(3, 6, 4))
    energy = Energy(*map(sparse.csr_array, (plain.T @ plain, slope.T @ plain, slope.T @ slope)))
    strain = plain + 1j * wave * slope
    moved = _wave_solver(energy, wave)(loads[:4])
    assert strain.conj().T @ strain @ moved == pytest.approx(loads[:4])


def test_shapes_are_the_singular_vectors_of_the_weighted_responses():
    rng = np.random.default_rng(1)
    responses = rng.normal(size=(9, 3)) + 1j * rng.normal(size=(9, 3))
    root, weights = np.diag(np.arange(1.0, 10)), np.array([1, 0.5, 0.2])
    snapshots = _snapshots(responses, root**2, weights)
    scaled = responses * weights / np.linalg.norm(root @ responses, axis=0)
    assert snapshots == pytest.approx(np.hstack([scaled.real, scaled.imag]))
    vectors, values, _ = np.linalg.svd(root @ snapshots)
    shapes, sizes = _principal(snapshots, root**2, 4)
    assert sizes == pytest.approx(values[:4])
    assert np.abs(vectors[:, :4].T @ root @ shapes) == pytest.approx(np.eye(4), abs=1e-9)
    # Repeated snapshots add no shape, in whatever units they come.
    assert len(_principal(1e4 * np.tile(snapshots, 2), root**2, 9)[1]) == 6


def test_the_kernel_taken_from_the_elements_is_the_one_given_to_the_cells():
    """Between two loads that are well apart, by plain quadrature."""
    gear = pair(pair__helix_angle=30, pinion__face_width=24, gear__face_width=24).pinion
    basis = LoadBasis(gear.form_radius(LEFT), gear.tip_radius, 3, np.linspace(-12, 12, 13))
    (radius,), (by_radius,) = gauss_points(np.array([basis.start, basis.end]), 6)
    weights, places = [], []
    for low, high in (-12, -8), (8, 12):
        z, by_z = (each.ravel() for each in gauss_points(np.arange(low, high + 1.0, 2), 4))
        bump = (np.abs(z) - 8) ** 3
        weights.append(np.outer(by_z * bump, by_radius * (radius - 20)).ravel())
        places.append([np.tile(radius, len(z)), np.repeat(z, len(radius))])
    first, second = np.zeros((2, basis.size))
    for load, weight, place in zip((first, second), weights, places, strict=True):
        reached, values = basis.at(*place)
        load[reached] = weight @ values
    total = 0.0
    for w1, r1, z1 in zip(weights[0], *places[0], strict=True):
        for w2, r2, z2 in zip(weights[1], *places[1], strict=True):
            ends = (
                np.array([r1, r1, r2, r2]),
                np.array([z1 - 1e-3, z1 + 1e-3, z2 - 1e-3, z2 + 1e-3]),
            )
            direct = 1 / np.linalg.norm(
                gear.flank_points(LEFT, r1, z1) - gear.flank_points(LEFT, r2, z2)
            )
            total += w1 * w2 * (direct + image_kernel(gear, LEFT, *ends, 0.0)[0, 2])
    assert first @ on_basis(gear, LEFT, basis) @ second == pytest.approx(total, rel=0.01)


def test_a_wide_load_is_further_from_its_image():
    """Beside the face end, 0.4 half-widths stand in for the spread across the band."""
    gear = replace(pair().pinion, face_width=2000.0)
    z, radius = np.array([999.99, 1000]), np.full(2, 19.0)
    wide, wider = (image_kernel(gear, LEFT, radius, z, each)[0, 0] for each in (0.01, 0.02))
    first, second = (
        quad(lambda s, apart=apart: 100 / np.hypot(s, apart), 0.005, 0.015)[0]
        for apart in (0.004, 0.008)
    )
    assert wide - wider == pytest.approx(first - second, rel=1e-3)


def test_the_disc_shapes_span_a_parabola_along_the_face_under_even_and_one_sided_loads():
    """Ritz's method on 1, z and z², with the energy as that of the strain B0 v + B1 v'."""
    rng, module, width = np.random.default_rng(2), 1.7, 5.0
    (plain, slope), loads = rng.normal(size=(2, 50, 30)), rng.normal(size=(30, 3))
    energy = Energy(*map(sparse.csr_array, (plain.T @ plain, slope.T @ plain, slope.T @ slope)))
    stiffness, forces = 0, 0
    for z, weight in zip(*rule(-width / 2, width / 2), strict=True):
        strain = np.kron([1, z, z * z], plain) + np.kron([0, 1, 2 * z], slope)
        stiffness += weight * strain.T @ strain
        forces += weight * np.kron(np.outer([1, z, z * z], [1, z]), loads[:, :2])
    exact = np.hstack(np.split(np.linalg.solve(stiffness, forces), 3))
    norm = plain.T @ plain + slope.T @ slope / module**2
    modes = _principal(rng.normal(size=(30, 4)), norm, 4)[0]
    found = with_disc_modes(modes, energy, loads, module, width)
    assert (found[:, :4] == modes).all()
    assert found.shape[1] <= 16
    assert found.T @ norm @ found == pytest.approx(np.eye(found.shape[1]), abs=1e-4)
    assert found @ found.T @ norm @ exact == pytest.approx(exact, abs=1e-4 * np.abs(exact).max())


@pytest.mark.parametrize(("degree", "rows"), [(2, 48), (8, 108), (14, 200)])
def test_the_midpoint_rule_has_more_rows_for_a_higher_degree(degree, rows):
    def profile(radius):
        raise StopIteration(len(radius))

    basis = SimpleNamespace(start=19.0, end=22.0, degree=degree, profile=profile)
    with pytest.raises(StopIteration, match=f"^{rows}$"):
        on_basis(pair().pinion, LEFT, basis)
