"""Jobs on this machine's cores, each done once: finished ones are kept in the folder."""

import json
import os
import pickle
import queue
import subprocess
import sys
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor, as_completed
from contextlib import suppress
from importlib import metadata
from pathlib import Path
from typing import Self, TextIO

from ...solvers import ONE_THREAD, SolverError, dying_with_parent, release_memory
from .._files._folder import make_folder
from .._process._entry import worker_command
from .._process._signals import exit_on_signals
from .._study._store import NO_INPUT, digest
from ._design import Design
from ._evaluate import Answer, Evaluator, Job

KEPT = ".gearfea-designs"
Worker = subprocess.Popen[bytes]


class Workers:
    """The search is seeded, so a second run asks for the same jobs, and finds their answers."""

    def __init__(self, design: Design, folder: Path, count: int) -> None:
        self.design, self._count = design, count
        self.cycles = 0  # that this run has solved in the search's model
        self._path = make_folder(folder, KEPT) / f"{_meaning(design)}.jsonl"
        self._known = dict(_read(self._path))
        self._started: list[Worker] = []
        self._idle: queue.SimpleQueue[Worker] = queue.SimpleQueue()
        self._threads = ThreadPoolExecutor(count)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self._threads.shutdown(wait=False, cancel_futures=True)
        for worker in self._started:
            worker.kill()
        self._threads.shutdown()
        for worker in self._started:
            with suppress(OSError), worker:  # closes its pipes, and waits
                pass

    def answers(self, jobs: Sequence[Job]) -> list[Answer]:
        names = [digest(each) for each in jobs]
        new = {name: job for name, job in zip(names, jobs, strict=True) if name not in self._known}
        while len(self._started) < min(self._count, len(new)):
            self._start()
        futures = {self._threads.submit(self._ask, job): name for name, job in new.items()}
        with self._path.open("a", encoding="ascii") as file:
            for future in as_completed(futures):
                name = futures[future]
                answer = self._known[name] = future.result()
                if answer.ends_search:
                    raise SolverError(f"{answer.fault} The finished designs are kept.")
                if new[name].model != "exact":
                    self.cycles += sum(map(len, answer.figures))
                if answer.is_lasting:
                    # The line break comes first, so that a line that was cut short spoils no other.
                    print(f"\n{json.dumps([name, *answer])}", end="", file=file, flush=True)
        return [self._known[name] for name in names]

    def _start(self) -> None:
        worker = subprocess.Popen(
            worker_command(__name__),
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            env=os.environ | ONE_THREAD,
            start_new_session=True,
            preexec_fn=dying_with_parent(),
        )
        self._started.append(worker)
        assert worker.stdin
        with suppress(OSError):  # a dead worker shows in its first answer
            pickle.dump(self.design, worker.stdin)
        self._idle.put(worker)

    def _ask(self, job: Job) -> Answer:
        worker = self._idle.get()
        assert worker.stdin and worker.stdout
        try:
            pickle.dump(job, worker.stdin)
            worker.stdin.flush()
            return Answer(*json.loads(worker.stdout.readline()))
        except (OSError, ValueError):
            worker.kill()  # should it live, the wait would not end
            raise SolverError(
                f"A worker process died with status {worker.wait()}, perhaps for lack of memory. "
                "The finished designs are kept: run again, with fewer --jobs."
            ) from None
        finally:
            self._idle.put(worker)


def serve(answers: TextIO) -> None:
    """A worker: the design and then each job on standard input, and a line for each answer."""
    exit_on_signals()
    with suppress(EOFError):
        evaluator = Evaluator(pickle.load(sys.stdin.buffer))
        while True:
            job = pickle.load(sys.stdin.buffer)
            if job.model == "exact":  # its arrays are too large for the holes that others left
                release_memory()
            print(json.dumps(evaluator.answer(job)), file=answers, flush=True)


def _meaning(design: Design) -> str:
    """A digest of all that an answer depends on, but for its job. Bounds, limits and the seed are
    not among it, so a search with other ones starts from what is known."""
    return digest(
        metadata.version("gearfea"),
        design.case.model_dump(exclude_none=True, exclude=NO_INPUT),
        design.file.model_dump(include={"fillet", "positions", "solver"}),
        [each.keys for each in design.variables],
        [each.keys for each in design.scatters],
        [each.column for each in (*design.aims, *design.limits)],
        design.fixed,
    )


def _read(path: Path) -> list[tuple[str, Answer]]:
    found = []
    with suppress(FileNotFoundError), path.open(encoding="ascii", errors="replace") as file:
        for line in file:
            with suppress(ValueError, TypeError):
                name, *answer = json.loads(line)
                found.append((name, Answer(*answer)))
    return found
