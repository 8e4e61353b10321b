"""The package as users get it: built from the tracked files, and run far from the checkout."""

import json
import os
import shutil
import subprocess
import sys
import sysconfig

import pytest

from gears import TINY
from tables import ROOT


@pytest.mark.ccx
@pytest.mark.parametrize("source", ["wheel", "git"])
def test_installed_copy_runs_the_main_job(tmp_path, source):
    def call(*command, **options):
        return subprocess.run(command, check=True, capture_output=True, text=True, **options).stdout

    checkout, site = tmp_path / "checkout", tmp_path / "site"
    shutil.copytree(
        ROOT,
        checkout,
        ignore=shutil.ignore_patterns(".*", "build", "out", "*.egg-info", "__pycache__"),
    )
    if source == "wheel":
        call(sys.executable, "-m", "build", "--outdir", tmp_path, checkout)
        (package,) = tmp_path.glob("*.whl")
    else:
        for arguments in (
            "init",
            "add .",
            "-c user.name=test -c user.email=test@example.com commit -m test",
        ):
            call("git", *arguments.split(), cwd=checkout)
        package = f"git+{checkout.as_uri()}"
    call(sys.executable, "-m", "pip", "install", "--no-deps", "--target", site, package)
    assert {path.name.split("-")[0] for path in site.iterdir()} == {"bin", "gearfea"}

    # Without site.py the dependencies are found, but not an editable install.
    paths = os.pathsep.join([str(site), sysconfig.get_path("purelib")])
    small = [f"--set=analysis.mesh.{key}={value}" for key, value in TINY.items()]
    command = (
        sys.executable,
        "-S",
        site / "bin" / "gearfea",
        "run",
        "chen-tsay",
        "--solver",
        "ccx",
        "--json",
    )
    result = json.loads(
        call(*command, *small, cwd=tmp_path, env=os.environ | {"PYTHONPATH": paths})
    )
    assert result["solutions"]["ccx"]["positions"][0]["max_pressure"] == pytest.approx(
        1440.5, rel=0.04
    )
    assert (tmp_path / "out" / "chen-tsay" / "report.html").exists()
