"""How studies scale, as ratios within one run.

python benchmarks/studies.py
"""

import json
import sys
import tempfile
from pathlib import Path

from speed import job, measure

POSITIONS = 12
CASE = "misaligned-crowned"
CROWNING = [0.008 + 0.001 * step for step in range(10)]
RELIEF = [0.010 + 0.002 * step for step in range(10)]


def study(name: str, jobs: int, **keys: object) -> float:
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "study.json").write_text(json.dumps(keys))
        arguments = f"-m gearfea.pipeline study study.json --jobs {jobs} --no-report"
        seconds, memory = measure([sys.executable, *arguments.split()], folder)
    print(f"| {name} | {jobs} | {seconds:.1f} | {memory:.2f} |", flush=True)
    return seconds


def main() -> None:
    print("| Job | Workers | Seconds | Memory, GB |\n| --- | --- | --- | --- |")
    single, memory = sorted(
        job(f"run {CASE} --set analysis.positions={POSITIONS} --no-report") for _ in range(3)
    )[1]
    print(f"| a single run | | {single:.1f} | {memory:.2f} |", flush=True)
    sweep = {
        "pinion.modifications.lead_crowning": CROWNING,
        "pinion.modifications.tip_relief": RELIEF,
    }
    flanks = {"case": CASE, "set": {"analysis.positions": POSITIONS}, "sweep": sweep}
    one, two = (study("100 flank modifications", jobs, **flanks) for jobs in (1, 2))
    few, many = (
        study(
            f"{count:,} ratings",
            2,
            case="fzg-c",
            command="rate",
            sample={"count": count, "keys": {"load.torque": {"min": 50, "max": 500}}},
        )
        for count in (1000, 10_000)
    )
    print(f"\nTwo workers are {one / two:.2f} times as fast as one.")
    print(f"100 modifications cost {two / single:.1f} single runs.")
    print(f"Ten times the ratings take {many / few:.1f} times as long.")


if __name__ == "__main__":
    main()
