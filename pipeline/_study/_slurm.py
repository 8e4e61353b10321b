"""A study's jobs in Slurm's queue. Their state comes from squeue and the folder, never from
accounting."""

import json
import os
import shutil
import subprocess
import time
from dataclasses import dataclass, field
from pathlib import Path

from ...solvers import Progress
from ...surfaces import InputError
from .._files._folder import make_folder, write_file
from ._store import JOB, Claim, Store

JOB_NAME, FOLDER = "gearfea", "slurm"
_JOBS = "jobs.json"
_MOST_SILENCES = 6  # of squeue in a row; late in a long wait, enough for Slurm to restart
# An allocation's settings would clash with a new job's, and the filters would hide it.
_INHERITED = "SLURM_", "SLURMD_", "SRUN_", "SQUEUE_", "SCANCEL_", "SUBMITIT_"
_WHICH_CLUSTER = "SLURM_CONF", "SLURM_CONF_SERVER", "SLURM_CLUSTERS"


@dataclass(frozen=True)
class Queue:
    """The Slurm job of each claim that was submitted."""

    active: dict[Claim, str] = field(default_factory=dict)
    ended: dict[Claim, str] = field(default_factory=dict)
    # On a cluster that this machine cannot ask, or for the folder that this one is a copy of.
    elsewhere: dict[Claim, str] = field(default_factory=dict)
    answered: bool = True  # if not, every unfinished job is taken to be active


def look(store: Store) -> Queue:
    """Ask squeue which of the folder's recorded jobs are active, ended or out of reach."""
    jobs = recorded(store)
    if not jobs:
        return Queue()
    reachable = shutil.which("squeue") is not None
    listed = ask("squeue", "--all", "--noheader", "--array", f"--name={JOB_NAME}", "--format=%i %o")
    queue = Queue(answered=listed is not None)
    scripts = dict(line.partition(" ")[::2] for line in (listed or "").splitlines())
    foreign = {script for script in set(scripts.values()) if _is_foreign(script, store)}
    for job, claims in jobs.items():
        if job in scripts:
            group = queue.elsewhere if scripts[job] in foreign else queue.active
        elif listed is not None or all(map(store.is_settled, claims)):
            group = queue.ended
        else:
            group = queue.active if reachable else queue.elsewhere
        group.update(dict.fromkeys(claims, job))
    return queue


def _is_foreign(script: str, store: Store) -> bool:
    """Whether a job's script lies in another folder. Where its path leads nowhere, this machine
    may only mount the study under another name."""
    folders = Path(script).parents[:2]
    try:
        return bool(folders) and not any(each.samefile(store.path / FOLDER) for each in folders)
    except OSError:
        return False


def wait(store: Store, progress: Progress) -> bool:
    """Wait until the folder's jobs have left the queue. Returns False if Slurm stops answering."""
    pause, silences = 0.5, 0
    while (queue := look(store)).active:
        silences = 0 if queue.answered else silences + 1
        if silences == _MOST_SILENCES:
            return False
        progress(f"Waiting for {len(set(queue.active.values()))} Slurm tasks")
        time.sleep(pause)
        pause = min(1.2 * pause, 30)
    return True


def forget_ended(store: Store, queue: Queue) -> None:
    """Drop the ended jobs from the record, since their variants are about to be tried again."""
    if queue.ended:
        kept = {*queue.active.values(), *queue.elsewhere.values()}
        record(store, {job: claims for job, claims in recorded(store).items() if job in kept})


def cancel(queue: Queue) -> None:
    """Cancel the active jobs. Raises InputError if Slurm cannot be reached."""
    arrays = {job.partition("_")[0] for job in queue.active.values()}
    out_of_reach = queue.elsewhere and not queue.answered
    if out_of_reach or (arrays and ask("scancel", *sorted(arrays)) is None):
        raise InputError("--cancel: scancel did not work. Run it on the cluster's login node.")


def recorded(store: Store) -> dict[str, list[Claim]]:
    """The claims of each job, oldest first."""
    try:
        stored = json.loads((store.path / FOLDER / _JOBS).read_bytes())
        # Version 0.2 has one position for all keys.
        return {
            job: list(zip(keys, at if isinstance(at, list) else [at] * len(keys), strict=True))
            for job, (keys, at) in stored.items()
            if job.replace("_", "").isdigit()
        }
    except (OSError, ValueError, TypeError, AttributeError):
        return {}


def record(store: Store, jobs: dict[str, list[Claim]]) -> None:
    """Store the claims of each job, in place of the earlier record."""
    stored = {job: list(zip(*claims, strict=True)) for job, claims in jobs.items()}
    write_file(make_folder(store.path, FOLDER), _JOBS, json.dumps(stored), JOB)


def environment() -> dict[str, str]:
    """This process's environment, without the variables that would mislead Slurm's programs."""
    return {
        name: value
        for name, value in os.environ.items()
        if name in _WHICH_CLUSTER or not name.startswith(_INHERITED)
    }


def ask(*command: str) -> str | None:
    """The output of one of Slurm's programs, or None if it fails or takes over a minute."""
    try:
        return subprocess.run(
            command,
            capture_output=True,
            encoding="utf-8",
            errors="surrogateescape",
            timeout=60,
            check=True,
            env=environment(),
        ).stdout
    except (OSError, subprocess.SubprocessError):
        return None
