"""A gear's name and a shaft's origin are labels: no result depends on either."""

import math
from dataclasses import replace
from pathlib import Path

import pytest

from gearfea.pipeline._files._quantities import plain
from gearfea.pipeline._jobs._rate import rated
from gearfea.pipeline._jobs._run import prepare_solve
from gearfea.solvers import SOLVERS
from gearfea.solvers.calculix import CalculiX
from gearfea.solvers.calculix._deck import deck_text
from gearfea.surfaces import Seat
from gears import RING, TINY, setup

BRIEF = {"analysis__mesh": TINY, "analysis__positions": 3, "load__speed": 1000, "load__life": 1000}
CASES = {
    "shafts": lambda: setup("overhung-pinion", **BRIEF),
    "ring": lambda: setup(**RING, **BRIEF, gear__rim_thickness=4, gear__pitch_errors=[0.004] + [0.0] * 69),
    "halves": lambda: setup("double-helical", **BRIEF),
}  # fmt: skip


def relabelled(made, names, origin=64.0):
    """The same pair under other names, on shafts that carry a further gear at their origin."""
    pair, shafts = made.pair, []
    for gear, name in zip(pair.members, names, strict=True):
        if shaft := pair.shaft_of(gear):
            seats = Seat(name, 0.0), Seat("origin", -origin)
            moved = replace(shaft, seats=seats).seen_from("origin")
            shafts.append(replace(moved, seats=moved.seats[:1]))
    pinion, gear = (replace(g, name=name) for g, name in zip(pair.members, names, strict=True))
    return replace(made, pair=replace(pair, pinion=pinion, gear=gear, shafts=tuple(shafts)))


def numbers(value, path=""):
    if isinstance(value, dict | list):
        for key, each in value.items() if isinstance(value, dict) else enumerate(value):
            yield from numbers(each, f"{path}.{key}") if key != "seconds" else ()
    elif not isinstance(value, str):
        yield path, math.nan if value is None else float(value)
    elif path.endswith(".member"):
        yield f"{path} = {value}", 1.0


@pytest.mark.slow
@pytest.mark.parametrize(
    ("case", "solver", "names"),
    [
        ("shafts", "influence", ("gear", "pinion")),
        ("halves", "lines", ("gear", "pinion")),
        ("ring", "influence", ("planet", "ring")),
    ],
)
def test_results_go_by_role(case, solver, names):
    def results(made):
        solve = prepare_solve(made, rated(made), [SOLVERS[solver]()], with_fields=False)
        return dict(numbers(plain(solve(Path()))))

    made = CASES[case]()
    usual, named = results(made), results(relabelled(made, names))
    assert len(usual) > 500
    assert named == pytest.approx(usual, rel=1e-6, abs=1e-9, nan_ok=True)


@pytest.mark.parametrize("case", ["shafts", "halves"])
def test_no_name_enters_a_deck(case):
    made = CASES[case]()
    usual, named = (
        deck_text(CalculiX(elements="C3D8").model(each.problem, 0))
        for each in (made, relabelled(made, ("sun\n*STEP", "planet"), 0.0))
    )
    assert named == usual


def test_a_member_is_asked_for_by_its_role():
    pair = relabelled(CASES["ring"](), ("planet", "ring")).pair
    assert [pair.member(role).name for role in ("pinion", "gear")] == ["planet", "ring"]
    with pytest.raises(KeyError):
        pair.member("planet")
    with pytest.raises(ValueError, match="named 'ring'"):
        replace(pair, pinion=replace(pair.pinion, name="ring"))
    with pytest.raises(ValueError, match="pinion's role"):
        replace(pair, pinion=pair.gear, gear=pair.pinion)


def test_a_shaft_is_seen_from_each_of_its_gears():
    pair = CASES["shafts"]().pair
    own = pair.shaft_of(pair.pinion)
    shared = replace(own, seats=(*own.seats, Seat("wheel", 30.0)))
    seen = shared.seen_from("wheel")
    assert seen.stations == [z - 30 for z in shared.stations]
    assert seen.annulus(0.0) == own.annulus(30.0)
    assert seen.seen_from("pinion") == shared
