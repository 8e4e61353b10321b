"""Scheduling jobs and judging how they ended, without CalculiX."""

import os
import signal
import sys
from types import SimpleNamespace

import pytest

from gearfea.pipeline import SolverError
from gearfea.solvers.calculix import CalculiX, _process
from gearfea.solvers.calculix._checkpoints import Checkpoints
from gearfea.solvers.calculix._exported import files_of
from gearfea.solvers.calculix._process import Job, iteration_count, run_jobs
from gearfea.solvers.calculix._program import ccx_version, solved_by


@pytest.fixture
def machine(monkeypatch):
    """Processes that take three ticks of a clock, which ticks whenever the scheduler sleeps."""
    state = SimpleNamespace(now=100, started=[], stopped=[], status=0, log="Job finished")

    def start(_, deck, environment):
        deck.with_suffix(".log").write_text(state.log)
        state.started.append(state.now - 100)
        end = state.now + 3
        return SimpleNamespace(
            poll=lambda: state.status if state.now >= end else None, returncode=state.status
        )

    def sleep(_):
        state.now += 1
        assert state.now < 200

    monkeypatch.setattr(_process, "_start", start)
    monkeypatch.setattr(_process, "_stop", state.stopped.append)
    monkeypatch.setattr(_process, "time", SimpleNamespace(sleep=sleep, monotonic=lambda: state.now))
    return state


def run(folder, sizes, workers=2, time_limit=10):
    jobs, said = [Job(folder / f"{i}.inp", size) for i, size in enumerate(sizes)], []
    assert list(run_jobs(folder, jobs, workers, 10, time_limit, said.append)) == jobs
    return said


@pytest.mark.parametrize(
    ("sizes", "workers", "starts"),
    [
        ([1, 1, 1], 2, [0, 0, 3]),
        ([1, 1, 1], 1, [0, 3, 6]),
        ([4, 4, 4], 3, [0, 0, 3]),
        ([4, 7, 1], 3, [0, 3, 3]),
        ([20, 1], 2, [0, 3]),
    ],
)
def test_jobs_start_as_soon_as_a_core_and_memory_are_free(
    machine, tmp_path, sizes, workers, starts
):
    run(tmp_path, sizes, workers)
    assert (machine.started, machine.stopped) == (starts, [])


def test_progress_counts_positions_and_the_iteration_under_way(machine, tmp_path):
    (tmp_path / "1.cvg").write_text("SUMMARY\n STEP INC\n\n  1  1  1  0.1\n  1  1  2  0.1\n")
    assert iteration_count(tmp_path / "1.inp") == 2
    said = run(tmp_path, [1, 1], workers=1)
    assert said[0].endswith("0 of 2 positions done, at iteration 1")
    assert said[-1].endswith("1 of 2 positions done, at iteration 3")


def test_the_time_limit_is_for_each_job_and_stops_all(machine, tmp_path):
    run(tmp_path, [1, 1, 1], workers=1, time_limit=2.5)
    with pytest.raises(SolverError, match=r"1\.5 s"):
        run(tmp_path, [1, 1, 1], time_limit=1.5)
    assert len(machine.stopped) == 2


@pytest.mark.parametrize(
    ("status", "log", "words"),
    [
        (-signal.SIGKILL, "", "it was killed"),
        (16, "", "ran out of memory"),
        (1, "Job finished", "status 1"),
        (0, "", "does not say that the job finished"),
        (0, "*WARNING reading the input file\nJob finished", "ignored a card"),
        (201, "fine\n *ERROR in a:\n   no  b\n\nmore", r": \*ERROR in a: no b\.$"),
    ],
)
def test_a_failure_is_given_its_reason(machine, tmp_path, status, log, words):
    machine.status, machine.log = status, log
    with pytest.raises(SolverError, match=words):
        run(tmp_path, [1])


def test_results_are_known_by_their_last_record_and_name_their_version(tmp_path):
    deck, results = tmp_path / "job.inp", tmp_path / "job.frd"
    assert not CalculiX().is_solved(deck)
    results.write_text("    1UVERSION           Version 2.21   \n -3\n")
    assert not CalculiX().is_solved(deck)
    results.write_text(results.read_text() + " 9999\n")
    assert CalculiX().is_solved(deck)
    assert solved_by(deck) == "2.21"
    assert files_of(deck) == [results]
    assert ccx_version(tmp_path / "absent") is None


def test_a_log_from_elsewhere_fails_a_deck_only_by_an_error(tmp_path):
    deck, log = tmp_path / "job.inp", tmp_path / "job.log"
    CalculiX().check_deck(deck)
    log.write_text("still running")
    CalculiX().check_deck(deck)
    log.write_text("*ERROR in a")
    with pytest.raises(SolverError, match="ERROR in a"):
        CalculiX().check_deck(deck)


def test_a_long_error_is_cut_short(machine, tmp_path):
    machine.log = "*ERROR " + "x" * 400
    with pytest.raises(SolverError, match=r"ERROR x{293}\.$"):
        run(tmp_path, [1])


@pytest.mark.parametrize(("platform", "ended"), [("win32", "process"), ("linux", "group")])
def test_a_job_is_stopped_with_its_group_where_there_are_groups(monkeypatch, platform, ended):
    calls = []
    process = SimpleNamespace(pid=None, kill=lambda: calls.append("process"), wait=int)
    with monkeypatch.context() as patch:
        patch.setattr(sys, "platform", platform)
        patch.setattr(os, "killpg", lambda *_: calls.append("group"))
        _process._stop(process)
    assert calls == [ended]


def test_a_checkpoint_serves_only_its_own_deck_and_program(tmp_path):
    first, second, folder = tmp_path / "a/job.inp", tmp_path / "b/job.inp", tmp_path / "kept"
    for deck in first, second:
        deck.parent.mkdir()
        deck.write_text("deck")
    for suffix in ".frd", ".dat", ".log", ".cvg", ".sta":
        first.with_suffix(suffix).write_text(suffix)
    Checkpoints(folder, "2.20").put(first)
    assert not Checkpoints(folder, "2.23").take(second)
    assert Checkpoints(folder, "2.20").take(second)
    assert second.with_suffix(".dat").read_text() == ".dat"
    second.write_text("another deck")
    assert not Checkpoints(folder, "2.20").take(second)
    (folder / "mine").mkdir()
    Checkpoints(folder).clear()
    assert [each.name for each in folder.iterdir()] == ["mine"]
