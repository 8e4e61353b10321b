"""The contact that a mesh is sized for, and the model that starts from it, against Hertz."""

import math
from dataclasses import replace

import numpy as np
import pytest
from pytest import approx

from gearfea.mesh.contact._face import face_sections
from gearfea.solvers import contact_search
from gearfea.solvers.calculix import CalculiX, _sizing
from gearfea.solvers.calculix._prediction import predict
from gearfea.surfaces import InputError, clearances
from gears import TINY, setup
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
