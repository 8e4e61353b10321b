"""The contact that a mesh is sized for, and the model that starts from it, against Hertz."""

import math
from dataclasses import replace
from types import SimpleNamespace

import numpy as np
import pytest
from pytest import approx

from gearfea.mesh.contact._face import face_sections
from gearfea.solvers import contact_search
from gearfea.solvers.calculix import CalculiX, _abaqus, _prediction, _sizing
from gearfea.solvers.calculix._prediction import predict
from gearfea.surfaces import InputError, clearances, contact_lines
from gears import RING, TINY, setup
from positions import (
    BASE,
    FORCE,
    PITCH,
    PITCH_ROLL,
    STEEL,
    TIP_ROLL,
    curvature,
    cylinders,
    ellipsoids,
    problem,
)
from specimens import HARD


def predicted(angle=0.0, force=1600, count=1, **keys):
    pair = problem(**keys).pair
    (rough,) = contact_search(pair, [angle], force, count, 161)
    return predict(pair, rough, force)


def test_an_even_line():
    found = predicted(gear__face_width=17, pair__axial_offset=0.53)
    (patch,) = found.patches
    peak, half_width = cylinders(1600 / 15.97, curvature())
    assert (found.max_pressure, found.half_width) == approx((peak, half_width), rel=1e-3)
    assert patch.half_width == approx([half_width] * 161, rel=1e-3)
    assert (patch.tooth, patch.ellipse, patch.corners) == (0, None, ())
    assert patch.loaded == approx((-7.97, 8))
    assert patch.margins == approx((-7.47, 7.5))  # a quarter of a module inside


def test_a_margin_that_falls_on_a_sample_counts():
    (patch,) = predicted().patches
    assert patch.margins == approx((-7.5, 7.5))


def test_each_of_two_pairs_has_its_own_curvature_and_the_sharper_governs():
    found = predicted(PITCH / 2, count=None)
    peaks, widths = cylinders(50, curvature(PITCH_ROLL + BASE * PITCH * np.array([-0.5, 0.5])))
    assert [patch.tooth for patch in found.patches] == [-1, 0]
    assert [patch.half_width[80] for patch in found.patches] == approx(widths, rel=1e-3)
    assert (found.max_pressure, found.half_width) == approx((peaks[0], widths[0]), rel=1e-3)


def test_an_open_pair_gets_a_band_for_a_quarter_of_the_load():
    length = 2 * (TIP_ROLL - PITCH_ROLL - BASE * PITCH / 2)
    whole, open_pair = predicted(
        PITCH / 2,
        400,
        2,
        pinion__modifications__tip_relief=0.01,
        pinion__modifications__tip_relief_length=length,
    ).patches
    bends = curvature(PITCH_ROLL + BASE * PITCH * np.array([-0.5, 0.5]))
    assert [whole.half_width[80], open_pair.half_width[80]] == approx(
        cylinders(np.array([25, 25 / 4]), bends)[1], rel=0.01
    )
    assert open_pair.loaded == (-8, 8)


def test_a_crown_gives_an_ellipse_centred_between_the_slices():
    """A crown of 50 µm with a slope of 21 µm is highest at z = -0.84."""
    found = predicted(
        pinion__modifications__lead_crowning=0.05, pinion__modifications__lead_slope=0.021
    )
    peak, major, minor = ellipsoids(1600, 8 * 0.05 / 16**2, curvature())
    (patch,) = found.patches
    assert (found.max_pressure, found.half_width) == approx((peak, minor), rel=5e-3)
    assert patch.ellipse == approx((-0.84, major), rel=5e-3)
    # Springs under a parabola of gap c z² carry 4/3 k δ √(δ/c).
    c = 0.05 / 64
    approach = (0.75 * 1600 * math.sqrt(c) / (0.115 * STEEL)) ** (2 / 3)
    reach = math.sqrt(1.25 * approach / c)
    assert patch.loaded == approx((-0.84 - reach, -0.84 + reach), abs=0.1)
    assert patch.margins == ()


@pytest.mark.parametrize(("major", "fits"), [(7.9, True), (8.1, False)])
def test_an_ellipse_must_fit_the_face(major, fits):
    force = (major / ellipsoids(1, 8 * 0.005 / 16**2, curvature())[1]) ** 3
    (patch,) = predicted(force=force, pinion__modifications__lead_crowning=0.005).patches
    assert (patch.ellipse is not None) == fits


def test_a_lightly_loaded_ellipse_is_sized_for_an_eighth_of_the_force():
    length = 2 * (TIP_ROLL - PITCH_ROLL - BASE * PITCH / 2)
    keys = {"lead_crowning": 0.05, "tip_relief": 0.01, "tip_relief_length": length}
    found = predicted(
        PITCH / 2, 200, 2, **{f"pinion__modifications__{key}": value for key, value in keys.items()}
    )
    bends = 8 * 0.05 / 16**2, curvature(PITCH_ROLL + BASE * PITCH / 2)
    assert found.patches[1].ellipse[1] == approx(ellipsoids(25, *bends)[1], rel=0.01)


@pytest.mark.parametrize("angle", np.linspace(0.08, 0.2, 7))
def test_a_kink_makes_no_short_ellipse(angle):
    """The flanks touch first on the relief's kink, but the load spreads far along the line."""
    keys = {"tip_relief": 0.02, "tip_relief_length": 2.0, "lead_crowning": 0.004}
    keys = {f"pinion__modifications__{key}": value for key, value in keys.items()}
    (patch,) = predicted(angle, pair__helix_angle=20, pair__skew=0.05, **keys).patches
    assert patch.ellipse is None or patch.ellipse[1] > np.ptp(patch.loaded) / 4


def test_a_step_lies_where_the_kinks_zone_ends_for_the_patchs_own_width():
    base, keys = HARD["the peak beside a kink, under a crown"]
    made = setup(base, **keys).problem
    (rough,), expected, _ = _sizing.planned(made, 0.0)
    (index,) = (at for at, each in enumerate(expected.patches) if each.ellipse and each.steps)
    patch = expected.patches[index]
    slant = math.cos(made.pair.pinion.base_helix_angle)  # a patch's width is along the profile
    kink = clearances(made.pair, rough.lines.of(index), patch.z, slant * patch.half_width).kink
    assert np.interp(patch.steps, patch.z, kink) == approx(1, abs=0.2)


def test_no_long_facet_cuts_off_a_heavily_loaded_kink():
    base, keys = HARD["the highest root stress under a kink"]
    made = setup(base, **keys).problem
    patch = _sizing.planned(made, 0.0)[1].patches[1]
    z = face_sections(made.pair, [patch], made.density, of_strip=True)
    # The influence solver has this pair's line on the pinion's kink from z = -16 to -7.
    assert patch.minor and np.diff(z)[(z[1:] > -16) & (z[:-1] < -7)].max() < 2.7


@pytest.mark.parametrize("of_strip", [True, False])
def test_a_section_lies_on_each_loaded_kink_of_an_end_relief(of_strip):
    keys = {"end_relief": 0.005, "end_relief_length": 2.3}
    made = problem(**{f"pinion__modifications__{key}": value for key, value in keys.items()})
    z = face_sections(made.pair, _sizing.planned(made, 0.0)[1].patches, made.density, of_strip)
    assert np.abs(z[:, None] - [-5.7, 5.7]).min(axis=0) == approx([0, 0], abs=1e-9)


def test_a_strip_crowds_only_at_the_face_end_that_is_heavily_loaded():
    made = problem(pinion__modifications__lead_slope=0.022, analysis__tooth_pairs=1)
    (patch,) = _sizing.planned(made, 0.0)[1].patches
    assert patch.loaded == (-8, 8)
    z = face_sections(made.pair, [patch], made.density, of_strip=True)
    assert np.mean(patch.heavy) < 0
    heavy, light = np.diff(z)[[2, -3]]  # the first elements beyond the end zones
    assert light > 5 * heavy


def test_sections_crowd_where_a_loaded_line_enters_a_parabolic_relief():
    keys = {"tip_relief": 0.012, "tip_relief_length": 2.0, "tip_relief_shape": "parabolic"}
    keys = {f"gear__modifications__{key}": value for key, value in keys.items()}
    made = problem(pair__helix_angle=20, analysis__tooth_pairs=1, **keys)
    pair, angle = made.pair, -0.1
    start = pair.mate_roll(pair.gear, pair.gear.roll(pair.gear.tip_radius) - 2.0)
    at_0, at_1 = pair.ideal_roll(angle, np.array([0.0, 1.0]))
    crossing = (start - at_0) / (at_1 - at_0)
    mesh = CalculiX().model(replace(made, angles=(angle,)), 0).mesh
    z = mesh.pinion.points[mesh.pinion.flanks[0, pair.side][:, 0], 2]
    assert abs(crossing) < 6 and (np.abs(z - crossing) < 1).sum() >= 4


def test_a_pair_well_below_the_regular_peak_is_minor():
    def minor(**keys):
        return [each.minor for each in predicted(PITCH / 2, count=None, **keys).patches]

    peaks = cylinders(50, curvature(PITCH_ROLL + BASE * PITCH * np.array([-0.5, 0.5])))[0]
    assert peaks[1] < 0.9 * peaks[0] and minor() == [False, True]
    assert minor(gear__teeth=20) == [False, False]


def test_a_helical_line_has_a_corner_where_it_leaves_the_tip():
    pair = problem(pair__helix_angle=30).pair
    slant = pair.pinion.base_helix_angle
    (patch,) = predicted(0.1, pair__helix_angle=30).patches
    to_tip = pair.path[1] - pair.pitch_roll - 0.1 * pair.pinion.base_radius
    assert patch.corners == approx([to_tip / math.tan(slant)], abs=0.01)


@pytest.fixture(scope="module")
def tiny():
    return setup(
        analysis__mesh=TINY,
        analysis__positions=[3.0, 0.0],
        analysis__tooth_pairs=1,
        analysis__friction=0.1,
    ).problem


@pytest.mark.parametrize(
    ("solver", "factor"),
    [(CalculiX(), 1000), (CalculiX(contact="node"), 10), (CalculiX(penalty=5e6), None)],
)
def test_the_model_starts_in_overlap_with_a_penalty_to_suit_its_patch(tiny, solver, factor):
    model = solver.model(tiny, 1)
    peak, half_width = cylinders(FORCE / 16, curvature())
    assert (model.torque, model.friction, model.contact, model.mesh.angle) == (
        approx(82e3),
        0.1,
        solver.contact,
        0,
    )
    assert model.penalty == approx(factor * STEEL / half_width if factor else 5e6, rel=1e-3)
    assert model.mesh.loaded_te == approx(3 * peak * half_width / STEEL, rel=1e-3)


def test_the_overlap_counts_from_the_first_touch(tiny):
    pair = problem(pinion__modifications__lead_slope=0.032).pair
    first, force = -0.016, 0.115 * STEEL * 0.01 * 5 / 2  # 10 µm of approach into a wedge of gap
    model = CalculiX().model(replace(tiny, pair=pair, gear_torque=force * pair.gear.lever), 1)
    peak, half_width = cylinders(0.115 * STEEL * 0.01, curvature())
    assert model.mesh.loaded_te - first == approx(3 * peak * half_width / STEEL, rel=0.01)


def test_the_limit_on_elements(tiny, monkeypatch):
    monkeypatch.setattr(_sizing, "estimated_cells", lambda *_: 5_000_000)
    assert _sizing.planned(tiny, 0.0)[2] == 5_000_000
    monkeypatch.setattr(_sizing, "estimated_cells", lambda *_: 5_000_001)
    with pytest.raises(InputError, match="5,000,001 elements on 1 tooth pairs"):
        _sizing.planned(tiny, 0.0)


def with_loads(loads, force=1600, **keys):
    """The prediction for two pairs whose line loads are given."""
    pair = problem(**keys).pair
    (rough,) = contact_search(pair, [PITCH / 2], force, 2, 5)
    return predict(pair, replace(rough, line_load=np.array(loads, float)), force).patches


@pytest.mark.parametrize(("load", "idle"), [(0.99, True), (1.01, False)])
def test_a_pair_with_under_a_hundredth_of_the_force_is_idle(load, idle):
    assert [each.idle for each in with_loads([[99] * 5, [load] * 5])] == [False, idle]


def test_a_third_of_the_highest_line_load_is_heavy():
    found = with_loads([[90, 30.1, 29.9, 0, 40], [29.9, 0, 30.1, 0, 0]])
    assert [each.heavy for each in found] == [(-8, -4, 8), (0,)]
    assert found[0].line_load is None


def test_rounded_tips_get_the_line_load_that_their_band_is_sized_for():
    found = with_loads([[80] * 5, [5] * 5], gear__tip_rounding=0.2)
    assert [each.line_load[2] for each in found] == approx([80, 20])


def test_rivals_lie_beside_samples_within_a_tenth_of_the_peak():
    patches = with_loads([[1] * 5] * 2)
    regular = np.array([[100, 0, 0, 89.9, 0], [0, 0, 0, 90.1, 0]])
    found = _prediction._ranked(patches, regular, np.array([[0, 1, 1, 0], [1, 0, 0, 1]], bool))
    assert [(each.rivals, each.steps) for each in found] == [((-6,), ()), ((2, 6), (6,))]


@pytest.mark.parametrize(
    ("index", "lost", "vertex"),
    [(0, [], 3), (1, [3], 4.2), (2, [0, 4], 4.2), (3, [], 4.2), (4, [], 5), (2, [1], 4), (2, [3], 4)],
)  # fmt: skip
def test_a_vertex_needs_a_finite_gap_on_both_sides(index, lost, vertex):
    z = np.linspace(3, 5, 5)
    gap = 3 * (z - 4.2) ** 2 + 1
    gap[lost] = np.inf
    assert _prediction._vertex(z, gap, index) == approx(vertex)


def test_a_run_reaches_the_samples_beside_it_within_the_face():
    marked = np.array([1, 0, 0, 0, 1, 1, 0, 0, 1], bool)
    assert _prediction._runs(np.arange(9.0) + 10, marked) == ((10, 11), (13, 16), (17, 18))


def test_the_blends_of_an_offset_gears_end_reliefs_are_corners_where_they_are_loaded():
    """On the gear's face, from -9.5 to 10.5, they run from 6.7 to 7.3 and 7.7 to 8.3 off z = 0."""
    keys = {"end_relief": 0.001, "end_relief_length": 2.5, "relief_blend": 0.6}
    keys = {f"gear__modifications__{key}": value for key, value in keys.items()}
    (patch,) = predicted(gear__face_width=20, pair__axial_offset=0.5, **keys).patches
    assert sorted(patch.corners) == approx([-7.3, -6.7, 7.7])


def test_a_helical_line_passes_a_blend_and_then_runs_on_to_a_rounding():
    keys = {"tip_relief": 1e-4, "tip_relief_length": 2.0, "relief_blend": 0.6}
    keys = {f"pinion__modifications__{key}": value for key, value in keys.items()}
    keys |= {"pair__helix_angle": 30, "pinion__tip_rounding": 0.3}
    pair, (patch,) = problem(**keys).pair, predicted(0.1, 3000, **keys).patches
    end = pair.pinion.roll(pair.pinion.flank_end_radius)
    rolls = end - 2.3, end - 1.7, end
    assert patch.corners == approx([pair.ideal_z(0.1, roll) for roll in rolls], abs=0.01)
    lines = contact_lines(pair, 0.1, patch.z)
    parts = _prediction._parts(pair, lines)
    assert parts[np.searchsorted(patch.z, np.array(patch.corners) + 0.1)].tolist() == [1, 0, 2]
    # A patch reaches the rounding from its half-width away.
    touching, start = patch.z < 7.05, pair.pinion.roll(pair.pinion.flank_end_radius - 0.4)
    ((low, high),) = _prediction._rounded(pair, lines, patch.z, 0.4, touching)
    assert (low + 0.05, high) == approx((pair.ideal_z(0.1, start), 7.1), abs=0.06)
    assert _prediction._rounded(pair, lines, patch.z, 9.0, patch.z < 9) == ()


def test_a_rings_patch_reaches_its_rounding_toward_its_axis():
    pair, z = setup(**RING, gear__tip_rounding=0.2).pair, np.arange(5.0)
    line = SimpleNamespace(roll=np.full(5, PITCH_ROLL), gear_radius=pair.gear.flank_end_radius + z)
    assert _prediction._rounded(pair, line, z, 1.5, z < 9) == ((0, 2),)


@pytest.mark.parametrize("helix", [25, 44])
def test_a_helical_band_is_measured_along_the_profile(helix):
    pair = problem(pair__helix_angle=helix).pair
    (rough,) = contact_search(pair, [0.0], 1600, 1, 161)
    cos, roll = math.cos(pair.pinion.base_helix_angle), pair.pitch_roll
    width = cylinders(rough.line_load.max(), cos / roll * (1 + 20 / 41))[1]
    assert predict(pair, rough, 1600).patches[0].half_width[80] == approx(width / cos, rel=1e-3)


def test_a_helical_ellipse_is_measured_along_the_axis():
    keys = {"pair__helix_angle": 25, "pinion__modifications__lead_crowning": 0.08}
    pair, (patch,) = problem(**keys).pair, predicted(force=400, **keys).patches
    cos = math.cos(pair.pinion.base_helix_angle)
    bends = 8 * 0.08 / 16**2 * cos**2, cos / pair.pitch_roll * (1 + 20 / 41)
    assert patch.ellipse[1] == approx(cos * ellipsoids(400, *bends)[1], rel=0.04)


def test_a_ridge_is_where_a_heavy_patch_straddles_a_kink():
    keys = {"pinion__modifications__tip_relief": 1e-4, "pinion__modifications__tip_relief_length": 3.0}  # fmt: skip
    pair = problem(pair__helix_angle=15, **keys).pair
    (patch,) = predicted(0.08, pair__helix_angle=15, **keys).patches
    kink = pair.pinion.roll(pair.pinion.tip_radius) - 3
    z, slant = pair.ideal_z(0.08, kink), pair.pinion.base_helix_angle
    roll = (
        np.interp(z, patch.z, patch.half_width) * math.cos(slant) * pair.pinion.base_radius / kink
    )
    reach = roll / math.tan(slant) + 0.05
    assert np.ravel(patch.ridges) == approx([z - reach, z + reach], abs=0.06)


@pytest.mark.parametrize("angle", [-0.47, 0.47])
def test_abaqus_sticks_at_the_pressure_of_the_pair_that_carries_the_load(angle):
    """Pairs 1 and 2 touch, or -2 and -1. A pitch error opens one, and a slope loads one end."""
    pair = setup(
        pinion__pitch_errors=[0.0, 0.007] * 10, pinion__modifications__lead_slope=0.002
    ).pair
    (rough,) = contact_search(pair, [angle], 800, None, 161)
    (tooth,) = rough.teeth[rough.line_load.any(axis=1)]
    model = SimpleNamespace(
        pair=pair, mesh=SimpleNamespace(angle=angle), torque=800 * pair.gear.lever
    )
    bend = curvature(np.clip(PITCH_ROLL + BASE * (angle + tooth * PITCH), *pair.path))
    peak = cylinders(50 + 0.001 * 0.115 * STEEL, bend)[0]
    assert _abaqus._peak_pressure(model) == approx(peak, rel=5e-3)


@pytest.mark.parametrize("blend", [0.0, 0.5])
def test_the_other_hand_gives_the_mirrored_prediction(blend):
    """The line leaves the tip within the face. A kink or a short blend makes steps on it."""
    keys = {"tip_relief": 0.001, "tip_relief_length": 3.0, "relief_blend": blend}
    keys = {f"pinion__modifications__{key}": value for key, value in keys.items()}
    (right,), (left,) = (predicted(0.15, pair__helix_angle=h, **keys).patches for h in (30, -30))
    assert right.corners and np.ptp(right.loaded) < 15
    for name in "loaded", "corners", "margins", "heavy", "rivals", "steps":
        mirrored = [-z for z in getattr(left, name)]
        assert sorted(getattr(right, name)) == approx(sorted(mirrored), abs=0.005), name


@pytest.mark.parametrize(("rate", "steps"), [(0.98, ()), (1.02, (2,))])
def test_a_step_is_where_the_curvature_grows_e_fold_within_a_module(monkeypatch, rate, steps):
    """The samples are two modules apart."""
    relative = np.outer(0.2 * np.exp(2 * rate * np.array([0, 0, 0, 1, 1])), [0, 1])
    bend = SimpleNamespace(relative=relative, long_axis=np.ones((5, 3)))
    monkeypatch.setattr(_prediction, "curvatures", lambda *_: bend)
    assert with_loads([[50] * 5] * 2)[0].steps == steps


def test_flanks_that_conform_get_the_band_of_a_radius_of_a_thousand_modules(monkeypatch):
    bend = SimpleNamespace(relative=np.zeros((161, 2)), long_axis=np.full((161, 3), 0.5))
    for module in _prediction, _abaqus:
        monkeypatch.setattr(module, "curvatures", lambda *_: bend)
    found, (peak, half_width) = predicted(force=0.16), cylinders(0.01, 1 / 2000)
    assert (found.max_pressure, found.half_width) == approx((peak, half_width), rel=1e-3)
    assert found.patches[0].half_width == approx([half_width / 0.7] * 161, rel=1e-3)
    (rough,) = contact_search(problem().pair, [0.0], 0.16, 1, 161)
    assert _abaqus._on_slice(problem().pair, rough) == approx(peak, rel=1e-3)
