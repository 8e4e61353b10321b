"""The package as users get it: built from the tracked files, and run far from the checkout."""

import json
import os
import shutil
import subprocess
import sys
import sysconfig
import tomllib
from importlib import metadata

import pytest
from packaging.requirements import Requirement

from gearfea.pipeline import InputError, doctor, export, root
from gears import TINY, case
from tables import ROOT

PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]
NEEDED = [Requirement(each) for each in PROJECT["dependencies"]]


def test_every_dependency_can_be_pinned_to_its_minimum():
    script = ROOT / "scripts" / "lowest_versions.py"
    pins = subprocess.check_output([sys.executable, script], text=True).splitlines()
    for pin, needed in zip(map(Requirement, pins), NEEDED, strict=True):
        ((exact,), (least,)) = pin.specifier, needed.specifier
        assert (pin.name, pin.marker) == (needed.name, needed.marker)
        assert (exact.operator, least.operator, exact.version) == ("==", ">=", least.version)


@pytest.mark.parametrize(
    ("system", "machine", "left_out"),
    [("linux", "aarch64", ["gmsh"]), ("linux", "x86_64", []), ("darwin", "arm64", []), ("win32", "AMD64", [])],
)  # fmt: skip
def test_gmsh_is_left_out_only_where_pip_has_none(system, machine, left_out):
    place = {"sys_platform": system, "platform_machine": machine}
    assert [n.name for n in NEEDED if n.marker and not n.marker.evaluate(place)] == left_out


@pytest.mark.parametrize(
    ("machine", "remedy"), [("aarch64", "conda-forge python-gmsh"), ("x86_64", "pip install gmsh")]
)
def test_what_needs_gmsh_says_how_to_get_it(tmp_path, monkeypatch, machine, remedy):
    def version(name, real=metadata.version):
        return real("no-such-package" if name == "gmsh" else name)

    monkeypatch.setitem(sys.modules, "gmsh", None)
    monkeypatch.setattr(metadata, "version", version)
    monkeypatch.setattr("platform.system", lambda: "Linux")
    monkeypatch.setattr("platform.machine", lambda: machine)
    with pytest.raises(InputError, match=f"needs gmsh.*{remedy}"):
        export("fzg-c", tmp_path / "pair.step", format="step")
    sharp = case(
        pinion__teeth=150, gear__teeth=150, pinion__tool__tip_radius_factor=0.0, root__local=False
    )
    with pytest.raises(InputError, match=f"needs gmsh.*{remedy}"):
        root(sharp)
    rows = [row for row in doctor() if "gmsh" in row["name"]]
    assert [(row["found"], remedy in row["remedy"]) for row in rows] == [(False, True)] * 2


@pytest.mark.slow
@pytest.mark.ccx
@pytest.mark.parametrize("source", ["wheel", pytest.param("git", marks=pytest.mark.validation)])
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
