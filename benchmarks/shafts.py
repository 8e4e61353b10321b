"""What webs and shafts add to a default run's time. It gives a table of docs/speed.md.

python benchmarks/shafts.py takes about four minutes. Each run is cold, and is timed in turn with
the same pair on held rims.
"""

import argparse
import json
import statistics
import sys
import tempfile
from pathlib import Path

sys.path.insert(0, str(Path(__file__).parents[1] / "tests"))

from speed import job

from supports import random_supports
from tables import publish

SEED, PAIRS = 2515, 14
BODY = "shaft", "web", "rim_thickness", "bore_diameter", "outer_diameter"


def timed(data):
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "pair.json").write_text(json.dumps(data))
        return job(f"run {folder}/pair.json --no-report")


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seed", type=int, default=SEED, help="another one publishes nothing")
    seed, found = parser.parse_args().seed, {"Shafts": [], "A web, and shafts": []}
    for data in random_supports(seed, PAIRS):
        held = data | {
            name: {key: value for key, value in data[name].items() if key not in BODY}
            for name in ("pinion", "gear")
        }
        (before, _), (seconds, memory) = timed(held), timed(data)
        kind = "A web, and shafts" if "web" in data["gear"] else "Shafts"
        found[kind].append((seconds / before, memory))
        print(f"{kind}: {before:.1f} s, then {seconds:.1f} s and {memory:.2f} GB", flush=True)
    rows = []
    for kind, runs in found.items():
        ratios, memory = zip(*runs, strict=True)
        figures = statistics.median(ratios), max(ratios), max(memory)
        rows.append([kind, len(runs), *(f"{each:.2f}" for each in figures)])
    print(*rows, sep="\n")
    if seed == SEED:
        publish("shafts-time", ["With", "Pairs", "Median time", "Longest", "Most GB"], rows)


if __name__ == "__main__":
    main()
