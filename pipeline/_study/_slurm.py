"""Tasks as Slurm job arrays. Their state comes from squeue and the folder, never from
accounting."""

import json
import math
import re
import shutil
import subprocess
from collections.abc import Iterator
from dataclasses import dataclass

from ...solvers import ONE_THREAD
from ...surfaces import InputError
from .._folder import write_atomically
from ._spec import Slurm
from ._store import Store, Task
from ._worker import on_cluster

_JOBS = "jobs.json"
_NAME = "gearfea"
Claim = tuple[str, int | None]  # a variant's key, and a position if the task is only that


@dataclass(frozen=True)
class Queue:
    """What the submitted tasks were given: those still in the queue, and the logs of those gone."""

    active: dict[Claim, str]
    ended: dict[Claim, str]


def look(store: Store) -> Queue:
    jobs, queue = _jobs(store), Queue({}, {})
    if jobs:
        listed = _ask("squeue", "--noheader", "--array", f"--name={_NAME}", "--format=%i")
        # If Slurm cannot be asked from here, a task is taken to be waiting still.
        present = set(jobs if listed is None else listed.split())
        for job, (keys, position) in jobs.items():
            (queue.active if job in present else queue.ended).update(
                {(key, position): job for key in keys}
            )
    return queue


def forget_ended(store: Store, queue: Queue) -> None:
    """Their variants are about to be tried again."""
    if queue.ended:
        active = set(queue.active.values())
        _record(store, {job: task for job, task in _jobs(store).items() if job in active})


def cancel(queue: Queue) -> None:
    arrays = {job.partition("_")[0] for job in queue.active.values()}
    if arrays and _ask("scancel", *sorted(arrays)) is None:
        raise InputError("--cancel: scancel did not work. Run it on the cluster's login node.")


def check_usable(store: Store) -> None:
    if shutil.which("sbatch") is None or shutil.which("srun") is None:
        raise InputError(
            "--slurm: sbatch is not on PATH. Submit from the cluster's login node, or "
            "use --prepare."
        )
    if re.search(r"[%'\\\n]", str(store.path)):
        raise InputError(
            f"-o {store.path}: Slurm cannot log to a path with %, ' or \\ in it. Choose another."
        )


def submit(store: Store, tasks: list[Task], settings: Slurm) -> None:
    import submitit

    limit = re.search(r"MaxArraySize\s*=\s*(\d+)", _ask("scontrol", "show", "config") or "")
    jobs = _jobs(store)
    # Each array waits for the one before, so that the cap on running tasks holds for them all.
    before = next((job.partition("_")[0] for job in reversed(jobs)), None)
    for array in _arrays(tasks, max(int(limit[1]), 1) if limit else 1000):
        executor = submitit.SlurmExecutor(store.path / "slurm", max_num_timeout=0)
        memory = settings.memory or max(task.memory for task in array) / 1e9
        executor.update_parameters(
            job_name=_NAME,
            partition=settings.partition,
            account=settings.account,
            time=settings.time or 5 + math.ceil(max(task.seconds for task in array) / 60),
            mem=f"{math.ceil(memory * 1024)}M",
            cpus_per_task=1,
            array_parallelism=settings.max_running,
            dependency=before and f"afterany:{before}",
            setup=[
                *(f"export {name}={value}" for name, value in ONE_THREAD.items()),
                *settings.setup,
            ],
            signal_delay_s=10,
            stderr_to_stdout=True,
            wckey=None,
        )
        try:
            with executor.batch():
                sent = [
                    executor.submit(on_cluster, str(store.path), task.keys, task.position)
                    for task in array
                ]
        except submitit.core.utils.FailedJobError as error:
            raise InputError(
                f"Slurm refused the job: {str(error).strip()}\nCheck the study's [slurm] table."
            ) from error
        jobs |= {
            job.job_id: (task.keys, task.position) for job, task in zip(sent, array, strict=True)
        }
        _record(store, jobs)
        before = sent[0].job_id.partition("_")[0]


def _arrays(tasks: list[Task], size: int) -> Iterator[list[Task]]:
    """CalculiX's tasks apart from the cheap ones, since an array's tasks share their resources."""
    for alone in True, False:
        kind = [task for task in tasks if (task.position is not None) == alone]
        yield from (kind[start : start + size] for start in range(0, len(kind), size))


def _jobs(store: Store) -> dict[str, tuple[tuple[str, ...], int | None]]:
    try:
        return dict(json.loads((store.path / "slurm" / _JOBS).read_bytes()))
    except (OSError, ValueError, TypeError):
        return {}


def _record(store: Store, jobs: dict[str, tuple[tuple[str, ...], int | None]]) -> None:
    write_atomically(store.path / "slurm" / _JOBS, json.dumps(jobs))


def _ask(*command: str) -> str | None:
    try:
        return subprocess.run(
            command, capture_output=True, text=True, timeout=60, check=True
        ).stdout
    except (OSError, subprocess.SubprocessError):
        return None
