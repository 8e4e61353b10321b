"""Tasks as Slurm job arrays, within the cluster's limits."""

import logging
import math
import os
import re
import shutil
from collections.abc import Iterator
from contextlib import contextmanager
from importlib import metadata
from itertools import count, groupby
from pathlib import Path
from typing import Any

from ...solvers import ONE_THREAD
from ...surfaces import InputError
from .._files._folder import make_folder
from ._sbatch import MEMORY, Options, overruling_variables
from ._slurm import FOLDER, JOB_NAME, Queue, ask, environment, record, recorded
from ._spec import Slurm
from ._store import Claim, Store, Task
from ._worker import run_job

Job = list[Task]  # what one member of an array does, in turn
Call = tuple[Any, ...]  # a function, and its arguments


def check_usable(store: Store) -> None:
    """Raise InputError unless Slurm's programs are here and can log to the folder."""
    for program in "sbatch", "srun", "squeue":
        if shutil.which(program) is None:
            raise InputError(
                f"--slurm: {program} is not on PATH. Submit from the cluster's login node, or "
                "use --prepare."
            )
    if re.search(r"[%'\\\n]", str(store.path)):
        raise InputError(
            f"-o {store.path}: Slurm cannot log to a path with %, ' or \\ in it. Choose another."
        )


def submit(
    store: Store, tasks: list[Task], settings: Slurm, options: Options, queue: Queue
) -> None:
    """Submit the tasks as job arrays, and record which job has which variants."""
    if not tasks:
        return
    config = ask("scontrol", "show", "config") or ""
    size = min(_limit(config, "MaxArraySize", 1000), _limit(config, "max_array_tasks", len(tasks)))
    jobs, folder = recorded(store), _unused_folder(store)
    # Each array waits for the one before, so that the cap on running tasks holds for them all.
    before = next(reversed(queue.active.values()), None)
    for array in _arrays(_as_jobs(tasks, _room(config, settings, queue)), max(size, 1)):
        after = [options.get("dependency"), before and f"afterany:{before.partition('_')[0]}"]
        waiting: Options = {"dependency": ",".join(map(str, filter(None, after)))}
        sent = _send(store, folder, array, settings, options | waiting if any(after) else options)
        for name, job in zip(sent, array, strict=True):
            jobs[name] = [claim for task in job for claim in task.claims]
        record(store, jobs)
        before = sent[0]


def _limit(config: str, name: str, default: int) -> int:
    found = re.search(rf"\b{name}\s*=\s*(\d+)", config, re.I)
    return int(found[1]) if found else default


def _room(config: str, settings: Slurm, queue: Queue) -> int:
    """How many jobs to submit at most. Each member of an array counts toward MaxJobCount, and so
    does a job that has just ended. Half of what is free is left to other users."""
    limit = _limit(config, "MaxJobCount", 10_000)
    listed = ask("squeue", "--all", "--noheader", "--array", "--states=all", "--format=%i")
    free = limit - len((listed or "").split())
    if free < 1:
        raise InputError(
            f"--slurm: the cluster holds all the {limit} jobs that its MaxJobCount allows. "
            "Run the study again later."
        )
    room = max(free // 2, 1)
    if settings.max_jobs is not None:
        room = min(room, settings.max_jobs - len(set(queue.active.values())))
    if room < 1:
        raise InputError(
            f"slurm.max_jobs = {settings.max_jobs} is used up by the study's queued jobs. Run it "
            "again when some have ended."
        )
    return room


def _as_jobs(tasks: list[Task], room: int) -> list[Job]:
    """The tasks, grouped into at most `room` jobs."""
    each = math.ceil(len(tasks) / room)
    if each > 1:
        logging.getLogger("gearfea").warning(
            f"Slurm has room for {room} jobs, so each does up to {each} of the {len(tasks)} tasks "
            "in turn, and asks for the time of them all."
        )
    return [tasks[start : start + each] for start in range(0, len(tasks), each)]


def _arrays(jobs: list[Job], size: int) -> Iterator[list[Job]]:
    """The jobs in arrays of at most `size`.

    CalculiX's are kept apart from the cheap ones, since all members of an array ask for the same
    resources.
    """

    def is_cheap(job: Job) -> bool:
        return all(task.position is None for task in job)

    for _, group in groupby(sorted(jobs, key=is_cheap), is_cheap):
        kind = list(group)
        yield from (kind[start : start + size] for start in range(0, len(kind), size))


def _unused_folder(store: Store) -> Path:
    """A folder without earlier jobs' files. submitit names those by job id, and ids recur."""
    folder = make_folder(store.path, FOLDER)
    if not any(folder.glob("[0-9]*_*")):
        return folder
    names = (f"submission-{number}" for number in count(2))
    return make_folder(folder, next(name for name in names if not os.path.lexists(folder / name)))


def _send(
    store: Store, folder: Path, array: list[Job], settings: Slurm, options: Options
) -> list[str]:
    """Submit one array, and return its members' ids."""
    seconds = max(math.fsum(task.seconds for task in job) for job in array)
    minutes = settings.time * max(map(len, array)) if settings.time else 5 + math.ceil(seconds / 60)
    order = run_job, str(store.path), store.command, metadata.version("gearfea")
    calls = [
        (*order, [(key, task.position, store.inputs(key)) for task in job for key in task.keys])
        for job in array
    ]
    memory = max(task.memory for job in array for task in job)
    return _sent(folder, calls, settings, options, minutes, memory, 1)


def submit_call(
    store: Store,
    claim: Claim,
    call: Call,
    settings: Slurm,
    options: Options,
    minutes: int,
    memory: float,
    cores: int,
) -> None:
    """Submit one job of several cores, and record it in place of any earlier ones.

    The time and memory in `settings` go before `minutes` and `memory`, which is in bytes.
    """
    size = settings.time or minutes, memory, cores
    (name,) = _sent(_unused_folder(store), [call], settings, options, *size)
    record(store, {name: [claim]})


def _sent(
    folder: Path,
    calls: list[Call],
    settings: Slurm,
    options: Options,
    minutes: int,
    memory: float,
    cores: int,
) -> list[str]:
    """Submit the calls as one array, and return its members' ids. `memory` is in bytes."""
    import submitit

    executor = submitit.SlurmExecutor(folder, max_num_timeout=0)
    megabytes = math.ceil((settings.memory or memory / 1e9) * 1024)
    executor.update_parameters(
        job_name=JOB_NAME,
        time=minutes,
        mem=None if options.keys() & MEMORY else f"{megabytes}M",
        cpus_per_task=cores,
        array_parallelism=settings.max_running,
        additional_parameters={name.replace("-", "_"): value for name, value in options.items()},
        setup=[
            # Whatever --export says, the task must see what these lines set.
            "export SLURM_EXPORT_ENV=ALL",
            *(f"export {name}={value}" for name, value in ONE_THREAD.items()),
            *settings.setup,
        ],
        signal_delay_s=10,
        stderr_to_stdout=True,
        wckey=None,
    )
    try:
        with _without(overruling_variables(options)), executor.batch():
            sent = [executor.submit(*each) for each in calls]
    except submitit.core.utils.FailedJobError as error:
        remedy = ", and set its max_jobs" if "MaxSubmit" in str(error) else ""
        raise InputError(
            f"Slurm refused the job: {str(error).strip()}\nCheck the [slurm] table{remedy}."
        ) from error
    return [job.job_id for job in sent]


@contextmanager
def _without(names: set[str]) -> Iterator[None]:
    """Hide these variables and the inherited ones, since submitit passes on os.environ."""
    wanted = environment().keys() - names
    hidden = {name: os.environ.pop(name) for name in os.environ.keys() - wanted}
    try:
        yield
    finally:
        os.environ.update(hidden)
