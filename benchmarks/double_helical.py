"""What a double helical cycle costs. It gives a table of docs/speed.md.

python benchmarks/double_helical.py takes about two minutes. Each run is cold, and is timed in turn
with one half alone.
"""

import argparse
import statistics
import sys
from pathlib import Path

sys.path.insert(0, str(Path(__file__).parents[1] / "tests"))

from shafts import timed

from kinds import one_half, random_doubles
from tables import publish

SEED, PAIRS = 2416, 6


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seed", type=int, default=SEED, help="another one publishes nothing")
    seed, ratios, memory = parser.parse_args().seed, [], []
    for data in random_doubles(seed, PAIRS):
        (before, _), (seconds, most) = timed(one_half(data)), timed(data)
        ratios.append(seconds / before)
        memory.append(most)
        print(f"{before:.1f} s, then {seconds:.1f} s and {most:.2f} GB", flush=True)
    row = [
        PAIRS,
        *(f"{each:.2f}" for each in (statistics.median(ratios), max(ratios), max(memory))),
    ]
    print(row)
    if seed == SEED:
        publish("double-helical-time", ["Pairs", "Median time", "Longest", "Most GB"], [row])


if __name__ == "__main__":
    main()
