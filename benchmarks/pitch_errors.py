"""What pitch errors add to a default run's time. It gives a table of docs/speed.md.

python benchmarks/pitch_errors.py takes about four minutes. Each run is
cold, and is timed in turn with the same pair without errors.
"""

import statistics
import sys
from pathlib import Path

import numpy as np

sys.path.insert(0, str(Path(__file__).parents[1] / "tests"))

from shafts import timed
from speed import baseline

from gears import ordinary_cases
from pairings import with_errors
from tables import publish

SEED, PAIRS = 2412, 12


def main():
    rng, runs = np.random.default_rng(SEED), []
    for data in ordinary_cases(SEED, PAIRS):
        erring = with_errors(data, rng).model_dump(exclude_unset=True, exclude_none=True)
        before, seconds = timed(data)[0], timed(erring)[0]
        print(f"{before:.1f} s, then {seconds:.1f} s", flush=True)
        runs.append((seconds / before, seconds))
    ratios, seconds = np.transpose(runs)
    found = {"Over the same pair's without errors": ratios, "Seconds": seconds}
    found["Over the baseline's"] = seconds / baseline()[0]
    rows = [[name, f"{statistics.median(x):.2f}", f"{max(x):.2f}"] for name, x in found.items()]
    print(*rows, sep="\n")
    publish("pitch-errors-time", ["Time", "Median", "Longest"], rows)


if __name__ == "__main__":
    main()
