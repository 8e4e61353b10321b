"""What is chosen where a case leaves it out: profile shifts, a ring's cutter and a rack's axis."""

import math
from dataclasses import replace

import numpy as np
import pytest
from pytest import approx

from gearfea.surfaces import (
    Blank,
    Diagnosis,
    Gear,
    InputError,
    balanced_shift,
    diameter_at,
    height_at,
    normal_backlash,
    rack_teeth,
    shift_sum,
    thinning_for_backlash,
    tight_center_distance,
    with_default_cutter,
)

ALPHA, MODULE = math.radians(20), 2.5


def inv(angle):
    return np.tan(angle) - angle


def blanks(first, second, helix, **values):
    """A negative count of teeth is a ring."""
    pinion = Blank("pinion", first, MODULE, ALPHA, helix, 22.0, **values)
    return pinion, replace(pinion, name="gear", teeth=abs(second), internal=second < 0)


def working(first, second, helix, degrees):
    """The sum of shifts and the centre distance at a working pressure angle, by ISO 21771."""
    transverse, angle = math.atan(math.tan(ALPHA) / math.cos(helix)), math.radians(degrees)
    total = (first + second) * (inv(angle) - inv(transverse)) / (2 * math.tan(ALPHA))
    reference = abs(first + second) * MODULE / (2 * math.cos(helix))
    return total, reference * math.cos(transverse) / math.cos(angle)


@pytest.mark.parametrize("second", [59, -71])
def test_the_sum_of_shifts_ignores_the_blanks_own_shift_and_thinning(second):
    total, distance = working(23, second, 0.3, 23)
    pair = blanks(23, second, 0.3, profile_shift=0.4, thinning=0.2)
    assert shift_sum(*pair, distance) == approx(total)
    assert tight_center_distance(*pair, total) == approx(distance)


@pytest.mark.parametrize(
    ("first", "second", "helix", "degrees", "is_limited"),
    [
        (25, 70, 0.3, 22, False),
        (31, -83, 0.2, 21.5, False),
        (60, 75, 0.0, 16.5, False),
        (19, 13, 0.25, 20.3, True),  # by the pinion's undercut
        (13, 19, 0.25, 20.3, True),  # by the gear's
        (11, 80, 0.2, 24, True),  # by the pinion's tip
        (80, 11, 0.2, 24, True),  # by the gear's
    ],
)
def test_the_balanced_shift_slides_least_of_all_sound_ones(
    first, second, helix, degrees, is_limited
):
    """A search in pressure angles, with ISO 21771's signed counts of teeth."""
    total, distance = working(first, second, helix, degrees)
    tried = np.arange(-0.5, 0.9, 1e-4)
    z, x = np.array([[first], [second]]), np.array([tried, total - tried])
    transverse, pitch = math.atan(math.tan(ALPHA) / math.cos(helix)), z / math.cos(helix)
    tip = pitch + 2 + 2 * x  # a diameter, in modules
    at_tip = np.arccos(np.minimum(pitch * math.cos(transverse) / tip, 1))
    land = tip * ((math.pi / 2 + 2 * x * math.tan(ALPHA)) / z + inv(transverse) - inv(at_tip))
    is_undercut = (z > 0) & (x < 1 - pitch * math.sin(transverse) ** 2 / 2)
    is_sound = ((land >= 0.3) & ~is_undercut).all(axis=0)
    slope, mates = math.tan(math.radians(degrees)), np.tan(at_tip[::-1])
    at_root = slope - z[::-1] / z * (mates - slope)
    sliding = np.where(at_root > 0, mates / at_root - 1, np.inf).max(axis=0)
    best = tried[is_sound][sliding[is_sound].argmin()]
    assert (abs(best - tried[sliding.argmin()]) > 0.005) == is_limited
    assert balanced_shift(*blanks(first, second, helix), distance) == approx(best, abs=1.1e-3)


@pytest.mark.parametrize("second", [59, -71])
def test_asymmetric_teeth_fill_the_pitch_circle_at_their_tight_distance(second):
    pinion, gear = blanks(23, second, 0.3, other_pressure_angle=0.5)
    pinion, gear = replace(pinion, profile_shift=0.3), replace(gear, profile_shift=-0.55)
    distance = tight_center_distance(pinion, gear, -0.25)

    def free_arc(*members):
        step = distance / abs(23 + second)  # the working radius for each tooth
        return 2 * math.pi * step - sum(
            step * each.teeth * each.flank(side).involute_half_angle(step * each.teeth)
            for each in members
            for side in (1, -1)
        )

    assert free_arc(pinion, gear) == approx(0, abs=1e-9)
    thinned = [replace(each, thinning=thinning_for_backlash(each, 0.13)) for each in (pinion, gear)]
    assert normal_backlash(*thinned, distance) == approx(0.13)
    turn = free_arc(*thinned) / (23 * distance / abs(23 + second))
    assert turn * pinion.flank(-1).lever == approx(0.13)
    assert tight_center_distance(pinion, gear, -6.0 * gear.sign) is None


def cutter_teeth(monkeypatch, judge, ring=120, pinion=23):
    """The chosen cutter's teeth, where `judge` gives the diagnoses for each count."""

    def diagnose(gear):
        assert not gear.tip_rounding
        return judge(gear.tool.teeth)

    monkeypatch.setattr("gearfea.surfaces.pair._ring_cutter.diagnose_gear", diagnose)
    gear = Gear("gear", ring, MODULE, ALPHA, 0, 22, internal=True, tip_radius=9, tip_rounding=0.2)
    found = with_default_cutter(gear, blanks(pinion, -ring, 0.0)[0])
    assert found.tip_rounding == 0.2
    return found.tool.teeth


def test_a_rings_cutter_is_the_nearest_to_the_pinion_that_cuts_cleanly_or_at_all(monkeypatch):
    warnings = [Diagnosis("pointed tip", ""), Diagnosis("cutter interference", "")]

    def clean_at(*counts):
        def judge(count):
            if count in (22, 23):
                raise InputError("no")
            return warnings[: 1 if count in counts else 2]

        return cutter_teeth(monkeypatch, judge)

    assert [clean_at(19, 26), clean_at(20, 27), clean_at()] == [26, 20, 24]


@pytest.mark.parametrize(
    ("ring", "pinion", "counts"),
    [(120, 23, range(5, 63)), (40, 23, range(5, 40)), (200, 70, range(40, 100))],
)
def test_if_no_cutter_will_do_the_nearest_ones_fault_is_named(monkeypatch, ring, pinion, counts):
    """The ranges of the counts that are tried show change, and not rightness."""
    tried = []

    def refuse(count):
        tried.append(count)
        raise InputError(f"with {count} teeth")

    with pytest.raises(InputError, match=f"with {pinion} teeth"):
        cutter_teeth(monkeypatch, refuse, ring, pinion)
    assert sorted(tried) == list(counts)
    with pytest.raises(InputError, match="too few for a ring"):
        cutter_teeth(monkeypatch, refuse, 5, pinion)


def test_a_rack_has_a_thousand_times_its_pinions_teeth_within_bounds():
    assert [rack_teeth(each) for each in (17, 230, 1500)] == [100_000, 230_000, 1_000_000]


def test_a_place_is_a_height_on_a_rack_and_a_diameter_on_a_gear():
    gear = blanks(40, 40, 0.0)[0]
    rack = replace(gear, is_rack=True)
    assert (diameter_at(gear, 51.5), height_at(gear, 51.5)) == (103, None)
    assert (diameter_at(rack, 51.5), height_at(rack, 51.5)) == (None, 1.5)
