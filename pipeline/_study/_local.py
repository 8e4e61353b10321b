"""Running a study's tasks on this machine."""

import time
from collections import deque
from functools import partial

from ...solvers import Progress
from .._process._pool import Died, Pool
from ._store import Store, Task
from ._worker import carry_out


def run_here(store: Store, tasks: list[Task], jobs: int, progress: Progress) -> None:
    """Carry out the tasks in up to `jobs` workers. If one dies, only its variant fails."""
    waiting, count = deque(tasks), len(tasks)
    started, total, done = time.monotonic(), sum(task.seconds for task in tasks), 0.0
    with Pool[Task](partial(carry_out, store), jobs, lambda task: task.memory, grace=10) as pool:
        for task, answer in pool.completed(waiting):
            rest = _after_crash(store, task, answer.status) if isinstance(answer, Died) else []
            waiting.extendleft(rest)
            count, done = count - 1 + len(rest), done + task.seconds
            left = (time.monotonic() - started) * max(total / done - 1, 0)
            duration = f"{left:.0f} s" if left < 100 else f"{left / 60:.0f} min"
            progress(f"{count} of {len(tasks)} tasks to go, about {duration} left")


def _after_crash(store: Store, task: Task, status: int) -> list[Task]:
    """Fail the variant that the dead worker was on, and return the rest of its task."""
    left = [key for key in task.keys if store.result(key) is None and store.failure(key) is None]
    if left:
        store.fail(
            left[0],
            f"Its worker process died with status {status}, perhaps for lack of memory. Run the "
            "study again, with fewer --jobs.",
        )
    return [Task(tuple(left[1:]), None, task.memory)] * (len(left) > 1)
