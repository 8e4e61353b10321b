"""Strips of pressure cells: they tile the band, hold Hertz's patch and follow the load."""

from dataclasses import replace
from functools import cache
from types import SimpleNamespace

import numpy as np
import pytest

from gearfea.mesh import PRESETS
from gearfea.solvers._contact_search import contact_search
from gearfea.solvers._resolution import Resolution
from gearfea.solvers.influence import _cells
from gearfea.solvers.influence._cells import first_strips, lay_cells, refitted
from gearfea.solvers.influence._position import _carried_over, _first_guess
from gearfea.surfaces.pair._zones import profile_kinks
from gears import pair

STANDARD, FORCE = Resolution.of(PRESETS["standard"]), 2000.0
MIDDLE = STANDARD.across // 2


@cache
def searched(width=16.0, angle=0.0, **keys):
    meshed = pair(pinion__face_width=width, gear__face_width=width, **keys)
    (rough,) = contact_search(meshed, [angle], FORCE, None, 41)
    return meshed, rough, {strip.tooth: strip for strip in first_strips(meshed, rough)}


def arc(meshed, roll):
    """The length of an involute from its base circle."""
    return roll**2 / (2 * meshed.pinion.base_radius)


@pytest.mark.parametrize("internal", [False, True])
def test_a_first_strip_holds_hertzs_band_without_a_second_pass(internal):
    meshed, rough, strips = searched(gear__teeth=60, gear__internal=internal)
    strip, load = strips[0], rough.line_load[list(rough.teeth).index(0)].max()
    radius = np.sin(np.radians(20)) / (1 / 20 + (-1 if internal else 1) / 60)
    hertz = np.sqrt(4 * load * radius / (np.pi * meshed.contact_modulus))
    assert _cells._LEAST_FILL < hertz / strip.half_width < _cells._FILL
    assert (strip.low, strip.high) == (-8, 8)
    assert strip.taper == pytest.approx(1, abs=1e-3)


def test_a_helical_strip_tapers_as_the_root_of_the_radius_of_curvature():
    meshed, _, strips = searched(pair__helix_angle=15)
    roll, line = strips[0].line.roll, meshed.center_distance * np.sin(meshed.working_pressure_angle)
    radius = roll * (line - roll) / line
    assert strips[0].taper == pytest.approx(np.sqrt(radius / radius.max()), rel=1e-3)
    for tooth, strip in strips.items():
        assert strip.angle == pytest.approx(tooth * 2 * np.pi / 20)


def test_a_crowned_strip_ends_one_sample_beyond_what_can_touch():
    _, rough, strips = searched(pinion__modifications__lead_crowning=0.1)
    strip = strips[0]
    end = strip.z[strip.line.gap <= rough.reach].max() + 16 / 40
    assert end < 7
    assert (strip.low, strip.high) == pytest.approx((-end, end))


@pytest.mark.parametrize("helix", [0, 15])
def test_cells_tile_the_band_around_the_line_of_contact(helix):
    meshed, _, strips = searched(pair__helix_angle=helix)
    strip = strips[0]
    cells = lay_cells(meshed, strip, STANDARD)
    assert cells.edges[[0, -1]] == pytest.approx([strip.low, strip.high])
    assert cells.z - cells.edges[:-1] == pytest.approx(cells.edges[1:] - cells.z)
    steps = np.linalg.norm(np.diff(cells.opposite.points, axis=1), axis=-1)
    assert steps / cells.width[:, None] == pytest.approx(1, rel=1e-3)
    assert cells.width * STANDARD.across == pytest.approx(
        2 * strip.half_width * np.interp(cells.z, strip.z, strip.taper)
    )
    assert cells.opposite.gap[:, MIDDLE] == pytest.approx(0, abs=1e-7)
    assert cells.line.gap == pytest.approx(0, abs=1e-7)
    assert (np.diff(cells.roll) > 0).all()
    assert cells.usable.all()
    assert not cells.bounded.any()


@pytest.mark.parametrize("end", [0, 1])
def test_a_strip_at_a_tip_ends_on_that_edge(end):
    meshed = pair()
    angle = (meshed.path[end] - meshed.pitch_roll) / meshed.pinion.base_radius
    strip = searched(angle=angle)[2][0]
    cells = lay_cells(meshed, strip, STANDARD)
    edge = arc(meshed, (strip.line.lowest, strip.line.highest)[end][0])
    border = arc(meshed, cells.roll[:, -end]) + (end - 0.5) * cells.width
    assert border == pytest.approx(edge, abs=1e-6)
    assert cells.usable.all()
    assert cells.bounded[:, end].all()
    assert not cells.bounded[:, 1 - end].any()


@pytest.mark.parametrize("end", [0, 1])
def test_beyond_the_path_the_cells_close_in_on_the_tip(end):
    """There the gap rises along a slope, and the last cell's centre must not miss its foot."""
    meshed = pair()
    angle = (meshed.path[end] + 1.0 * (end - 0.5) - meshed.pitch_roll) / meshed.pinion.base_radius
    (rough,) = contact_search(meshed, [angle], 10 * FORCE, None, 41)
    strip = replace(next(e for e in first_strips(meshed, rough) if e.tooth == 0), half_width=0.08)
    cells = lay_cells(meshed, strip, STANDARD)
    assert cells.bounded[:, end].all()
    assert (STANDARD.across * cells.width < 0.08 * 1.5).all()
    assert 0 < cells.opposite.gap.min() - strip.line.gap.min() < 2e-4


def test_slices_are_finer_where_the_line_crosses_a_kink():
    keys = {"pinion__modifications__tip_relief": 0.02, "pair__helix_angle": 30}
    meshed, _, strips = searched(32.0, **keys)
    edges = lay_cells(meshed, strips[0], STANDARD).edges
    (kink,) = profile_kinks(meshed.pinion, meshed.side)
    rolls = meshed.ideal_roll(0.0, edges)
    (crossing,) = np.flatnonzero((rolls[1:] > kink) != (rolls[:-1] > kink))
    assert np.diff(edges)[crossing] == pytest.approx(0.4, rel=0.1)


def test_cells_of_a_strip_wider_than_the_flank_are_unusable_beyond_it():
    meshed, _, strips = searched()
    strip = replace(strips[0], half_width=4.0)
    cells = lay_cells(meshed, strip, STANDARD)
    on_flank = (cells.roll > strip.line.lowest[0]) & (cells.roll < strip.line.highest[0])
    assert (cells.usable == on_flank).all()
    assert (on_flank == on_flank[:, ::-1]).all()
    assert 0 < on_flank.mean() < 1
    assert cells.bounded.all()


@pytest.mark.parametrize(("width", "longest"), [(16, 16 / 21), (32, 1.0), (64, 1.6), (160, 2.4)])
def test_slices_have_the_sizes_that_the_method_states(width, longest):
    """A 40th of the line, from 0.5 to 1.2 modules; at least 21; 0.1 module at a face end."""
    meshed, _, strips = searched(width)
    sizes = np.diff(lay_cells(meshed, strips[0], STANDARD).edges)
    assert sizes.max() == pytest.approx(longest, rel=0.03)
    assert sizes == pytest.approx(sizes[::-1], rel=1e-3)
    assert sizes[0] == pytest.approx(0.1 * 2, rel=0.15)
    assert sizes[1] / sizes[0] == pytest.approx(1.35, rel=0.03)
    twice = lay_cells(meshed, strips[0], replace(STANDARD, along=2 * STANDARD.along))
    assert np.diff(twice.edges).max() == pytest.approx(longest / 2, rel=0.03)


def test_slices_are_finer_where_the_line_runs_off_a_tip():
    meshed, _, strips = searched(32.0, pair__helix_angle=30)
    strip = replace(strips[0], low=-16.0, high=16.0)
    edges = lay_cells(meshed, strip, STANDARD).edges
    ends = meshed.ideal_roll(0.0, np.array([-16.0, 16.0]))
    corners = -16 + 32 * (np.array(meshed.path) - ends[0]) / (ends[1] - ends[0])
    assert (np.abs(corners) < 14).all()
    sizes = np.diff(edges)
    assert sizes[np.searchsorted(edges, corners) - 1] == pytest.approx(0.2, rel=0.15)
    assert sizes[np.searchsorted(edges, 0) - 1] == pytest.approx(1.0, rel=0.05)


def test_the_finer_slices_cover_all_between_the_two_samples_around_a_corner():
    meshed = pair(pinion__face_width=64, gear__face_width=64)
    (strip,) = first_strips(meshed, next(contact_search(meshed, [0.0], FORCE, 1, 5)))
    line = replace(strip.line, roll=np.where(strip.z > 8, strip.line.highest, strip.line.roll))
    edges = _cells._slice_edges(meshed, replace(strip, line=line), STANDARD)
    sizes = np.diff(edges)
    assert sizes[(edges[:-1] > 0) & (edges[1:] < 16)] == pytest.approx(0.2, rel=0.1)
    assert (sizes[np.searchsorted(edges, [-2, 18]) - 1] > 0.6).all()


def refit(along, across, shrink=True, low=-3.0, high=4.0, bounded=False, **changes):
    """20 slices between `low` and `high`, 15 cells across, with a force on a block of them."""
    meshed, _, strips = searched()
    strip = replace(strips[0], **{"low": low, "high": high, "half_width": 0.2} | changes)
    edges = np.zeros((20, 2), dtype=bool)
    edges[:, 0] = bounded
    cells = replace(
        lay_cells(meshed, strip, STANDARD), edges=np.linspace(low, high, 21), bounded=edges
    )
    forces = np.zeros((20, 15))
    forces[slice(*along), slice(*across)] = 0.5
    return strip, refitted(meshed, cells, forces, shrink)


@pytest.mark.parametrize(
    "keys",
    [
        {"along": (0, 0), "across": (0, 0)},
        {"along": (1, 19), "across": (1, 14)},
        {"along": (3, 17), "across": (2, 13)},
        {"along": (8, 12), "across": (6, 9), "shrink": False},
        {"along": (2, 18), "across": (6, 9), "widened": True},
        {"along": (0, 20), "across": (2, 13), "low": -8.0, "high": 8.0},
        {"along": (2, 18), "across": (0, 12), "bounded": True},
        {"along": (2, 18), "across": (0, 3), "bounded": True},
        {"along": (2, 18), "across": (0, 3), "bounded": np.arange(20) < 19},
        {"along": (8, 12), "across": (2, 13), "low": 1.0, "high": 1.02},
    ],
)
def test_a_strip_that_suits_its_patch_is_kept(keys):
    old, new = refit(**keys)
    assert new is old


@pytest.mark.parametrize(
    ("along", "ends"), [((0, 16), (-4.4, 4)), ((4, 20), (-3, 5.4)), ((0, 20), (-4.75, 5.75))]
)
def test_a_strip_grows_by_a_quarter_of_a_patch_that_reaches_its_end(along, ends):
    _, new = refit(along, (2, 13))
    assert (new.low, new.high) == pytest.approx(ends)
    assert (new.half_width, new.widened) == (0.2, False)


@pytest.mark.parametrize("across", [(0, 12), (3, 15)])
def test_a_strip_widens_by_a_quarter_when_the_patch_reaches_its_side(across):
    _, new = refit((2, 18), across)
    assert (new.low, new.high, new.half_width) == pytest.approx((-3, 4, 0.25))
    assert new.widened


def test_a_strip_closes_in_on_a_short_patch():
    _, new = refit((4, 14), (2, 13))
    first, last, step = -1.6, 1.9, 0.35
    assert first - new.low == pytest.approx(new.high - last)
    # The patch's ends are known only to within a slice.
    assert last - first < _cells._FILL * (new.high - new.low) < last - first + step / 2


@pytest.mark.parametrize(("across", "reach"), [((5, 10), 2.5), ((4, 9), 3.5), ((7, 11), 3.5)])
def test_a_strip_closes_in_on_a_narrow_patch(across, reach):
    """The patch ends within half a cell of its last loaded one."""
    _, new = refit((2, 18), across)
    assert _cells._FILL * new.half_width == pytest.approx((reach + 0.5) * 0.4 / 15)
    assert not new.widened


@pytest.mark.parametrize(("scale", "count"), [(1, 9), (3, 3), (9 / 13, 13)])
def test_a_patch_keeps_its_width_on_new_cells(scale, count):
    meshed, _, strips = searched()
    old, new = (
        lay_cells(meshed, replace(strips[0], half_width=0.1 * each), STANDARD)
        for each in (1, scale)
    )
    offset = np.abs(np.arange(STANDARD.across) - MIDDLE) + np.zeros((len(old.z), 1))
    assert (_carried_over(old, 0.5 * (offset <= 4), new) == (offset < count / 2)).all()


def test_the_first_guess_is_a_band_where_the_search_has_load():
    meshed, rough, strips = searched(pinion__modifications__lead_crowning=0.1)
    cells = lay_cells(meshed, strips[0], STANDARD)
    guess = _first_guess(cells, replace(rough, first_gap=rough.first_gap + rough.approach / 5))
    centre = guess[len(guess) // 2]
    assert centre[MIDDLE - 3 : MIDDLE + 4].all()
    assert not centre[[0, -1]].any()
    assert not guess[cells.opposite.gap[:, MIDDLE] > rough.approach].any()
    assert guess[cells.opposite.gap[:, MIDDLE] < 0.7 * rough.approach, MIDDLE].all()


def test_first_strips_of_a_wide_helix_and_of_a_crowned_flank():
    """Each strip's ends, half-width, and least and largest taper; then the counts of the cells that
    are first guessed to close. The table shows change, and not rightness."""
    found, guessed = [], []
    for keys in (
        {"width": 60.0, "angle": 0.1, "pair__helix_angle": 33, "pinion__teeth": 12},
        {"angle": 0.085, "pinion__modifications__lead_crowning": 0.02},
    ):
        meshed, rough, strips = searched(**keys)
        for each in strips.values():
            found += [each.low, each.high, each.half_width, each.taper.min(), each.taper.max()]
            guessed.append(_first_guess(lay_cells(meshed, each, STANDARD), rough).sum())
    assert found == pytest.approx(
        [
            24, 30, 0.043529, 0.64712, 1.2969,
            12, 28.5, 0.056069, 0.45909, 1.0068,
            0, 16.5, 0.055715, 0.49076, 1.0132,
            -10.5, 6, 0.056452, 0.50846, 1,
            -22.5, -6, 0.056148, 0.46911, 1.0054,
            -30, -18, 0.055801, 0.66229, 1.0117,
            -30, -28.5, 0.053167, 1, 1,
            -6.4, 6.4, 0.077547, 0.99652, 1,
            -6.4, 6.4, 0.11651, 0.99962, 1,
        ],
        rel=1e-3,
    )  # fmt: skip
    assert guessed == pytest.approx([220, 319, 385, 374, 308, 297, 22, 165, 165], rel=0.02)


def test_a_pair_that_barely_touches_has_the_strip_of_a_tenth_of_the_load():
    meshed, rough, _ = searched(angle=0.15)
    loads = np.full(rough.line_load.shape, 200.0)
    loads[0] = 1.0
    full, light = (
        first_strips(meshed, replace(rough, line_load=each))[0].half_width
        for each in (0 * loads + 200, loads)
    )
    assert light == pytest.approx(full / np.sqrt(10))


def test_the_relative_radius_keeps_a_size_on_the_base_circle():
    meshed = pair()
    vars(meshed)["path"] = 0.0, 9.0
    line = 61 * np.sin(np.radians(20))
    expected = [roll * (line - roll) / line for roll in (0.1, 4, 9)]
    assert _cells._relative_radius(meshed, np.array([0, 4, 12.0])) == pytest.approx(expected)


def test_between_involutes_a_slice_is_narrowed_to_where_the_gap_is_three_times_its_borders():
    """The gap is x² / 2R, and half is 0.05: about the contact it is kept within √3 times that."""
    meshed = pair()
    center, z = arc(meshed, meshed.pitch_roll) + np.array([0, 0.045, -0.045]), np.zeros(3)
    first, last, at_ends = _cells._narrowed(meshed, 0.0, z, center, z + 0.05)
    assert first - center[0] == pytest.approx([-0.05, -0.005, -0.05 * np.sqrt(3)], rel=0.02)
    assert last - center[0] == pytest.approx([0.05, 0.05 * np.sqrt(3), 0.005], rel=0.02)
    assert at_ends.tolist() == [[True, True], [True, False], [False, True]]


@pytest.mark.parametrize("member", ["pinion", "gear"])
def test_slices_are_finest_within_three_sizes_of_where_a_rounding_starts(member):
    meshed, _, strips = searched(32.0, pair__helix_angle=30, **{f"{member}__tip_rounding": 0.3})
    gear, size = meshed.member(member), 2 * 2 / STANDARD.along
    roll = gear.roll(gear.flank_end_radius)
    start = meshed.ideal_z(0.0, roll if member == "pinion" else meshed.mate_roll(gear, roll))
    edges = _cells._slice_edges(meshed, replace(strips[0], low=-16.0, high=16.0), STANDARD)
    sizes, apart = np.diff(edges), (edges[1:] + edges[:-1]) / 2 - start
    assert sizes[np.abs(apart) < 2.6 * size] == pytest.approx(0.7 * size, rel=0.05)
    assert [(np.abs(apart) < 3 * size).sum(), (sizes < 0.75 * size).sum()] == pytest.approx(
        [9, 9], abs=1
    )


@pytest.mark.parametrize(
    ("keys", "is_kept"),
    [
        ({"along": (4, 17), "across": (2, 13)}, True),
        ({"along": (4, 16), "across": (2, 13)}, False),
        ({"along": (8, 12), "across": (2, 13), "low": 1.0, "high": 1.079}, True),
        ({"along": (8, 12), "across": (2, 13), "low": 1.0, "high": 1.081}, False),
        ({"along": (2, 18), "across": (2, 8)}, True),
        ({"along": (2, 18), "across": (3, 12)}, False),
        ({"along": (2, 18), "across": (3, 13), "bounded": np.arange(20) != 5}, True),
    ],
)
def test_a_strip_shrinks_under_62_per_cent_unless_its_slices_are_a_fiftieth_of_its_half_width(
    keys, is_kept
):
    old, new = refit(**keys)
    assert (new is old) == is_kept


def test_a_first_strip_is_widened_to_a_wavy_flanks_crests(monkeypatch):
    """The depth within which they count is twice Hertz's own at the patch's rim."""
    meshed, rough, strips = searched()
    wavy = SimpleNamespace(deviations=True)
    monkeypatch.setattr(type(meshed.gear.modifications), "on", lambda *_: wavy)
    hertz, radius = strips[0].half_width / 1.35, np.sin(np.radians(20)) / (1 / 20 + 1 / 41)
    index = list(strips).index(0)
    for factor, width in (1e3, 1e3 * hertz**2 / radius), (1, 1.35 * hertz):
        monkeypatch.setattr(_cells, "_crests", lambda *given, factor=factor: factor * given[-1])
        assert first_strips(meshed, rough)[index].half_width == pytest.approx(width, rel=1e-3)
