"""What the command line prints."""

import json
import sys
import textwrap
import time
from collections.abc import Iterator
from contextlib import contextmanager
from enum import Enum
from pathlib import Path
from typing import Any

from rich.console import Console
from rich.segment import Segment, Segments
from rich.table import Column, Table
from rich.text import Text

from ...post import Result
from ...solvers import Lasting, Progress
from .._files._quantities import plain
from .._process._notices import fail, notices_through, one_line
from .._report._design import design_lines, design_tables
from .._report._facts import all_facts
from .._report._headlines import number, shown_checks, shown_warnings, stress_table, verdicts
from .._report._safety import assumed_lines, safety_lines, safety_table
from .._report._shafts import correction, shaft_tables


class Strictness(Enum):
    """The flag that turns a failed check into exit status 3: any check, or a solution check."""

    ALL = "--strict"
    SOLUTION = "--strict-solution"

    @classmethod
    def of(cls, strict: bool, strict_solution: bool) -> "Strictness | None":
        return cls.ALL if strict else cls.SOLUTION if strict_solution else None


@contextmanager
def progress_line() -> Iterator[Progress]:
    """A live line on a terminal; in a log, a line whenever the news changes."""
    console, started, last = Console(stderr=True, markup=False), time.monotonic(), ""

    def above(line: str) -> None:
        # As segments, which rich does not wrap.
        console.print(Segments([Segment(line), Segment.line()]), crop=False)

    with console.status("Starting") as status, notices_through(above):

        def update(text: str) -> None:
            nonlocal last
            stamped = f"{one_line(text)} ({time.monotonic() - started:.0f} s)"
            if isinstance(text, Lasting):
                above(one_line(text))
            elif console.is_terminal:
                status.update(Text(stamped))
            elif text != last:
                print(stamped, file=sys.stderr, flush=True)
            last = text

        yield update


def show(
    result: Result, as_json: bool, strict: Strictness | None = None, folder: Path | None = None
) -> None:
    """Print a result, and exit with 3 if a check that `strict` covers has failed."""
    if as_json:
        print(json.dumps(plain(result), indent=1))
    else:
        _print_summary(result, folder)
    failed = {check.kind for check in result.checks if check.failed}
    if strict is Strictness.SOLUTION:
        failed &= {"solution"}
    if strict and failed:
        fail(" ".join(part.sentence for part in verdicts(result) if part.kind in failed), 3)


def show_study(counts: dict[str, Any], as_json: bool, strict: Strictness | None) -> None:
    """Print a study's counts. Exit with 1 if a variant failed, or with 3 for a strict check."""
    if as_json:
        print(json.dumps(counts))
    else:
        print("{done} done, {failed} failed, {pending} pending.".format_map(counts))
        if counts["failed_checks"]:
            print(
                "{failed_checks} of those done failed a check, {failed_solution_checks} of them a "
                "solution check.".format_map(counts)
            )
        if counts["queued"]:
            print(f"{counts['queued']} Slurm tasks are queued. Collect them with `gearfea status`.")
        print(f"The table is {one_line(counts['table'])}")
    if counts["failed"]:
        fail(f"{counts['failed']} of the variants failed. The table gives each one's reason.", 1)
    if strict is Strictness.ALL and counts["failed_checks"]:
        fail(f"{counts['failed_checks']} of the variants failed a check.", 3)
    if strict and counts["failed_solution_checks"]:
        fail(f"{counts['failed_solution_checks']} of the variants failed a solution check.", 3)


def show_design(found: dict[str, Any], as_json: bool, folder: Path) -> None:
    """Print a search's summary. Exit with 1 if it found no design, or 3 if CalculiX disagrees."""
    from .._study._columns import column_unit

    if as_json:
        print(json.dumps(found, indent=1))
    elif found["queued"]:
        print(f"The search is queued. Collect it with `gearfea status {one_line(folder)}`.")
    elif "after" in found:
        console = Console(markup=False, highlight=False, emoji=False)
        console.print(one_line(found["title"] or "Design"), style="bold")
        for headings, rows in design_tables(found, {n: column_unit(n) for n in found["after"]}):
            table = Table(*(Column(each, overflow="fold") for each in headings))
            for row in rows:
                table.add_row(*map(number, row))
            console.print(table)
        for note in found["warnings"]:
            console.print(f"- {one_line(note)}", style="yellow")
        for line in list(design_lines(found))[not found["found"] :]:
            console.print(one_line(line), style="bold", soft_wrap=True)
        console.print(f"Results are in {one_line(folder)}", soft_wrap=True)
    if not (found["queued"] or found["found"]):
        fail(found["reason"], 1)
    if found.get("ccx") and not found["ccx"]["agrees"]:
        fail(f"CalculiX does not confirm the design. See {found['ccx']['folder']}.", 3)


def show_import(cases: list[dict[str, Any]], as_json: bool) -> None:
    """Print the cases of a REXS import, with their notes."""
    if as_json:
        print(json.dumps({"files": [case["file"] for case in cases], "cases": cases}, indent=1))
        return
    console, said = Console(markup=False, highlight=False, emoji=False), set()
    for case in cases:
        console.print(one_line(f"{case['file']}: {case['title']}"), style="bold", soft_wrap=True)
        for key, style in ("to_do", "red"), ("assumed", "yellow"), ("ignored", "dim"):
            for note in case[key]:
                if key == "to_do" or note not in said:
                    shown = textwrap.shorten(note, 150) if note.startswith("Of ") else note
                    console.print(
                        f"  {key.replace('_', ' ')}: {one_line(shown)}", style=style, soft_wrap=True
                    )
                said.add(note)
    console.print(
        "A note that several cases share is shown once. Each file starts with all of its own."
    )


def _print_summary(result: Result, folder: Path | None) -> None:
    console = Console(markup=False, highlight=False, emoji=False)
    console.print(one_line(result.title or "Gear pair"), style="bold")
    for name, text in all_facts(result, with_peaks=True):
        console.print(one_line(f"  {name}: {text}"))
    tables = []
    numeric = [(stress_table(result), 4), (safety_table(result), 3)]
    for (headings, rows), digits in numeric + [(each, 4) for each in shaft_tables(result)]:
        tables.append(Table(*(each.replace("Micropit", "Micro-\npit") for each in headings)))
        for row in rows:
            tables[-1].add_row(*(number(each, digits) for each in row))
    by_solver = bool(result.solutions)
    headings = [*["Solver"] * by_solver, "Value", "Reference", "Verdict"]
    by_kind = {kind: Table(f"{kind.title()} check", *headings) for kind in ("solution", "design")}
    tables += by_kind.values()
    notes = shown_warnings(result)
    for check, outcome in shown_checks(result):
        values = number(check.value), number(check.reference)
        by_kind[check.kind].add_row(check.name, *[check.solver] * by_solver, *values, outcome)
        if check.failed:
            notes.append(f"{check.name} failed. {check.note}")
    console.print(*(table for table in tables if table.row_count))
    for line in safety_lines(result):
        console.print(line, soft_wrap=True)
    if suggested := correction(result):
        console.print(*suggested, sep="\n", soft_wrap=True)
    if result.assumed:
        console.print("Assumed", style="bold")
    for given, reason in assumed_lines(result):
        console.print(one_line(f"  {given}: {reason}"), soft_wrap=True)
    for note in notes:
        console.print(f"- {one_line(note)}", style="yellow")
    for part in verdicts(result):
        # A rating solves nothing, and has a verdict only if it has limits.
        if folder is not None or (part.kind == "design" and result.checks):
            console.print(one_line(part.sentence), style="bold", soft_wrap=True)
    if folder is not None:
        console.print(f"Results are in {one_line(folder)}", soft_wrap=True)
