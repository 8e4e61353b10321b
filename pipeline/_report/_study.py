"""A study's report: its results against the keys that vary."""

import csv
import math
from collections import defaultdict
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any

from ...surfaces import Unit
from .._case._keys import unit_of
from .._files._units import Units
from ._template import rendered
from .drawing._chart import Axis, Chart, Plot
from .drawing._svg import DOT, SOLID, SPOT, Pen

_LISTED, _PLOTTED_RESULTS, _PLOTTED_KEYS, _LINES, _LETTERS = 200, 4, 6, 10, 40


def study_page(
    table: Path, header: dict[str, Any], counts: dict[str, int], units: Mapping[str, Unit | None]
) -> str:
    """The HTML report of a study's table. `units` are those of its results, by heading."""
    keys = header["keys"]
    with table.open(encoding="utf-8", newline="") as file:
        reader = csv.DictReader(file)
        columns = list(reader.fieldnames or ())
        results = columns[columns.index("status") + 1 :][:_PLOTTED_RESULTS]
        listed: list[dict[str, str]] = []
        failed: list[dict[str, str]] = []
        points, warnings = [], dict[str, None]()
        for row in reader:
            listed += [row] * (len(listed) < _LISTED)
            failed += [row] * (row["status"] == "failed" and len(failed) < _LISTED)
            if row.get("warning") and len(warnings) < _LISTED:
                warnings[row["warning"]] = None
            if row["status"] == "done":
                points.append(
                    (tuple(row[key] for key in keys), [_number(row[name]) for name in results])
                )
    return rendered(
        "study.html",
        title=header["title"] or "Study",
        counts=counts,
        columns=[name for name in columns if name not in ("reason", "warning")],
        warnings=list(warnings),
        listed=listed,
        failed=failed,
        plots=_plots(keys, [(name, units.get(name)) for name in results], points),
    )


def _plots(keys: list[str], results: list[Axis], points: list[Any]) -> Iterator[Plot]:
    for column, result in enumerate(results):
        found = [
            (values, numbers[column])
            for values, numbers in points
            if not math.isnan(numbers[column])
        ]
        for index in range(len(keys[:_PLOTTED_KEYS]) if found else 0):
            yield _against(keys, index, result, found)


def _against(keys: list[str], index: int, result: Axis, found: list[Any]) -> Plot:
    """A line for each combination of the other keys, or dots where those are too many."""
    places = {values[index]: _number(values[index]) for values, _ in found}
    numeric = all(map(math.isfinite, places.values()))
    chart = Chart(Units(), (keys[index], unit_of(keys[index]) if numeric else None), result)
    if not numeric:
        places = {text: place for place, text in enumerate(places)}
        chart.name_x([text[:_LETTERS] for text in places])
    lines = defaultdict(list)
    for values, number in found:
        lines[values[:index] + values[index + 1 :]].append((places[values[index]], number))
    others = [key.rpartition(".")[2] for key in keys[:index] + keys[index + 1 :]]
    if len(lines) > _LINES:
        x, y = zip(*(point for line in lines.values() for point in line), strict=True)
        chart.line(x, y, Pen(None, SPOT))
    else:
        for values, line in lines.items():
            label = ", ".join(
                f"{key} {value[:_LETTERS]}" for key, value in zip(others, values, strict=True)
            )
            x, y = zip(*sorted(line), strict=True)
            chart.line(x, y, Pen(SOLID, DOT), label)
    return chart.done(f"{result[0]} against {keys[index]}")


def _number(text: str) -> float:
    try:
        return float(text)
    except ValueError:
        return math.nan
