"""What the terminal and the report say of shafts, bearings and the mismatch across the face."""

import math
from collections.abc import Iterator

import numpy as np

from ...post import Result
from ...surfaces import MEMBERS, Pair, Unit
from ._headlines import Row, Table, measured, units_of
from ._shaft_drawing import shaft_drawing
from .drawing._chart import Chart, Plot
from .drawing._colours import INK
from .drawing._svg import DASHED, DOT, SOLID, Pen


def shaft_tables(result: Result) -> list[Table]:
    """The tables of the mismatch's causes, the bearing forces and the wind-up, where there are
    any."""
    return [each for each in (_causes(result), _bearings(result), _wind_up(result)) if each.rows]


def correction(result: Result) -> tuple[str, str] | None:
    """A sentence on the suggested lead correction, and its lines to paste into the case."""
    if result.mismatch is None:
        return None
    found = result.mismatch.correction
    left = measured(result, round(found.remaining, 2), Unit.ERROR, 2)
    torque = measured(result, found.torque, Unit.TORQUE)
    sentence = (
        f"This lead correction, in mm, is for the {found.flank} flanks under {torque} on the "
        f"pinion, and leaves {left} of that mismatch."
    )
    return f"{sentence} Paste it in place of any such keys:", found.toml.rstrip()


def shaft_plots(pair: Pair, result: Result) -> Iterator[Plot]:
    """Each member's drawing, with its deflection beside it."""
    for gear in pair.members:
        shaft = pair.shaft_of(gear)
        if gear.web or shaft:
            yield shaft_drawing(gear, shaft, units_of(result))
        if shaft and result.solutions:
            yield _deflection(result, gear.role)
    if result.mismatch:
        yield _gaps(result)


def _whose(result: Result, part: str, solver: str) -> str:
    return part[0].upper() + part[1:] + f" ({solver})" * (len(result.solutions) > 1)


def _rounded(values: list[float], largest: float) -> list[float]:
    """The values rounded to the fourth digit of their table's `largest`, so that noise reads 0."""
    places = 3 - math.floor(math.log10(largest or 1.0))
    return [round(float(each), places) + 0.0 for each in values]


def _bearings(result: Result) -> Table:
    units, rows = units_of(result), list[Row]()
    for member in MEMBERS:
        for solver, solution in result.solutions.items():
            bearings = getattr(solution.cycle, member).bearings or []
            forces = np.array([[*each.force, each.radial_force] for each in bearings])
            forces *= units.factor(Unit.FORCE)
            for index, (each, force) in enumerate(zip(bearings, forces, strict=True)):
                name = _whose(result, f"{member} bearing B{index}", solver)
                place = units.scaled(float(each.z), Unit.LENGTH)
                rows.append((name, place, *_rounded(force, np.abs(forces).max())))
    first = f"Force on the shaft in {units.name(Unit.FORCE)}"
    return Table([first, units.heading("At z", Unit.LENGTH), "x", "y", "z", "Radial"], rows)


def _wind_up(result: Result) -> Table:
    units = units_of(result)
    rows: list[Row] = [
        (
            _whose(result, member, solver),
            units.scaled(line.deflection, Unit.ERROR),
            line.wind_up,
            units.scaled(line.wind_up_lag, Unit.ERROR),
        )
        for member in MEMBERS
        for solver, solution in result.solutions.items()
        if (line := getattr(solution.cycle, member).shaft)
    ]
    columns = {"Mid-face deflection": Unit.ERROR, "Wind-up": Unit.ANGLE}
    columns["Wind-up as transmission error"] = Unit.ERROR
    return Table(["Shaft", *(units.heading(*each) for each in columns.items())], rows)


def _cause_name(member: str | None, name: str) -> str:
    return (f"{member}: {name}" if member else name).replace("_", " ").capitalize()


def _causes(result: Result) -> Table:
    units, whole = units_of(result), result.mismatch
    headings = [f"Mismatch in {units.name(Unit.ERROR)}", "Across the face", "Bow"]
    if whole is None:
        return Table(headings, [])
    named = {_cause_name(e.member, e.name): [e.across_face, e.bow] for e in whole.causes}
    named["In all"] = [whole.across_face, whole.bow]
    values = units.factor(Unit.ERROR) * np.array(list(named.values()))
    rows = (_rounded(each, np.abs(values).max()) for each in values)
    return Table(headings, [(name, *row) for name, row in zip(named, rows, strict=True)])


def _deflection(result: Result, member: str) -> Plot:
    chart = Chart(units_of(result), ("z from mid-face", Unit.LENGTH), ("Deflection", Unit.ERROR))
    for place, (solver, solution) in enumerate(result.solutions.items()):
        own, pen = getattr(solution.cycle, member), Pen(DASHED if place else SOLID)
        chart.restart_colours()
        for axis in "xy" if own.shaft else "":
            chart.line(own.shaft.z, getattr(own.shaft, axis), pen, f"In {axis}, {solver}")
        if own.bearings and not place:
            z = [each.z for each in own.bearings]
            chart.line(z, np.zeros(len(z)), Pen(None, DOT, INK), "Bearings, unloaded")
    return chart.done(
        f"Deflection of the {member}'s shaft in the housing, averaged over the positions"
    )


def _gaps(result: Result) -> Plot:
    whole = result.mismatch
    assert whole
    chart = Chart(units_of(result), ("z", Unit.LENGTH), ("Gap, relative to its mean", Unit.ERROR))
    for each in whole.causes:
        pen = Pen(DASHED if each.member == "gear" else SOLID)
        chart.line(whole.z, each.gap, pen, _cause_name(each.member, each.name))
    chart.line(whole.z, whole.gap, Pen(SOLID, DOT, INK), "In all")
    return chart.done("Mismatch across the face under an even load, by cause")
