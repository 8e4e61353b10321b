"""What a release stored still opens. The samples in tests/fixtures must never be edited."""

import json
import shutil
import tarfile

import pytest

from gearfea.pipeline import load_case, post, rate, run, status
from gearfea.pipeline._jobs._post import solved_decks
from gearfea.pipeline._optimize._load import load_design
from gearfea.solvers.calculix import CalculiX
from studies import table
from tables import ROOT, headline, positions

SAMPLES = ROOT / "tests" / "fixtures" / "format-1"
STORED = json.loads((SAMPLES / "result.json").read_text("utf-8"))


def keys_of(value, prefix=""):
    if isinstance(value, list):
        return keys_of(value[0], prefix) if value else set()
    if not isinstance(value, dict):
        return set()
    return {prefix + key for key in value}.union(
        *(keys_of(each, f"{prefix}{key}.") for key, each in value.items())
    )


def test_a_case_file_and_a_results_case_mean_what_they_did():
    for source in SAMPLES / "case.toml", STORED["case"]:
        result = rate(load_case(source))
        assert result["hertz"]["max_pressure"] == pytest.approx(STORED["hertz"]["max_pressure"])
        assert result["iso"]["sigma_H0"] == pytest.approx(STORED["iso"]["sigma_H0"], rel=1e-6)


def test_solved_decks_give_their_result_with_all_its_keys(tmp_path):
    options = {"filter": "data"} if hasattr(tarfile, "data_filter") else {}  # from Python 3.11.4
    shutil.unpack_archive(SAMPLES / "decks.tar.xz", tmp_path, **options)
    result = post(tmp_path, report=False)
    assert keys_of(STORED) <= keys_of(result)
    assert result["versions"]["ccx"] == "2.20"
    new, old = (each["solutions"]["ccx"]["cycle"] for each in (result, STORED))
    assert new["max_pressure"] == pytest.approx(old["max_pressure"], rel=1e-4)


def test_solved_decks_of_a_mixed_mesh_give_their_result(tmp_path):
    options = {"filter": "data"} if hasattr(tarfile, "data_filter") else {}
    shutil.unpack_archive(SAMPLES.with_name("format-2") / "decks.tar.xz", tmp_path, **options)
    stored = json.loads((tmp_path / "figures.json").read_text("utf-8"))
    (row,) = positions(post(tmp_path, report=False))
    assert headline(row) == pytest.approx(stored, rel=1e-3)
    assert row["model"]["element_types"] == "C3D8, C3D20R, C3D20"


def test_solved_decks_with_a_shaft_and_a_web_give_their_result(tmp_path):
    options = {"filter": "data"} if hasattr(tarfile, "data_filter") else {}
    shutil.unpack_archive(SAMPLES.with_name("format-3") / "decks.tar.xz", tmp_path, **options)
    stored = json.loads((tmp_path / "figures.json").read_text("utf-8"))
    (row,) = positions(post(tmp_path, report=False))
    assert headline(row) == pytest.approx(stored["headline"], rel=1e-3)
    assert row["transmission_error"] == pytest.approx(stored["transmission_error"], rel=1e-4)
    setup, (deck,) = solved_decks(tmp_path)
    reactions = CalculiX().read_deck(setup.problem, deck).shafts["pinion"].reactions
    assert reactions.tolist() == [pytest.approx(each, abs=0.01) for each in stored["reactions"]]


def test_solved_decks_with_an_assumed_web_give_their_result(tmp_path):
    options = {"filter": "data"} if hasattr(tarfile, "data_filter") else {}
    shutil.unpack_archive(SAMPLES.with_name("format-4") / "decks.tar.xz", tmp_path, **options)
    stored = json.loads((tmp_path / "figures.json").read_text("utf-8"))
    result = post(tmp_path, report=False)
    assert headline(positions(result)[0]) == pytest.approx(stored["headline"], rel=1e-3)
    assert "gear.web" in [each["key"] for each in result["assumed"]]


@pytest.mark.slow
def test_a_design_file_its_folders_copy_and_its_winner_mean_what_they_did():
    written, kept = (
        load_design(SAMPLES / "design" / f"design.{each}", {}) for each in ("toml", "json")
    )
    assert written.variables == kept.variables and written.case == kept.case
    cycles = (
        run(load_case(SAMPLES / "design/best.toml", {"load.torque": torque}))["solutions"]
        for torque in written.torques
    )
    ripples = [each["influence"]["cycle"]["transmission_error_peak_to_peak"] for each in cycles]
    assert max(ripples) == pytest.approx(0.7671, rel=0.03)  # what the search had reported


def test_a_study_folder_gives_its_table(tmp_path):
    folder = shutil.copytree(SAMPLES / "study", tmp_path / "study")
    (folder / "results.csv").unlink()  # or the stored table would be compared with its own copy
    assert status(folder, report=False)["done"] == 1
    for new, old in zip(table(folder), table(SAMPLES / "study"), strict=True):
        assert old.items() <= new.items()
