"""Fillet fields with a known peak and a known passage through the mesh."""

from dataclasses import replace

import numpy as np
import pytest
from pytest import approx

from gearfea.post.reading._fillets import history, through_peak
from gearfea.solvers import Position
from gearfea.surfaces import LEFT, RIGHT
from positions import PITCH, fillet, problem

PAIR = problem().pair


@pytest.mark.parametrize(("sign", "side", "name"), [(1, LEFT, "left"), (-1, RIGHT, "right")])
def test_the_peak_and_its_two_curves(sign, side, name):
    field = fillet("gear", side, sign * 120, tooth=2, across=0.3)
    tilt = np.arange(-3, 2)[:, None]  # 0 in the peak's section
    peak = through_peak(
        replace(field, radius=field.radius + tilt, tangent_angle=field.tangent_angle + tilt),
        sign,
        PAIR.gear,
    )
    assert (peak.tooth, peak.side, peak.z, peak.diameter, peak.tangent_angle) == (
        2,
        name,
        4,
        36,
        45,
    )
    assert peak.along_face.z == approx([-8, -4, 0, 4, 8])
    assert sign * peak.along_face.stress == approx([48, 72, 96, 120, 96])
    assert peak.around_fillet.tangent_angle == approx([90, 75, 60, 45, 30, 15, 0])
    assert sign * peak.around_fillet.stress == approx([60, 80, 100, 120, 100, 80, 60])


def passage(side, peaks):
    """Teeth -1 and 0 at 0° and 9°, whose own angles are -18°, -9°, 0° and 9°."""
    others = fillet("gear", side, 999), fillet("pinion", -side, 999)
    return [
        Position(
            angle,
            0.01,
            (),
            (*others, fillet("pinion", side, late, 0, 0.3), fillet("pinion", side, early, -1, 0.3)),
        )
        for angle, early, late in ((PITCH / 2, peaks[1], peaks[3]), (0.0, peaks[0], peaks[2]))
    ]


@pytest.mark.parametrize(
    ("side", "peaks", "expected"),
    [
        (LEFT, [-20, 30, 100, 60], (100, -20, 40, 60)),
        (LEFT, [20, 30, 100, 60], (100, 0, 50, 50)),
        (RIGHT, [10, -30, -120, -60], (10, -120, -55, 65)),
        (RIGHT, [-10, -30, -120, -60], (0, -120, -60, 60)),
    ],
)
def test_history_follows_one_tooth_and_counts_the_unloaded_state(side, peaks, expected):
    found = history(PAIR, PAIR.pinion, side, passage(side, peaks))
    assert found.pinion_angle == approx([-18, -9, 0, 9])
    assert found.stress == approx(peaks)
    assert (found.max, found.min, found.mean, found.amplitude) == approx(expected)
    assert (found.z, found.diameter) == approx((4, 36))


@pytest.mark.parametrize(("flank", "z"), [("left", 4), ("right", -4)])
def test_the_loaded_side_is_judged_by_tension_and_the_other_by_compression(flank, z):
    pair, squeezed = problem(load__flank=flank).pair, fillet("pinion", LEFT, -150, tooth=1)
    squeezed = replace(squeezed, smallest=squeezed.smallest[::-1])
    both = Position(0.0, 0.01, (), (fillet("pinion", LEFT, 100), squeezed))
    assert history(pair, pair.pinion, LEFT, [both]).z == z


@pytest.mark.parametrize(
    ("z", "read_at"),
    [([3, 5, 6, 7, 8], 4), ([-8, -3, 1, 7, 8], 4), ([-8, -3, 1, 2, 7], 4), ([5, 6, 7, 8, 9], 5), ([-8, -3, 1, 2, 3], 3)],
)  # fmt: skip
def test_another_grid_is_interpolated_and_never_extrapolated(z, read_at):
    other, z = fillet("pinion", LEFT, 0, tooth=1), np.array(z, float)
    along = other.along ** (1 + np.arange(5)[:, None] / 3)
    other = replace(other, z=z, along=along, largest=(20 + z[:, None]) * (1 + along))
    both = Position(0.0, 0.01, (), (fillet("pinion", LEFT, 100), other))
    assert history(PAIR, PAIR.pinion, LEFT, [both]).stress == approx([100, 1.5 * (20 + read_at)])
