"""`gearfea study` and `gearfea status`."""

import logging
import math
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from ...solvers import Progress, core_count, silent
from ...surfaces import InputError
from .._files._folder import (
    REPORT,
    RESULT,
    PathLike,
    holding,
    publish,
    remove_file,
    scratch,
    write_file,
)
from .._files._inputs import noting_inputs
from .._model._terms import naming_keys
from . import _slurm
from ._columns import columns
from ._local import run_here
from ._plan import LIGHT, packed, plan
from ._sbatch import given_options
from ._source import FileOrMapping
from ._spec import load_study
from ._store import JOB, Store, Task
from ._submit import check_usable, submit
from ._table import TABLE, write_table
from ._worker import collect_decks, deck_job, solver_of, stored_setup

COMMANDS = "commands.txt"
_log = logging.getLogger("gearfea")


def study(
    source: FileOrMapping,
    output: PathLike,
    *,
    overrides: Mapping[str, Any] | None = None,
    jobs: int | None = None,
    slurm: bool = False,
    prepare: bool = False,
    report: bool = True,
    progress: Progress | None = None,
) -> dict[str, Any]:
    """Do what is missing, failed or changed in a study's folder, and return its `status`.

    `source` is a study file, a bundled study's name, or a mapping with a study file's keys, whose
    file names are relative to the working directory. With `slurm` the work is only submitted, and
    with `prepare` only listed in commands.txt. Raises InputError.
    """
    if slurm and prepare:
        raise InputError("--slurm and --prepare are two ways to run on a cluster. Choose one.")
    if jobs is not None and jobs < 1:
        raise InputError(f"--jobs {jobs} is not valid. Give 1 or more.")
    with noting_inputs() as inputs:
        spec, say = load_study(source, overrides or {}), progress or silent
    store = Store(Path(output).absolute(), spec.file.command)
    options = given_options(spec.file.slurm) if slurm else {}
    if slurm:
        check_usable(store)
    with holding(output, "study", inputs, say):
        queue = _slurm.look(store)
        tasks = plan(spec, store, not (slurm or prepare), queue.active, say)
        _slurm.forget_ended(store, queue)
        _note_outdated(store, queue)
        is_light = all(task.seconds <= LIGHT for task in tasks)
        try:
            if slurm:
                packs = packed(tasks, 500 if is_light else 20)
                submit(store, packs, spec.file.slurm, options, queue)
            elif prepare:
                _prepare(store, tasks, say)
            else:
                workers = jobs or core_count()
                # Small packs toward the end keep all workers busy.
                most = min(50, math.ceil(len(tasks) / (16 * workers))) if is_light else 1
                run_here(store, packed(tasks, max(most, 1)), workers, say)
        except (KeyboardInterrupt, SystemExit, InputError):
            write_table(store, _slurm.look(store))
            raise
        return _summary(store, report)


def status(
    folder: PathLike,
    *,
    wait: bool = False,
    cancel: bool = False,
    report: bool = True,
    progress: Progress | None = None,
) -> dict[str, Any]:
    """Collect a study's results into results.csv and its report, from any login.

    Returns the counts `done`, `failed`, `pending`, `failed_checks`, `failed_solution_checks` and
    `queued`, and `table`.
    """
    store = Store(Path(folder).absolute()).as_recorded()
    if cancel:
        _slurm.cancel(_slurm.look(store))
    answered = _slurm.wait(store, progress or silent) if wait or cancel else True
    counts = _summary(store.as_recorded(), report)
    if not answered:
        raise InputError(
            f"--wait: squeue does not answer, and {counts['pending']} variants are pending. The "
            "table has the rest. Try again later, or on the cluster's login node."
        )
    return counts


def _note_outdated(store: Store, queue: _slurm.Queue) -> None:
    wanted = {variant.get("key") for variant in store.variants()} if queue.active else set()
    useful = {job for (key, _), job in queue.active.items() if key in wanted}
    if outdated := set(queue.active.values()) - useful:
        _log.warning(
            f"{len(outdated)} queued Slurm tasks are for variants that the study does not have any "
            "more. To drop them, use `gearfea status --cancel` and run the study again."
        )


def _note_unseen(store: Store, queue: _slurm.Queue) -> None:
    away = {job for claim, job in queue.elsewhere.items() if not store.is_settled(claim)}
    if away:
        where = "write to another folder" if queue.answered else "cannot be seen without squeue"
        _log.warning(
            f"{len(away)} Slurm tasks of this study {where}. Copy their folder again when they "
            "have ended, or run the study here to do what is missing."
        )
    if queue.active and not queue.answered:
        _log.warning("squeue does not answer, so unfinished Slurm tasks are taken to be queued.")


def _summary(store: Store, report: bool) -> dict[str, Any]:
    """Collect what was solved elsewhere, write the table and the report, and return the counts."""
    # The queue first: a task that has left it has written all that it ever will.
    queue = _slurm.look(store)
    _note_unseen(store, queue)
    active = {key for key, _ in queue.active}
    for variant in store.variants():
        key = variant.get("key")
        if key and variant["decks"] and key not in active and store.result(key) is None:
            collect_decks(Store(store.path, "run"), key, variant["decks"])
    counts = write_table(store, queue)
    if report:
        from .._report import study_page

        units = {heading: source.unit for heading, source in columns(store.command).items()}
        page = study_page(store.path / TABLE, store.header(), counts, units)
        write_file(store.path, REPORT, page, JOB)
    return counts | {"queued": len(set(queue.active.values())), "table": str(store.path / TABLE)}


def _prepare(store: Store, tasks: list[Task], progress: Progress) -> None:
    """Write commands.txt, with a shell command for each task.

    Its paths are relative to the study's folder, and hold no text of the user's.
    """
    lines = []
    for number, task in enumerate(tasks, 1):
        progress(f"Writing job folders: {10 * number // len(tasks) * 10} %")
        (key,) = task.keys
        folder = f"variants/{key}"
        if task.position is not None:
            try:
                _write_deck(store, key, task.position)
            except InputError as error:
                store.fail(key, str(error))
                continue
            deck = store.deck(key, task.position)
            place = deck.parent.relative_to(store.path).as_posix()
            lines.append(f"(cd {place} && {store.solver.shell_command(deck)})")
        elif store.command == "rate":
            remove_file(store.folder(key), RESULT)  # the shell would overwrite it
            lines.append(f"gearfea rate {folder}/case.json --json > {folder}/result.json")
        elif not store.is_solved(key, 0):
            lines.append(f"gearfea {store.command} {folder}/case.json -o {folder} --no-report")
    write_file(store.path, COMMANDS, "".join(f"{line}\n" for line in lines), JOB)


@naming_keys()
def _write_deck(store: Store, key: str, position: int) -> None:
    """Write one position's deck, and clear the file names that CalculiX will write."""
    setup, folder = stored_setup(store, key), store.folder(key)
    deck = store.deck(key, position).relative_to(folder)
    with scratch(folder) as stage:
        solver_of(setup).write_deck(setup.problem, position, stage / deck)
        for file in store.solver.written_by_program(deck):
            remove_file(folder, file.as_posix())
        publish(stage, folder, deck_job(position))
