"""What it costs to refuse an oversized input: CPU time and peak memory, from process start.

python benchmarks/limits.py
"""

import math
import os
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path

LOG = "rate ring --set load.spectrum=a.csv --set load.spectrum.log=true"
SAMPLE = "12345.67,-123.456,1500.0\n"
GRID = "pinion.modifications.deviations"
STUDY = 'case = "ring"\ncommand = "rate"\n'


def inputs() -> Iterator[tuple[str, str, str, str, str, int, str]]:
    """A name and a command, then a file's name, start, repeated entry, count and end."""
    rate, study = f"rate ring --set {GRID}=a.csv", "study study.toml -o out"
    for size, rows in ("1,000,001", 1_000_001), ("2,000,000", 2_000_000), ("20 MB", 2_400_000):
        yield f"grid, CSV, {size}", rate, "a.csv", "diameter,z,deviation\n", "57,1,0\n", rows, ""
        yield f"grid, TOML, {size}", "rate a.toml", "a.toml", f"{GRID} = [", "[7,1,0],", rows, "]"
        start, end = f'{{"{GRID}": [', "[7,1,0]]}"
        yield f"grid, JSON, {size}", "rate a.json", "a.json", start, "[7,1,0],", rows - 1, end
    for size, rows in ("100,001", 100_001), ("20 MB", 3_300_000):
        yield f"rows, CSV, {size}", study, "a.csv", "load.torque,gear.teeth\n", "10,61\n", rows, ""
    yield "log, CSV, 2,000,001", LOG, "a.csv", "t [s],torque,speed\n", SAMPLE, 2_000_001, ""
    inline = "study a.toml -o out", "a.toml"
    yield "rows, TOML, 20 MB", *inline, STUDY, "[[rows]]\nload.torque = 1\n", 790_000, ""
    yield "sweep, TOML, 20 MB", *inline, STUDY + "sweep.load.torque = [", "1,", 9_900_000, "]"
    toml, json = "analysis.positions = [", '{"analysis": {"positions": ['
    yield "positions, TOML, 20 MB", "rate a.toml", "a.toml", toml, "0,", 9_900_000, "]"
    yield "positions, JSON, 20 MB", "rate a.json", "a.json", json, "0,", 9_900_000, "0]}}"
    longest = f"rate ring --set analysis.positions=[{'0,' * 60_000}]"  # that Linux passes on
    yield "positions, --set, 60,000", longest, "unused", "", "", 0, ""


def measured(command: str, folder: str, words: str) -> tuple[float, float]:
    """CPU seconds and GB of a command that must say these words."""
    arguments = [sys.executable, "-m", "gearfea.pipeline", *command.split()]
    streams = {"stdout": subprocess.DEVNULL, "stderr": subprocess.PIPE}
    with subprocess.Popen(arguments, cwd=folder, text=True, **streams) as process:
        message = process.stderr.read() if process.stderr else ""
        usage = os.wait4(process.pid, 0)[2]
    if words not in " ".join(message.split()):
        sys.exit(f"it did not say {words!r}: {command[:60]}\n{message}")
    unit = 1 if sys.platform == "darwin" else 1024
    return usage.ru_utime + usage.ru_stime, usage.ru_maxrss * unit / 1e9


def main() -> None:
    print("| Input | CPU seconds | Times the start-up | Memory, GB |\n| --- | --- | --- | --- |")
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "study.toml").write_text(STUDY + 'rows = "a.csv"')
        start_up, memory = measured("rate ring --set gear.teeth=0", folder, "gear.teeth")
        print(f"| one bad key | {start_up:.2f} | 1.0 | {memory:.2f} |")
        for name, command, file, start, entry, count, end in inputs():
            Path(folder, file).write_text(start + entry * count + end)
            seconds, memory = measured(command, folder, "too many entries")
            print(f"| {name} | {seconds:.2f} | {seconds / start_up:.1f} | {memory:.2f} |")
        rows = (f"{t / 100},{160 * math.sin(t / 1300):.3f},{t % 2999}\n" for t in range(10**6))
        Path(folder, "a.csv").write_text("t [s],torque,speed\n" + "".join(rows))
        seconds, memory = measured(LOG, folder, "read 1000000 rows")
        print(f"| rating a log | {seconds:.2f} | {seconds / start_up:.1f} | {memory:.2f} |")


if __name__ == "__main__":
    main()
