"""Independent springs of 13 N/(mm µm), as docs/theory-mesh.md gives them."""

import math

import numpy as np
import pytest
from pytest import approx

from gearfea.solvers import contact_search
from gearfea.surfaces import InputError
from positions import BASE, PITCH, PITCH_ROLL, STEEL, TIP_ROLL, problem

SPRING = 0.115 * STEEL  # N/mm²


def searched(angle=0.0, force=1600, count=None, **keys):
    (found,) = contact_search(problem(**keys).pair, [angle], force, count, 81)
    return found


def test_one_pair_at_the_pitch_point_and_two_half_a_pitch_away():
    found = list(contact_search(problem().pair, [-PITCH / 2, 0.0, 2.5 * PITCH], 800, None, 5))
    assert [each.angle for each in found] == [-PITCH / 2, 0, 2.5 * PITCH]
    assert [list(each.teeth) for each in found] == [[0, 1], [0], [-3, -2]]
    for each, load, turns in zip(found, (25, 50, 25), ([-0.5, 0.5], [0], [-0.5, 0.5]), strict=True):
        assert each.z == approx([-8, -4, 0, 4, 8])
        assert each.line_load == approx(np.full((len(turns), 5), load), rel=1e-4)
        assert (each.first_gap, each.approach) == approx((0, load / SPRING), abs=1e-7)
        assert each.lines.roll[:, 2] == approx(
            PITCH_ROLL + BASE * PITCH * np.array(turns), abs=1e-3
        )


def test_a_wedge_of_gap_carries_a_triangle_of_load():
    """The gap rises from -16 µm by 2 µm a millimetre, so 10 µm of approach load 5 mm."""
    found = searched(force=SPRING * 0.01 * 5 / 2, pinion__modifications__lead_slope=0.032, count=1)
    assert (found.first_gap, found.approach, found.reach) == approx(
        (-0.016, 0.01, -0.0035), abs=1e-6
    )
    assert found.line_load[0] == approx(SPRING * np.maximum(0.002 * (-3 - found.z), 0), abs=0.01)


@pytest.mark.parametrize(("approaches", "teeth"), [(1.24, [-1, 0]), (1.26, [-1])])
def test_a_pair_is_kept_if_it_closes_within_a_quarter_more_than_the_approach(approaches, teeth):
    length = 2 * (TIP_ROLL - PITCH_ROLL - BASE * PITCH / 2)
    keys = {
        "pinion__modifications__tip_relief": 0.006,
        "pinion__modifications__tip_relief_length": length,
    }
    gap = searched(PITCH / 2, **keys).lines.gap[1, 0]
    found = searched(PITCH / 2, 16 * SPRING * gap / approaches, **keys)
    assert list(found.teeth) == teeth
    assert not found.line_load[1:].any()


@pytest.mark.parametrize(
    ("pitches", "count", "teeth"),
    [(0.6, 1, [0]), (0.1, 2, [-1, 0]), (-0.1, 2, [0, 1]), (0, 3, [-1, 0, 1]), (0, 9, [-1, 0, 1])],
)
def test_a_count_takes_the_reference_pair_and_then_the_closest(pitches, count, teeth):
    found = searched(pitches * PITCH, count=count)
    assert list(found.teeth) == teeth
    assert found.line_load.mean(axis=1).sum() == approx(100)


@pytest.mark.parametrize("degrees", [16, -18, 90])
def test_a_count_needs_the_reference_pair_in_mesh(degrees):
    with pytest.raises(InputError, match=f"at {degrees}° the reference tooth is out of mesh"):
        searched(math.radians(degrees), count=1)


def test_a_quarter_module_of_approach_is_the_limit():
    keys, limit = (
        {"count": 1, "pinion__modifications__lead_slope": 0.032},
        SPRING * 16 * (0.5 - 0.016),
    )
    assert searched(force=0.995 * limit, **keys).approach == approx(0.4976, abs=1e-4)
    with pytest.raises(InputError, match=r"over 0\.25 modules"):
        searched(force=1.005 * limit, **keys)
