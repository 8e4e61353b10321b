"""Pressure on a rounded tip and on a blend, against the half-plane's own closed form."""

import numpy as np
import pytest
from pytest import approx
from scipy.fft import dct, dst
from scipy.optimize import fsolve

from gearfea.mesh import PRESETS
from gearfea.post import read_positions
from gearfea.solvers._resolution import Resolution
from gearfea.solvers.influence._refinement import _around, _parabolas
from gearfea.solvers.influence._solve import solve
from gearfea.surfaces import facing
from gearfea.surfaces.pair._zones import profile_kinks
from gears import pair, setup

RELIEF = {"pinion__modifications__tip_relief": 0.02}


def on_half_plane(slope, load, centroid, modulus, guess):
    """The peak pressure for a gap of that slope (Johnson, Contact Mechanics, section 2.7).

    With x = c + a cos θ and slope = Σ g_n cos nθ, the pressure is E* Σ g_n sin nθ / 2. It carries
    the load π a E* g_1 / 4, centred on c + a g_2 / (2 g_1). The teeth's tilt takes up g_0.
    """
    angles = (np.arange(2048) + 0.5) * np.pi / 2048

    def series(center, half):
        return dct(slope(center + half * np.cos(angles))) / len(angles)

    def misfit(ends):
        terms = series(*ends)
        moved = ends[0] + ends[1] * terms[2] / (2 * terms[1]) - centroid
        return moved / guess[1], np.pi * ends[1] * modulus * terms[1] / (4 * load) - 1

    terms = series(*fsolve(misfit, guess, epsfcn=1e-8))
    return modulus * dst(np.append(terms[1:], 0), 3).max() / 4


def at_mid_face(keys, roll, fineness=1.0):
    problem = setup(**keys).problem
    meshed, base = problem.pair, problem.pair.pinion.base_radius
    angle = (roll - meshed.pitch_roll) / base
    resolution = Resolution.of(PRESETS["draft"], fineness)
    (read,) = read_positions(
        problem, [*solve(meshed, [angle], problem.gear_torque, None, False, resolution)]
    )
    reading = next(each for each in read.readings if each.load.tooth == 0)
    load, index = reading.load, np.abs(reading.load.z).argmin()

    def slope(x):
        first, second = (
            facing(meshed, angle, np.sqrt(2 * base * (x + d)), 0.0).gap for d in (-1e-5, 1e-5)
        )
        return (second - first) / 2e-5

    loaded = load.roll[index, load.pressure[index] > 0] ** 2 / (2 * base)
    guess = loaded.mean(), np.ptp(loaded) / 2
    arcs = load.roll[index] ** 2 / (2 * base)
    centroid = np.average(arcs, weights=load.pressure[index] * np.gradient(arcs))
    expected = on_half_plane(slope, load.line_load[index], centroid, meshed.contact_modulus, guess)
    return reading, reading.sections.peaks[index], expected


@pytest.mark.parametrize("radius", [0.05, 0.2])
@pytest.mark.parametrize(("member", "end"), [("gear", 0), ("pinion", 1)])
@pytest.mark.parametrize("beyond", [-0.05, 0.2])
def test_a_rounded_tip(radius, member, end, beyond):
    keys = {f"{member}__tip_rounding": radius}
    roll = pair(**keys).path[end] + beyond * (2 * end - 1)
    reading, peak, expected = at_mid_face(keys, roll)
    assert peak == approx(expected, rel=0.025)
    assert reading.regular.pressure >= peak


@pytest.mark.parametrize("blend", [0.1, 0.6])
@pytest.mark.parametrize("beyond", [-0.15, 0, 0.3])
def test_a_blend(blend, beyond):
    (kink,) = profile_kinks(pair(**RELIEF).pinion, 1)
    reading, peak, expected = at_mid_face(
        RELIEF | {"pinion__modifications__relief_blend": blend}, kink + beyond
    )
    assert peak == approx(expected, rel=0.025)
    assert reading.regular.pressure >= peak


def test_a_patch_is_refined_with_one_open_cell_on_each_side():
    closed = np.array([[0, 0, 1, 1, 0, 0], [1, 0, 0, 0, 0, 0], [0, 0, 0, 1, 0, 1]], dtype=bool)
    ends = _around(np.tile(np.arange(7.0) ** 2, (3, 1)), closed)
    assert np.hstack(ends).tolist() == [[1, 25], [0, 4], [4, 36]]


def test_open_cells_count_a_hundredth_in_the_parabola_of_the_rest():
    x, values = np.arange(-3, 4), np.random.default_rng(0).normal(size=7)
    closed = (x == 1) | (x == 2)
    expected = np.polyfit(x, values, 2, w=np.where(closed, 1, 0.1))[::-1]
    assert _parabolas(values[None], closed[None])[0] == approx(expected)
