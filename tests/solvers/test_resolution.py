"""The fast solvers' counts, and the memory that they need."""

import numpy as np
import pytest

from gearfea.mesh import PRESETS
from gearfea.solvers._resolution import Resolution, expected_memory
from gears import pair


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
