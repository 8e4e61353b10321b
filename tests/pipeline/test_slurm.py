"""Studies on a real Slurm. Run by `make test-slurm`, which starts one."""

import json
import os

import pytest

from gearfea.pipeline import InputError, status, study
from gearfea.solvers.calculix import find_ccx
from studies import SMALL_CCX, stamps, table, torques, until, working_in, written

pytestmark = pytest.mark.slurm


@pytest.fixture(autouse=True)
def never_a_real_cluster():
    with open(os.environ["SLURM_CONF"]) as file:  # noqa: PTH123
        assert file.readline() == "ClusterName=test\n"


def test_the_same_table_here_and_through_slurm(tmp_path):
    """Six CalculiX tasks, which is more than one array of this cluster holds."""
    sweep = {"load.torque": [100, 150, 200, -1], "analysis.solver": ["ccx", "influence"]}
    file = written(tmp_path, set=SMALL_CCX, sweep=sweep, slurm={"partition": "main"})
    there = tmp_path / "a b; $(c)"
    assert study(file, there, slurm=True, report=False)["queued"] == 7
    jobs = json.loads((there / "slurm/jobs.json").read_text())
    study(file, there, slurm=True, report=False)
    assert json.loads((there / "slurm/jobs.json").read_text()) == jobs
    assert status(there, wait=True)["done"] == 6
    study(file, tmp_path / "here", report=False)
    assert table(there) == table(tmp_path / "here")


@pytest.mark.parametrize("how", ["cancelled", "timed out"])
def test_a_task_that_is_ended_runs_again(how, tmp_path):
    out, one = tmp_path / "out", SMALL_CCX | {"analysis.positions": [0.0]}
    study(written(tmp_path, set=one, sweep=torques(1)), out, report=False)
    finished = stamps(out)
    hanging = tmp_path / "ccx"
    hanging.write_text(f'#!/bin/sh\n[ "$1" = -v ] && exec {find_ccx()} -v\nexec sleep 900\n')
    hanging.chmod(0o755)
    slurm = {"time": 1 if how == "timed out" else 30}
    file = written(tmp_path, set=one, sweep=torques(2), slurm=slurm)
    counts = study(file, out, overrides={"ccx.executable": hanging}, slurm=True, report=False)
    assert (counts["done"], counts["queued"]) == (1, 1)
    if how == "cancelled":
        until(lambda: working_in(out))
    assert status(out, wait=True, cancel=how == "cancelled", report=False)["failed"] == 1
    assert "ended without a result" in table(out)[1]["reason"]
    until(lambda: not working_in(out), 5)
    study(written(tmp_path, set=one, sweep=torques(2)), out, slurm=True, report=False)
    assert status(out, wait=True, report=False)["done"] == 2
    assert finished.items() < stamps(out).items()


def test_a_refused_job_says_why(tmp_path):
    file = written(tmp_path, command="rate", slurm={"partition": "none"})
    with pytest.raises(InputError, match=r"(?s)invalid partition.*\[slurm\]"):
        study(file, tmp_path / "out", slurm=True)
