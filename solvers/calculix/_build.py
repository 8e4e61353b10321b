"""What a build of CalculiX solves its equations with, how fast, and how it may use threads."""

import functools
import math
import os
import subprocess
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from ...mesh import stacked_cells
from .._machine import core_count
from .._processes import ONE_THREAD

# PaStiX's default of mixed precision is reported to spoil badly conditioned systems, as a stiff
# contact makes them.
ENVIRONMENT = ONE_THREAD | {"LC_ALL": "C", "PASTIX_MIXED_PRECISION": "0"}
# By default glibc comes to serve large arrays from its heap. Each iteration's factors then leave
# holes there, which add a tenth or more to the peak memory.
ENVIRONMENT["MALLOC_MMAP_THRESHOLD_"] = "65536"
_SIDE = 13  # nodes along the trial block, which then takes a few tenths of a second
_MOST_THREADS = 8  # each one holds a copy of the matrix while it is assembled


@dataclass(frozen=True)
class Build:
    """What a trial solve has shown of a CalculiX program. Both fields are None without one."""

    equation_solver: str | None = None
    trial_seconds: float | None = None

    def environment(self, threads: int) -> dict[str, str]:
        """The environment variables for a run on so many `threads`. Threaded SPOOLES is reported to
        give wrong answers now and then, so with it only the assembly and the stresses get
        threads."""
        names = ["OMP_NUM_THREADS", "CCX_NPROC_STIFFNESS", "CCX_NPROC_RESULTS"]
        if self.equation_solver in ("PaStiX", "PARDISO"):
            names += ["CCX_NPROC_EQUATION_SOLVER", "MKL_NUM_THREADS"]
        return ENVIRONMENT | dict.fromkeys(names, str(threads))


def threads_each(processes: int) -> int:
    """The cores that each of several processes gets. OMP_NUM_THREADS limits them, as elsewhere."""
    limit = os.environ.get("OMP_NUM_THREADS", "").partition(",")[0].strip()
    most = min(int(limit), _MOST_THREADS) if limit.isdecimal() else _MOST_THREADS
    return max(1, min(core_count() // processes, most))


def named_solver(log: str) -> str | None:
    """The equation solver that a log names. A build prefers PaStiX, then PARDISO, then SPOOLES."""
    log = log.lower()
    return next((name for name in ("PaStiX", "PARDISO", "SPOOLES") if name.lower() in log), None)


@functools.cache
def tried(program: Path, repeats: int = 2) -> Build:
    """Time the program on a small block. If that fails, the real job will too, and will say why.
    Other programs can double so short a time, so the quickest of `repeats` counts."""
    first = _tried_once(program)
    if first.trial_seconds is None:
        return first
    others = (_tried_once(program) for _ in range(repeats - 1))
    return min([first, *others], key=lambda each: each.trial_seconds or math.inf)


def _tried_once(program: Path) -> Build:
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "trial.inp").write_text(_block(), "ascii")
        started = time.perf_counter()
        try:
            said = subprocess.run(
                [program, "-i", "trial"],
                cwd=folder,
                env=os.environ | ENVIRONMENT,
                stdin=subprocess.DEVNULL,
                capture_output=True,
                timeout=10,
                check=False,
            ).stdout.decode(errors="replace")
        except (OSError, subprocess.TimeoutExpired):
            return Build()
        seconds = time.perf_counter() - started
    return Build(named_solver(said), seconds) if "Job finished" in said else Build()


def _block() -> str:
    """A cube that is held on one face and pushed at a corner."""
    grid = np.arange(_SIDE**2).reshape(_SIDE, _SIDE)
    quads = np.stack([grid[:-1, :-1], grid[:-1, 1:], grid[1:, 1:], grid[1:, :-1]], axis=-1)
    cells = stacked_cells(quads.reshape(-1, 4), _SIDE**2, _SIDE) + 1
    points = np.indices([_SIDE] * 3)[::-1].reshape(3, -1).T
    nodes, elements = (
        "\n".join(", ".join(map(str, [number, *row])) for number, row in enumerate(rows, 1))
        for rows in (points.tolist(), cells.tolist())
    )
    return f"""*NODE
{nodes}
*ELEMENT, TYPE=C3D8, ELSET=BLOCK
{elements}
*NSET, NSET=HELD, GENERATE
1, {_SIDE**2}
*MATERIAL, NAME=ANY
*ELASTIC
1., 0.3
*SOLID SECTION, ELSET=BLOCK, MATERIAL=ANY
*BOUNDARY
HELD, 1, 3
*STEP
*STATIC
*CLOAD
{_SIDE**3}, 1, 1.
*END STEP
"""
