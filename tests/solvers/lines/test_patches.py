"""The patch across a slice, and the windows over which its gap is read."""

from types import SimpleNamespace

import numpy as np
import pytest
from pytest import approx

from gearfea.solvers.influence._refinement import _plane_contact, _plane_kernel
from gearfea.solvers.lines._patch import (
    ELLIPSE,
    Parabola,
    SliceContact,
    cell_pressures,
    chebyshev,
    flattening,
    patch_of,
)
from gearfea.solvers.lines._shape import sampled, shape_of
from gearfea.solvers.lines._windows import Windows, _is_off

SOFTNESS, LOAD, CURVATURE = 2.8e-6, np.array([400.0]), 0.2
HERTZ = np.sqrt(4 * SOFTNESS * 400 / CURVATURE)


def on_cells(gap, edges):
    """Pressure on the cells of a half-plane, and how far the flanks close."""
    kernel, gap = SOFTNESS * _plane_kernel(edges[None]), gap((edges[1:] + edges[:-1]) / 2)
    (pressure,) = _plane_contact(kernel, gap[None], edges[None], LOAD)
    return pressure, (kernel[0] @ pressure + gap).min()


def gaps_of(gap, pinion_ends=(0.5, 9.0)):
    """Flanks with that gap. The gear's radius falls from 42 by 0.4 x, and its flank's x is 1 to 5."""
    return SimpleNamespace(
        at=lambda flanks, x, own: (gap(x), 42 - 0.4 * x, 0.003 * x),
        gear_ends=(41.6, 40.0),
        pinion_ends=pinion_ends,
    )


@pytest.mark.parametrize("vertex", [1.9, 2.06, 2.3, 2.52, 2.7])
def test_a_patch_at_either_edge_is_that_of_pressure_cells_on_a_half_plane(vertex):
    gap = Parabola(*np.array([[vertex], [0.004], [CURVATURE], [2.0], [2.6]]))
    edges = 2.3 - 0.3 * np.cos(np.linspace(0, np.pi, 161))
    pressure, closed = on_cells(lambda x: 0.004 + CURVATURE * (x - vertex) ** 2 / 2, edges)
    patch, x = patch_of(gap, LOAD, SOFTNESS), (edges[1:] + edges[:-1]) / 2
    rims = np.concatenate([patch.center - patch.half_width, patch.center + patch.half_width])
    assert rims == approx(x[pressure > 0][[0, -1]], abs=0.007)
    assert patch.centroid == approx(pressure * np.diff(edges) @ x / 400, abs=3e-4)
    usual = SOFTNESS * (1 + 2 * np.log(2 / 0.11))
    more = flattening(gap.room, gap.curvature, LOAD, SOFTNESS, 0.11)
    assert gap.touch + LOAD * (usual + more) == approx(closed, rel=1e-3)


def test_the_cells_hold_hertzs_ellipse_and_the_pressure_of_a_wavy_gap():
    x = np.linspace(-1, 1, 16)
    assert approx(np.diff(x * np.sqrt(1 - x**2) + np.arcsin(x)) / np.pi * 7.5) == ELLIPSE

    def gap(x):
        return 0.1 * x**2 + 0.2 * x**3 + x**4

    places, series = chebyshev(16)
    found = cell_pressures(series @ gap(0.1 * places), np.array([0.1]), LOAD, SOFTNESS)
    pressure = on_cells(gap, np.linspace(-0.1, 0.1, 226))[0]
    assert found[0] == approx(pressure.reshape(15, -1).mean(axis=1), rel=0.02)


@pytest.mark.parametrize(("ends", "common"), [((0.5, 9.0), (1, 5)), ((1.5, 4.0), (1.5, 4))])
def test_a_parabola_is_read_back_with_the_ends_that_both_flanks_share(ends, common):
    gaps = gaps_of(lambda x: 0.003 + 0.17 * (x - 2.4) ** 2 / 2, ends)
    window = np.array([2.7]), np.array([0.13])
    shape = shape_of(gaps, sampled(gaps, None, *window, 5), *window, np.array([0.2]))
    assert np.ravel([*vars(shape.gap).values()]) == approx([2.4, 0.003, 0.17, *common])
    assert shape.gear_radius_at(3.5) == approx(40.6)
    assert (*shape.gear_relief_slope, *shape.roughness) == approx((0.003, 0), abs=1e-9)
    assert shape.flatness == approx(0.15 / 0.75)


@pytest.mark.parametrize(("curvature", "taken"), [(0.051, 0.051), (0.049, 0.05), (-0.1, 0.05)])
def test_a_flank_is_taken_with_at_least_a_quarter_of_its_usual_curvature(curvature, taken):
    def gap(x):
        return np.polynomial.chebyshev.chebval((x - 3) / 0.2, [0, 0, 0, -2e-5, 3e-5])

    def plain(x):
        return curvature * (x - 3) ** 2 / 2

    window = np.array([3.0]), np.array([0.2])
    smooth, wavy = (
        shape_of(each, sampled(each, None, *window, 7), *window, np.array([0.2]))
        for each in map(gaps_of, (plain, gap))
    )
    assert smooth.gap.curvature == approx(taken)
    assert (smooth.flatness > 1) == (curvature < 0.05)
    assert wavy.roughness == approx(5e-5 / (0.05 * 0.2**2 / 4))


def test_a_window_stays_on_the_flanks_and_is_a_quarter_of_the_usual_width_or_more():
    windows = Windows(None, None, np.full(4, 0.2), SOFTNESS)
    shape = SimpleNamespace(gap=SimpleNamespace(low=1.0, high=5.0))
    patch = SliceContact(np.array([1.01, 3, 3, 4.99]), np.array([0.01, 0.04, 0.06, 0.01]), 0, 0)
    center, half_width = windows.over(shape, patch)
    assert center == approx([1.05, 3, 3, 4.95])
    assert half_width == approx([0.05, 0.05, 0.06, 0.05])


def test_a_window_is_off_from_15_per_cent_of_its_half_width():
    now, moves = np.array([[3.0], [0.2]]), [[0.029, -0.031, 0, 0], [-0.029, 0, 0.031, 0.029]]
    assert _is_off(now, now + moves).tolist() == [False, True, True, False]


@pytest.mark.parametrize("kink", [0.0, 0.15])
def test_windows_move_onto_the_patch_even_across_a_kink(kink):
    """On a kink they only come near. Where they end shows change, and not rightness."""
    gaps = gaps_of(lambda x: CURVATURE * (x - 3) ** 2 / 2 + kink * np.abs(x - 3))
    windows = Windows(gaps, np.full(4, CURVATURE), np.full(4, HERTZ), SOFTNESS)
    start = np.array([[2.2, 2.7, 3.02, 3.4], [3.9, 3.01, 3.25, 2.5]]), np.full((2, 4), HERTZ)
    load = np.full((2, 4), 400.0)
    assert (windows.shape([None] * 2, *start, load, False).sampled_at == start[0]).all()
    shape = windows.shape([None] * 2, *start, load, True)
    patch, width = patch_of(shape.gap, load, SOFTNESS), HERTZ
    if kink:
        edges = np.linspace(2.9, 3.1, 101)
        width = (on_cells(lambda x: gaps.at(0, x, 0)[0], edges)[0] > 0).sum() * 1e-3
    assert shape.sampled_at == approx(np.full((2, 4), 3), abs=width if kink else 0.15 * width)
    assert patch.half_width == approx(np.full((2, 4), width), rel=1 if kink else 1e-6)
    if kink:
        assert np.ravel([shape.sampled_at - 3, patch.half_width]) == approx(
            [
                0, -0.0024906, 0.00064512, 0.0013298, 0, 0.00021522, 0, -0.016899,
                0.043945, 0.037893, 0.041827, 0.040347, 0.043945, 0.043108, 0.043945, 0.030559,
            ],
            abs=2e-5,
        )  # fmt: skip
