"""The root methods' results, from made-up stress curves."""

import math
from dataclasses import astuple, replace
from types import SimpleNamespace

import numpy as np
import pytest
from pytest import approx

from gearfea.post import (
    RootProblem,
    root_stress,
    single_contact_radius,
)
from gearfea.post.root import _root
from gearfea.post.root._local import by_local_method, solid_extremes, tooth_loads
from gearfea.post.root._plane import by_boundary_elements, by_finite_elements, by_iso, by_scanning
from gearfea.solvers import Position, plane
from gearfea.surfaces import LEFT, RIGHT
from positions import (
    BASE,
    COS,
    FACE,
    GEAR_BASE,
    LINE_OF_ACTION,
    PITCH,
    PITCH_ROLL,
    START_ROLL,
    TIP_ROLL,
    fillet,
    fillets,
    hertz_load,
    position,
    problem,
)

RING = {
    "gear__internal": True,
    "gear__teeth": 70,
    "pinion__profile_shift": 0.4,
    "gear__profile_shift": -0.4,
}


def root_problem(member="pinion", strain=False, **keys):
    pair = problem(**keys).pair
    gear = pair.member(member)
    return RootProblem(
        pair,
        gear,
        single_contact_radius(pair, gear),
        1600,
        strain,
        3,
        1,
        np.array([0.1, 0.2]),
        (30.0,),
    )


def test_the_highest_point_of_single_contact():
    assert root_problem().load_radius == approx(math.hypot(BASE, START_ROLL + BASE * PITCH))
    assert root_problem("gear").load_radius == approx(
        math.hypot(GEAR_BASE, LINE_OF_ACTION - TIP_ROLL + BASE * PITCH)
    )
    ring = root_problem("gear", **RING)
    tip = math.sqrt(ring.pair.pinion.tip_radius**2 - BASE**2)
    assert ring.load_radius == approx(math.hypot(70 * COS, 2.5 * PITCH_ROLL + tip - BASE * PITCH))
    short = root_problem(pair__helix_angle=30, pinion__tip_diameter=48, gear__tip_diameter=96.5)
    assert short.load_radius == approx(24)


def test_plane_strain_keeps_the_shear_modulus_and_stiffens_the_stretch():
    free, held = root_problem().material, root_problem(strain=True).material
    assert (free.youngs_modulus, free.poisson_ratio) == (206000, 0.3)
    assert held.youngs_modulus == approx(226373.6)
    assert held.youngs_modulus / (1 + held.poisson_ratio) == approx(206000 / 1.3)


def read(monkeypatch, made, top=4.3):
    """Parabolas along fillets at 80° - 10° i and a radius of 0.1 i - 2 from the reference circle."""
    i = np.arange(9.0)
    points = (made.section.reference_radius - 2 + 0.1 * i)[:, None] * [0.6, 0.8]
    below = np.tile([[7.0, 1, 4], [-1, -7, 4]], (9, 1, 1))  # Mohr's circles of radius 5 about ±4
    side = made.pair.side
    curves = {
        side: plane.FilletCurve(points, 80 - 10 * i, 3 - (i - top) ** 2 / 50, below),
        -side: plane.FilletCurve(points, 81 - 10 * i, (i - 3.6) ** 2 / 50 - 4, below),
    }
    monkeypatch.setattr(plane, "by_finite_elements", lambda *_: curves)
    return by_finite_elements(made)


def mises(*principal):
    return math.sqrt(sum((a - b) ** 2 for a in principal for b in principal) / 4)


@pytest.mark.parametrize(("strain", "nu", "flank"), [(False, 0, "left"), (True, 0.3, "right")])
def test_a_plane_solution_is_scaled_and_read(monkeypatch, strain, nu, flank):
    found = read(monkeypatch, root_problem(strain=strain, load__flank=flank))
    assert (found.stress, found.compression, found.tangent_angle, found.diameter) == approx(
        (300, -400, 37, 36.86)
    )
    assert found.von_mises == approx(mises(300, 0, 300 * nu))
    for along, index, angle, stress in (
        (found.loaded_side, 4, 40, 299.82),
        (found.other_side, 4, 41, -399.68),
    ):
        assert (along.tangent_angle[index], along.principal[index]) == approx((angle, stress))
        assert along.von_mises[index] == approx(mises(stress, 0, nu * stress))
    for below, depth, sign in zip(found.loaded_side.below, (0.1, 0.2), (1, -1), strict=True):
        assert (below.depth, below.principal[0], below.von_mises[0]) == approx(
            (depth, sign * 900, mises(900, -100, 800 * nu))
        )


@pytest.mark.parametrize(
    ("top", "stress", "angle"),
    [(1.2, 299.92, 70), (1.8, 300, 62), (6.2, 300, 18), (6.8, 299.92, 10), (9, 298, 0)],
)
def test_a_peak_at_the_fillets_end_is_taken_as_sampled(monkeypatch, top, stress, angle):
    found = read(monkeypatch, root_problem(), top)
    assert (found.stress, found.tangent_angle) == approx((stress, angle))


def test_a_helical_tooth_is_longer_than_its_face_and_keeps_its_real_diameter(monkeypatch):
    found, cos = read(monkeypatch, root_problem(pair__helix_angle=30)), math.sqrt(0.75)
    assert (found.stress, found.diameter) == approx((300 * cos, 40 / cos - 3.14))


def test_boundary_elements_put_the_load_where_finite_elements_do():
    made = root_problem()
    fem, (bem, _) = by_finite_elements(made), by_boundary_elements(made)
    assert (bem.stress, bem.compression) == approx((fem.stress, fem.compression), rel=0.015)
    below = [each.loaded_side.below[1].principal.max() for each in (bem, fem)]
    assert below[0] == approx(below[1], rel=0.03)


def test_iso_stress_is_the_tangential_force_over_face_and_module_times_both_factors():
    found = {name: (each, fault) for name, each, fault in by_iso(root_problem())}
    assert list(found) == ["real fillet, 30°", "standard"]
    for each, fault in found.values():
        assert (each.stress, each.tangent_angle, fault) == (
            approx(1600 * COS / 32 * each.section.Y_F * each.section.Y_S),
            30,
            None,
        )
    assert astuple(found["standard"][0].section) == approx(
        astuple(found["real fillet, 30°"][0].section), rel=0.01
    )


def test_the_draft_halves_a_rings_fillet_radius():
    found = {name: each for name, each, _ in by_iso(root_problem("gear", **RING))}
    assert (found["draft"].section.rho_F, found["draft"].tangent_angle) == (
        approx(found["standard"].section.rho_F / 2),
        30,
    )


def test_iso_says_why_it_has_no_stress():
    (_, beyond, reason), _ = by_iso(replace(root_problem(), tangent_angles=(-30.0,)))
    assert beyond is None and reason.startswith('ISO gives no root stress "real fillet, -30°"')
    *_, (_, sharp, reason) = by_iso(
        root_problem("gear", gear__teeth=200, gear__tool__tip_radius_factor=0)
    )
    assert sharp.stress is None and "notch parameter" in reason


def test_scanning_shows_the_curve_through_its_peak():
    found = by_scanning(root_problem())
    curve = found.curve
    assert len(curve.stress) == len(curve.tangent_angle) == 60
    assert found.stress >= curve.stress.max() == approx(found.stress, rel=2e-3)
    assert curve.tangent_angle[curve.stress.argmax()] == approx(found.tangent_angle, abs=2)


@pytest.mark.parametrize(
    ("member", "flank", "ahead"),
    [("pinion", "left", 1), ("pinion", "right", -1), ("gear", "left", -1)],
)
def test_tooth_loads_are_at_the_centre_of_pressure_and_add_up(member, flank, ahead):
    pair, z = problem(load__flank=flank).pair, np.array([-4, -3, -1, 0, 2, 5.0])
    loads = (
        hertz_load(pair, [0, 10, 20, 30, 40, 0], PITCH / 2, -1, z),
        hertz_load(pair, 50, PITCH / 2),
        hertz_load(pair, 0, PITCH / 2, 1),
    )
    found = tooth_loads(pair, pair.member(member), Position(PITCH / 2, 0.01, loads, ()))
    assert {tooth: set(each) for tooth, each in found.items()} == {-1: {0, ahead}, 0: {0, -ahead}}
    radii, places, forces = found[-1][0]
    roll = PITCH_ROLL - BASE * PITCH / 2
    radius = (
        math.hypot(BASE, roll)
        if member == "pinion"
        else math.hypot(GEAR_BASE, LINE_OF_ACTION - roll)
    )
    assert radii == approx([radius] * 4, abs=2e-3)
    assert places == approx([-3, -1, 0, 2])
    assert forces == approx([15, 30, 45, 100])
    assert found[-1][ahead][2].sum() == approx(800)


def test_solid_extremes_are_one_gears():
    solved = Position(0.0, 0.01, (), (*fillets(), fillet("gear", LEFT, 60, 1, across=-1)))
    assert solid_extremes(problem().pair.gear, solved) == (80, -90)


def test_the_local_method_keeps_each_extreme_and_orders_the_passage(monkeypatch):
    def local_stress(responses, side, mix):
        """A tenth of the tooth's force in tension, at z = 2 and the second point. More lies deeper."""
        force, z = mix
        peak = force / 10 if side == RIGHT else -1e5 / force
        return peak * np.einsum("i,j,k->ijk", 1 - np.abs(z - 2) / 20, [0.5, 1, 0.2], [1, 2, 3])

    monkeypatch.setattr(plane, "local_stress", local_stress)
    monkeypatch.setattr(plane, "section_loads", lambda *given: (given[3][0][2].sum(), given[4]))
    made, angles = root_problem(), {LEFT: [70, 40, 20], RIGHT: [71, 41, 21]}
    responses = SimpleNamespace(
        curves={side: SimpleNamespace(tangent_angle=each) for side, each in angles.items()}
    )
    solved = [
        position(made.pair, {-1: 25, 0: 50 + 0 * FACE}, PITCH / 2, pinion=(170, -120)),
        position(made.pair, {0: 100}, PITCH / 18, pinion=(100, -110)),
    ]
    found = by_local_method(made, responses, solved)
    assert astuple(found.positions[0]) == approx((9, 80, -250, 2, 41, 170, -120))
    assert astuple(found.positions[1]) == approx((1, 160, -62.5, 2, 41, 100, -110))
    assert astuple(found.worst) == approx((1, 160, -250, 2, 41, 170, -120))
    field = found.field
    assert field["pinion_angle"] == approx([-9, 1, 9])
    assert field["z"] == approx(np.arange(-8, 8.1, 0.5))
    assert field["depth"] == approx([0, 0.1, 0.2])
    assert (field["side"], field["tangent_angle"]) == (["left", "right"], list(angles.values()))
    assert field["stress"][:, 1, 20, 1, 0] == approx([40, 160, 80])


@pytest.fixture
def compared(monkeypatch):
    def compared(bem=(100, -200), local=None, **keys):
        def extremes(tension, compression):
            return SimpleNamespace(stress=tension, compression=compression)

        def by_local_method(problem, responses, positions):
            worst = SimpleNamespace(
                tension=positions[0],
                compression=positions[1],
                solid_tension=100,
                solid_compression=-200,
            )
            return SimpleNamespace(worst=worst)

        monkeypatch.setattr(_root, "by_finite_elements", lambda _: extremes(100, -200))
        monkeypatch.setattr(_root, "by_boundary_elements", lambda _: (extremes(*bem), None))
        monkeypatch.setattr(_root, "by_local_method", by_local_method)
        return root_stress(root_problem(**keys), (lambda: local) if local else None)

    return compared


@pytest.mark.parametrize(("share", "passed"), [(0.98, True), (-1.02, False)])
@pytest.mark.parametrize("which", [0, 1])
def test_the_limits_of_both_checks(compared, which, share, passed):
    exact = np.array([100, -200])
    found = compared(
        *(list(exact * (1 + np.eye(2)[which] * limit * share)) for limit in (0.015, 0.08))
    )
    assert [(each.name, each.reference, each.passed) for each in found.checks] == [
        (name, exact[which], passed) for name in ("plane_methods_agree", "local_method")
    ]
    assert (found.member, found.normal_force, found.line_load, found.notes) == (
        "pinion",
        1600,
        100,
        [],
    )


def test_notes_without_the_local_method_on_a_helical_gear(compared):
    found = compared(pair__helix_angle=30)
    assert (found.local, len(found.checks)) == (None, 1)
    assert [note[:17] for note in found.notes] == ["The local method ", "The plane methods"]
