"""results.csv: a row for each variant, made afresh from the folder."""

import csv
import json
import re
import tempfile
from collections import Counter
from collections.abc import Iterator
from typing import Any

from .._folder import writing
from .._headlines import MEMBERS
from .._rate import Result
from ._overrides import in_own_units
from ._slurm import Queue
from ._store import JOB, Store

TABLE = "results.csv"
_RATINGS = {
    "center_distance": "geometry.center_distance",
    "transverse_contact_ratio": "geometry.transverse_contact_ratio",
    "hertz_pressure": "hertz.max_pressure",
    "agma_contact_stress": "agma.contact_stress",
    **{f"agma_{member}_bending_stress": f"agma.{member}.bending_stress" for member in MEMBERS},
    "iso_sigma_H0": "iso.sigma_H0",
    **{f"iso_{member}_sigma_F0": f"iso.{member}.sigma_F0" for member in MEMBERS},
}
_CYCLE = {
    "max_pressure": "max_pressure",
    **{f"{member}_root_tension": f"{member}.root_tension" for member in MEMBERS},
    "transmission_error_peak_to_peak": "transmission_error_peak_to_peak",
    "transmission_error_mean": "transmission_error_mean",
    "edge_pressure": "edge_pressure",
    "face_load_factor": "face_load_factor",
    "covers_pitch": "covers_pitch",
}
_PLANET = (
    "amplitude",
    "mean",
    "reaction_tension",
    "loaded_tension",
    "loaded_compression",
    "rim_number",
    "clearance_number",
)
# By command, the most telling first.
HEADLINES = {
    "rate": dict(list(_RATINGS.items())[2:]) | _RATINGS,
    "run": {name: f"cycle.{path}" for name, path in _CYCLE.items()} | _RATINGS,
    "root": {
        "fem_stress": "root.fem.stress",
        "fem_tangent_angle": "root.fem.tangent_angle",
        "scanning_stress": "root.scanning.stress",
        "local_tension": "root.local.tension",
        "local_tangent_angle": "root.local.tangent_angle",
        "solid_tension": "root.local.solid_tension",
        "bem_stress": "root.bem.stress",
        **{f"iso_{each}_stress": f"root.iso.real fillet, {each}°.stress" for each in (30, 40, 60)},
        "standard_stress": "root.iso.standard.stress",
        **_RATINGS,
    },
    "planet": {"whole_rim_amplitude": "planet.whole_rim.amplitude"}
    | {name: f"planet.{name}" for name in _PLANET}
    | {f"whole_rim_{name}": f"planet.whole_rim.{name}" for name in ("mean", "tension")},
}


def write_table(store: Store, queue: Queue) -> dict[str, int]:
    """Return how many variants are done, failed and pending, and how many failed a check."""
    header, counts = store.header(), Counter(done=0, failed=0, pending=0, failed_checks=0)
    first = ["variant", "name", *header["keys"], "status", *HEADLINES[store.command]]
    last, seen = ["warning", "reason", "folder"], dict[str, Any]()
    # Some columns are known only at the end, and the rows are not kept in memory till then.
    with tempfile.TemporaryFile("w+", encoding="utf-8") as spool:
        for row in _rows(store, queue):
            counts[row["status"]] += 1
            counts["failed_checks"] += any(
                key.startswith("check_") and row[key] == "failed" for key in row
            )
            seen |= row
            print(json.dumps(row), file=spool)
        spool.seek(0)
        more = [name for name in seen if name not in first and name not in last]
        columns = [
            name
            for name in (*first, *sorted(more, key=lambda name: name.startswith("check_")), *last)
            if name in seen or name not in ("name", "warning")
        ]
        with writing(store.path, TABLE, JOB) as file:
            writer = csv.DictWriter(file, columns, lineterminator="\n")
            writer.writeheader()
            writer.writerows(
                {key: _cell(value) for key, value in json.loads(line).items()} for line in spool
            )
    return dict(counts)


def _rows(store: Store, queue: Queue) -> Iterator[dict[str, Any]]:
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
            yield row | {"status": "failed", "reason": variant["invalid"]}
            continue
        row["folder"], result, reason = f"variants/{key}", store.result(key), store.failure(key)
        if reason is None and key in ended and key not in active:
            reason = (
                f"Slurm job {ended[key]} ended without a result: cancelled, or out of time or "
                "memory. Its log is under slurm/."
            )
        if result is not None:
            yield row | {"status": "done"} | _figures(result, store.command)
        else:
            yield row | {"status": "pending" if reason is None else "failed", "reason": reason}


def _figures(result: Result, command: str) -> dict[str, Any]:
    cycles = [solution["cycle"] for solution in result["solutions"].values()]
    row = {
        name: _at(result | {"cycle": cycles[0] if cycles else None}, path)
        for name, path in HEADLINES[command].items()
    }
    if command == "root":
        for name, found in result["root"]["iso"].items():
            if angle := re.fullmatch("real fillet, (.*)°", name):
                row[f"iso_{angle[1]}_stress"] = _at(found, "stress")
    if len(cycles) > 1:
        row |= {f"ccx_{name}": _at(cycles[1], path) for name, path in _CYCLE.items()}
    for name in dict.fromkeys(check["name"] for check in result["checks"]):
        verdicts = {check["passed"] for check in result["checks"] if check["name"] == name}
        row[f"check_{name}"] = (
            "failed" if False in verdicts else "passed" if True in verdicts else "n/a"
        )
    return row


def _at(value: Any, path: str) -> Any:
    for key in path.split("."):
        value = value and value.get(key)
    return float(f"{value:.7g}") if isinstance(value, float) else value


def _cell(value: Any) -> Any:
    if isinstance(value, list | dict | bool):
        return json.dumps(value)
    if isinstance(value, str):
        text = " ".join(value.split())
        # A spreadsheet would run such text as a formula.
        return "'" + text if text.startswith(("=", "+", "-", "@")) else text
    return value
