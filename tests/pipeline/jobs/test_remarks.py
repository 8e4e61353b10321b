"""Where each remark on a solution starts. The solutions are stand-ins with the values at stake."""

from functools import cache
from types import SimpleNamespace as Stub

import pytest

from gearfea.pipeline._jobs._lubrication import lubrication_remarks
from gearfea.pipeline._jobs._remarks import solution_remarks
from gears import setup
from supports import shaft


@cache
def problem(name):
    keys = {
        "plain": {},
        "two positions": {"analysis__positions": [0, 1]},
        "pitch errors": {"pinion__pitch_errors": [0, 0.004]},
        "rounded": {"gear__tip_rounding": 0.3},
        "friction": {"analysis__friction": 0.1},
        "running": {"analysis__friction": 0.1, "load__driver": "pinion"},
        "held rim": {"gear__rim_thickness": 3.0, "gear__rim_support": "rigid"},
        "free rim": {"gear__rim_thickness": 3.0},
        "shaft": {"gear__shaft": shaft([[-60, 60, 24]], [-40, 40], 55)},
    }
    return setup(**keys[name]).problem


def remarks(name, index=0, deflection=0.0, hertz=(700, 800), feels=True, **cycle):
    pairs = [
        Stub(max_pressure=peak, hertz_pressure=own)
        for peak, own in zip((600, 900), hertz, strict=True)
    ]
    members = [Stub(shaft=None), Stub(shaft=Stub(deflection=deflection))]
    usual = {"edges": [], "covers_pitch": True, "uncertainty": None, "max_pressure": 900}
    solver = Stub(
        title="Solver", is_fast=True, has_running_friction=True, feels_friction=lambda _: feels
    )
    solution = Stub(
        positions=[Stub(pairs=pairs)],
        indices=[index],
        solver=solver,
        cycle=Stub(**usual | {"face_load_factor": 1.0, "members": members} | cycle),
    )
    return list(solution_remarks(problem(name), solution))


@pytest.mark.parametrize(
    ("name", "values", "words"),
    [
        ("plain", {}, None),
        ("two positions", {}, "solved only angle 0"),
        ("two positions", {"index": 1}, "solved only the critical positions"),
        ("plain", {"covers_pitch": False}, "may miss the worst one"),
        ("pitch errors", {"covers_pitch": False}, "every pairing of teeth differs"),
        ("pitch errors", {}, None),
        ("plain", {"max_pressure": None}, "No maximum pressure"),
        ("rounded", {"hertz": (700, None)}, "900 MPa, has no Hertz value"),
        ("rounded", {"hertz": (None, 800)}, None),
        ("plain", {"hertz": (None, None)}, None),
        ("plain", {"feels": False}, None),
        ("friction", {"feels": False}, "ignores analysis.friction = 0.1. Give load.driver"),
        ("friction", {}, "solved for a stationary pair"),
        ("running", {}, None),
        ("held rim", {}, "gear's rim is held rigidly 3 mm below the root"),
        ("free rim", {}, None),
        ("shaft", {"face_load_factor": 1.11}, "the face load factor is 1.11"),
        ("shaft", {"face_load_factor": 1.09}, None),
        ("plain", {"face_load_factor": 1.5}, None),
        ("shaft", {"deflection": 100.05}, "gear's shaft deflects by 100 µm"),  # 0.05 modules
        ("shaft", {"deflection": 99.95}, None),
    ],
)
def test_a_solution_gets_only_the_remark_that_it_needs(name, values, words):
    assert [words in each for each in remarks(name, **values)] == [True] * bool(words)


def oil_remarks(step=0.01, flash=40.0, film=0.2, main=(40.0, 0.2), is_cycle=True, loss=0.1):
    found = Stub(
        flanks=[Stub(contact=Stub(is_cycle=is_cycle, widest_step=step))],
        edge_lubrication=Stub(flash_temperature=flash, min_film_thickness=film),
        flash_temperature=main[0],
        min_film_thickness=main[1],
    )
    solution = Stub(solver=Stub(title="Solver"), cycle=Stub(lubrication=found, loss_factor=loss))
    return list(lubrication_remarks(solution))


@pytest.mark.parametrize(
    ("values", "words"),
    [
        ({"step": 1 / 15.1, "flash": 41.9, "film": 0.1901}, None),
        ({"step": 1 / 14.9}, "up to 0.07 pitches apart"),
        ({"flash": 42.1}, "alone gives a flash temperature of 42.1 K, which"),
        ({"film": 0.189}, "alone gives a film of 0.189 µm, which"),
        ({"film": None, "main": (40.0, None)}, None),
        ({"main": (None, None)}, "all of the contact lies at an edge"),
        ({"is_cycle": False}, "so there is no scuffing or micropitting"),
        ({"is_cycle": False, "loss": None}, "so there is no power loss"),
    ],
)
def test_coarse_positions_and_edges_five_per_cent_worse_are_remarked_on(values, words):
    assert [words in each for each in oil_remarks(**values)] == [True] * bool(words)
