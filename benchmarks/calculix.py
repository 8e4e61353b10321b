"""CalculiX on ordinary pairs: its time and memory, and its distance from the fast solver.

python benchmarks/calculix.py [--jobs N] takes about 40 baselines, and
gives tables of docs/speed.md. Each run is cold, at angle 0, and on one thread.
"""

import argparse
import json
import re
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

sys.path.insert(0, str(Path(__file__).parents[1] / "tests"))

import numpy as np
from speed import baseline, measure

from gearfea.pipeline import run
from gears import case, ordinary_cases
from tables import headline, off, publish, show

SEED, HELICAL, SPUR = 2533, 9, 3
RUN = "run pair.json --solver ccx --no-report -o out"
KINDS = "unmodified", "linear relief", "relief, crowning", "parabolic, crowning"


def chosen(seed):
    """The first helical and the first spur pairs of a seed, by name."""
    found, left = {"`chen-tsay`": "chen-tsay"}, {True: HELICAL, False: SPUR}
    for index, data in enumerate(ordinary_cases(seed, 60)):
        helix, gear = data["pair"]["helix_angle"], data["gear"]
        if left[helix > 0]:
            left[helix > 0] -= 1
            face = gear["face_width"] / data["pair"]["normal_module"]
            teeth = f"{data['pinion']['teeth']}/{gear['teeth']}" + " ring" * gear["internal"]
            found[f"{teeth}, {helix:g}°, face {face:g} modules, {KINDS[index % 4]}"] = data
    return found


def solved(data):
    """Seconds, GB, the two as they were forecast, and the result."""
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "pair.json").write_text(case(data).model_dump_json(exclude_none=True))
        command = [sys.executable, "-m", "gearfea.pipeline", *RUN.split()]
        with Path(folder, "said").open("w") as said:
            cost = measure(command, folder, said, OMP_NUM_THREADS="1")
        told = re.search(r"about (\d+) (s|min) and (\S+) GB", Path(folder, "said").read_text())
        result = json.loads(Path(folder, "out/result.json").read_text("utf-8"))
    seconds = int(told[1]) * (60 if told[2] == "min" else 1)
    print(f"{cost[0]:.0f} s, {cost[1]:.2f} GB; told {told[0]}", flush=True)
    return *cost, seconds, float(told[3]), result["solutions"]["ccx"]


def figures(solution):
    """The pressure, four root stresses and the loaded transmission error, with error bars."""
    (row,), bars = solution["positions"], solution["cycle"]["uncertainty"]
    loaded_te = row["transmission_error"] - row["unloaded_transmission_error"]
    both = [*headline(row), loaded_te], [*headline(bars), bars["transmission_error"]]
    return np.array(both, dtype=float)


def agreement(data, solution):
    """CalculiX's figures over the fast solver's, and how many differ by less than their bars."""
    full, bars = figures(solution)
    fast, others = figures(run(case(data))["solutions"]["influence"])
    shares = full / fast
    worst = [shares[0], shares[1 + np.abs(shares[1:5] - 1).argmax()], shares[5]]
    widths = " / ".join(f"{100 * each:.1f}" for each in np.abs(bars / full)[[0, 1, 5]])
    widths = widths.replace("nan", "none")
    cells = ["in a zone" if np.isnan(each) else off(each, 1) for each in worst]
    covered = f"{(np.abs(full - fast) <= bars + others).sum()} of {np.isfinite(shares).sum()}"
    return [*cells, widths, covered]


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--jobs", type=int, default=1, help="runs at once; so are the baselines")
    parser.add_argument("--seed", type=int, default=SEED, help="another one publishes nothing")
    options = parser.parse_args()
    pairs, decks = chosen(options.seed), range(options.jobs)
    with ThreadPoolExecutor(options.jobs) as pool:
        before = list(pool.map(lambda _: baseline(), decks))
        runs = list(pool.map(solved, pairs.values()))
        yardstick = np.mean(
            [seconds for seconds, _ in [*before, *pool.map(lambda _: baseline(), decks)]]
        )
    costs, distances = [], []
    for (name, data), (seconds, memory, *told, solution) in zip(pairs.items(), runs, strict=True):
        model = solution["positions"][0]["model"]
        forecast = f"{told[0] / seconds:.2f} / {told[1] / memory:.2f}"
        measured = f"{seconds / yardstick:.2f}", f"{memory:.2f}"
        costs.append([name, model["nodes"], model["iterations"], *measured, forecast])
        distances.append([name, *agreement(data, solution)])
    print(*(" | ".join(map(str, row)) for row in costs + distances), sep="\n")
    median = np.median([each[0] for each in runs[1:]]) / yardstick
    print(f"Baseline: {yardstick:.1f} s. Median of the ordinary pairs: {median:.2f} baselines")
    if options.seed == SEED:
        header = "Pair", "Nodes", "Iterations", "Baselines", "GB", "Forecast over time / memory"
        publish("calculix-cost", header, costs)
        header = (
            "Pair",
            "Regular peak",
            "Worst of 4 root stresses",
            "Transmission error",
            "Bars, %",
            "Covered",
        )
        show(header, distances)


if __name__ == "__main__":
    main()
