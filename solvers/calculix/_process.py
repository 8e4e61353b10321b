"""Running CalculiX: processes side by side, within the machine's memory."""

import os
import signal
import subprocess
import sys
import time
from collections.abc import Generator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

from .._processes import dying_with_parent
from .._protocol import Progress
from .._solution import SolverError
from ._build import ENVIRONMENT, named_solver


@dataclass(frozen=True)
class Job:
    """One deck to be solved, and its expected cost."""

    deck: Path  # alone in its folder, with no space in its own name
    memory: float  # expected, in bytes
    trials: float = 0.0  # its expected time, over that of a small trial block


def run_jobs(
    program: Path,
    jobs: Sequence[Job],
    workers: int,
    memory: float,
    time_limit: float,
    progress: Progress,
    environment: Mapping[str, str] = ENVIRONMENT,
) -> Generator[Job, None, None]:
    """Yield each job as it ends. Closing the generator, or any error, ends those still running."""
    waiting, done = list(jobs), 0
    running: dict[Job, tuple[subprocess.Popen[bytes], float]] = {}
    try:
        while waiting or running:
            used = sum(job.memory for job in running)
            if (
                waiting
                and len(running) < workers
                and (not running or used + waiting[0].memory < memory)
            ):
                job = waiting.pop(0)
                running[job] = _start(program, job.deck, environment), time.monotonic()
                continue
            time.sleep(0.05)
            for job, (process, started) in list(running.items()):
                if process.poll() is not None:
                    del running[job]
                    _check_exit(job.deck, process.returncode)
                    done += 1
                    yield job
                elif time.monotonic() - started > time_limit:
                    raise SolverError(
                        f"CalculiX was stopped at ⟨time limit⟩ = {time_limit:g} s. "
                        "Raise it, or use a coarser ⟨mesh⟩."
                    )
            if running:
                iterations = ", ".join(str(iteration_count(job.deck) + 1) for job in running)
                progress(
                    f"CalculiX: {done} of {len(jobs)} positions done, at iteration {iterations}"
                )
    finally:
        for process, _ in running.values():
            _stop(process)


def iteration_count(deck: Path) -> int:
    """The number of Newton iterations that CalculiX has finished on a deck so far."""
    try:
        rows = deck.with_suffix(".cvg").read_text(errors="replace").splitlines()
    except OSError:
        return 0
    return sum(row.strip()[:1].isdigit() for row in rows)


def equation_solver(deck: Path) -> str | None:
    """The library that solved the equations."""
    try:
        return named_solver(deck.with_suffix(".log").read_text(errors="replace"))
    except OSError:
        return None


def _start(program: Path, deck: Path, environment: Mapping[str, str]) -> subprocess.Popen[bytes]:
    with deck.with_suffix(".log").open("wb") as log:
        try:
            return subprocess.Popen(
                # A bare job name: a space in a path misplaces some of the output files.
                [program, "-i", deck.stem],
                cwd=deck.parent,
                env={**os.environ, **environment},
                stdin=subprocess.DEVNULL,
                stdout=log,
                stderr=subprocess.STDOUT,
                start_new_session=True,
                preexec_fn=dying_with_parent(),
            )
        except OSError as error:
            raise SolverError(f"{program} could not be started: {error.strerror}.") from error


def _stop(process: subprocess.Popen[bytes]) -> None:
    if sys.platform == "win32":
        process.kill()
    else:
        # The whole group, since `ccx` is often a wrapper script.
        with suppress(ProcessLookupError):
            os.killpg(process.pid, signal.SIGKILL)
    process.wait()


def _check_exit(deck: Path, status: int) -> None:
    if status == 0:
        return check_log(deck)
    with_reason = {16: "it ran out of memory", -9: "it was killed, perhaps for lack of memory"}
    check_log(deck, with_reason.get(status, f"it ended with status {status}"))


def check_log(deck: Path, failure: str | None = None) -> None:
    """Raise SolverError if the deck's log shows a failure, or if the caller gives one. CalculiX can
    report an error and still exit with 0."""
    log = deck.with_suffix(".log").read_text(errors="replace")
    if "*ERROR" in log:
        failure = " ".join(log[log.index("*ERROR") :].split("\n\n")[0].split())[:300]
    elif "*WARNING reading the input file" in log:
        failure = "it ignored a card of the deck"
    elif failure is None and "Job finished" not in log:
        failure = "its log does not say that the job finished"
    if failure is not None:
        raise SolverError(f"CalculiX failed in {deck.parent.name}: {failure}.")
