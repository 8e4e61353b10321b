"""The memory that a job may take, on machines made up for the test."""

import ctypes
import resource
import signal
import sys
from pathlib import Path
from types import SimpleNamespace

import psutil
import pytest

from gearfea.solvers import _machine, dying_with_parent
from gearfea.surfaces import InputError

V1, V2 = "sys/fs/cgroup/memory", "sys/fs/cgroup"


@pytest.mark.parametrize(
    ("ulimit", "groups", "files", "free"),
    [
        (-1, None, {}, 8e9),
        (3_000_000_000, None, {}, 2e9),
        (500_000_000, None, {}, 0),
        (-1, "0::/job/step", {f"{V2}/job/step/memory.max": "max"}, 8e9),
        (-1, "0::/job/a:b", {f"{V2}/job/a:b/memory.max": "5000000000"}, 4e9),
        (-1, "0::/job/step", {f"{V2}/job/memory.max": "6000000000"}, 5e9),
        (-1, "3:cpu:/other\n4:memory:/job", {f"{V1}/job/memory.limit_in_bytes": "4000000000"}, 3e9),
    ],
)
def test_usable_memory_is_nine_tenths_of_the_tightest_limit(
    monkeypatch, tmp_path, ulimit, groups, files, free
):
    """8 GB are free, and the process already holds 1 GB."""
    for name, text in (files | ({"proc/self/cgroup": groups} if groups else {})).items():
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).write_text(text + "\n")

    def rooted(first, *rest):
        return Path(f"{tmp_path}{first}" if first.startswith("/") else first, *rest)

    process = SimpleNamespace(memory_info=lambda: SimpleNamespace(rss=1e9, vms=1e9))
    with monkeypatch.context() as patch:
        patch.setattr(_machine, "Path", rooted)
        patch.setattr(sys, "platform", "linux")
        patch.setattr(resource, "getrlimit", lambda _: (ulimit, -1))
        patch.setattr(psutil, "Process", lambda: process)
        patch.setattr(psutil, "virtual_memory", lambda: SimpleNamespace(available=8e9))
        found = _machine.usable_memory()
    assert found == pytest.approx(0.9 * free)


def test_a_refusal_gives_both_sizes_in_gigabytes(monkeypatch):
    monkeypatch.setattr(_machine, "usable_memory", lambda: 2e9)
    _machine.require_memory(2e9, "it", "or less")
    with pytest.raises(InputError, match=r"about 2\.5 GB, and 2\.0 GB is free"):
        _machine.require_memory(2.5e9, "it", "or less")


@pytest.mark.parametrize(("reported", "count"), [(6, 6), (None, 1)])
def test_cores_are_those_allowed_or_else_the_machines(monkeypatch, reported, count):
    system = SimpleNamespace(cpu_count=lambda: reported)
    monkeypatch.setattr(_machine, "os", system)
    assert _machine.core_count() == count
    system.sched_getaffinity = {0: {2, 3, 5}}.get
    assert _machine.core_count() == 3


@pytest.mark.parametrize("platform", ["linux", "darwin"])
def test_only_linux_is_asked_to_trim_the_heap_and_to_end_orphans(monkeypatch, platform):
    calls = []
    library = SimpleNamespace(malloc_trim=calls.append, prctl=lambda *given: calls.append(given))
    with monkeypatch.context() as patch:
        patch.setattr(sys, "platform", platform)
        patch.setattr(ctypes, "CDLL", lambda _: library)
        patch.setattr(_machine, "gc", SimpleNamespace(collect=int))
        _machine.release_memory()
        if in_child := dying_with_parent():
            in_child()
    assert calls == ([0, (1, signal.SIGKILL)] if platform == "linux" else [])
