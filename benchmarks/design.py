"""The lines solver in a study, and the optimiser: their speed, and how near the optimum is.

python benchmarks/design.py [--only NAME ...] takes about half an hour on
two cores. It gives tables of docs/speed.md.
"""

import argparse
import json
import sys
import tempfile
from pathlib import Path

import numpy as np

sys.path.insert(0, str(Path(__file__).parents[1] / "tests"))

from designs import CROWNING, RIPPLE, STAGES, on_grid
from speed import baseline, measure

from gearfea.pipeline._optimize._evaluate import Job
from gearfea.pipeline._optimize._load import load_design
from gearfea.pipeline._optimize._workers import Workers
from tables import publish

SEEDS, GRID, CHECKED = range(1, 6), 41, 8


def timed(command, data):
    """Seconds, GB, and any design's summary."""
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "in.json").write_text(json.dumps(data))
        arguments = f"-m gearfea.pipeline {command} in.json -o out --jobs 2"
        seconds, memory = measure([sys.executable, *arguments.split()], folder)
        summary = Path(folder, "out", "optimum.json")
        return seconds, memory, json.loads(summary.read_text()) if summary.exists() else None


def studies(yardstick):
    keys = {
        CROWNING: {"min": 0.004, "max": 0.02},
        "pinion.modifications.tip_relief": {"min": 0, "max": 0.03},
    }
    data = {
        "case": "misaligned-crowned",
        "set": {"analysis.solver": "lines", "analysis.positions": 24},
    }
    rows = []
    for count in 1000, 10_000:
        seconds, memory, _ = timed("study", data | {"sample": {"count": count, "keys": keys}})
        rows.append([f"{count:,}", f"{seconds:.0f}", f"{seconds / yardstick:.2f}", f"{memory:.2f}"])
        print(rows[-1], flush=True)
    publish("lines-study", ["Variants", "Seconds", "Baselines", "GB"], rows)


def best_of_grid(data):
    """The grid is ranked by the search's model, and its best are solved by the influence solver."""
    design = load_design(data, {})
    axes = [np.linspace(each.low, each.high, GRID).tolist() for each in design.variables]
    grid = on_grid(data, *axes)
    jobs = [
        Job(each, ((),), design.torques, "exact") for each in sorted(grid, key=grid.get)[:CHECKED]
    ]
    with tempfile.TemporaryDirectory() as folder, Workers(design, Path(folder), 2) as workers:
        return min(np.max(np.array(each.quantities)[..., 0]) for each in workers.answers(jobs))


def optima(yardstick):
    rows = []
    for name, data in STAGES.items():
        runs = [timed("optimize", data | {"seed": seed}) for seed in SEEDS]
        best = best_of_grid(data)
        offs = [100 * (found["after"][RIPPLE] / best - 1) for *_, found in runs]
        rates = [found["cycles"] * yardstick / seconds for seconds, _, found in runs]
        times, memory = [each[0] / yardstick for each in runs], max(each[1] for each in runs)
        span = f"{min(offs):+.1f} to {max(offs):+.1f} %".replace("-", "−")
        rows.append(
            [
                name.title(),
                f"{best:.2f}",
                span,
                f"{max(times):.2f}",
                f"{min(rates):.0f}",
                f"{memory:.2f}",
            ]
        )
        print(rows[-1], np.round(offs, 1), [found["values"] for *_, found in runs], flush=True)
    header = "Pair", "The grid's ripple, µm", "The five optima from it", "Longest, baselines"
    publish("optima", [*header, "Fewest cycles a baseline", "GB"], rows)


def main():
    parts = {"studies": studies, "optima": optima}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--only", nargs="+", choices=parts, default=parts)
    options = parser.parse_args()
    yardstick = baseline()[0]
    print(f"The baseline takes {yardstick:.1f} s.", flush=True)
    for name in options.only:
        parts[name](yardstick)


if __name__ == "__main__":
    main()
