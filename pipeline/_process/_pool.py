"""The pool of worker processes that studies and searches share.

A worker is a fresh interpreter with one thread, which lasts as long as the pool, so that its caches
serve later tasks. It reads the pickled function and then each pickled task on its standard input,
and answers each task with a line of JSON. The standard library's pools cannot tell which task a
killed worker had, and import the caller's script again.
"""

import json
import os
import pickle
import queue
import subprocess
import sys
import threading
from collections import deque
from collections.abc import Callable, Iterator
from contextlib import suppress
from typing import Any, Generic, NamedTuple, Self, TypeVar

import psutil

from ...solvers import ONE_THREAD, dying_with_parent, usable_memory

T = TypeVar("T")
Worker = subprocess.Popen[bytes]
LEAST_MEMORY = 1e9  # bytes, set aside for any worker


class Died(NamedTuple):
    """Stands for the answer of a worker that ended before it gave one."""

    status: int


def worker_memory(solver: float) -> float:
    """The bytes to set aside for a worker whose solver needs `solver` bytes."""
    return max(LEAST_MEMORY, LEAST_MEMORY / 2 + 1.2 * solver)


class Pool(Generic[T]):
    """Up to `count` processes that call `work` on tasks, as many at once as memory allows.

    `memory` gives a task's bytes. Leaving the `with` block ends every worker and its children; a
    worker has `grace` seconds to clean up. On Linux they also end if this process is killed.
    """

    def __init__(
        self, work: Callable[[T], Any], count: int, memory: Callable[[T], float], grace: float
    ) -> None:
        self._work, self._count, self._memory, self._grace = work, count, memory, grace
        self._budget = usable_memory()
        self._workers: list[Worker] = []
        self._answers: queue.Queue[tuple[Worker, Any]] = queue.Queue()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        for worker in self._workers:
            _terminate(worker)
        for worker in self._workers:
            with suppress(subprocess.TimeoutExpired):
                worker.wait(self._grace)
            _close(worker)

    def completed(self, waiting: deque[T]) -> Iterator[tuple[T, Any]]:
        """Yield each task as it ends, with its answer in JSON's types or with `Died`.

        Tasks start in order, and the caller may add more meanwhile. One that exceeds the memory
        budget runs alone. A new worker takes the place of a dead one.
        """
        running: dict[Worker, T] = {}
        while waiting or running:
            has_room = waiting and (not running or self._fit([*running.values(), waiting[0]]))
            if has_room and self._answers.empty():  # a worker that is known dead gets no task
                worker = next((w for w in self._workers if w not in running), None) or self._start()
                running[worker] = waiting.popleft()
                _send(worker, running[worker])
                continue
            worker, answer = self._answers.get()
            if isinstance(answer, Died):
                self._workers.remove(worker)
                _close(worker)
            if worker in running:  # an idle one may die too
                yield running.pop(worker), answer

    def _fit(self, tasks: list[T]) -> bool:
        return len(tasks) <= self._count and sum(map(self._memory, tasks)) < self._budget

    def _start(self) -> Worker:
        worker = subprocess.Popen(
            [sys.executable, "-P", "-m", f"{__package__}._entry"],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            env=os.environ | ONE_THREAD,
            start_new_session=True,  # Ctrl-C reaches only this process, which then ends them
            preexec_fn=dying_with_parent(),
        )
        self._workers.append(worker)
        threading.Thread(target=self._listen, args=[worker], daemon=True).start()
        _send(worker, self._work)
        return worker

    def _listen(self, worker: Worker) -> None:
        try:
            for line in worker.stdout or ():
                self._answers.put((worker, json.loads(line)))
        except (OSError, ValueError, MemoryError):  # as when its last line was cut short
            worker.kill()
        self._answers.put((worker, Died(worker.wait())))


def _send(worker: Worker, message: object) -> None:
    assert worker.stdin
    with suppress(OSError):  # its listener reports a dead worker
        pickle.dump(message, worker.stdin)
        worker.stdin.flush()


def _terminate(worker: Worker) -> None:
    """Ask a worker to end, and kill its children: on Windows it gets no chance to end CalculiX."""
    children = []
    with suppress(psutil.Error):
        children = psutil.Process(worker.pid).children(recursive=True) * (worker.poll() is None)
    worker.terminate()
    for child in children:
        with suppress(psutil.Error):
            child.kill()


def _close(worker: Worker) -> None:
    with suppress(OSError), worker:  # closes its pipes, and waits
        worker.kill()
