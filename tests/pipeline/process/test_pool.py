"""The pool of workers. Most tasks here are shell commands, in which $PPID is the worker."""

import importlib
import os
import signal
import subprocess
import sys
from collections import deque

import psutil
import pytest
from designs import design

from gearfea.pipeline import SolverError, optimize, study
from gearfea.pipeline._optimize import _workers
from gearfea.pipeline._process import _pool
from gearfea.pipeline._process._pool import Died, Pool
from gearfea.pipeline._study import _commands, _local, _plan
from studies import table, torques, until, written

WHO = "echo $PPID"


def shell(count, memory=0, grace=10):
    return Pool(subprocess.getoutput, count, lambda _: memory, grace)


def answers(pool, *tasks):
    return [answer for _, answer in pool.completed(deque(tasks))]


def is_gone(pid):
    try:
        return psutil.Process(int(pid)).status() == psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return True


@pytest.mark.parametrize(
    ("count", "memory", "workers"), [(3, 1, 3), (3, 4, 2), (3, 6, 1), (3, 20, 1), (1, 1, 1)]
)
def test_workers_are_as_many_as_fit_and_last(count, memory, workers, monkeypatch):
    monkeypatch.setattr(_pool, "usable_memory", lambda: 10)
    with shell(count, memory) as pool:
        found = answers(pool, *[WHO] * 5) + answers(pool, WHO)
    assert (len(found), len(set(found))) == (6, workers)
    assert all(map(is_gone, found))


def test_a_killed_worker_loses_only_its_task():
    with shell(1) as pool:
        first, died, last = answers(pool, WHO, "kill -9 $PPID", WHO)
    assert died == Died(-signal.SIGKILL)
    assert first != last


def test_a_worker_that_died_idle_is_replaced():
    with shell(2) as pool:
        idle, other = answers(pool, WHO, WHO)
        os.kill(int(idle), signal.SIGKILL)
        until(pool._answers.qsize)
        found = answers(pool, WHO, WHO, WHO)
    assert other in found and idle not in found
    assert all(each.isdigit() for each in found)


def test_what_a_task_prints_is_no_answer():
    with Pool(os.system, 1, lambda _: 0, 0) as pool:
        assert answers(pool, "echo 7", "echo 8") == [0, 0]


@pytest.mark.parametrize("grace", [0, 10])
def test_an_interruption_ends_the_workers_and_their_children(grace, tmp_path):
    """With no grace, as on Windows, a worker cannot end its children itself."""
    pids = tmp_path / "pids"
    busy = f"sleep 600 & echo $PPID $$ $! > {pids}.new; mv {pids}.new {pids}; wait"
    with pytest.raises(KeyboardInterrupt), shell(2, grace=grace) as pool:
        for _ in pool.completed(deque([busy, WHO])):
            until(pids.exists)
            raise KeyboardInterrupt
    until(lambda: all(map(is_gone, pids.read_text().split())), 10)


def test_a_busy_worker_ends_with_its_killed_parent():
    script = (
        "import collections, time; from gearfea.pipeline._process._pool import Pool\n"
        "for _ in Pool(time.sleep, 2, lambda _: 0, 0).completed(collections.deque([600, 0])):\n"
        "    print(flush=True)"
    )
    with subprocess.Popen([sys.executable, "-c", script], stdout=subprocess.PIPE) as parent:
        parent.stdout.readline()
        workers = [each.pid for each in psutil.Process(parent.pid).children()]
        parent.kill()
    assert workers
    until(lambda: all(map(is_gone, workers)), 10)


DYING = """
import os
from gearfea.pipeline._optimize._workers import _answer
from gearfea.pipeline._study._store import Task
from gearfea.pipeline._study._worker import carry_out, stored_setup

def at_110(store, task):
    for key in task.keys:
        if stored_setup(store, key).case.load.torque == 110:
            os._exit(9)
        carry_out(store, Task((key,)))

def after_the_case(evaluator, job):
    return os._exit(9) if job.point else _answer(evaluator, job)
"""


@pytest.fixture
def dying(tmp_path, monkeypatch):
    """Work that ends its worker, in a module that the workers can import."""
    (tmp_path / "dying.py").write_text(DYING)
    monkeypatch.setenv("PYTHONPATH", str(tmp_path), prepend=os.pathsep)
    monkeypatch.syspath_prepend(tmp_path)
    yield importlib.import_module("dying")
    del sys.modules["dying"]


def test_a_dead_worker_fails_one_variant_of_its_task(dying, tmp_path, monkeypatch):
    file, out = written(tmp_path, command="rate", sweep=torques(4)), tmp_path / "out"
    with monkeypatch.context() as patch:
        patch.setattr(_local, "carry_out", dying.at_110)
        patch.setattr(_commands, "packed", lambda tasks, _: _plan.packed(tasks, 4))
        study(file, out, report=False)
    assert [row["status"] for row in table(out)] == ["done", "failed", "done", "done"]
    assert "died with status 9" in table(out)[1]["reason"]
    assert study(file, out, report=False)["done"] == 4


def test_a_dead_worker_ends_a_search_and_its_answers_are_kept(dying, tmp_path, monkeypatch):
    monkeypatch.setattr(_workers, "_answer", dying.after_the_case)
    with pytest.raises(SolverError, match=r"died with status 9.*fewer --jobs"):
        optimize(design(positions=8), tmp_path / "out", jobs=1)
    (kept,) = (tmp_path / "out" / _workers.KEPT).iterdir()
    assert len(kept.read_text().strip().splitlines()) == 1
