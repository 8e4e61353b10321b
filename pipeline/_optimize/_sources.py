"""Which command gives a column, and a result's columns as one flat row."""

from collections.abc import Mapping
from typing import Any

from .._study._columns import cells, columns
from ._design import SHOWN, TENSIONS

# The columns that the line loads give at once.
QUICK = {*SHOWN, "transmission_error_mean", "edge_pressure", "loss_factor"}
Row = dict[str, Any]


def source_of(column: str) -> str:
    """What gives a column: "quick", "spectrum" (a run with the spectrum), or the cheapest
    command."""
    if column in QUICK:
        return "quick"
    if column.startswith(("spectrum_", "lowest_safety")):
        return "spectrum"
    return next(each for each in ("rate", "run", "root", "planet") if column in columns(each))


def row_of(result: dict[str, Any]) -> Row:
    """The columns of a run's result, with the guards that only a search has."""
    cycle = next(iter(result["solutions"].values()))["cycle"]
    used = [each["value"] for each in result["checks"] if each["name"] == "line_contact"]
    return cells(result, "run") | cycle_row(cycle) | {"line_contact": max(used, default=0.0)}


def cycle_row(cycle: Mapping[str, Any]) -> Row:
    """The quick columns of a cycle. A missing pressure counts as 0: no such place bears load."""
    row = {name: cycle.get(name) for name in QUICK}
    row |= {name: row[name] or 0.0 for name in QUICK if name.endswith("_pressure")}
    for name, own in zip(TENSIONS, (cycle["pinion"], cycle["gear"]), strict=True):
        row[name] = own["root_tension"]
        row[f"any_{name}"] = max(own["root_tension"], own["edge_root_tension"] or 0.0)
    return row
