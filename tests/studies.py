"""What the local and the Slurm tests of studies share."""

import csv
import json
import signal
import subprocess
import sys
import time
from pathlib import Path

import psutil

from gearfea.pipeline._study._spec import load_study
from gears import TINY

PROGRAM = Path(sys.executable).with_name("gearfea")
SMALL_CCX = {
    "analysis.solver": "ccx",
    "analysis.positions": [0.0, 2.0],
    **{f"analysis.mesh.{key}": value for key, value in TINY.items()},
    "ccx.elements": "C3D8",
}


def written(folder, case="chen-tsay", **keys):
    path = folder / "study.json"
    path.write_text(json.dumps({"case": case, **keys}))
    return path


def torques(count):
    return {"load.torque": [100 + 10 * step for step in range(count)]}


def variants(source):
    """The values of each of a study's variants."""
    return [values for values, _ in load_study(source, {}).variants()]


def table(folder):
    with (folder / "results.csv").open(encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file))


def stamps(folder, pattern="result.json"):
    """The inode and time of each variant's file, which change if it is computed again."""
    found = {path: path.stat() for path in folder.glob(f"variants/*/{pattern}")}
    return {path: (stat.st_ino, stat.st_mtime_ns) for path, stat in found.items()}


def started(*arguments):
    return subprocess.Popen(
        [PROGRAM, *map(str, arguments)],
        stderr=subprocess.PIPE,
        text=True,
        # A shell's background job ignores Ctrl-C, and passes that on.
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    )


def working_in(folder):
    """The living processes whose working folder is below `folder`, as CalculiX's is."""
    return [
        each
        for each in psutil.process_iter(["cwd", "status"])
        if each.info["cwd"]
        and each.info["cwd"].startswith(f"{folder}/")
        and each.info["status"] != "zombie"
    ]


def until(condition, seconds=120):
    deadline = time.monotonic() + seconds
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.02)
