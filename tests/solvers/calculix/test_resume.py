"""A run of several positions that ends early keeps the finished ones."""

import os
import subprocess
import sys

import pytest

from gearfea.pipeline import SolverError, run
from gearfea.solvers.calculix import find_ccx
from gears import TINY, case
from tables import positions

pytestmark = pytest.mark.ccx


@pytest.fixture
def counted(tmp_path):
    """A case whose CalculiX notes each position that it starts. It runs the file `trap` first."""
    program = tmp_path / "counting"
    program.write_text(
        f'#!/bin/sh\n[ "$1" = -v ] && exec "{find_ccx()}" -v\n'
        f'basename "$PWD" >> "{tmp_path}/started"\n'
        f'case "$PWD" in *001) [ -f "{tmp_path}/trap" ] && . "{tmp_path}/trap";; esac\n'
        f'exec "{find_ccx()}" "$@"\n'
    )
    program.chmod(0o755)
    keys = {"ccx__executable": os.fspath(program), "ccx__jobs": 1, "analysis__solver": "ccx"}
    return case(
        "chen-tsay", analysis__mesh=TINY, analysis__positions=[0, 2], ccx__elements="C3D8", **keys
    )


def started(folder):
    return [int(each[-3:]) for each in (folder / "started").read_text().split()]


def test_after_a_kill_only_the_rest_is_solved(counted, tmp_path):
    (tmp_path / "case.json").write_text(counted.model_dump_json(exclude_none=True))
    (tmp_path / "trap").write_text("kill -KILL $PPID; exit")
    command = [sys.executable, "-m", "gearfea.pipeline", "run", "case.json", "-o", "out"]
    assert subprocess.run(command, cwd=tmp_path, capture_output=True, check=False).returncode == -9
    (tmp_path / "trap").unlink()
    said, out = [], tmp_path / "out"
    result = run(counted, out, report=False, progress=said.append)
    assert started(tmp_path) == [0, 1, 1]
    assert "CalculiX: position 1 is kept from an unfinished run" in said
    assert [each["pinion_angle"] for each in positions(result)] == [0, 2]
    assert {each["model"]["equation_solver"] for each in positions(result)} == {"SPOOLES"}
    assert {path.relative_to(out).as_posix() for path in out.rglob("*") if path.is_file()} == {*result["files"]}  # fmt: skip
    assert not (out / ".gearfea-solved").exists()


@pytest.mark.slow
@pytest.mark.parametrize("change", ["torque", "damage"])
def test_a_position_of_another_deck_or_a_damaged_one_is_solved_again(counted, tmp_path, change):
    (tmp_path / "trap").write_text("exit 16")
    with pytest.raises(SolverError, match="out of memory"):
        run(counted, tmp_path / "out")
    (kept,) = (tmp_path / "out/.gearfea-solved").glob("*/job.frd")
    if change == "damage":
        os.truncate(kept, 5000)
    else:
        counted = case(counted, load__torque=1.001 * counted.load.torque)
    with pytest.raises(SolverError, match="out of memory"):
        run(counted, tmp_path / "out")
    assert started(tmp_path) == [0, 1, 0, 1]
