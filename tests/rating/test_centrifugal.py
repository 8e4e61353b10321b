"""The centrifugal stress, against a disc's closed forms and against finite elements."""

import math
from dataclasses import replace
from itertools import pairwise

import numpy as np
import pytest
import skfem
from scipy import sparse
from scipy.sparse.linalg import spsolve

from gearfea.mesh import segment_mesh
from gearfea.mesh.sections._plane import _sector_faces
from gearfea.pipeline import InputError
from gearfea.pipeline._model._life import iso_life
from gearfea.rating.mechanics._centrifugal import _held_at_end, centrifugal_stress, hoop_stress
from gearfea.solvers.plane._finite_elements import PlaneModel
from gearfea.solvers.plane._lines import surface_strain
from gearfea.surfaces import LEFT, Support, Web
from gears import RING, pair, seeds, setup

NU = 0.3
ONE_RADIAN = 30 / math.pi  # per minute, for one a second


def gear_with(rim=None, web=None, **keys):
    gear = pair(**keys).gear
    return replace(gear, rim=rim, support=web and Support(20.0, web))


def test_a_solid_disc_has_its_closed_form():
    gear = gear_with()
    assert hoop_stress(gear, 0.0) == pytest.approx((1 - NU) * gear.root_radius**2 / 4)
    # An even pull on its edge stretches a disc alike in all directions.
    assert hoop_stress(gear, 50.0) - hoop_stress(gear, 0.0) == pytest.approx(50.0)


@pytest.mark.parametrize("keys", [{}, RING])
@pytest.mark.parametrize("rim", [1.0, 8.0, 25.0])
def test_an_annulus_has_its_closed_form_and_lames(keys, rim):
    gear = gear_with(rim, **keys)
    root, far = gear.root_radius**2, gear.bore_radius**2
    spun = ((1 - NU) * root + (3 + NU) * far) / 4
    assert hoop_stress(gear, 0.0) == pytest.approx(spun)
    assert hoop_stress(gear, 50.0) == pytest.approx(spun + 50 * (root + far) / abs(root - far))


def test_it_goes_with_the_density_and_the_square_of_the_speed():
    steel = gear_with()
    slow, fast = centrifugal_stress(steel, np.array([1000.0, -3000.0]))
    assert fast == pytest.approx(9 * slow)
    for material, density in ({"density": 4000}, 4000), ({"youngs_modulus": 3000}, 1400):
        found = centrifugal_stress(gear_with(gear__material=material), 1000.0)
        assert found == pytest.approx(slow * density / 7830)


def spun_sector(gear):
    """The fillet's peak over ρ ω², in one pitch whose cut faces slide along their radii."""
    mesh = segment_mesh(gear, 1, 3)
    model = PlaneModel(mesh.points, mesh.cells, gear.material)
    forms = (skfem.LinearForm(lambda v, w, k=k: v * w.x[k]) for k in (0, 1))
    forces = np.concatenate([each.assemble(model._basis) for each in forms])
    angle = np.arctan2(*mesh.points[model.nodes].T[::-1])
    cos, sin = sparse.diags(np.cos(angle)), sparse.diags(np.sin(angle))
    inside = ~np.isin(model.nodes, np.concatenate(_sector_faces(mesh, gear)))
    free = np.flatnonzero(np.append(np.ones_like(inside), inside))
    polar = sparse.bmat([[cos, -sin], [sin, cos]], "csc")[:, free]
    found = polar @ spsolve((polar.T @ model._stiffness @ polar).tocsc(), polar.T @ forces)
    moved = np.zeros(mesh.points.shape)
    moved[model.nodes] = found.reshape(2, -1).T
    strain = surface_strain(mesh.points, moved, mesh.fillets[0, LEFT])[2]
    return gear.material.youngs_modulus * strain.max()


def drawn_gear(seed):
    rng = np.random.default_rng([7, seed])
    while True:
        teeth, ring = int(14 * (200 / 14) ** rng.random()), seed % 5 == 1
        keys = {
            "pair__pressure_angle": float(rng.choice([17.5, 20, 22.5, 25])),
            "pair__helix_angle": float(rng.choice([0, rng.uniform(5, 35)])),
            "gear__teeth": teeth,
            "gear__profile_shift": rng.uniform(-0.3, 0.6),
            "gear__tool": {"tip_radius_factor": [None, 0.2, "full"][rng.integers(3)]},
        }
        try:
            gear = gear_with(**keys | (RING | {"gear__teeth": max(teeth, 60)} if ring else {}))
        except InputError:
            continue
        rim = 1.5 * gear.module * (7 if ring else 30) ** rng.random()
        return replace(gear, rim=min(rim, 0.9 * gear.root_radius))


@pytest.mark.parametrize("seed", seeds(5, 60))
def test_the_fillet_agrees_with_plane_finite_elements(seed):
    gear = drawn_gear(seed)
    found = centrifugal_stress(gear, ONE_RADIAN) / 7830e-12
    assert 0.9 < found / spun_sector(gear) < 1.15


def spun_body(gear):
    """The highest hoop stress over ρ ω² along the root cylinder, of a body of revolution."""
    web, half = gear.web, gear.face_width / 2

    def spaced(*ends):
        return np.unique([np.linspace(a, b, 7) for a, b in pairwise(ends)])

    radii = spaced(gear.support.seat_radius, web.hub_radius, gear.bore_radius, gear.root_radius)
    mesh = skfem.MeshQuad.init_tensor(radii, spaced(-half, *web.faces, half))
    r, z = mesh.p[:, mesh.t].mean(axis=1)
    beside = (abs(z - web.offset) > web.thickness / 2) & (web.hub_radius < r)
    mesh = mesh.remove_elements(np.flatnonzero(beside & (r < gear.bore_radius)))
    basis = skfem.Basis(mesh, skfem.ElementVector(skfem.ElementQuad2()))
    lame, shear = NU / (1 + NU) / (1 - 2 * NU), 0.5 / (1 + NU)  # for a modulus of 1

    def strain(u, r):
        return np.array([u.grad[0, 0], u.grad[1, 1], u[0] / r]), u.grad[0, 1] + u.grad[1, 0]

    def energy(u, v, w):
        (a, p), (b, q) = strain(u, w.x[0]), strain(v, w.x[0])
        return w.x[0] * (lame * a.sum(0) * b.sum(0) + shear * (2 * (a * b).sum(0) + p * q))

    forces = skfem.LinearForm(lambda v, w: v[0] * w.x[0] ** 2).assemble(basis)
    stiffness = skfem.BilinearForm(energy).assemble(basis)
    moved = skfem.solve(*skfem.condense(stiffness, forces, D=basis.nodal_dofs[1, :1]))
    outward = moved[basis.nodal_dofs[0, np.isclose(mesh.p[0], gear.root_radius)]]
    return outward.max() / gear.root_radius  # at a face end, whose other stresses vanish


@pytest.mark.parametrize(
    ("width", "thickness", "offset", "most"),
    [(16, 15.9, 0, 1.02), (16, 4, 0, 1.1), (60, 8, 0, 1.15), (100, 10, 0, 1.15), (30, 5, 8, 1.5)],
)
def test_a_webbed_gear_is_bounded_closely_by_a_body_of_revolution(width, thickness, offset, most):
    web = Web(thickness, offset, 35.0)
    gear = gear_with(8.0, web, gear__teeth=100, gear__face_width=float(width))
    assert 0.97 < hoop_stress(gear, 0.0) / spun_body(gear) < most


def test_the_weight_of_a_mean_stress_gives_isos_factor_for_a_stress_ratio():
    """Between R σ and σ is a pulsating (1 - R) σ on a steady R σ, which is as bad as σ / Y_M."""
    steel = {"group": "V", "sigma_Hlim": 700, "sigma_Flim": 290}
    keys = {"pinion__material": steel, "gear__material": steel, "gear__idler": True}
    life, R, M = iso_life(setup(**keys)), 0.4, 0.3
    assert 1 - R + life.mean_stress_weight(0) * R == pytest.approx(1 - R * (1 - M) / (1 + M))
    assert life.mean_stress_weight(1) == pytest.approx(0.7 * life.mean_stress_weight(0))


def test_a_gear_never_gets_the_stress_of_another_with_the_same_blank():
    solid = pair().gear
    thin = replace(solid, rim=2.0)
    first, second = (centrifugal_stress(each, 1e4) for each in (solid, thin))
    # A thin free rim's hoop stress is ρ v², and a solid disc's about a fifth of that.
    assert second > 2 * first
    assert solid != thin


@pytest.mark.parametrize("width", [8.0, 40.0, 80.0])
def test_a_web_holds_back_its_rims_ends_as_on_an_elastic_foundation(width):
    """Ritz's method for a strip of a cylindrical shell, over u from -1 to 1."""
    gear = gear_with(8.0, gear__teeth=100, gear__face_width=width)
    u, weights = np.polynomial.legendre.leggauss(40)
    shapes = [np.polynomial.Legendre.basis(k) for k in range(0, 40, 2)]
    w, bend = (np.array([each.deriv(order)(u) for each in shapes]) for order in (0, 2))
    plate = 8.0**2 * 93.5**2 / (12 * (1 - NU**2)) / (width / 2) ** 4  # over the hoop stiffness
    stiffness = plate * (bend * weights) @ bend.T + (w * weights) @ w.T
    terms = np.linalg.solve(stiffness, [each(0) for each in shapes])
    assert _held_at_end(gear, 0.0) == pytest.approx(terms.sum() / terms[0], abs=1e-4)
    # A rigid strip under an eccentric force has 1 - 6 e / b of its mean at the far end.
    for offset in width / 12, -width / 12:
        assert _held_at_end(gear, offset) == pytest.approx(_held_at_end(gear, 0.0) - 0.5)


def test_a_wide_rims_ends_count_as_held_no_less_than_at_four_decay_lengths():
    decay = math.sqrt(93.5 * 8) / (3 * (1 - NU**2)) ** 0.25
    gear = gear_with(8.0, gear__teeth=100)
    found = [_held_at_end(replace(gear, face_width=x * decay), 0.0) for x in (3.9, 4, 4.5, 9)]
    assert found[0] > found[1] == pytest.approx(found[2]) == found[3]


def test_a_web_as_thick_as_the_face_leaves_a_plain_disc_and_a_rack_has_no_stress():
    gear = gear_with(8.0, Web(16.0, 0.0, 35.0), gear__teeth=100)
    for seat, rim in (20.0, 77.5), (None, None):
        webbed = replace(gear, face_width=0.16, support=Support(seat, Web(0.16, 0.0, 35.0)))
        plain = replace(gear, rim=rim, support=None)
        assert hoop_stress(webbed, 50.0) == pytest.approx(hoop_stress(plain, 50.0))
    assert centrifugal_stress(replace(gear, is_rack=True), 1e4) == 0
