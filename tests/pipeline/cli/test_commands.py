"""The command line, in processes of its own and outside the checkout."""

import json
import os
import re
import subprocess
import sys
from pathlib import Path

import pytest
import pyvista

from gearfea.solvers.calculix import find_ccx
from gears import TINY, slow

PROGRAM = Path(sys.executable).with_name("gearfea")
SMALL = [f"--set=analysis.mesh.{key}={value}" for key, value in TINY.items()]
SMALL += ["--set=ccx.elements=C3D8"]


@pytest.fixture
def gearfea(tmp_path):
    def call(*arguments, status=0, **environment):
        done = subprocess.run(
            [PROGRAM, *arguments],
            cwd=tmp_path,
            env=os.environ | environment,
            capture_output=True,
            text=True,
        )
        assert "Traceback" not in done.stderr
        assert done.returncode == status, done.stderr
        return done

    return call


def test_rate_prints_the_interfaces_keys(gearfea):
    result = json.loads(
        gearfea("rate", "chen-tsay-involute", "--json", "--set", "iso.edition=2006").stdout
    )
    assert (result["format"], result["iso"]["edition"]) == (1, 2006)
    for table, shared, own in (
        (
            "geometry",
            "center_distance transverse_contact_ratio overlap_ratio normal_backlash",
            "root_diameter form_diameter tip_diameter",
        ),
        ("hertz", "normal_force max_pressure semi_minor", ""),
        ("agma", "Z_I contact_stress", "Y_J bending_stress"),
        ("iso", "Z_H Z_eps sigma_H0", "s_Fn h_Fe rho_F Y_F Y_S sigma_F0"),
    ):
        assert all(result[table][key] > 0 for key in shared.split())
        assert all(
            result[table][member][key] > 0 for member in ("pinion", "gear") for key in own.split()
        )
    assert result["geometry"]["pinion"]["undercut"] is False


def test_rate_loads_no_heavy_library(gearfea):
    imported = gearfea("rate", "chen-tsay", PYTHONPROFILEIMPORTTIME="1").stderr
    assert "numpy" in imported
    assert not re.search(r"\| +(gmsh|vtk|pyvista|matplotlib|skfem|meshio)", imported)


@pytest.mark.ccx
def test_run_writes_result_fields_and_report(gearfea, tmp_path):
    title = "<script>alert(1)</script> & größer"
    done = gearfea(
        "run",
        "chen-tsay",
        "--solver",
        "ccx",
        "--json",
        "--strict",
        *SMALL,
        "--set",
        f"title={title}",
        status=3,  # so coarse a mesh has an error bar over 10 %
    )
    out = tmp_path / "out" / "chen-tsay"
    result = json.loads(done.stdout)
    assert result == json.loads((out / "result.json").read_text("utf-8"))
    assert "CalculiX" in done.stderr
    field = pyvista.read(out / "fields" / "ccx-000-pinion.vtu")
    row = result["solutions"]["ccx"]["positions"][0]
    assert field["contact_pressure"].max() == pytest.approx(row["max_pressure"], rel=0.01)
    assert field["von_mises"].max() == pytest.approx(row["pinion"]["max_von_mises"])
    page = (out / "report.html").read_text("utf-8")
    assert "<script>alert" not in page
    assert "&amp; größer" in page
    assert "The pinion at 0°" in page  # the 3D picture
    assert all(source.startswith("data:") for source in re.findall(r'(?:src|href)="([^"]*)', page))


@pytest.mark.ccx
def test_strict_exits_with_3_and_keeps_the_result(gearfea, tmp_path):
    soft = (
        "run",
        "chen-tsay",
        "--solver",
        "ccx",
        "-o",
        "x",
        "--no-report",
        "--set",
        "ccx.penalty=2e5",
        *SMALL,
    )
    assert "hertz_pressure failed" in gearfea(*soft, "--strict", status=3).stderr
    assert (tmp_path / "x" / "result.json").exists()


@pytest.mark.slow
@pytest.mark.ccx
@pytest.mark.parametrize("target", [slow("decks"), "decks/model.inp"])
def test_export_solve_elsewhere_and_post(gearfea, tmp_path, target):
    deck = (
        tmp_path
        / gearfea("export", "chen-tsay", "--format", "ccx", "-o", target, *SMALL).stdout.strip()
    )
    assert "Run `ccx" in gearfea("post", "decks", status=2).stderr
    subprocess.run([find_ccx(), deck.stem], cwd=deck.parent, check=True, capture_output=True)
    for _ in range(2):
        result = json.loads(gearfea("post", "decks", "--json", "--no-report").stdout)
        assert result["solutions"]["ccx"]["positions"][0]["max_pressure"] == pytest.approx(
            1440.5, rel=0.04
        )
    frd = deck.with_suffix(".frd")
    frd.write_bytes(frd.read_bytes()[:-100])
    assert "cut short" in gearfea("post", "decks", status=1).stderr
    assert deck.exists()
    other = "fzg-c", "--format", "ccx", "-o", target, "--set", "analysis.positions=1"
    assert f"backup {frd.name}.bak" in gearfea("export", *other).stderr


def test_exported_mesh_has_its_named_sets(gearfea, tmp_path):
    gearfea("export", "chen-tsay", "--format", "vtu", "-o", "mesh.vtu")
    mesh = pyvista.read(tmp_path / "mesh.vtu")
    assert (mesh.compute_cell_sizes()["Volume"] > 0).all()
    bore = mesh.points[mesh["pinion_bore"] == 1]
    assert (bore[:, :2] ** 2).sum(axis=1) ** 0.5 == pytest.approx(37.26994 - 5 - 8)
    assert mesh["gear_flank_left_0"].sum() > 100


@pytest.mark.slow
@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ("run chen-tsay --set pair.helix=3", "Did you mean pair.helix_angle"),
        ("run chen-tsay --set load.torque", "key=value"),
        ("run chen-tsay --solver abaqus", "analysis.solver"),
        ("run chen-tsay --set load.torque=150000", "torque is in N·m"),
        ("run chen-tsay --set analysis.positions=[40]", "out of mesh"),
        ("run chen-tsay --solver ccx --set ccx.executable=nowhere", "ccx.executable = 'nowhere'"),
        ("run chen-tsay -o /dev/null/x", "cannot be used as a folder"),
        ("run chen-tsay --solver ccx --critical", "Use --solver both"),
        ("run chen-tsay --set gear.material.poisson_ratio=0.5", "at most 0.48"),
        ("export chen-tsay --format abaqus -o x --set gear.material.poisson_ratio=0.5", "0.48"),
        ("rate missing.toml", "not a case file"),
        ("export chen-tsay --format stl -o x", "Use one of ccx, abaqus"),
        ("post .", "holds no"),
    ],
)
def test_bad_input_exits_with_2_and_writes_nothing(gearfea, tmp_path, arguments, words):
    done = gearfea(*arguments.split(), status=2)
    assert words in done.stderr
    assert done.stdout == ""
    assert not [path for path in tmp_path.rglob("*") if path.is_file()]


def test_without_calculix(gearfea, tmp_path):
    bare = {"PATH": str(tmp_path), "GEARFEA_CCX": ""}
    assert (
        "apt-get install calculix-ccx"
        in gearfea("run", "chen-tsay", "--solver", "ccx", status=2, **bare).stderr
    )
    assert "checks that apply passed" in gearfea("run", "chen-tsay", "--no-report", **bare).stdout
    assert re.search(r"MISSING +CalculiX.*\n.*calculix-ccx", gearfea("doctor", **bare).stdout)


def test_a_printed_case_is_a_case_file(gearfea, tmp_path):
    assert "chen-tsay-involute" in gearfea("cases").stdout
    (tmp_path / "mine.toml").write_text(gearfea("cases", "ring").stdout, "utf-8")
    assert gearfea("rate", "mine.toml").stdout == gearfea("rate", "ring").stdout
