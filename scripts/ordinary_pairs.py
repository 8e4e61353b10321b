"""Rewrite the table of docs/evidence.md: default runs of ordinary pairs against converged ones.

python scripts/ordinary_pairs.py takes about 20 minutes on two cores. It exits with 1, and leaves
the page alone, if a target is missed. --resume keeps the references of an earlier run.
"""

import argparse
import json
import os
import sys
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from pathlib import Path

sys.path.insert(0, str(Path(__file__).parents[1] / "tests"))

import numpy as np
from converged import ROOTS, converged, figures, scale_of

import tables
from gearfea.pipeline import run
from gears import ordinary_cases
from tables import ROOT, SOLVED, publish

SEED, COUNT = 2312, 60
# Each row's figures, and the error that they may have.
ROWS = {
    "Contact pressure": (["pressure"], 0.02),
    "Root tension": (ROOTS[::2], 0.03),
    "Root compression": (ROOTS[1::2], 0.03),
    "Mean transmission error": (["mean"], 0.03),
    "Ripple": (["ripple"], 0.03),
}


def reference_of(numbered, seed, resume):
    index, data = numbered
    kept = SOLVED / "ordinary" / f"{seed}-{index}.json"
    if not (resume and kept.exists() and json.loads(kept.read_text())["case"] == data):
        kept.parent.mkdir(parents=True, exist_ok=True)
        kept.write_text(json.dumps({"case": data, "figures": converged(data)}))
    return json.loads(kept.read_text())["figures"]


def compared(numbered, seed, resume):
    """One pair's errors and error bars as shares, and what else the table tells of it."""
    reference, result = reference_of(numbered, seed, resume), run(numbered[1])
    solution = result["solutions"]["influence"]
    cycle = solution["cycle"]
    values, bars = figures(cycle), figures(cycle["uncertainty"])
    found = {
        "error": {n: (values[n] - reference[n]) / scale_of(n, reference) for n in values},
        "bar": {n: bars[n] / scale_of(n, reference) for n in bars},
        # An edge that is far below the regular peak is not sought.
        "edge": cycle["edge_mean_pressure"] / reference["edge"] - 1
        if reference["edge"] > reference["pressure"]
        else None,
        "positions": len(solution["positions"]),
        "failed": [
            each["name"]
            for each in result["checks"]
            if each["kind"] == "solution" and each["passed"] is False
        ],
    }
    errors = " ".join(f"{100 * each:+.1f}" for each in found["error"].values())
    print(numbered[0], errors, found["positions"], *found["failed"], flush=True)
    return found


def percent(share):
    return f"{100 * share:.1f} %"


def table(pairs):
    """The rows, and the targets that are missed."""
    rows, missed, everything = [], [], []
    for label, (names, limit) in ROWS.items():
        own = np.abs(
            [[each[kind][name] for kind in ("error", "bar")] for each in pairs for name in names]
        )
        everything += own.tolist()
        errors, bars = own.T
        within = f"{(errors <= 0.01).sum()} of {len(errors)}"
        covered = f"{(errors <= bars).sum()} of {len(errors)}"
        rows.append(
            [
                label,
                percent(np.median(errors)),
                percent(errors.max()),
                within,
                percent(np.median(bars)),
                covered,
            ]
        )
        missed += [label] * bool(errors.max() > limit)
    if edges := np.abs([each["edge"] for each in pairs if each["edge"] is not None]).tolist():
        within = f"{sum(each <= 0.01 for each in edges)} of {len(edges)}"
        rows.append(
            [
                "Mean pressure at an edge that governs",
                percent(np.median(edges)),
                percent(max(edges)),
                within,
                "",
                "",
            ]
        )
    errors, bars = np.transpose(everything)
    missed += ["coverage"] * bool((errors <= bars).mean() < 0.9)
    missed += ["width of the bars"] * bool(np.median(bars) > 0.03)
    missed += ["solution checks"] * (20 * sum(bool(each["failed"]) for each in pairs) > len(pairs))
    return rows, missed


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--resume", action="store_true", help="keep earlier references")
    parser.add_argument("--seed", type=int, default=SEED, help="another one publishes nothing")
    parser.add_argument("--count", type=int, default=COUNT, help="likewise")
    parser.add_argument("--jobs", type=int, default=2)
    options = parser.parse_args()
    os.environ["OMP_NUM_THREADS"] = "1"
    cases = enumerate(ordinary_cases(options.seed, options.count))
    with ProcessPoolExecutor(options.jobs) as pool:
        pairs = list(pool.map(partial(compared, seed=options.seed, resume=options.resume), cases))
    rows, missed = table(pairs)
    counts = [each["positions"] for each in pairs]
    print(*(" | ".join(row) for row in rows), sep="\n")
    print(f"Positions: {min(counts)} to {max(counts)}, median {np.median(counts):.0f}")
    print(f"Pairs that fail a solution check: {sum(bool(each['failed']) for each in pairs)}")
    if missed:
        sys.exit(f"Missed: {', '.join(missed)}")
    if (options.seed, options.count) == (SEED, COUNT):
        header = [
            "Result",
            "Median error",
            "Largest",
            "Within 1 %",
            "Median error bar",
            "Error bar covers it",
        ]
        tables.WRITES = True
        publish("ordinary", header, rows)
        # One pair of each kind, for the quick tests.
        first = [reference_of(each, SEED, True) for each in enumerate(ordinary_cases(SEED, 4))]
        text = json.dumps({"seed": SEED, "figures": first}, indent=1)
        (ROOT / "tests/fixtures/converged.json").write_text(text + "\n")


if __name__ == "__main__":
    main()
