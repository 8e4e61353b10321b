"""Materials, shafts, and the blocks that carry a toothed rim, against sketches worked by hand.

The gear's root radius is 46.875 mm, its face runs from -11 to 11, and its usual rim is 8.75 mm.
"""

import math
from dataclasses import replace

import numpy as np
import pytest
from pytest import approx

from gearfea.surfaces import (
    Bearing,
    Block,
    Gear,
    Material,
    Seat,
    Shaft,
    ShaftLoad,
    ShaftSection,
    Support,
    Web,
    on_shaft,
    shaft_section,
    support_blocks,
    toothed_rim,
)

ROOT = 46.875


def gear(**values):
    return Gear("pinion", 40, 2.5, math.radians(20), 0.0, 22.0, tip_radius=52.5, **values)


def shaft(*sections, bearings=(), **values):
    return Shaft(tuple(ShaftSection(*each) for each in sections), bearings, -28.0, **values)


@pytest.mark.parametrize(
    ("modulus", "at", "below"), [(150e3, 7830, 8800), (85e3, 8800, 2800), (35e3, 2800, 1400)]
)
def test_the_default_density_steps_at_the_moduli_in_the_manual(modulus, at, below):
    assert [Material(each).mass_density for each in (modulus, modulus - 0.5)] == [at, below]
    assert Material(modulus, density=7100.0).mass_density == 7100
    assert Material(0.5).mass_density == 1400


def test_the_shear_modulus():
    assert Material(70200, 0.35).shear_modulus == approx(26000)


def test_a_plain_shaft_is_solid_and_unloaded_on_bearings_that_hold_it_only_radially():
    assert ShaftSection(-3, 5, 7).bore_radius == 0
    assert Bearing(4.0) == Bearing(4.0, math.inf, 0, 0, False)
    assert ShaftLoad(4.0) == ShaftLoad(4.0, (0, 0, 0), (0, 0, 0), False)
    assert not Block(1, 2, 3, 4).is_shaft


def test_a_shaft_seen_from_a_gear_has_that_gear_at_0():
    whole = shaft(
        (-30, 5, 9),
        (5, 60, 12, 4),
        bearings=(Bearing(-25.0), Bearing(55.0)),
        loads=(ShaftLoad(41.0),),
        seats=(Seat("first", 0.0), Seat("second", 17.0)),
    )
    assert whole.stations == [-30, -28, -25, 0, 5, 17, 41, 55, 60]
    assert whole.seen_from("first") == whole
    seen = whole.seen_from("second")
    assert seen.stations == [-47, -45, -42, -17, -12, 0, 24, 38, 43]
    assert (seen.ends, seen.gears) == ((-47, 43), ["first", "second"])


def test_a_step_has_the_ring_that_both_sides_share():
    stepped = shaft((-30, 5, 9, 2), (5, 20, 12, 4), (20, 60, 10, 3))
    assert [stepped.annulus(z) for z in (-30, 4.9, 5, 5.1, 20, 60)] == [
        (2, 9), (2, 9), (4, 9), (4, 12), (4, 10), (3, 10)
    ]  # fmt: skip
    assert stepped.ends == (-30, 60)


@pytest.mark.parametrize(
    ("given", "held"), [((0, 0, 0), [math.inf, 0, 0]), ((0, 7e4, 0), [0, 7e4, 0])]
)
def test_the_first_bearing_locates_a_shaft_that_no_other_does(given, held):
    bearings = tuple(Bearing(z, axial_stiffness=each) for z, each in enumerate(given))
    assert shaft((-30, 60, 9), bearings=bearings).axial_stiffnesses == held


@pytest.mark.parametrize(
    ("sections", "depth"),
    [
        ([(-30, 30, 40)], 6.875),
        ([(-30, 30, 45.35)], 1.525),
        ([(-30, 30, 45.4)], 2.5),  # under 0.6 modules, so one module
        ([(-30, 30, 10)], 0.6 * ROOT),
        ([(-30, 3, 40, 38), (3, 30, 39, 20)], 0.6 * 8.875),
        ([(-30, -10.9, 43), (-10.9, 11.1, 40), (11.1, 30, 44)], 3.875),
        ([(-30, -11.1, 44), (-11.1, 10.9, 40), (10.9, 30, 42)], 4.875),
    ],
)
def test_a_toothed_rim_reaches_down_to_the_widest_section_beside_the_face(sections, depth):
    support = on_shaft(gear(), shaft(*sections)).support
    assert (support.seat_radius, support.rim_depth) == (None, approx(depth))


@pytest.mark.parametrize(("given", "depth"), [(3.0, 3.0), (10.05, 10.05), (10.08, 8.75)])
def test_a_rim_is_split_only_if_it_is_15_percent_thicker_than_usual(given, depth):
    for whole in gear(rim=given, support=Support(20.0)), gear(support=Support(None, None, given)):
        rim = toothed_rim(whole)
        assert (rim.bore_radius, rim.support) == (approx(ROOT - depth), None)
    bare = gear(rim=given)
    assert toothed_rim(bare) is bare
    assert support_blocks(bare, None) == []


@pytest.mark.parametrize(("rim", "depth"), [(9.0, 2.5), (3.4, 1.7)])
def test_a_double_helical_gap_is_a_module_deep_or_half_of_the_rim(rim, depth):
    whole = gear(groove=5.0, rim=rim, support=Support(20.0))
    half = toothed_rim(whole)
    assert (half.face_width, half.rim, half.groove, half.support) == (8.5, depth, None, None)
    assert (whole.half_middle, half.half_middle) == (6.75, 0)


def test_only_a_gear_that_is_one_piece_with_its_shaft_is_solid_to_the_axis():
    gears = gear(support=Support(None)), gear(support=Support(20.0)), gear()
    assert [each.solid_depth for each in gears] == [ROOT, 8.75, 8.75]
    assert gear(rim=6.0, support=Support(None)).solid_depth == 6


def test_the_blocks_of_a_web_and_a_hub_on_a_stepped_hollow_shaft():
    webbed = gear(rim=12.0, support=Support(15.0, Web(7.0, -2.0, 21.0)))
    blocks = support_blocks(webbed, shaft((-30, 4, 13, 5), (4, 40, 17, 6)))
    assert np.array(blocks) == approx(
        np.array(
            [
                (34.875, 38.125, -11, 11, False),
                (21, 34.875, -5.5, 1.5, False),
                (15, 21, -11, 11, False),
                (5, 13, -30, -11, True),
                (5, 15, -11, 4, True),
                (6, 15, 4, 11, True),
                (6, 17, 11, 40, True),
            ]
        )
    )


def test_a_solid_body_reaches_its_seat_or_is_part_of_its_shaft():
    assert support_blocks(gear(support=Support(15.0)), None) == [Block(15, 38.125, -11, 11)]
    whole = gear(support=Support(None, rim_depth=4.0))
    assert support_blocks(whole, shaft((-11, 20, 13), (20, 30, 9))) == [
        Block(0, 42.875, -11, 11, True), Block(0, 13, 11, 20, True), Block(0, 9, 20, 30, True)
    ]  # fmt: skip


@pytest.mark.parametrize(("thickness", "count"), [(2e-6, 0), (3e-6, 1)])
def test_a_block_under_a_millionth_of_a_module_is_dropped(thickness, count):
    thin = gear(support=Support(38.125 - thickness))
    assert len(support_blocks(thin, None)) == count
    stub = shaft((11, 11 + thickness, 13))
    assert len(support_blocks(replace(thin, support=Support(None)), stub)) == count


@pytest.mark.parametrize(("seat", "under"), [(15.0, 15), (None, 38.125)])
def test_a_shaft_is_as_wide_as_the_seat_under_the_face(seat, under):
    whole = gear(support=Support(seat))
    long, flush = shaft((-30, 0, 13, 5), (0, 30, 40, 5)), shaft((-11, 30, 13, 5))
    found = [shaft_section(whole, long, z) for z in (-11.1, -11, -10.9, 10.9, 11, 11.1)]
    assert found == [(5, outer) for outer in (13, 13, under, under, under, 40)]
    assert shaft_section(whole, flush, -11) == (5, under)
