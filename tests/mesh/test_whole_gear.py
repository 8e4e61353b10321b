"""A toothed segment with its far teeth, web, hub and shaft."""

import numpy as np
import pytest
from pytest import approx
from scipy import sparse
from scipy.sparse.csgraph import connected_components

from gearfea.mesh import GAUSS_POINTS, estimated_supports, gauge, shape_gradients
from gearfea.solvers.calculix import CalculiX
from gearfea.solvers.calculix._sizing import planned
from gearfea.surfaces import support_blocks, toothed_rim
from gears import RING, TINY, setup
from supports import shaft

WEB = {"gear__rim_thickness": 3.0, "gear__web": {"thickness": 4, "offset": 3, "hub_diameter": 40}}
# The pinion's root radius is 17.5, so the shoulder at +z lies against the ends of its teeth.
SHOULDER = shaft([[-30, 8, 20], [8, 14, 37, 6], [14, 50, 22, 6]], [-20, 40], 50)
KINDS = {
    "helical web": ("gear", "mixed", WEB | {"gear__bore_diameter": 24, "pair__helix_angle": -25}),
    "plain ring": ("gear", "C3D8", RING | WEB | {"gear__outer_diameter": 200, "gear__web": {"thickness": 4, "hub_diameter": 180}}),
    "shoulder": ("pinion", "mixed", {"pinion__shaft": SHOULDER, "load__flank": "right"}),
}  # fmt: skip


@pytest.fixture(scope="module", params=KINDS)
def made(request):
    name, elements, keys = KINDS[request.param]
    problem = setup(analysis__mesh=TINY, **keys).problem
    mesh, gear = CalculiX(elements=elements).model(problem, 0).mesh, problem.pair.member(name)
    body = getattr(mesh, name)
    assert body.is_mixed == (elements == "mixed")
    own = problem.pair.unplace(gear, body.points, mesh.angle, mesh.loaded_te)
    return problem, gear, body.moved(own)


def test_the_parts_fill_the_whole_gear_once(made):
    problem, gear, body = made
    volume = np.linalg.det(shape_gradients(GAUSS_POINTS) @ body.points[body.cells][:, None]).sum()
    flank = np.linspace(gear.form_radius(1), gear.tip_radius, 200)
    radius, half = np.vstack([gear.fillets(0.0)[1], np.c_[flank, gear.half_angle(1, flank, 0)]]).T
    teeth = 2 * gear.teeth * abs(np.trapezoid(radius * half, radius))
    rim = np.pi * abs(gear.root_radius**2 - toothed_rim(gear).bore_radius ** 2)
    blocks = support_blocks(gear, problem.pair.shaft_of(gear))
    rest = sum(np.pi * (b.outer**2 - b.inner**2) * (b.end - b.start) for b in blocks)
    # The eighths of the coarsest bricks are chords of 22°, which lose 2.5 %.
    assert volume == approx((teeth + rim) * gear.face_width + rest, rel=0.025)


def test_ties_make_one_body_that_turns_without_strain(made):
    _, _, body = made
    tied, masters = body.ties.T
    assert not np.intersect1d(tied, masters).size
    assert np.isin(body.ties, body.nodes).all()
    count = len(body.points)
    weights = sparse.csr_array((body.tie_weights, (tied, masters)), (count, count))
    assert weights.sum(axis=1)[tied] == approx(1, abs=1e-7)
    strips = body.linear if body.is_mixed else []  # their tied edges are chords of the body's
    exact = np.setdiff1d(tied, strips)
    assert (weights @ body.points)[exact] == approx(body.points[exact], abs=1e-6)
    links = np.vstack([body.ties, *(body.cells[:, [0, at]] for at in range(1, 8))])
    graph = sparse.coo_array((np.ones(len(links)), links.T), (count, count))
    assert connected_components(graph, directed=False)[0] == 1


def test_a_rim_is_tied_where_it_touches_and_only_there(made):
    _, gear, body = made
    rim, toothed = toothed_rim(gear), body.nodes[body.nodes < body.segment_points]
    radius, z = np.hypot(*body.points[toothed, :2].T), body.points[toothed, 2]
    tied, inside = np.isin(toothed, body.ties[:, 0]), abs(radius - rim.bore_radius) < 0.02
    if gear.web:
        on_web = abs(z - gear.web.offset) < gear.web.thickness / 2 + 1e-6
        assert tied[inside & on_web].all()
        assert np.ptp(z[inside & on_web]) == approx(gear.web.thickness)
        assert tied[inside & ~on_web].mean() < 0.15  # the cut faces
        seat = np.hypot(*body.points[body.held, :2].T)
        assert seat == approx(gear.support.seat_radius, rel=1e-3)
    else:
        assert tied[inside].all()
        assert tied[(z > 8 - 1e-6) & (radius < 17.4)].all()
        assert tied[(z < -8 + 1e-6) & (radius < 17.4) & ~inside].mean() < 0.2
        assert not body.held.size


def test_the_supports_nodes_are_known_before_meshing(made):
    problem, _, body = made
    patches = planned(problem, 0.0)[1].patches
    assert estimated_supports(problem.pair, patches, problem.density, 1) == approx(
        (body.nodes >= body.segment_points).sum(), rel=0.1
    )


def test_unlike_fillets_keep_their_shape_where_they_meet_the_far_teeth():
    keys = {"pinion__tool": {"tip_radius_factor": [0.0, 0.45]}, "pinion__shaft": SHOULDER}
    problem = setup(analysis__mesh=TINY, **keys).problem
    body, gear = CalculiX().model(problem, 0).mesh.pinion, problem.pair.pinion
    own = problem.pair.unplace(gear, body.points, 0.0)
    for (tooth, side), grid in body.fillets.items():
        x, y, _ = own[grid[1, 0]]
        half = side * (np.arctan2(y, x) - problem.pair.side * tooth * gear.pitch_angle)
        assert half == approx(gear.fillets(0.0)[side][0, 1], abs=1e-6)


@pytest.mark.parametrize("made", ["shoulder"], indirect=True)
def test_a_gauge_reads_the_area_weighted_motion_of_its_annulus(made):
    problem, gear, body = made
    assert set(problem.pair.shaft_of(gear).stations) <= set(body.shaft_sections)
    nodes, weights = gauge(body.points, body.shaft_sections[14.0])
    arm, motion = body.points[nodes] - [0, 0, 14], np.array([1.0, -2, 3, 0.4, 0.5, -0.6])
    rigid = motion[:3] + np.cross(motion[3:], arm)
    assert np.tensordot(weights, rigid) == approx(motion, abs=2e-3)
    # The mean of r² over an annulus, here the 6 by 22 that both sides of the step have.
    dished = np.outer((arm**2).sum(axis=1), [0, 0, 1])
    assert np.tensordot(weights, dished)[2] == approx((3**2 + 11**2) / 2, rel=3e-3)
