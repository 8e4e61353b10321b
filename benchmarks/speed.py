"""Time gearfea beside a baseline CalculiX deck, in one run. Every figure is cold and wall-clock.

python benchmarks/speed.py [--only NAME ...]
"""

import argparse
import compileall
import gzip
import json
import os
import platform
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Sequence
from pathlib import Path
from typing import IO

import psutil

sys.path.insert(0, str(Path(__file__).parents[1] / "tests"))

from gearfea.solvers.calculix import find_ccx
from gears import ordinary_cases

BASELINE = Path(__file__).with_name("baseline-deck.inp.gz")
ALL_PAIRS = "--set analysis.tooth_pairs=auto"
CYCLE = f"{ALL_PAIRS} --set analysis.positions="
ORDINARY, SEED, PAIRS = "ordinary", 2312, 24
WIDE = "--set pinion.face_width=400 --set gear.face_width=400 --set load.torque=1500"
# Name, then the command and how often it is repeated for a median.
JOBS = {
    "rate": ("rate chen-tsay", 5),
    "default": (f"run chen-tsay {ALL_PAIRS} --no-report", 5),
    "default with report": (f"run chen-tsay {ALL_PAIRS}", 5),
    "cycle": (f"run chen-tsay {CYCLE}24 --no-report", 3),
    "10 × positions": (f"run chen-tsay {CYCLE}240 --no-report", 1),
    "involute cycle": (f"run chen-tsay-involute {CYCLE}24 --no-report", 3),
    "10 × face": (f"run chen-tsay-involute {CYCLE}24 {WIDE} --no-report", 1),
    "root": ("root kawalec-ring --no-report", 3),
    "root, helical": ("root paucker-helical --no-report", 3),
    "planet": ("planet thin-rim-planet --no-report", 3),
}


def measure(
    command: Sequence[str | Path], folder: str, said: IO[str] | None = None, **environment: str
) -> tuple[float, float]:
    """Seconds, and the peak memory of the process with its children in GB. `said` gets its
    standard error."""
    started, peak = time.perf_counter(), 0
    quiet = {"stdout": subprocess.DEVNULL, "stderr": said or subprocess.DEVNULL}
    with psutil.Popen(command, cwd=folder, env=os.environ | environment, **quiet) as process:
        while True:
            try:
                peak = max(
                    peak, sum(each.memory_info().rss for each in [process, *process.children(True)])
                )
                status = process.wait(0.05)
                break
            except (psutil.TimeoutExpired, psutil.NoSuchProcess):
                continue
    if status:
        sys.exit(f"failed: {' '.join(map(str, command))}")
    return time.perf_counter() - started, peak / 1e9


def baseline() -> tuple[float, float]:
    """The seconds and the GB that CalculiX takes for the baseline deck, on one thread."""
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "job.inp").write_bytes(gzip.decompress(BASELINE.read_bytes()))
        return measure(
            [find_ccx(), "job"], folder, OMP_NUM_THREADS="1", CCX_NPROC_EQUATION_SOLVER="1"
        )


def job(arguments: str) -> tuple[float, float]:
    with tempfile.TemporaryDirectory() as folder:
        return measure([sys.executable, "-m", "gearfea.pipeline", *arguments.split()], folder)


def ordinary_pairs() -> list[tuple[float, float]]:
    """A default run of each, without its report."""
    with tempfile.TemporaryDirectory() as folder:
        found = []
        for data in ordinary_cases(SEED, PAIRS):
            Path(folder, "pair.json").write_text(json.dumps(data))
            found.append(job(f"run {folder}/pair.json --no-report"))
    return found


def print_row(name: str, seconds: float, memory: float, yardstick: float) -> None:
    ratio = (
        f"{seconds / yardstick:.2f}" if 2 * seconds > yardstick else f"1/{yardstick / seconds:.1f}"
    )
    print(f"| {name} | {seconds:.2f} | {ratio} | {memory:.2f} |", flush=True)


def main() -> None:
    names = [*JOBS, ORDINARY]
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--only", nargs="+", choices=names, default=names)
    options = parser.parse_args()
    # As pip does on installing, in case the environment forbids Python to keep byte code.
    for name in "surfaces", "rating", "mesh", "solvers", "post", "pipeline":
        compileall.compile_dir(Path(__file__).parents[1] / name, quiet=1)
    print(f"{platform.machine()}, {psutil.cpu_count()} cores, Python {platform.python_version()}\n")
    print("| Job | Seconds | Of the baseline | Memory, GB |\n| --- | --- | --- | --- |")
    yardstick, memory = baseline()
    print(f"| baseline deck | {yardstick:.1f} | 1 | {memory:.2f} |", flush=True)
    for name in options.only:
        runs = (
            ordinary_pairs()
            if name == ORDINARY
            else [job(JOBS[name][0]) for _ in range(JOBS[name][1])]
        )
        seconds, memory = zip(*runs, strict=True)
        print_row(name, statistics.median(seconds), statistics.median(memory), yardstick)
        if name == ORDINARY:
            print_row(f"{name}, worst", max(seconds), max(memory), yardstick)


if __name__ == "__main__":
    main()
