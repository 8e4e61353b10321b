"""The parts of the planet in 3D: its grids, its loads, its rim's shapes and its pin."""

from dataclasses import replace

import numpy as np
import pytest
from pytest import approx

from gearfea.solvers._solution import SolverError
from gearfea.solvers.influence import _pin, _planet
from gearfea.solvers.influence._free_rim import FreeRim
from gearfea.solvers.influence._planet_loads import line_loads, lowest_roll, mesh_turns
from gearfea.surfaces import LEFT, RIGHT
from gears import pair


def gear_of(width=16.0, helix=0.0, **keys):
    gear = pair(pair__helix_angle=helix, pinion__rim_thickness=4.0, **keys).pinion
    return replace(gear, face_width=width)


@pytest.mark.parametrize(
    ("width", "helix", "longest"), [(8, 0, 2), (40, 0, 5), (30, 15, 2.4), (160, 15, 10)]
)
def test_the_elements_along_the_face_grow_from_03_modules_at_its_ends(width, helix, longest):
    edges = _planet._face_edges(gear_of(width, helix), 5.0)
    assert edges == approx(-edges[::-1])
    assert (edges[-1], 5 * np.diff(edges).max()) == approx((width / 2, longest), rel=0.08)
    assert 5 * np.diff(edges)[:2] == approx([0.6 / np.log(2), 1.2 / np.log(2)], rel=0.3)


@pytest.mark.parametrize(
    ("teeth", "fineness", "around"), [(20, 1.5, 6), (80, 1, 3), (90, 1.6, 5), (300, 1, 2)]
)
def test_the_bore_has_240_hats_around_but_two_to_four_a_tooth(monkeypatch, teeth, fineness, around):
    def rim(gear, edges, *rest):
        raise StopIteration(rest)

    monkeypatch.setattr(_planet, "FreeRim", rim)
    with pytest.raises(StopIteration) as raised:
        _planet.SolidPlanet(replace(gear_of(), teeth=teeth), fineness)
    assert raised.value.value == approx((around, 1.5 * fineness))


@pytest.mark.parametrize("helix", [-4, 4])
def test_each_mesh_has_a_turn_at_which_a_whole_line_has_just_reached_the_tip(helix):
    gear, edges = gear_of(helix=helix, pinion__teeth=21), np.linspace(-8, 8, 40)
    turns, whole = mesh_turns(gear, 3), []
    assert len(turns) == 6 and np.abs(turns).max() <= gear.pitch_angle / 2
    assert turns[2:] - turns[:-2] == approx(gear.pitch_angle / 3)
    for turn in turns:
        for line in line_loads(gear, edges, turn):
            if line.shares.sum() > 1 - 1e-6 and line.radii.max() > gear.tip_radius - 2e-3:
                whole.append(line.side)
    assert sorted(whole) == sorted([LEFT, RIGHT])


@pytest.mark.parametrize(("width", "helix"), [(16, 12), (200, -40)])
def test_the_lines_cover_the_face_once_however_many_teeth_they_span(width, helix):
    gear, edges = gear_of(width, helix, pinion__teeth=60), np.linspace(-width / 2, width / 2, 4)
    for side in LEFT, RIGHT:
        lines = [each for each in line_loads(gear, edges, 0.03) if each.side == side]
        moments = sum(each.shares @ np.vander(each.z / width, 3) for each in lines)
        assert moments == approx([1 / 12, 0, 1], abs=1e-9)


def test_the_loaded_band_is_a_base_pitch_long_unless_the_flank_is_shorter():
    gear = gear_of()
    tip = np.sqrt(22**2 - gear.base_radius**2)
    assert lowest_roll(gear) == approx(tip - 2 * np.pi * np.cos(np.radians(20)))
    short = replace(gear, tip_chamfer=2.0)
    assert short.radius(lowest_roll(short)) == approx(short.form_radius(LEFT))


def test_a_helix_and_a_narrow_face_call_up_more_shapes():
    """The counts and the bore's own compliance show change, and not rightness."""
    counts, openings = [], []
    for width, helix in (8.1, 0), (7.9, 0), (30, 17):
        gear = gear_of(width, helix)
        rim = FreeRim(gear, width * np.array([-0.5, 0.1, 0.5]), 2, 0.7)
        typical = rim.flank_forces(LEFT, np.array([21.0]))
        phase = rim.phase(2, np.zeros((5, len(typical), 0)), typical)
        assert phase.opening == approx(phase.opening.conj().T, abs=1e-9)
        counts.append(phase.shapes.shape[2])
        openings.append(np.trace(phase.opening).real)
    assert counts == approx([38, 56, 47], abs=1)
    assert openings == approx([0.00076907, 0.00078899, 0.00028154], rel=1e-4)


def ring(count=48):
    """A bore that ovalises, in sectors of two points: its compliance, and its rigid motions."""
    angles = 2 * np.pi * np.arange(count) / count
    apart = angles[:, None] - angles
    matrix = 3e-6 * (np.eye(count) + sum(np.cos(n * apart) / n**2 for n in (2, 3, 4)))
    return matrix, np.column_stack([np.cos(angles), np.sin(angles)])


def test_a_loose_ring_closes_its_gaps_where_it_bears_and_is_in_balance(monkeypatch):
    """The sizes of the factored matrices show change, and not rightness."""
    (matrix, rigid), sizes, plain = ring(), [], _pin.cho_factor
    monkeypatch.setattr(_pin, "cho_factor", lambda a, **k: sizes.append(len(a)) or plain(a, **k))
    compliance, resultant = matrix[:, :2].reshape(24, 2, 2), np.array([900.0, -4000])
    for clearance in 1e-3, 0.08:
        gap = clearance * (1 + 0.3 * rigid[:, 0] ** 3)
        forces, gaps = _pin.bear_on_pin(compliance, gap, rigid, resultant, np.arange(48) % 8 == 1)
        assert forces @ rigid == approx(-resultant, rel=1e-6)
        assert np.minimum(3e-6 * forces, gaps) == approx(np.zeros(48), abs=1e-8)
        motion = gaps - gap - matrix @ forces
        assert motion == approx(rigid @ (motion @ rigid) / 24, abs=1e-9)
    assert np.ravel(np.unique(sizes, return_counts=True)).tolist() == [6, 17, 32, 13, 8, 7]


def test_points_that_do_not_surround_the_pin_cannot_hold_the_gear():
    with pytest.raises(SolverError, match="pin"), np.errstate(all="ignore"):
        _pin._interior_point(np.eye(2), np.zeros(2), np.ones((2, 1)), np.ones(1))


def test_a_spur_planet_is_loaded_at_the_tips_of_two_opposite_teeth():
    gear = gear_of(pinion__teeth=21)
    assert mesh_turns(gear, 6).tolist() == [0]
    lines = line_loads(gear, np.array([-8.0, 3, 8]), 0.0)
    assert [(each.tooth, each.side) for each in lines] == [(0, LEFT), (10, RIGHT)]
    for each in lines:
        assert each.radii == approx(23)
        assert each.shares @ np.vander(each.z, 3) == approx([16**2 / 12, 0, 1])
