"""CalculiX 2.20 and 2.23 give the same results. `make test-slow` installs the second one."""

import os
import stat

import numpy as np
import pytest
from pytest import approx

from gearfea.pipeline import run
from gearfea.solvers._elasticity import lame
from gearfea.solvers.calculix import find_ccx
from gearfea.solvers.calculix._reduced import layers
from gearfea.surfaces import Material
from gears import TINY, case
from tables import ROOT, headline, positions

OTHER = os.environ.get("GEARFEA_OTHER_CCX", str(ROOT / "build" / "calculix-2.23" / "bin" / "ccx"))
SHAFT = {"sections": [[-25, 25, 24]], "bearings": [{"z": -20, "axial": True}, {"z": 20}], "torque_at": 25}  # fmt: skip
PAIRS = {
    "the main case": case("chen-tsay"),
    "helical": case(ROOT / "tests/fixtures/faults/solver/calculix-versions.toml"),
    "on a shaft": case(pinion__shaft=SHAFT, analysis__mesh=TINY, analysis__positions=[0]),
}


@pytest.mark.slow
@pytest.mark.ccx
@pytest.mark.parametrize("name", PAIRS)
def test_both_versions_agree(name):
    made = case(PAIRS[name], analysis__solver="ccx")
    results = [run(case(made, ccx__executable=each)) for each in (None, OTHER)]
    assert results[0]["versions"]["ccx"] != results[1]["versions"]["ccx"] == "2.23"
    found = []
    for (row,) in map(positions, results):
        assert "C3D8R" in row["model"]["element_types"]
        found.append([*headline(row), row["transmission_error"]])
    assert found[1] == approx(found[0], rel=1e-3)


@pytest.mark.parametrize("ratio", [0.0, 0.3, 0.48])
def test_a_reduced_cells_three_elements_add_up_to_the_material(ratio):
    material = Material(2e5, ratio)
    parts = list(layers(material))
    assert np.sum([lame(each) for *_, each in parts], axis=0) == approx(lame(material), abs=1e-3)
    assert max(each.youngs_modulus for _, kind, each in parts if kind == "C3D8R") < 2e5 / 500


def test_a_program_is_found_by_its_bare_name_or_in_the_working_folder(tmp_path, monkeypatch):
    (tmp_path / "mine").touch(stat.S_IRWXU)
    monkeypatch.chdir(tmp_path)
    assert find_ccx("./mine") == tmp_path / "mine"
    monkeypatch.setenv("PATH", str(tmp_path))
    assert find_ccx("mine") == tmp_path / "mine"
