"""The contact as a field over the flank, the oil's worst place on it, and the teeth's stiffness."""

from dataclasses import replace
from functools import cache
from types import SimpleNamespace as Made

import numpy as np
import pytest
from pytest import approx

from gearfea.post import read_positions
from gearfea.post.cycle import _lubrication
from gearfea.post.cycle._stiffness import tooth_stiffness
from gearfea.post.reading._flank_contact import flank_contacts
from gearfea.post.reading._phases import harmonics
from gearfea.post.reading._pressure import at_peak_of
from gearfea.rating import hub_twist
from positions import BASE, FACE, PITCH, PITCH_ROLL, curvature, cylinders, position, problem

ROLLS = np.array([PITCH_ROLL, 9, 11.2])  # the last lies in the zone of the pinion's tip


def load(roll, z):
    return (100 + 5 * (roll - PITCH_ROLL)) * (1 + z / 40)


@cache
def reads():
    made = [position(problem().pair, {0: load(r, FACE)}, (r - PITCH_ROLL) / BASE) for r in ROLLS]
    return read_positions(problem(), made)


@cache
def field(is_cycle=True):
    positions, readings = zip(*((each.position, each.readings) for each in reads()), strict=True)
    followed = {(each.angle, 0) for each in positions} if is_cycle else None
    return flank_contacts(problem(), positions, readings, followed)[0]


def test_between_the_positions_the_field_has_their_load_and_hertzs_pressure():
    found = field()
    inner = np.abs(found.z) < 7.4
    expected, own = load(found.roll, found.z)[:, inner], found.contact
    # Within a zone the load is a mean over steps.
    assert own.line_load[:, inner] == approx(expected, rel=1e-3)
    assert own.curvature == approx(curvature(found.roll), rel=1e-3)
    assert own.pressure[:, inner] == approx(cylinders(expected, own.curvature[:, inner])[0], 0.02)
    assert np.diff(found.roll[:, 0]).max() == approx(BASE * PITCH / 200)
    assert found.widest_step == approx(2.2 / (BASE * PITCH))
    assert (len(field(False).roll), len(field(False).z), len(found.z)) == (3, 243, 51)


def test_the_field_is_regular_up_to_the_zones_of_the_tip_and_the_face_ends():
    """The patch's rim keeps a tenth of a module from the tip, and a quarter from a face end."""
    found = field()
    roll = found.roll[found.regular[:, 25], 25].max()
    rim = np.hypot(BASE, roll) + cylinders(load(roll, 0), curvature(roll))[1]
    assert rim == approx(22 - 0.2, abs=0.015)
    assert found.z[found.regular[0]][[0, -1]] == approx([-7.5, 7.5], abs=1e-3)
    places = (0, 0), (-1, 25), (-1, -1)
    assert [found.zone_at(*each) for each in places] == ["face end", "tip", "corner"]


@pytest.mark.parametrize(
    ("clear", "zone", "expected"),
    [(40, 60, (1.25, "tip", 1.5)), (40, 20, (1.5, None, 1.5)), (np.nan, 60, (1.25, "tip", None))],
)
def test_the_oils_factor_is_that_of_a_zone_only_if_that_is_worse(
    monkeypatch, clear, zone, expected
):
    own = field(False)
    values = np.where(own.regular, clear, np.nan)
    values[-1, 120] = zone
    flash = Made(at=1, bulk_temperature=lambda _: 60, safety=lambda heat: 150 / heat)
    film = Made(thickness=-1, safety=lambda size: 150 / (60 - size))
    monkeypatch.setattr(_lubrication, "Flash", lambda _: flash)
    monkeypatch.setattr(_lubrication, "Film", lambda *_: film)

    def where_loaded(flank, factor, sign):
        assert factor == approx(1.1 * 1.25 * 1.2)
        return sign * values

    monkeypatch.setattr(_lubrication, "_where_loaded", where_loaded)
    oil = Made(fzg_stage=12, permissible_lambda=0.1, oil=Made(has_pressure_viscosity=True))
    mesh = Made(K_A=1.25, K_v=1.2, lubrication=oil)
    assert _lubrication.oil_factors(mesh, [own], 0.2, 1.1) == (expected, expected)
    oil.fzg_stage, oil.oil.has_pressure_viscosity = None, False
    assert _lubrication.oil_factors(mesh, [own], 0.2, 1.1) == (None, None)


@pytest.mark.parametrize(("clearance", "factor"), [(0.49, None), (0.51, 2), (1.01, 2)])
def test_a_second_solution_is_read_at_the_first_ones_peak_within_half_the_margins(
    clearance, factor
):
    (first,) = reads()[0].readings
    zones = first.sections.zones._make(np.full((3, len(FACE)), clearance))
    second = replace(first.sections, zones=zones, peaks=2 * first.sections.peaks)
    found = at_peak_of(problem().pair, [first], [replace(first, sections=second)])
    assert found == (factor and approx(factor * first.regular.pressure, rel=1e-4))


@pytest.mark.parametrize(("count", "orders"), [(47, 11), (48, 12), (200, 12)])
def test_no_more_than_twelve_harmonics_are_given(count, orders):
    phases = np.arange(count) / count
    amplitudes, shifts = harmonics(phases, 3 + 2 * np.cos(22 * np.pi * phases - 1))
    assert (len(amplitudes), amplitudes[10], shifts[10]) == approx((orders, 2, -np.degrees(1)))


@pytest.mark.parametrize(("floating", "deflection"), [("pinion", 12), (None, 14)])
def test_the_teeths_stiffness_starts_where_the_yielded_halves_touch(floating, deflection):
    """They do so at 6 and 10 µm, of a transmission error of 20 µm."""

    def reading(half, tooth, gap, yielded):
        line, own = Made(gap=np.array([gap, 0.1])), Made(half=half, tooth=tooth, yielded=yielded)
        return Made(sections=Made(line=line), load=own)

    halves, gaps = [Made(sign=1), Made(sign=-1)], {0: 0.001, 1: 0.004}
    pair = Made(is_supported=True, halves=halves, floating=floating, pitch_gap=gaps.get, members=[])
    readings = [reading(1, 0, 0.002, 0.003), reading(1, 1, 0.002, 0.003), reading(-1, 1, 0, 0.006)]
    read, state = Made(readings=readings, position=Made(loaded_te=0.02)), Made(normal_force=2100)
    state.mesh_stiffness = 50
    assert tooth_stiffness(pair, read, state) == approx(2100 / deflection)
    readings[2].load.yielded = None
    assert tooth_stiffness(pair, read, state) is None


def test_the_twist_of_a_solid_hub_is_no_deflection_of_the_teeth():
    pair, state = problem(gear__bore_diameter=20).pair, Made(normal_force=2100, mesh_stiffness=150)
    twist = hub_twist(pair.gear) - hub_twist(problem().pair.gear)
    assert twist > 0
    assert tooth_stiffness(pair, None, state) == approx(1 / (1 / 150 - 1e3 * twist))
