"""The torques at which a spectrum is solved, the maps of its peaks, and the stresses in between."""

from dataclasses import replace
from types import SimpleNamespace as Made

import numpy as np
import pytest
from pytest import approx

from gearfea.post.life._levels import EDGE_KINDS, Levels, between, level_torques
from gearfea.post.life._peak_maps import fillet_peaks, flank_peaks
from gearfea.surfaces import LEFT, RIGHT
from positions import fillet, problem

DOUBLE = {"pair__helix_angle": 25, "pair__double_helical_gap": 2.0}


def sense(torques):
    return Made(bins=Made(torque=np.sort(torques)[::-1]), life=Made(pair=problem().pair))


def passage(*fillets, made=None, overload=1.0, **more):
    positions = [Made(fillets=[each]) for each in fillets]
    return Made(problem=made or problem(), positions=positions, overload=overload, **more)


def test_a_power_of_the_torque_is_exact_between_and_beyond_the_solved_torques():
    torques, wanted = np.array([12.0, 30, 47]), np.array([3, 12, 19, 30, 41, 47, 55.0])
    powers = np.array([[0.23], [1 / 3], [0.5]])
    found = between(torques, 170 * torques**powers, wanted, (0.2, 0.5))
    assert found == approx(170 * wanted**powers)


def test_each_stretch_between_two_torques_has_its_own_power():
    found = between([2, 8, 32], np.array([[100.0, 144, 256]]), np.array([4.0, 16]), (0.2, 0.5))
    assert found[0] == approx([120, 192])


def test_a_place_that_starts_to_bear_takes_up_its_load_evenly():
    """Its pressure goes as the root of that load. One that never bears gets a thousandth."""
    stress = np.array([[0.0, 900], [0, 0]])
    found = between([10, 30], stress, np.array([15.0, 22.8]), (0.2, 0.5))
    assert found == approx(np.array([[450, 720], [0.9, 0.9]]))


@pytest.mark.parametrize(
    ("sizes", "of_pressure", "of_root"), [((90, 700), 1 / 2, 1), ((90, 91), 1 / 5, 2 / 5), ((90,), 1 / 5, 2 / 5)]
)  # fmt: skip
def test_below_the_lowest_torque_a_peak_falls_as_a_line_or_a_face_end_can(
    sizes, of_pressure, of_root
):
    """The worse of two passages counts."""

    def at(size):
        edges = [Made(kind="corner", mean_pressure=size)]
        return passage(fillet("gear", LEFT, size), edges=edges)

    passages = [[at(size / 2), at(size)] for size in sizes]
    levels = Levels(sense([7.0]), [21.0, 40.0][: len(sizes)], passages)
    by_kind = dict(zip(EDGE_KINDS, levels.edges[:, 0], strict=True))
    assert by_kind.pop("corner") == approx(90 / 3**of_pressure)
    assert max(by_kind.values()) <= max(sizes) / 1000
    assert levels.root(1, 1).max() == approx(90 / 3**of_root, rel=1e-3)


def test_the_passages_beside_a_torque_are_weighted_by_its_logarithm():
    levels = Levels(None, [2.0, 16.0, 50.0], "abc")
    assert dict(levels.around(4.0)) == approx({"a": 2 / 3, "b": 1 / 3})
    assert [levels.around(each) for each in (1.0, 16.0)] == [[("a", 1)], [("b", 1)]]


@pytest.mark.parametrize(
    ("least", "lowest", "count", "free", "expected"),
    [
        (5, 12.5, 4, None, [12.5, 25, 50, 100]),
        (5, 12.5, 1, None, [100]),
        (5, 2, 2, None, [10, 100]),  # a tenth of the highest at least
        (36, 2, 3, None, [36, 60, 100]),  # and no less than any bin
        (5, 95, 4, None, [70, 7000**0.5, 100]),  # and seven tenths at most
        (81, 2, 4, None, [81, 90, 100]),
        (83, 2, 4, None, [83, 100]),  # a step of under a fifth is not halved
        (5, 12.5, 3, 100, [12.5, 25, 50, 100]),  # one that is solved already comes on top
        (5, 12.5, 4, 54.9, [12.5, 25, 54.9, 100]),  # or stands in for one within a tenth
        (5, 12.5, 4, 22.6, [12.5, 22.6, 50, 100]),
        (5, 12.5, 4, 55.1, [12.5, 25, 50, 100]),
        (5, 12.5, 4, 93, [12.5, 25, 50, 100]),  # but never for the highest
        (96, 2, 2, 96.9, [96.9, 100]),
        (96, 2, 2, 97.1, [96, 100]),
    ],
)
def test_many_bins_are_solved_an_even_ratio_apart(least, lowest, count, free, expected):
    found = level_torques(sense(np.linspace(least, 100, 12)), lowest, count, free)
    assert found == approx(expected)


def test_few_bins_are_solved_at_their_own_torques():
    own, free = sense([3.0, 41, 41, 77, 90]), 41 * (1 + 1e-12)
    assert level_torques(own, 50, 4, None) == [3, 41, 77, 90]
    assert level_torques(own, 50, 3, free) == [3, free, 77, 90]
    assert level_torques(own, 50, 3, 41.5) != [3, 41, 77, 90]


def test_a_flanks_map_holds_each_halfs_highest_pressure_in_the_cell_where_it_acts():
    """The overload comes off the solved peaks, and no cell passes the regular peak."""
    made = problem(**DOUBLE)
    plus, minus = made.pair.half(1), made.pair.half(-1)

    def place(across, along):
        own = plus.pair
        return np.interp(across, [0, 1], own.face), np.interp(along, [0, 1], own.path)

    z, roll = place([0, 0.3, 0.31, 1], [0, 0.61, 0.62, 1])
    pressure = Made(pressure=np.array([200.0, 640, 610, 5000]))
    peak = Made(pressure=960.0, z=place(0.7, 0)[0], roll=place(0, 0.11)[1])
    found = flank_peaks(
        passage(
            made=made,
            overload=1.44,
            pressure=830.0,
            contacts=[Made(half=minus, z=z, roll=roll, contact=pressure)],
            readings=[[Made(regular=None), Made(regular=peak, load=Made(half=1))]],
        )
    )
    assert found.shape == (2, 32, 40)
    assert {tuple(at): found[tuple(at)] for at in np.argwhere(found).tolist()} == approx(
        {(0, 22, 4): 800, (1, 0, 0): 200, (1, 9, 24): 640, (1, 31, 39): 830}
    )


@pytest.mark.parametrize(("flank", "loaded", "other"), [("left", LEFT, RIGHT), ("right", RIGHT, LEFT)])  # fmt: skip
def test_a_fillets_map_holds_the_highest_of_all_positions(flank, loaded, other):
    made = problem(load__flank=flank)
    sizes = [(loaded, 150), (loaded, 110), (other, -180), (other, 400), (loaded, -500)]
    own = [fillet("gear", *each) for each in sizes]
    own = passage(*own, fillet("pinion", loaded, 900), made=made, overload=1.25)
    z, along = np.arange(-7.8, 8, 0.4), np.arange(0.5, 24) / 24
    shape = np.outer(1 - np.abs(z - 4) / 20, 1 - np.abs(along - 0.5))
    for sign, peak in (1, 120), (-1, 144):
        assert fillet_peaks(own, made.pair.gear, sign)[0] == approx(peak * shape / shape.max())


def test_a_fillets_zone_counts_with_the_regular_peak_on_its_own_half():
    made, own = problem(**DOUBLE), fillet("pinion", LEFT, 100)
    own = replace(own, half=-1, z=own.z * 7 / 16, in_zone=own.largest > 70.5)
    found = fillet_peaks(passage(own, made=made), made.pair.pinion, 1)
    assert (found[0].max(), found[1].max(), found[1, 30, 12]) == approx((0, 200 / 3, 200 / 3))
