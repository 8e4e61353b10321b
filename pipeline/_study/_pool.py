"""Tasks on this machine: a worker process for each core, as far as memory allows."""

import json
import os
import queue
import subprocess
import threading
import time
from collections import deque
from contextlib import suppress
from typing import IO

from ...solvers import ONE_THREAD, Progress, dying_with_parent, usable_memory
from .._process._entry import worker_command
from ._store import Store, Task

Worker = subprocess.Popen[str]


def run_here(store: Store, tasks: list[Task], jobs: int, progress: Progress) -> None:
    """Workers last for the whole study, so variants that share a gear body share its compliance."""
    memory = usable_memory()
    waiting, running = deque(tasks), dict[Worker, Task]()
    idle: list[Worker] = []
    answers: queue.Queue[tuple[Worker, bool]] = queue.Queue()
    started, total, done = time.monotonic(), sum(task.seconds for task in tasks), 0.0
    try:
        while waiting or running:
            used = sum(task.memory for task in running.values())
            if (
                waiting
                and len(running) < jobs
                and (not running or used + waiting[0].memory < memory)
            ):
                worker = idle.pop() if idle else _start(store, answers)
                task = running[worker] = waiting.popleft()
                with suppress(OSError):  # a dead worker answers for itself
                    print(json.dumps([task.keys, task.position]), file=worker.stdin, flush=True)
                continue
            worker, alive = answers.get()
            if worker not in running:
                idle.remove(worker)
                continue
            task = running.pop(worker)
            if alive:
                idle.append(worker)
            else:
                waiting.extendleft(_after_crash(store, task, worker.wait()))
            done += task.seconds
            left = (time.monotonic() - started) * max(total / done - 1, 0)
            progress(
                f"{len(waiting) + len(running)} of {len(tasks)} tasks to go, about "
                f"{_duration(left)} left"
            )
    finally:
        for worker in [*running, *idle]:
            _end(worker)
        for worker in [*running, *idle]:
            try:
                worker.wait(10)
            except subprocess.TimeoutExpired:
                worker.kill()


def _end(worker: Worker) -> None:
    """On Windows, `terminate` skips the worker's own clean-up, which would have ended CalculiX."""
    import psutil

    children = []
    with suppress(psutil.Error):
        children = psutil.Process(worker.pid).children(recursive=True) * (worker.poll() is None)
    worker.terminate()
    for child in children:
        with suppress(psutil.Error):
            child.kill()


def _start(store: Store, answers: queue.Queue[tuple[Worker, bool]]) -> Worker:
    worker = subprocess.Popen(
        worker_command(f"{__package__}._worker", str(store.path), store.command),
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        text=True,
        env=os.environ | ONE_THREAD,
        start_new_session=True,
        preexec_fn=dying_with_parent(),
    )

    def listen(lines: IO[str]) -> None:
        for _ in lines:
            answers.put((worker, True))
        answers.put((worker, False))

    threading.Thread(target=listen, args=[worker.stdout], daemon=True).start()
    return worker


def _after_crash(store: Store, task: Task, status: int) -> list[Task]:
    """Blame the variant that the worker was on, and give back the rest of its task."""
    left = [key for key in task.keys if store.result(key) is None and store.failure(key) is None]
    if left:
        store.fail(
            left[0], f"Its worker process died with status {status}, perhaps for lack of memory."
        )
    return [Task(tuple(left[1:]), None, task.memory)] * (len(left) > 1)


def _duration(seconds: float) -> str:
    return f"{seconds:.0f} s" if seconds < 100 else f"{seconds / 60:.0f} min"
