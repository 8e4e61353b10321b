"""The plain twin, on which the standards check a pair that they do not describe."""

from dataclasses import replace
from types import SimpleNamespace as Made

import numpy as np
import pytest
from pytest import approx

from gearfea.post.checks import _twin
from gearfea.post.checks._halves import by_half
from gearfea.post.checks._standards import against_iso
from gearfea.post.checks._twin import _phases, plain_twin
from gearfea.surfaces import Modifications
from positions import PITCH, problem

LONG = {"pair__pressure_angle": 17, "pinion__teeth": 35}  # a contact ratio of 1.87
DOUBLE = {"pair__helix_angle": 25, "pair__double_helical_gap": 2.0}


@pytest.fixture
def twin(monkeypatch):
    monkeypatch.setattr(_twin, "solve_at", lambda *_: [])
    monkeypatch.setattr(_twin, "solution_of", lambda *_: None)

    def of(made, share=1.0, is_fast=True, covers=True):
        solver, cycle = Made(is_fast=is_fast), Made(covers_pitch=covers)
        return plain_twin(made, Made(solver=solver, cycle=cycle, positions=[Made(load_share=[share])]))  # fmt: skip

    return of


@pytest.mark.parametrize(
    "keys",
    [
        {"pair__skew": 0.01},
        {"pair__inclination": 0.01},
        {"gear__modifications__tip_relief": 0.01, "gear__tip_rounding": 0.2},
        {"pinion__pitch_errors": (0.0, 0.004)},
        {"gear__rim_thickness": 4.0, "gear__web__thickness": 4, "gear__web__hub_diameter": 40},
    ],
)
def test_the_twin_is_bare_aligned_and_without_friction(twin, keys):
    made = replace(problem(**keys), friction=0.05)
    found = twin(made).problem
    pair = found.pair
    assert (pair.skew, pair.inclination, pair.gear.tip_rounding, found.friction) == (0, 0, 0, 0)
    assert (pair.gear.modifications, pair.pitch_gaps, pair.gear.web) == (Modifications(), None, None)  # fmt: skip
    assert found.gear_torque == made.gear_torque
    assert np.array(found.angles[:4]) / PITCH == approx([-0.5, -0.25, 0, 0.25])
    assert twin(made, is_fast=False) is twin(made, covers=False) is None


@pytest.mark.parametrize(
    ("keys", "share", "has_twin"),
    [
        (LONG, 0.9, True),
        (LONG, 1, False),
        (LONG | {"pair__helix_angle": 5}, 0.9, False),
        ({"pinion__teeth": 35}, 0.9, True),  # 1.703
        ({"pinion__teeth": 33}, 0.9, False),  # 1.696
        ({"pair__pressure_angle": 14.5, "pinion__teeth": 35}, 0.9, False),  # 2.04
    ],
)
def test_a_long_path_without_single_contact_gets_it_back_under_a_light_load(
    twin, keys, share, has_twin
):
    found = twin(problem(**keys), share)
    assert bool(found) == has_twin
    if found:
        assert found.problem.gear_torque == approx(problem(**keys).gear_torque / 16)
        assert found.note.endswith("rims, under a sixteenth of the load.")


@pytest.mark.parametrize(
    "keys",
    [{}, LONG, {"pair__pressure_angle": 14.5, "pinion__teeth": 35}, {"pair__helix_angle": 15, "gear__face_width": 12, "pair__axial_offset": 1.5}],
)  # fmt: skip
def test_the_twin_is_solved_just_within_both_ends_of_single_contact(keys):
    """By 0.08 pitches, or by a third of a short stretch. The neighbour is then that far outside the
    path, in the middle of the face."""
    pair = problem(**keys).pair
    single, pitch = 2 - pair.transverse_contact_ratio, pair.pinion.base_pitch
    inward = 0 if single < 0 else single / 3 if single < 0.24 else 0.08
    phases = np.array(_phases(pair)[4:])
    rolls = pair.ideal_roll(phases * pair.pinion.pitch_angle, np.mean(pair.face))
    apart = (rolls - pair.path[::-1]) / pitch - [inward, -inward]
    assert apart == approx(apart.round()) and (np.abs(phases) <= 0.5).all()


def test_a_full_overlap_needs_only_even_positions():
    assert [len(_phases(problem(pair__helix_angle=each).pair)) for each in (23, 24)] == [6, 4]


@pytest.mark.parametrize("key", ["pair__skew", "pair__inclination"])
def test_no_single_helix_stands_for_unequally_loaded_halves(key):
    found = by_half(against_iso, problem(**DOUBLE, **{key: 0.01}), None)
    assert [(each.passed, "unequally" in each.note) for each in found] == [(None, True)] * 2
