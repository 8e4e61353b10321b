"""A gear's body: its section's energy, its symmetries, its cache and its surfaces for ParaView."""

from dataclasses import replace
from types import SimpleNamespace

import numpy as np
import pytest

from gearfea.mesh import PRESETS, ToothPlan, quadratic_sections
from gearfea.solvers._resolution import Resolution
from gearfea.solvers.compliance import _body, _fields
from gearfea.solvers.compliance._basis import LoadBasis
from gearfea.solvers.compliance._fields import _joined
from gearfea.solvers.compliance._section import Section
from gearfea.solvers.influence._solve import solve
from gearfea.surfaces import LEFT, RIGHT
from gears import pair

DRAFT, TORQUE, ANGLE = Resolution.of(PRESETS["draft"]), 8e4, 0.15


@pytest.fixture(scope="module")
def solved():
    """Two spur tooth pairs in contact."""
    meshed = pair()
    (position,) = solve(meshed, [ANGLE], TORQUE, None, False, DRAFT)
    return meshed, position


def section_of(gear):
    mesh = quadratic_sections(gear, np.zeros(1), [ToothPlan(0, 6, 6, graded=True)], DRAFT.section)
    return Section(gear, mesh), mesh


def test_a_rigid_motion_of_a_screwed_section_needs_no_force():
    """A turn about x is u = (0, -z, y). At z = 0, in axes that turn with the section, v = (0, 0, y)
    and v' = (0, -1, twist x) at each node, to which the node's own drift adds."""
    gear = pair(pair__helix_angle=30).pinion
    _, mesh = section_of(gear)
    section = Section(gear, replace(mesh, bore=mesh.bore[:0], cut_faces=mesh.bore[:0]))
    points = mesh.points[0]
    drift = 0.02 * points
    energy = section.energy(points, drift)
    (x, y), zero = points.T, np.zeros(len(points))
    motions = [
        ([zero, zero, y], [zero, zero - 1, gear.twist * x + drift[:, 1]]),
        ([zero + 1, zero, zero], [zero, zero - gear.twist, zero]),
        ([-y, x, zero], [-drift[:, 1], drift[:, 0], zero]),
    ]
    for motion in motions:
        v, slope = (np.transpose(each).ravel() for each in motion)
        for forces in energy.A0 @ v + energy.A1.T @ slope, energy.A1 @ v + energy.A2 @ slope:
            assert np.abs(forces).max() < 1e-8 * gear.material.youngs_modulus


@pytest.mark.parametrize("side", [LEFT, RIGHT])
def test_a_unit_load_on_a_flank_acts_on_the_base_cylinder(side):
    gear = pair(pair__helix_angle=30).pinion
    section, mesh = section_of(gear)
    basis = LoadBasis(mesh.flank_start, gear.flank_end_radius, 2, np.array([-8.0, 8]))
    loads = section.loads(mesh.points[0], 0, side, basis)
    nodal = loads[section.numbers] * section.free[..., None]
    x, y = mesh.points[0].T
    helix = np.arcsin(np.sin(np.radians(30)) * np.cos(np.radians(20)))
    # Only the constant function has a resultant.
    moment = (x @ nodal[:, 1] - y @ nodal[:, 0]) / (gear.base_radius * np.cos(helix))
    assert moment == pytest.approx([-side, 0, 0], abs=5e-3)
    assert np.abs(nodal[:, 2].sum(axis=0)) == pytest.approx([np.sin(helix), 0, 0], abs=5e-3)


def test_a_spur_body_is_reciprocal_and_the_same_from_both_ends(solved):
    body = _body.body_of(solved[0].pinion, solved[0].side, False, DRAFT)
    count = body.basis.degree + 1
    mirror = np.arange(body.basis.size).reshape(-1, count)[::-1].ravel()
    for tooth, remainder in body.remainders.items():
        tolerance = 1e-4 * np.abs(remainder).max()
        assert np.abs(remainder - body.remainders[-tooth].T).max() < tolerance
        assert np.abs(remainder - remainder[mirror][:, mirror]).max() < tolerance
    assert body.basis.knots[[0, -1]] == pytest.approx([-8, 8])
    assert 0.75 < np.diff(body.basis.knots).max() / (2 * DRAFT.knot_spacing) <= 1 + 1e-9
    for grid in body.fillets.values():
        even = np.linspace(-8, 8, 3 * len(body.basis.knots) - 2)
        assert np.delete(grid[:, 0, 2], [1, 3, -4, -2]) == pytest.approx(even)
        assert np.diff(grid[:5, 0, 2]) == pytest.approx((even[1] - even[0]) / 2)


@pytest.mark.parametrize(
    ("teeth", "alone", "meshed"),
    [(20, True, [0]), (5, False, [-1, 0, 1]), (6, False, [-2, -1, 0, 1, 2])],
)
def test_the_meshed_teeth_never_close_the_circle(monkeypatch, teeth, alone, meshed):
    """At least one tooth is left out, and only the loaded one has a fine flank."""
    asked = []

    def mesher(gear, stations, plans, density):
        asked.extend(plans)
        raise StopIteration

    monkeypatch.setattr(_body, "quadratic_sections", mesher)
    with pytest.raises(StopIteration):
        _body._build(replace(pair().pinion, teeth=teeth), LEFT, alone, DRAFT)
    assert [plan.label for plan in asked] == meshed
    assert all(plan.flank < asked[len(asked) // 2].flank for plan in asked if plan.label)


def test_the_body_longest_unused_leaves_the_cache(monkeypatch):
    built, kept = [], _body._KEPT_BODIES
    monkeypatch.setattr(_body._bodies, "kept", {})
    monkeypatch.setattr(_body._bodies, "size", kept)
    monkeypatch.setattr(_body, "_build", lambda gear, *_: built.append(gear.face_width) or object())
    gear, widths = pair().pinion, list(range(10, 10 + kept))
    for width in *widths, 10, 99, 10, *widths[2:], 11:
        _body.body_of(replace(gear, face_width=width), LEFT, False, DRAFT)
    assert built == [*widths, 99, 11]
    for other in (RIGHT, False, DRAFT), (LEFT, True, DRAFT), (LEFT, False, replace(DRAFT, modes=9)):
        _body.body_of(replace(gear, face_width=11), *other)
    assert built[kept + 2 :] == [11] * 3


def test_pressure_line_load_force_and_torque_are_one_load(solved):
    meshed, position = solved
    assert len(position.loads) == 2
    assert sum(load.torque for load in position.loads) == pytest.approx(TORQUE)
    assert position.size.cells == sum(load.pressure.size for load in position.loads)
    assert position.size.passes >= 1
    for load in position.loads:
        width = np.linalg.norm(load.points[:, 1] - load.points[:, 0], axis=-1)
        assert load.pressure.sum(axis=1) * width == pytest.approx(load.line_load, rel=1e-3)
        assert load.line_load == pytest.approx(load.line_load[::-1], rel=1e-3)
        assert load.torque == pytest.approx(load.force * meshed.gear.base_radius, rel=1e-3)
    loaded = sorted(load.tooth for load in position.loads)
    expected = {
        (name, tooth, side)
        for name in ("pinion", "gear")
        for tooth in range(loaded[0] - 1, loaded[1] + 2)
        for side in (LEFT, RIGHT)
    }
    assert {(each.member, each.tooth, each.side) for each in position.fillets} == expected


def test_sheets_join_into_quadrilaterals_that_cover_them_once():
    def sheet(xs, ys):
        grid = np.stack(np.meshgrid(xs, ys, [0.0], indexing="ij"), axis=-1)[:, :, 0]
        return grid, {"x": grid[..., 0]}

    field = _joined("sheets", [sheet([0, 1, 3], [0, 1, 2, 5]), sheet([7, 9], [0, 3, 7])] * 2)
    x, y = field.points[field.cells].T[:2]
    areas = (x * np.roll(y, -1, axis=0) - y * np.roll(x, -1, axis=0)).sum(axis=0) / 2
    assert areas == pytest.approx([1, 1, 3, 2, 2, 6, 6, 8] * 2)
    assert set(field.cells.ravel()) == set(range(36))
    assert (field.data["x"] == field.points[:, 0]).all()


@pytest.mark.parametrize(("helix", "internal"), [(0, False), (20, True)])
def test_the_drawn_teeth_are_the_loaded_ones_in_the_housing(helix, internal):
    meshed = pair(
        pair__helix_angle=helix, gear__internal=internal, gear__teeth=60 if internal else 41
    )
    (position,) = solve(meshed, [ANGLE], TORQUE, None, False, DRAFT)
    contact, *fields = position.fields
    assert contact.data["contact_pressure"].max() == max(
        load.pressure.max() for load in position.loads
    )
    touching = {load.tooth for load in position.loads}
    for member, field in zip(meshed.members, fields, strict=True):
        own = [
            each
            for each in position.fillets
            if each.member == field.name and each.tooth in touching
        ]
        drawn = np.isnan(field.data["von_mises"])
        assert np.nanmax(field.data["max_principal"]) == max(each.largest.max() for each in own)
        assert np.nanmin(field.data["min_principal"]) == min(each.smallest.min() for each in own)
        assert (~drawn).sum() == sum(each.largest.size for each in own)
        x, y, z = meshed.unplace(member, field.points, ANGLE).T
        radius = np.hypot(x, y)
        turn = (np.arctan2(y, x) - member.twist * z) / member.pitch_angle
        teeth = np.round(turn)
        x, y, along = meshed.unplace(member, contact.points, ANGLE).T
        assert set(teeth) == set(
            np.round((np.arctan2(y, x) - member.twist * along) / member.pitch_angle)
        )
        # Each tooth is drawn once, up to its tip, with both flanks on the involute.
        tip = np.isclose(radius, member.tip_radius)
        assert tip.sum() == 2 * len(touching) * len(own[0].z)
        flank = drawn & (np.abs(radius - member.tip_radius) < 1.5 * member.module)
        assert np.abs(turn - teeth)[flank] * member.pitch_angle == pytest.approx(
            np.abs(member.involute_half_angle(radius[flank]))
        )
        # No quadrilateral crosses the tooth from one flank to the other, but on the tip.
        sides = np.sign(turn - teeth)[field.cells]
        across = (np.ptp(sides, axis=1) > 0) & drawn[field.cells].all(axis=1)
        assert tip[field.cells[across]].all()
        # The flanks start where the fillets end, on both sides.
        for side in LEFT, RIGHT:
            on_side = np.sign(turn - teeth) == side
            depth = member.sign * radius
            assert depth[on_side & ~drawn].max() in depth[on_side & drawn]
            assert depth[on_side & drawn].min() in depth[on_side & ~drawn]


@pytest.mark.parametrize(("rim", "added", "fillet", "beside"), [(7.1, 0, 8, 5), (7.3, 1, 15, 7)])
def test_a_deep_rim_gets_another_layer_and_neighbours_half_the_fillet(
    monkeypatch, rim, added, fillet, beside
):
    def mesher(gear, stations, plans, density):
        raise StopIteration((plans, density))

    monkeypatch.setattr(_body, "quadratic_sections", mesher)
    resolution = replace(DRAFT, section=replace(DRAFT.section, fillet=fillet))
    with pytest.raises(StopIteration) as raised:
        _body._build(pair(pinion__rim_thickness=rim).pinion, LEFT, False, resolution)
    plans, density = raised.value.value
    assert density.rim == DRAFT.section.rim + added
    assert [plan.fillet for plan in plans] == [beside, beside, fillet, beside, beside]


def test_a_face_under_four_modules_has_the_knots_of_one_of_four():
    rough = replace(DRAFT, knot_spacing=0.7, modes=15)
    narrow = _body._build(replace(pair().pinion, face_width=3.0), LEFT, True, rough)
    assert narrow.basis.knots == pytest.approx(np.linspace(-1.5, 1.5, 7))


def test_a_double_helical_pairs_surfaces_are_joined_and_face_the_same_way(monkeypatch):
    meshed = pair(pair__helix_angle=25, pair__double_helical_gap=4.0)
    grid = np.stack(np.meshgrid([20.0, 21], [0.5], [-3.0, 1, 3], indexing="ij"), axis=-1)[:, 0]

    def sheet(own, angle, bodies, loads, fillets):
        (load,), (fillet,) = loads, fillets
        return (_joined("contact", [(grid, {"size": np.full((2, 3), load.size + fillet.size)})]),)

    monkeypatch.setattr(_fields, "_half_fields", sheet)
    parts = [SimpleNamespace(half=-1, size=2), SimpleNamespace(half=1, size=5)]
    (field,) = _fields.surface_fields(meshed, 0.0, (), parts, parts)
    corners = field.points[field.cells]
    normals = np.cross(corners[:, 1] - corners[:, 0], corners[:, 3] - corners[:, 0])
    assert normals == pytest.approx(np.outer([4, 2, 4, 2], [0, -1, 0]))
    assert corners[..., 2].mean(axis=1) == pytest.approx([4, 7, -4, -7])
    assert (field.data["size"] == np.where(field.points[:, 2] > 0, 10, 4)).all()
