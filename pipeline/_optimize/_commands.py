"""`gearfea optimize`, here or as one Slurm job."""

import json
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np

from ...solvers import Progress, SolverError, core_count, silent
from ...surfaces import InputError
from .._case._spectrum import at_torque
from .._files._folder import (
    REPORT,
    STUDY,
    PathLike,
    holding,
    publish,
    remove_file,
    scratch,
    write_file,
)
from .._files._inputs import is_input, noting_inputs
from .._files._lock import locked
from .._jobs._run import run_job
from .._model._solvers import FULL, solver_named
from .._model._terms import naming_keys
from .._process._signals import exit_on_signals
from .._study import _slurm
from .._study._columns import column_unit
from .._study._sbatch import given_options
from .._study._source import FileOrMapping
from .._study._store import Store
from .._study._submit import check_usable, submit_call
from ._cases import Cases
from ._design import Design
from ._load import load_design
from ._sources import source_of
from ._workers import Workers, design_memory

if TYPE_CHECKING:
    from ._trials import Trial

DESIGN = "design.json"  # the design file as it was run, with its case in it
_PENDING = ".gearfea-pending.json"  # the same, of a search that has not finished
_CLAIM = "design", None
_SLURM_CORES, _SLURM_MINUTES = 2, 240


@naming_keys()
def optimize(
    source: FileOrMapping,
    output: PathLike,
    *,
    overrides: Mapping[str, Any] | None = None,
    jobs: int | None = None,
    ccx: bool = False,
    slurm: bool = False,
    wait: bool = False,
    report: bool = True,
    progress: Progress | None = None,
) -> dict[str, Any]:
    """Find the best design, write `output`/best.toml, and return what optimum.json holds.

    Running again does only what is left. With `slurm` the search is only submitted, unless it is
    to `wait`. Where no design meets the limits, `found` is false and `reason` says why. Raises
    InputError or SolverError.
    """
    from ._outputs import JOB, SUMMARY

    if jobs is not None and jobs < 1:
        raise InputError(f"--jobs {jobs} is not valid. Give 1 or more.")
    with noting_inputs() as inputs:
        design, say = load_design(source, overrides or {}), progress or silent
    file = design.file.model_copy(update={"confirm": FULL} if ccx else {})
    store, options = Store(Path(output).absolute()), given_options(file.slurm) if slurm else {}
    if (store.path / STUDY).exists():
        raise InputError(f"-o {output} holds a study. Give the design a folder of its own.")
    if slurm:
        check_usable(store)
    elif file.confirm == FULL:
        solver_named(FULL, design.case).versions()  # a missing program shows before the search
    if _slurm.look(store).active:
        if not slurm:
            raise InputError(
                f"-o {output} has a Slurm job. Wait for it, or use `gearfea status --cancel`."
            )
        return design_status(output, wait=wait, progress=say)
    design = replace(design, file=file)
    with holding(output, "design", inputs, say):
        if slurm or not (store.path / SUMMARY).exists():
            write_file(store.path, _PENDING, _stored(design), JOB)
        if not slurm:
            return _searched(design, store.path, jobs, report, say)
        cores = jobs or _SLURM_CORES
        call = on_cluster, str(store.path), cores, report
        size = _SLURM_MINUTES, (cores + 1) * design_memory(design), cores
        try:
            submit_call(store, _CLAIM, call, file.slurm, options, *size)
        except (InputError, SolverError):
            remove_file(store.path, _PENDING)
            raise
    return design_status(output, wait=wait, progress=say)


def on_cluster(folder: str, jobs: int, report: bool) -> None:
    """Run the folder's pending search. This is the function that its Slurm job calls."""
    exit_on_signals("SIGUSR2")
    design = load_design(Path(folder, _PENDING), {})
    with naming_keys(), locked(Path(folder), "design"):
        _searched(design, Path(folder), jobs, report, print)


def _stored(design: Design) -> str:
    """The design as JSON that stands alone, with its whole case in it."""
    stored = design.file.model_dump(exclude_unset=True, exclude={"case", "set"})
    stored["case"] = design.case.model_dump(exclude_unset=True, exclude_none=True)
    return json.dumps(stored)


def is_design_folder(folder: PathLike) -> bool:
    """Whether the folder holds a search, finished or not, and no study."""
    has_design = any(Path(folder, name).is_file() for name in (DESIGN, _PENDING))
    return has_design and not Path(folder, STUDY).exists()


def design_status(
    folder: PathLike, *, wait: bool = False, cancel: bool = False, progress: Progress = silent
) -> dict[str, Any]:
    """The summary of a finished search, or else whether it is `queued` and, if not, a `reason`."""
    from ._outputs import SUMMARY

    store = Store(Path(folder).absolute())
    if cancel:
        _slurm.cancel(_slurm.look(store))
    if wait or cancel:
        _slurm.wait(store, progress)
    queue = _slurm.look(store)
    if not (store.path / _PENDING).exists():  # else any summary is an earlier search's
        with suppress(OSError, ValueError):
            return dict(json.loads((store.path / SUMMARY).read_bytes()), queued=False)
    if queue.active:
        return {"queued": True}
    logs = f" Slurm's log is under {_slurm.FOLDER}/." * bool(queue.ended)
    reason = f"The search in {folder} has not finished.{logs} Run it again to go on from there."
    return {"queued": False, "found": False, "reason": reason}


def _searched(
    design: Design, folder: Path, jobs: int | None, report: bool, progress: Progress
) -> dict[str, Any]:
    """Run the search and write its files. An earlier result stays whole until this one is."""
    # scipy's optimisers are slow to import, and a refused file needs none.
    from .._report import design_page
    from ._outcome import summary
    from ._outputs import BEST, JOB, NEAREST, SUMMARY, TABLE, case_text, table_text, views
    from ._search import Search
    from ._trials import Trials

    with Workers(design, folder, jobs or core_count()) as workers:
        trials = Trials(design, workers)
        search = Search(trials, progress)
        progress("Solving the case as it stands")
        (before,) = trials.solved([None])
        _require_columns(design, before)
        winner = search.best()
        files = {DESIGN: _stored(design), TABLE: table_text(search, winner)}
        trials.confirm([before] * (before.quantities is not None))
        found = summary(search, before, winner)
        drawn = views(search, before, winner) if report else None
    # Over the whole cycle, so that a run of it gives the confirmed values.
    whole = {"analysis.positions": None, "analysis.tooth_pairs": None}
    case = Cases(design).case(found["keys"] | whole, with_spectrum=True)
    if winner:
        remark = "The best design" if found["found"] else "The design nearest to the limits"
        text = case_text(case, f"{remark}, by `gearfea optimize`.")
        files[BEST if found["found"] else NEAREST] = text
    found |= {"best": str(folder / BEST) if found["found"] else None, FULL: None}
    if design.file.confirm == FULL and found["found"]:
        found[FULL] = _by_calculix(design, found["keys"], folder / FULL, report, progress)
    if drawn:
        units = {name: column_unit(name) for name in design.columns}
        files[REPORT] = design_page(found, drawn, units)
    files[SUMMARY] = json.dumps(found, indent=1) + "\n"
    with scratch(folder) as stage:
        for name, text in files.items():
            (stage / name).write_text(text, "utf-8", "replace", newline="")
        publish(stage, folder, JOB, supersede=True)
    for name in {BEST, NEAREST} - files.keys():  # someone else's would pass for this search's
        if not is_input(folder, name):
            remove_file(folder, name)
    return found | {"queued": False}


def _require_columns(design: Design, before: "Trial") -> None:
    """Refuse an aim or a limit that the case lacks the inputs for: no design would be valid."""
    for goal in (*design.aims, *design.limits) if before.quantities is not None else ():
        assert before.quantities is not None
        if goal.column in design.columns:
            values = before.quantities[..., design.columns.index(goal.column)]
            if np.isnan(values).all():
                command = source_of(goal.column).replace("spectrum", "run").replace("quick", "run")
                raise InputError(
                    f"{goal.column} cannot be computed for this case, so it cannot be an aim or a "
                    f"limit. Run `gearfea {command}` on the case to see which keys it lacks."
                )


def _by_calculix(
    design: Design, keys: dict[str, Any], folder: Path, report: bool, progress: Progress
) -> dict[str, Any]:
    """Compare both solvers at the design's worst positions, under its highest torque."""
    torque = max(design.torques, key=abs)
    both = {"analysis.solver": "both", "analysis.positions": "auto", "ccx.positions": "critical"}
    case = Cases(design).case(keys | both | {"analysis.tooth_pairs": "auto"})
    result = run_job(at_torque(case, torque), folder, report, progress)
    compared = [each for each in result.checks if each.name.startswith("solvers_")]
    failed = [each.name for each in result.checks if each.failed and each.kind == "solution"]
    cycle = result.solutions[FULL].cycle
    return {
        "agrees": not failed and any(each.passed for each in compared),
        "failed": failed,
        "torque": torque,
        "max_pressure": cycle.max_pressure and float(cycle.max_pressure),
        "pinion_root_tension": float(cycle.pinion.root_tension),
        "gear_root_tension": float(cycle.gear.root_tension),
        "folder": str(folder),
    }
