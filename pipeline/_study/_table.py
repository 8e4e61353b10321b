"""results.csv: a row for each variant, made afresh from the folder."""

import csv
import json
import tempfile
from collections import Counter
from collections.abc import Iterator
from typing import Any

from .._files._folder import writing
from ._columns import cells, columns
from ._overrides import in_own_units
from ._slurm import Queue
from ._store import JOB, Store

TABLE = "results.csv"
# Among the checks of results that were stored without a kind.
_EARLIER_DESIGN_CHECKS = "edge_contact", "fillet_interference"


def write_table(store: Store, queue: Queue) -> dict[str, int]:
    """Return how many variants are done, failed and pending, how many failed a check, and how many
    of those a solution check."""
    header = store.header()
    counts = Counter(done=0, failed=0, pending=0, failed_checks=0, failed_solution_checks=0)
    first = ["variant", "name", *header["keys"], "status", *columns(store.command)]
    last, seen = ["warning", "reason", "folder"], dict[str, Any]()
    # Some columns are known only at the end, and the rows are not kept in memory till then.
    with tempfile.TemporaryFile("w+", encoding="utf-8") as spool:
        for row, checks in _rows(store, queue):
            counts[row["status"]] += 1
            failed = {_kind(check) for check in checks if check["passed"] is False}
            counts["failed_checks"] += bool(failed)
            counts["failed_solution_checks"] += "solution" in failed
            seen |= row
            print(json.dumps(row), file=spool)
        spool.seek(0)
        more = [name for name in seen if name not in first and name not in last]
        headings = [
            name
            for name in (*first, *sorted(more, key=lambda name: name.startswith("check_")), *last)
            if name in seen or name not in ("name", "warning")
        ]
        with writing(store.path, TABLE, JOB) as file:
            writer = csv.DictWriter(file, headings, lineterminator="\n")
            writer.writeheader()
            writer.writerows(
                {key: spreadsheet_cell(value) for key, value in json.loads(line).items()}
                for line in spool
            )
    return dict(counts)


def _kind(check: dict[str, Any]) -> str:
    earlier = "design" if check["name"] in _EARLIER_DESIGN_CHECKS else "solution"
    return str(check.get("kind", earlier))


def _rows(store: Store, queue: Queue) -> Iterator[tuple[dict[str, Any], list[dict[str, Any]]]]:
    """Each variant's row, with its stored checks."""
    active = {key for key, _ in queue.active | queue.elsewhere}
    ended = {
        key: job
        for (key, position), job in queue.ended.items()
        if position is None or not store.is_solved(key, position)
    }
    for number, variant in enumerate(store.variants(), 1):
        row = {name: in_own_units(name, value) for name, value in variant["values"].items()}
        row |= {name: variant[name] for name in ("name", "warning") if name in variant}
        row["variant"], key = number, variant.get("key")
        if key is None:
            yield row | {"status": "failed", "reason": variant["invalid"]}, []
            continue
        row["folder"], result, reason = f"variants/{key}", store.result(key), store.failure(key)
        if reason is None and key in ended and key not in active:
            reason = (
                f"Slurm job {ended[key]} ended without a result: cancelled, or out of time or "
                "memory. Its log is under slurm/."
            )
        if result is not None:
            yield row | {"status": "done"} | _result_cells(result, store.command), result["checks"]
        else:
            yield row | {"status": "pending" if reason is None else "failed", "reason": reason}, []


def _result_cells(result: dict[str, Any], command: str) -> dict[str, Any]:
    """A result's cells: its quantities, and a verdict for each check."""
    row = cells(result, command)
    for name in dict.fromkeys(check["name"] for check in result["checks"]):
        verdicts = {check["passed"] for check in result["checks"] if check["name"] == name}
        row[f"check_{name}"] = (
            "failed" if False in verdicts else "passed" if True in verdicts else "n/a"
        )
    return row


def spreadsheet_cell(value: Any) -> Any:
    """A value as a CSV cell that is on one line, and that no spreadsheet runs as a formula."""
    if isinstance(value, list | dict | bool):
        return json.dumps(value)
    if isinstance(value, str):
        text = " ".join(value.split())
        # A spreadsheet would run such text as a formula.
        return "'" + text if text.startswith(("=", "+", "-", "@")) else text
    return value
