"""Every way in which CalculiX fails, silently or not. Wrappers spoil the real program's work."""

import json
import os
import signal
import subprocess
import sys
import time

import psutil
import pytest

from gearfea.pipeline import InputError, SolverError, run
from gearfea.solvers.calculix import find_ccx
from gears import TINY, case

pytestmark = pytest.mark.ccx


def wrapper(folder, script, name="spoiled"):
    path = folder / name
    path.write_text(f'#!/bin/sh\nccx="{find_ccx()}"\n[ "$1" = -v ] && exec $ccx -v\n{script}\n')
    path.chmod(0o755)
    return str(path)


def tiny(**keys):
    keys = {"ccx__elements": "C3D8"} | keys  # quicker, and a process fails alike with either
    return case("chen-tsay", analysis__mesh=TINY, analysis__solver="ccx", **keys)


SPOILED = {
    "missing deck, exit 0": ("$ccx -i other", r"\*ERROR"),
    "misspelt card": ("sed -i 's/^.CLOAD/*CLAOD/' job.inp; $ccx $@", "ignored a card"),
    "no memory": ("exit 16", "ran out of memory"),
    "crash": ("kill -SEGV $$", "status -11"),
    "nothing done": ("exit 0", "does not say that the job finished"),
    "no results": ("echo Job finished", "job.frd is missing"),
    "cut short": ("$ccx $@; truncate -s -2000 job.frd", "cut short"),
    "NaN": ("$ccx $@; sed -i '$ s/[^ ]*$/NaN/' job.dat", "not finite"),
    "teeth pass each other": ("$ccx $@; sed -i '$ s/[^ ]*$/-6.55/' job.dat", "lost contact"),
    "wrong torque": (
        r"sed -i 's/, 3, 1.5000/, 3, 1.2000/' job.inp; $ccx $@",
        "carries 80.0 % of the torque",
    ),
    "another mesh": (
        r"sed -i '0,/^2, /s/^\(2, .*\), -2.0*e+01/\1, -20.1/' job.inp; $ccx $@",
        "another mesh",
    ),
    "unsupported pinion": (
        "sed -i '/^PINION_HELD, 1, 3/d' job.inp; timeout 4 $ccx $@",
        "CalculiX",
    ),
}


@pytest.mark.slow
@pytest.mark.parametrize(("script", "words"), SPOILED.values(), ids=SPOILED)
def test_failure_keeps_the_evidence_and_leaves_no_result(tmp_path, script, words):
    with pytest.raises(SolverError, match=words):
        run(tiny(ccx__executable=wrapper(tmp_path, script)), tmp_path / "out")
    (kept,) = (tmp_path / "out").iterdir()
    suffixes = {path.suffix for path in kept.rglob("*") if path.is_file()}
    assert {".inp", ".log"} <= suffixes
    assert not suffixes & {".json", ".html", ".vtu", ".frd", ".dat"}


def test_real_divergence_is_a_failure(tmp_path):
    script = "sed -i 's/^1., 1., 1.e-3, 1./1., 1., 0.9, 1./' job.inp; $ccx $@"
    with pytest.raises(SolverError, match="increment size smaller than minimum"):
        run(
            tiny(ccx__contact="node", ccx__penalty=1e10, ccx__executable=wrapper(tmp_path, script)),
            tmp_path / "out",
        )


def test_an_earlier_result_survives_a_failed_run(tmp_path):
    def content():
        return {
            p: p.read_bytes()
            for p in out.rglob("*")
            if p.is_file() and "failed-" not in str(p.relative_to(out))
        }

    out = tmp_path / "out"
    run(tiny(), out, report=False)
    before = content()
    with pytest.raises(SolverError, match="from an earlier run"):
        run(tiny(ccx__executable=wrapper(tmp_path, "exit 201")), out)
    assert content() == before


def test_a_new_result_replaces_only_the_earlier_ones_files(tmp_path):
    run(tiny(analysis__positions=[0, 2]), tmp_path, report=False)
    (tmp_path / "fields" / "mine.txt").write_text("keep")
    result = run(tiny(), tmp_path, report=False)
    found = {
        path.relative_to(tmp_path).as_posix() for path in tmp_path.rglob("*") if path.is_file()
    }
    assert found == {*result["files"], "fields/mine.txt"}
    assert not (tmp_path / "ccx" / "position-001").exists()
    assert json.loads((tmp_path / "result.json").read_text("utf-8")) == result


def test_the_solver_gets_one_thread_and_the_c_locale(tmp_path, monkeypatch):
    monkeypatch.setenv("CCX_NPROC_EQUATION_SOLVER", "8")
    monkeypatch.setenv("OMP_NUM_THREADS", "1")
    script = 'echo "*ERROR $CCX_NPROC_EQUATION_SOLVER $OMP_NUM_THREADS $LC_ALL $@"'
    with pytest.raises(SolverError, match="ERROR 1 1 C -i job"):
        run(tiny(ccx__executable=wrapper(tmp_path, script)), tmp_path / "out")


def is_gone(pid):
    deadline = time.monotonic() + 10
    while time.monotonic() < deadline:
        try:
            if psutil.Process(pid).status() == psutil.STATUS_ZOMBIE:
                return True
        except psutil.NoSuchProcess:
            return True
        time.sleep(0.05)
    return False


def test_time_limit_ends_the_whole_process_group(tmp_path):
    script = f"sleep 60 & echo $! > '{tmp_path}/pid'; wait"
    with pytest.raises(SolverError, match=r"ccx\.time_limit = 1 s"):
        run(tiny(ccx__time_limit=1, ccx__executable=wrapper(tmp_path, script)), tmp_path / "out")
    assert is_gone(int((tmp_path / "pid").read_text()))


@pytest.mark.slow
@pytest.mark.parametrize(
    ("sent", "status"), [(signal.SIGINT, 130), (signal.SIGTERM, 143), (signal.SIGKILL, -9)]
)
def test_a_signal_leaves_no_calculix_running(tmp_path, sent, status):
    command = [
        sys.executable,
        "-m",
        "gearfea.pipeline",
        "run",
        "chen-tsay",
        "--solver",
        "ccx",
        "-o",
        "out",
    ]
    with subprocess.Popen(
        command, cwd=tmp_path, stderr=subprocess.PIPE, text=True,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as process:  # fmt: skip
        assert any("at iteration" in line for line in process.stderr)
        (solver,) = psutil.Process(process.pid).children()
        process.send_signal(sent)
        assert "Traceback" not in process.stderr.read()
    assert process.returncode == status
    assert is_gone(solver.pid)
    assert not list(tmp_path.rglob("result.json"))
    assert sent == signal.SIGKILL or not (tmp_path / "out").exists()


@pytest.mark.parametrize(
    ("names", "chosen"),
    [
        (["ccx_2.9", "ccx_2.21", "ccx_preCICE"], "ccx_2.21"),
        (["ccx_preCICE"], "ccx_preCICE"),
        (["ccx", "ccx_2.21"], "ccx"),
    ],
)
def test_finds_other_names(tmp_path, monkeypatch, names, chosen):
    for name in names:
        wrapper(tmp_path, "", name)
    monkeypatch.setenv("PATH", os.fspath(tmp_path))
    assert find_ccx().name == chosen


def test_a_model_too_large_for_memory_is_refused(tmp_path, monkeypatch):
    monkeypatch.setattr(psutil, "virtual_memory", lambda: type("Memory", (), {"available": 5e7}))
    with pytest.raises(InputError, match=r"would need about .* GB"):
        run(tiny(), tmp_path / "out")
    assert not (tmp_path / "out").exists()
