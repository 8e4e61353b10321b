"""The fast solvers' counts, and the memory that they need."""

from dataclasses import replace

import numpy as np
import pytest
from pytest import approx

from gearfea.mesh import PRESETS, Density
from gearfea.solvers import Running
from gearfea.solvers._resolution import Resolution, expected_memory, memory_for
from gears import pair, setup
from kinds import kind
from supports import model

WEB = {"gear__rim_thickness": 8.0, "gear__web": {"thickness": 4, "hub_diameter": 40}}


def test_finer_presets_refine_every_count_and_keep_a_cell_on_the_line():
    found = [Resolution.of(PRESETS[name]) for name in ("draft", "standard", "fine")]
    counts = [
        (each.flank_rows, -each.knot_spacing, each.modes, each.across, each.along) for each in found
    ]
    assert (np.diff(counts, axis=0) > 0).all()
    assert all(each.across % 2 == 1 for each in found)


def test_the_memory_estimate_has_no_unit_of_length_and_grows_with_the_model():
    def memory(module=2.0, width=8, mesh="standard", pairs=2, positions=10, helix=0):
        faces = {f"{name}__face_width": width * module for name in ("pinion", "gear")}
        meshed = pair(pair__normal_module=module, pair__helix_angle=helix, **faces)
        return expected_memory(meshed, PRESETS[mesh], pairs, positions)

    for keys in {}, {"width": 15}, {"width": 80}, {"width": 80, "helix": 20}:
        assert memory(module=7.0, **keys) == pytest.approx(memory(**keys))
    plain = memory()
    assert 1e7 < memory(mesh="draft") < plain < memory(mesh="fine") < 2e9
    assert memory(pairs=3) > plain
    assert plain < memory(width=16) < memory(width=80)
    # Two positions are solved at once, and each further one only keeps its result.
    first, second, third, fourth = np.diff([memory(positions=count) for count in range(5)])
    assert (first, third) == pytest.approx((second, fourth))
    assert 0 < third < first
    # Each of the two pairs has a dense matrix of at least 15 × 21 cells.
    assert 2 * 8 * 315**2 < first - third < 20 * 8 * 315**2


def test_the_counts_of_presets_and_of_extreme_meshes():
    """The rules are empirical: the table shows change, and not rightness."""
    least, most = Density(2, 1, 2, 2, 1, 1), Density(40, 21, 33, 31, 13, 7)
    made = [Resolution.of(PRESETS[name]) for name in ("draft", "standard", "fine")]
    made += [Resolution.of(*each) for each in ((least, 0.3), (least, 2.4), (most, 1), (most, 0.7))]
    found = [
        [e.section.fillet, e.section.depth, e.section.rim, e.flank_rows, e.knot_spacing, e.modes, e.across, e.along, e.support]
        for e in made
    ]  # fmt: skip
    table = [
        [8, 3, 2, 5, 1, 100, 13, 17, 1],
        [10, 4, 2, 6, 0.75, 120, 15, 21, 1],
        [16, 6, 3, 10, 0.428571, 200, 25, 29, 1.4],
        [5, 3, 1, 3, 5, 60, 3, 2, 1],
        [5, 3, 2, 10, 0.625, 200, 5, 17, 1],
        [25, 11, 7, 12, 0.181818, 240, 61, 47, 3.3],
        [18, 8, 5, 8, 0.25974, 160, 43, 33, 3.3],
    ]
    assert np.array(found) == approx(np.array(table), rel=1e-5)


def test_only_a_webs_counts_follow_the_fineness_and_only_so_far():
    def support(made, fineness):
        changed = replace(made, density=PRESETS["fine"], fineness=fineness)
        return Resolution.for_problem(changed).support

    shaft, web = setup(model("overhung")).problem, setup(**WEB).problem
    assert [support(shaft, 0.7), support(web, 0.7), support(web, 1.5)] == approx([1.4, 0.98, 1.6])
    assert not Resolution.for_problem(web).sliding
    assert Resolution.for_problem(replace(web, running=Running(0.05, "gear", "gear"))).sliding


def test_the_memory_estimate_of_narrow_wide_helical_and_supported_pairs():
    """The fit is empirical: the table, in megabytes, shows change and not rightness."""

    def wide(width, **keys):
        return pair(pinion__face_width=width + 3, gear__face_width=width, **keys)

    pairs = [wide(width) for width in (4, 30, 44, 160)]
    pairs += [wide(160, pair__helix_angle=7), pair(**WEB), pair(model("overhung"))]
    pairs += [pair(kind("double helical"))]
    found = [expected_memory(each, PRESETS["fine"], 3, 7) / 1e6 for each in pairs]
    assert found == approx([811.203, 1492.64, 1953.79, 6395.68, 6093.37, 1580.58, 1412.95, 3348.13], rel=1e-5)  # fmt: skip


def test_an_open_problem_needs_room_for_a_whole_cycle():
    made = setup(analysis__positions=[0.0, 1.0, 2.0]).problem
    assert [memory_for(made), memory_for(replace(made, is_open=True))] == [
        expected_memory(made.pair, made.density, 2, count) for count in (3, 64)
    ]
