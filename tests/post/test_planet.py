"""A made-up state of a planet with 20 teeth, loaded on teeth 0 and 10."""

from dataclasses import astuple
from types import SimpleNamespace

import numpy as np
import pytest
from pytest import approx

from gearfea.post.root import _planet
from gearfea.post.root._planet import contact_arcs, governing_stresses, planet_stress
from gearfea.rating import OutOfRange
from gearfea.solvers import plane
from gearfea.surfaces import LEFT, RIGHT
from positions import problem

NAMES = "reaction_tension", "loaded_tension", "loaded_compression"
USUAL = (RIGHT, 5, 150), (LEFT, 0, 100), (RIGHT, 0, -250)


def state(*spikes, loaded=(0, 10)):
    stress = {side: np.zeros((20, 3)) for side in (LEFT, RIGHT)}
    for side, tooth, value in spikes:
        stress[side][tooth, 1] = value
    return SimpleNamespace(
        loaded_teeth=loaded,
        stress=stress,
        angles=np.array([60.0, 80, 120]),
        forces=np.array([1.0, 2, 4]),
    )


@pytest.mark.parametrize("side", [LEFT, RIGHT])
def test_which_fillets_count_at_each_of_the_three_places(side):
    def counted(name, value):
        return [
            tooth
            for tooth in range(20)
            if governing_stresses(state((side, tooth, value)))[name] == value
        ]

    assert counted("reaction_tension", 9) == [2, 3, 4, 5, 6, 7, 8]
    assert counted("loaded_tension", 9) == [0 if side == LEFT else 10]
    assert counted("loaded_compression", -9) == [10 if side == LEFT else 0]


def test_close_loads_still_have_a_tooth_between_them():
    assert (
        governing_stresses(state((LEFT, 2, 9), (LEFT, 3, 20), loaded=(0, 3)))["reaction_tension"]
        == 9
    )


def test_arcs_run_through_zero_and_end_at_a_gap_of_one_and_a_half_pitches():
    angles, forces = np.array(
        [[5, 1], [19.9, 2], [27, 1e-12], [35, 4], [269, 1e-3], [271, 16], [355, 8]]
    ).T
    arcs = contact_arcs(SimpleNamespace(angles=angles, forces=forces), 10)
    assert np.array([astuple(arc) for arc in arcs]) == approx(
        np.array([[-89, -89, 16], [-5, 19.9, 11], [35, 35, 4], [269, 269, 1e-3]])
    )


@pytest.fixture
def solve(monkeypatch):
    def solve(*spikes, formulas=(150, 100, -250), notes=()):
        def given(line_load, clearance):
            assert (line_load, clearance) == (100, 0.02)
            return state(*USUAL, *spikes)

        def fitted(gear, line_load, clearance):
            if formulas is None:
                raise OutOfRange("no fit")
            return dict(zip(NAMES, formulas, strict=True)), list(notes)

        monkeypatch.setattr(plane, "Planet", lambda section: SimpleNamespace(solve=given))
        monkeypatch.setattr(_planet, "planet_formulas", fitted)
        return planet_stress(problem().pair.pinion, 1600, 0.02)

    return solve


def test_the_three_places_and_the_whole_rim(solve):
    found = solve((LEFT, 15, 300), (LEFT, 12, -260), formulas=(90, 160, -240))
    assert (found.member, found.normal_force, found.unit_load) == ("pinion", 1600, 50)
    assert astuple(found.solved) == (150, 100, -250, (150, -250, -50, 200))
    assert astuple(found.formulas) == (90, 160, -240, (160, -240, -40, 200))
    assert astuple(found.whole_rim) == (300, -260, 20, 280, 270)
    rim = found.around_rim
    assert rim.angle == approx(np.arange(0, 360, 18))
    assert (list(rim.largest[[0, 5, 12, 15]]), list(rim.smallest[[0, 5, 12, 15]])) == (
        [100, 150, 0, 300],
        [-250, 0, -260, 0],
    )
    assert [astuple(arc) for arc in found.contact_arcs] == [(60, 80, 3), (120, 120, 4)]
    assert "between -260 MPa and 300 MPa, the latter at 270°" in found.notes[0]


@pytest.mark.parametrize(("tension", "warnings"), [(153.9, 0), (154.1, 1)])
def test_an_amplitude_one_percent_higher_elsewhere_is_warned_of(solve, tension, warnings):
    assert len(solve((LEFT, 15, tension)).notes) == warnings


@pytest.mark.parametrize(
    ("formulas", "expected"),
    [
        ((164.9, 100, -250), (164.9, 150, True)),
        ((165.1, 100, -250), (165.1, 150, False)),
        ((150, 100, -224.9), (-224.9, -250, False)),
    ],
)
def test_the_formulas_are_held_to_ten_percent(solve, formulas, expected):
    (check,) = solve(formulas=formulas).checks
    assert (check.value, check.reference, check.passed) == expected


def test_the_check_does_not_apply_outside_the_fit(solve):
    beyond, without = solve(notes=["beyond"]), solve(formulas=None)
    assert (beyond.checks[0].passed, beyond.notes, beyond.formulas.loaded_tension) == (
        None,
        ["beyond"],
        100,
    )
    assert (without.checks[0].passed, without.notes, without.formulas) == (
        None,
        ["The quick formulas give no stresses: no fit."],
        None,
    )
