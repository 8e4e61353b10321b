"""The files of a finished search."""

import csv
import io
from typing import Any

import numpy as np

from .._case._schema import Case
from .._files._toml import toml_tables
from .._report import DesignViews, Plot
from .._study._spec import dotted
from .._study._table import spreadsheet_cell
from ._design import RIPPLE
from ._evaluate import Job
from ._outcome import named, row, shown_goals
from ._search import Search
from ._trials import Trial, quantities_of

JOB = "design"  # who writes, in the record of a folder's files
BEST, NEAREST, TABLE, SUMMARY = "best.toml", "nearest.toml", "designs.csv", "optimum.json"
_SWEPT = 16  # torques, for the plot of the ripple


def case_text(case: Case, remark: str) -> str:
    """A case as TOML under a remark. It holds the rows of any files that the case named."""
    given = case.model_dump(exclude_unset=True, exclude_none=True)
    keys = {key: value for key, value in dotted(given) if value != {}}
    return f"# {remark}\n{toml_tables(keys)}\n"


def table_text(search: Search, winner: Trial | None) -> str:
    """The text of designs.csv: a row for each design that was tried."""
    design, columns = search.design, [each.column for each in shown_goals(search.design)]
    front = {each.point for each in search.front()} if design.aims[1:] else set()
    headings = ["design", *(key for each in design.variables for key in each.keys), "status"]
    headings += [*columns, *(f"influence_{name}" for name in columns)]
    headings += [*["on_front"] * bool(design.aims[1:]), "reason"]
    with io.StringIO(newline="") as file:
        writer = csv.DictWriter(file, headings, extrasaction="ignore", lineterminator="\n")
        writer.writeheader()
        for number, (point, trial) in enumerate(search.trials.tried.items(), 1):
            cells: dict[str, Any] = {"design": number, **design.values(point)}
            cells |= row(search, trial.quantities) | _status(search, trial, trial is winner)
            cells |= {f"influence_{n}": each for n, each in row(search, trial.confirmed).items()}
            cells["on_front"] = point in front
            writer.writerow({name: spreadsheet_cell(each) for name, each in cells.items()})
        return file.getvalue()


def _status(search: Search, trial: Trial, is_winner: bool) -> dict[str, str]:
    if (quantities := search.trials.expected(trial)) is None:
        return {"status": "invalid", "reason": trial.fault}
    if over := [
        each.column for each in search.limits if not search.scores.excess(quantities, each) <= 0
    ]:
        return {"status": "beyond a limit", "reason": ", ".join(over)}
    return {"status": "best" if is_winner else "done"}


def views(search: Search, before: Trial, winner: Trial | None) -> DesignViews:
    """What the report draws beyond the summary.

    Its curves and patterns leave out the tolerances.
    """
    design, trials = search.design, search.trials
    shown = {"before": before} | ({"after": winner} if winner else {})
    top = max(design.torques, key=abs)
    count = _SWEPT if design.by_lines else _SWEPT // 3
    swept = tuple((top * np.linspace(0.1, 1.25, count)).tolist())
    jobs = [Job(t.point, (design.nominal,), swept, "contact") for t in shown.values()]
    jobs += [Job(t.point, (design.nominal,), (top,), "exact", True) for t in shown.values()]
    answers, ripple = trials.workers.answers(jobs), design.columns.index(RIPPLE)
    curves, dots, patterns = {}, {}, {}
    for (name, trial), quick, exact in zip(
        shown.items(), answers, answers[len(shown) :], strict=False
    ):
        if (quantities := quantities_of(quick)) is not None:
            curves[name] = swept, quantities[0, :, ripple]
        if trial.confirmed is not None and not design.scatters:
            dots[name] = design.torques, trial.confirmed[0, :, ripple]
        if exact.pattern:
            patterns[name] = Plot(*exact.pattern)
    within = [each for each in trials.tried.values() if search.meets_limits(each)]
    cloud = [row(search, trials.expected(each)) for each in within[:: 1 + len(within) // 1500]]
    tried = [named(design, each.point) for each in within[:: 1 + len(within) // 1500]]
    return DesignViews(top, design.file.solver, curves, dots, patterns, cloud, tried)
