"""Queued studies, as far as they can be tested without a cluster."""

import json
import shutil
from importlib import metadata
from types import SimpleNamespace

import pytest

from gearfea.pipeline import InputError, status, study
from gearfea.pipeline._study import _slurm, _worker
from gearfea.pipeline._study._sbatch import given_options
from gearfea.pipeline._study._spec import Slurm
from gearfea.pipeline._study._store import Store
from studies import table, torques, written


@pytest.fixture
def queued(tmp_path, monkeypatch):
    """Two ratings in the queue, as version 0.2 recorded them, on a machine without Slurm."""
    out = tmp_path / "out"
    study(written(tmp_path, command="rate", sweep=torques(2)), out, prepare=True, report=False)
    keys = [row["folder"].partition("/")[2] for row in table(out)]
    (out / "slurm").mkdir()
    jobs = {f"7_{index}": [[key], None] for index, key in enumerate(keys)}
    (out / "slurm/jobs.json").write_text(json.dumps(jobs))
    monkeypatch.setenv("PATH", str(tmp_path / "bin"))
    monkeypatch.setattr(_worker, "exit_on_signals", lambda *_: None)
    pauses = iter(range(20))  # a wait without end runs out of them
    monkeypatch.setattr(_slurm, "time", SimpleNamespace(sleep=lambda _: next(pauses)))
    return out, keys


def work_off(out, keys):
    """Do what the queued jobs of these ratings do when Slurm starts them."""
    work = [(key, None, Store(out).inputs(key)) for key in keys]
    _worker.run_job(str(out), "rate", metadata.version("gearfea"), work)


def test_a_copy_on_a_machine_without_squeue(queued, tmp_path, caplog):
    out, keys = queued
    work_off(out, keys[:1])
    counts = status(out, wait=True, report=False)
    assert [counts[name] for name in ("done", "failed", "pending", "queued")] == [1, 0, 1, 0]
    assert "1 Slurm tasks of this study cannot be seen without squeue" in caplog.text
    with pytest.raises(InputError, match="login node"):
        status(out, cancel=True)
    assert study(tmp_path / "study.json", out, report=False)["done"] == 2


def test_a_wait_ends_when_squeue_keeps_failing(queued, tmp_path):
    out, keys = queued
    (tmp_path / "bin").mkdir()
    (tmp_path / "bin/squeue").write_text("#!/bin/sh\nexit 1\n")
    (tmp_path / "bin/squeue").chmod(0o755)
    with pytest.raises(InputError, match="squeue does not answer, and 2 variants"):
        status(out, wait=True, report=False)
    work_off(out, keys)
    assert status(out, wait=True, report=False)["done"] == 2


def test_another_commands_result_counts_as_missing(queued, tmp_path):
    out, keys = queued
    work_off(out, keys[:1])
    study(written(tmp_path, command="root"), out, prepare=True, report=False)
    shutil.copy(out / "variants" / keys[0] / "result.json", out / table(out)[0]["folder"])
    assert status(out, report=False)["done"] == 0


def test_a_job_does_not_mix_versions(queued):
    out, keys = queued
    for key, version in zip(keys, [metadata.version("gearfea"), "0.1"], strict=True):
        _worker.run_job(str(out), "rate", version, [(key, None, Store(out).inputs(key))])
    status(out, report=False)
    assert [row["status"] for row in table(out)] == ["done", "failed"]
    assert "gearfea went from 0.1 to" in table(out)[1]["reason"]


def test_sbatch_options_as_they_are_typed(caplog):
    settings = Slurm(
        qos="long",
        options=["--exclusive -c4", "--comment='a b' -w node1", "--ntasks=1"],
        setup=["module load ccx\n #SBATCH --gres gpu:1  # why", "#SBATCH -q short", "#SBATCH -o x"],
    )
    assert given_options(settings) == {
        "qos": "long",
        "exclusive": True,
        "cpus-per-task": "4",
        "comment": "a b",
        "nodelist": "node1",
        "ntasks": "1",
        "gres": "gpu:1",
    }
    assert "--qos is left out" in caplog.text
    assert "--output is left out" in caplog.text


@pytest.mark.parametrize(
    ("option", "words"),
    [
        ("--job=x", "needs its own --job-name"),
        ("-n 4", "needs its own --ntasks"),
        ("--mem-per-cpu=1G", "slurm.memory sets"),
        ("exclusive", "not valid"),
        ("--comment='a\nb'", "not valid"),
    ],
)
def test_a_bad_sbatch_option_is_refused(option, words, tmp_path):
    file = written(tmp_path, slurm={"memory": 2.0, "options": [option]})
    with pytest.raises(InputError, match=words):
        study(file, tmp_path / "out", slurm=True)
    assert not (tmp_path / "out").exists()
