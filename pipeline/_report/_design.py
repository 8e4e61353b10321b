"""The report of a search for a design, and its summary in words."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import combinations
from typing import Any

from ...surfaces import Unit
from .._case._keys import unit_of
from .._files._units import Units
from ._headlines import Table, number
from ._template import rendered
from .drawing._chart import Chart, Plot
from .drawing._colours import GREY, RED, SERIES
from .drawing._svg import CROSS, DOT, SOLID, SPOT, Pen

Summary = Mapping[str, Any]
ColumnUnits = Mapping[str, Unit | None]
_RIPPLE = "Transmission error, peak to peak", Unit.ERROR


@dataclass(frozen=True)
class DesignViews:
    """What a design's report draws.

    `curves`, `dots` and `patterns` go by "before" and "after"; the first two hold torques and their
    peak-to-peak transmission errors.
    """

    torque: float  # of the patterns
    solver: str  # of the search
    curves: Mapping[str, tuple[Any, Any]]
    dots: Mapping[str, tuple[Any, Any]]  # by the influence solver
    patterns: Mapping[str, Plot]
    quantities: Sequence[Mapping[str, float | None]]  # of designs within the limits
    values: Sequence[Mapping[str, float]]  # of the same ones


def design_page(found: Summary, views: DesignViews, units: ColumnUnits) -> str:
    """The HTML report of a search."""
    patterns = [
        each._replace(caption=f"{name.title()}, at {views.torque:.4g} N·m. {each.caption}")
        for name, each in views.patterns.items()
    ]
    sections = {
        "Transmission error against torque": [_ripple(views)] * bool(views.curves),
        "Contact patterns": patterns,
        "The Pareto front": list(_fronts(found, views, units)),
        "Sensitivity to each tolerance": list(_sensitivities(found, units)),
        "The designs within the limits": list(_clouds(found, views, units)),
    }
    return rendered(
        "design.html",
        title=found["title"] or "Design",
        is_well=found["found"] and (found["ccx"] or {"agrees": True})["agrees"],
        lines=list(design_lines(found)),
        tables=design_tables(found, units),
        warnings=found["warnings"],
        sections={name: plots for name, plots in sections.items() if plots},
    )


def design_lines(found: Summary) -> Iterator[str]:
    """The verdict, and then sentences on how its values were found."""
    if found["found"]:
        aim = found["aims"][0]
        before, after = (number(found[each].get(aim)) for each in ("before", "after"))
        yield f"Best design: {aim} goes from {before} to {after}."
    else:
        yield found["reason"]
    torques = ", ".join(f"{each:.4g}" for each in found["torques"])
    where = f"the worst of {torques}" if found["torques"][1:] else torques
    share = found["percentile"]
    yield (
        f"{found['designs']} designs were tried, {found['invalid']} of them invalid, and the "
        f"influence solver confirmed {found['confirmed']}. The results are that solver's, at "
        f"{where} N·m." + (f" {share:g} % of all parts stay within them." if share else "")
    )
    if ccx := found["ccx"]:
        verdict = (
            "confirms it" if ccx["agrees"] else f"does NOT confirm it ({', '.join(ccx['failed'])})"
        )
        stresses = (
            number(ccx[k]) for k in ("max_pressure", "pinion_root_tension", "gear_root_tension")
        )
        yield (
            f"CalculiX {verdict}, at {ccx['torque']:.4g} N·m: "
            + "a pressure of {} MPa, and root tensions of {} and {} MPa.".format(*stresses)
        )


def design_tables(found: Summary, units: ColumnUnits) -> list[Table]:
    """The tables of the design's keys, its results before and after, and its limits."""
    heading = Units().heading
    values = [(heading(name, _unit(name)), each) for name, each in found["values"].items()]
    quantities = [
        (heading(name, units[name]), found["before"].get(name), value)
        for name, value in found["after"].items()
    ]
    limits = [
        (each["column"], each["value"], f"{each['kind']} {each['bound']:.4g}", each["met"])
        for each in found["limits"]
    ]
    tables = (
        Table(["Key", "Value"], list(values)),
        Table(["Result", "Before", "After"], list(quantities)),
        Table(["Limit", "Value", "Bound", "Met"], list(limits)),
    )
    return [each for each in tables if each.rows]


def _unit(variable: str) -> Unit | None:
    return unit_of(variable.split(",")[0])


def _ripple(views: DesignViews) -> Plot:
    chart = Chart(Units(), ("Torque", Unit.TORQUE), _RIPPLE)
    for name, colour in zip(("before", "after"), SERIES, strict=False):
        if name in views.curves:
            chart.line(*views.curves[name], Pen(SOLID, None, colour), f"{name}, {views.solver}")
        if name in views.dots:
            chart.line(*views.dots[name], Pen(None, DOT, colour), f"{name}, confirmed")
    chart.from_zero()
    return chart.done("Peak-to-peak transmission error against torque, without the tolerances")


def _fronts(found: Summary, views: DesignViews, units: ColumnUnits) -> Iterator[Plot]:
    front = found["front"]
    for x, y in combinations(found["aims"] if front else (), 2):
        chart = Chart(Units(), (x, units[x]), (y, units[y]))
        confirmed = [each["figures"] for each in front if each["confirmed"]]
        groups = (
            (views.quantities, Pen(None, SPOT, GREY), "within the limits"),
            ([each["figures"] for each in front], Pen(None, SPOT, SERIES[0]), "Pareto front"),
            (confirmed, Pen(None, DOT, SERIES[0]), "confirmed"),
            ([found["after"]], Pen(None, CROSS, RED), "best.toml"),
        )
        for rows, pen, label in groups:
            chart.line([each[x] for each in rows], [each[y] for each in rows], pen, label)
        yield chart.done(f"The Pareto front: {y} against {x}")


def _sensitivities(found: Summary, units: ColumnUnits) -> Iterator[Plot]:
    rows = found["sensitivity"]
    for aim in found["aims"] if rows else ():
        chart = Chart(Units(), ("Tolerance", None), (f"Change of {aim}", units[aim]))
        chart.name_x([_short(each["keys"]) for each in rows])
        for end, label in enumerate(("at its low end", "at its high end")):
            changes = [each["changes"][aim][end] for each in rows]
            chart.line(range(len(rows)), changes, Pen(None, (DOT, CROSS)[end]), label)
        chart.from_zero()
        yield chart.done(f"Sensitivity of {aim} to each tolerance alone, over its middle 95 %")


def _clouds(found: Summary, views: DesignViews, units: ColumnUnits) -> Iterator[Plot]:
    aim = found["aims"][0]
    for name, best in found["values"].items() if views.values else ():
        chart = Chart(Units(), (_short(name), _unit(name)), (aim, units[aim]))
        x, y = [each[name] for each in views.values], [each[aim] for each in views.quantities]
        chart.line(x, y, Pen(None, SPOT, SERIES[0]))
        chart.line(best, found["after"][aim], Pen(None, CROSS, RED), "best.toml")
        yield chart.done(f"{aim} against {name}")


def _short(keys: str) -> str:
    first, *others = keys.replace(".modifications", "").split(", ")
    return first + ", …" * bool(others)
