"""The report's text and tables."""

from collections.abc import Iterator, Mapping
from dataclasses import is_dataclass
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from ...post import PositionState, Result, Solution
from ...surfaces import MEMBERS, Pair, Unit, declared
from .._case._keys import unit_of, unit_suffix
from .._files._folder import FIELDS, field_file
from .._files._quantities import declared_values, plain
from .._files._units import Units
from . import _headlines as headlines
from ._facts import all_facts
from ._headlines import Table, counted, number, shown, with_bar
from ._picture import picture, read_surface
from ._plots import RunPlots
from ._root_plots import root_plots
from ._safety import assumed_lines, safety_lines, safety_table
from ._shafts import correction, shaft_plots, shaft_tables
from ._slider import slider_data
from ._template import rendered
from .drawing._chart import Plot

_LISTED = 20_000  # entries of one input; only a very dense deviation grid has more
_TABLES = 64  # in one list of them; only a load spectrum has more


class ListingRow(NamedTuple):
    """One key and its value in the listings at the end of the report."""

    key: str
    text: str
    meaning: str = ""
    is_long: bool = False  # too long to share its row


def report_page(folder: Path, pair: Pair, result: Result) -> tuple[str, list[str]]:
    """The report of the run in `folder`, and a warning for what it left out."""
    solutions, view, slider, left_out = list(result.solutions.values()), None, None, []
    if solutions:
        sections = RunPlots(pair, result).sections()
        slider = plain(slider_data(pair, result, solutions[0]))
        view = _picture(folder, pair, result, solutions[-1])
        if not view:
            left_out = [
                "The report has no 3D picture, since no field file has the pinion's stress."
            ]
    else:
        sections = {"Fillet stress": root_plots(result)}
    page = rendered(
        "report.html",
        title=result.title or "Gear pair",
        verdicts=headlines.verdicts(result),
        cards=list(_cards(result)),
        facts=all_facts(result, with_peaks=False),  # the cards show those
        stresses=headlines.stress_table(result),
        safety=safety_table(result),
        safety_lines=list(safety_lines(result)),
        assumed=list(assumed_lines(result)),
        checks=list(headlines.shown_checks(result)),
        warnings=headlines.shown_warnings(result) + left_out,
        shaft_plots=list(shaft_plots(pair, result)),
        shaft_tables=shaft_tables(result),
        correction=correction(result),
        sections=sections,
        slider=slider,
        picture=view,
        positions=[(each, _positions(result, each)) for each in solutions],
        listings=dict(_listings(result)),
    )
    return page, left_out


def _cards(result: Result) -> Iterator[tuple[str, str, str]]:
    """The name, value and remark of each leading card. Of two solvers, the higher value governs."""
    cycles = [solution.cycle for solution in result.solutions.values()]
    if not cycles:
        return
    count = max(len(solution.positions) for solution in result.solutions.values())
    whole = [cycle for cycle in cycles if cycle.covers_pitch]
    scope = "over the mesh cycle" if whole else f"at {counted(count, 'position')} only"
    worst = max(cycles, key=lambda cycle: cycle.max_pressure or 0.0)
    edges = [each for cycle in cycles for each in cycle.edges]
    edge, higher = max(edges, key=lambda each: each.mean_pressure, default=None), ""
    if edge and edge.mean_pressure > (worst.max_pressure or 0.0):
        higher = f"; a mean of {shown(result, edge, 'mean_pressure', 3)} at a {edge.kind}"
    pressure = with_bar(result, worst, worst.uncertainty, "max_pressure")
    yield "Contact pressure", pressure, scope + higher
    for member in MEMBERS:
        parts = [
            (getattr(each, member), getattr(each.uncertainty, member, None)) for each in cycles
        ]
        own, bars = max(parts, key=lambda each: each[0].root_tension)
        yield f"{member.title()} root tension", with_bar(result, own, bars, "root_tension"), scope
    if whole:
        worst = max(whole, key=lambda cycle: cycle.transmission_error_peak_to_peak or 0.0)
        ripple = with_bar(result, worst, worst.uncertainty, "transmission_error_peak_to_peak", 3)
        yield "Transmission error", ripple, "peak to peak"
    safety = result.safety
    remark = safety.factors[0].words if safety else "no material limits given"
    yield "Lowest safety factor", number(safety and safety.lowest, 3), remark


def _picture(folder: Path, pair: Pair, result: Result, solution: Solution) -> Plot | None:
    """The 3D picture at the position with the highest pressure, among those with written fields."""
    units, name, written = headlines.units_of(result), solution.solver.name, set(result.files or ())

    def file(place: int, part: str) -> Path | None:
        path = f"{FIELDS}/{field_file(name, solution.indices[place], part)}"
        return folder / path if path in written else None

    files = {
        place: path for place in range(len(solution.indices)) if (path := file(place, "pinion"))
    }
    if not files:
        return None
    place = max(files, key=lambda each: solution.positions[each].max_pressure or 0)
    if not (body := read_surface(files[place], "von_mises")):
        return None
    contact = read_surface(path, "contact_pressure") if (path := file(place, "contact")) else None
    caption = (
        f"The pinion at {solution.positions[place].pinion_angle:.4g}°, from "
        f"{name}: von Mises stress in {units.name(Unit.STRESS)}, with the top 2 % clipped"
        + (". Grey is not computed, and dark red is the contact" if contact else "")
    )
    body = body._replace(values=body.values * units.factor(Unit.STRESS))
    # From the gear's side and a little from one end, where the loaded flank and fillet show. On a
    # helix it is the end from which one looks along the gaps.
    toward = 1.15, pair.side, -0.7 if pair.side * pair.pinion.twist < 0 else 0.7
    return picture(body, contact, toward, units.heading("von Mises stress", Unit.STRESS), caption)


def _positions(result: Result, solution: Solution) -> Table:
    units = headlines.units_of(result)
    columns = [each for each in declared(PositionState).values() if each.quantity.headline]
    headings = [units.heading(each.quantity.label, each.quantity.unit) for each in columns]
    headings += [units.heading(f"{member.title()} root", Unit.STRESS) for member in MEMBERS]

    def row(state: PositionState) -> Iterator[Any]:
        yield from (units.scaled(getattr(state, each.name), each.quantity.unit) for each in columns)
        for member in state.members:
            extremes = units.scaled([member.root_tension, member.root_compression], Unit.STRESS)
            yield " / ".join(map(number, extremes))
        yield " ".join(f"{share:.2f}" for share in state.load_share)

    states = sorted(solution.positions, key=lambda state: state.pinion_angle)
    return Table([*headings, "Load share"], [tuple(row(state)) for state in states])


def _listings(result: Result) -> Iterator[tuple[str, list[ListingRow]]]:
    """Every single result quantity and input, by section."""
    units = headlines.units_of(result)
    for solution in result.solutions.values():
        yield f"Cycle: {solution.solver.title}", list(_quantity_lines(solution.cycle, units))
    for name in "planet", "geometry", "hertz", "agma", "iso", "spectrum":
        if part := getattr(result, name):
            yield declared(Result)[name].quantity.label, list(_quantity_lines(part, units))
    yield "Inputs", list(_input_lines(result.case, units))
    yield (
        "Versions",
        [ListingRow(name, number(version)) for name, version in result.versions.items()],
    )


def _quantity_lines(holder: Any, units: Units, prefix: str = "") -> Iterator[ListingRow]:
    """A row for each quantity within a dataclass. Curves are left to the plots."""
    for each, value in declared_values(holder):
        key, quantity = prefix + each.key, each.quantity
        if is_dataclass(value):
            yield from _quantity_lines(value, units, f"{key}.")
        elif isinstance(value, list) and value and is_dataclass(value[0]):
            for place, part in enumerate(value, 1):
                yield from _quantity_lines(part, units, f"{key}.{place}.")
        elif not isinstance(value, np.ndarray):
            meaning = ". ".join(filter(None, [quantity.label, quantity.meaning]))
            yield _line(key, plain(value), quantity.unit, units)._replace(meaning=meaning)


def _input_lines(table: Mapping[str, Any], units: Units, prefix: str = "") -> Iterator[ListingRow]:
    for name, value in table.items():
        if isinstance(value, Mapping):
            yield from _input_lines(value, units, f"{prefix}{name}.")
        elif isinstance(value, list) and value and isinstance(value[0], Mapping):
            for index, entry in enumerate(value[:_TABLES]):
                yield from _input_lines(entry, units, f"{prefix}{name}[{index}].")
            if len(value) > _TABLES:
                yield ListingRow(prefix + name, f"{len(value)} entries; the rest is in result.json")
        else:
            line = _line(prefix + name, value, unit_of(prefix + name), units)
            text = "none" if value == [] else line.text + unit_suffix(prefix + name)
            yield line._replace(text=text)


def _line(key: str, value: Any, unit: Unit | None, units: Units) -> ListingRow:
    if isinstance(value, list) and value and isinstance(value[0], list):
        rows = [number(row, 8) for row in units.scaled(value[:_LISTED], unit)]
        text = "; ".join(rows + ["the rest is in result.json"] * (len(value) > _LISTED))
    else:
        text = number(units.scaled(value, unit), 6)
    name = f" {units.name(unit)}" if isinstance(value, float | list) else ""
    return ListingRow(key, text + name, is_long=isinstance(value, list) and len(text) > 60)
