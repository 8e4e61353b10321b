"""A study that is given as a mapping, and not as a file."""

import copy
import re
from pathlib import Path
from types import MappingProxyType

import numpy as np
import pytest
from designs import PAIR

from gearfea.pipeline import InputError, cases, load_case, study
from studies import stamps, table, torques, variants, written

TORQUE = "load.torque"


def planned(source, out):
    """The rows of a study that is only prepared. A row's folder is a digest of its whole case."""
    study(source, out, prepare=True, report=False)
    return table(out)


def test_a_mapping_gives_its_files_table_resumes_and_stays_unchanged(tmp_path):
    keys = {
        "case": copy.deepcopy(PAIR),
        "Command": "rate",
        "set": {"pinion": {"face_width": "1 cm"}},
        "sweep": torques(2),
        "rows": [{"name": "straight"}, {"name": "skewed", "pair.skew": 0.01}],
        "sample": {"count": 1, "keys": {"gear.face_width": {"min": "11 mm", "max": 12}}},
    }
    before, out = copy.deepcopy(keys), tmp_path / "mapping"
    assert study(keys, out, jobs=1, report=False)["done"] == 4
    assert keys == before
    study(written(tmp_path, **keys), tmp_path / "file", jobs=1, report=False)
    assert table(out) == table(tmp_path / "file")
    finished = stamps(out)
    assert study(keys | {"sweep": torques(3)}, out, jobs=1, report=False)["done"] == 6
    assert finished.items() < stamps(out).items()


def test_its_case_is_a_name_a_path_a_mapping_or_a_case(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("a.toml").write_text(cases()["fzg-c"], "utf-8")
    loaded = load_case("fzg-c")
    as_mapping = MappingProxyType(loaded.model_dump(exclude_unset=True))
    first, *others = (
        planned({"case": each, "command": "rate", "sweep": torques(2)}, Path(f"out{place}"))
        for place, each in enumerate(["fzg-c", "a.toml", tmp_path / "a.toml", as_mapping, loaded])
    )
    assert [row["status"] for row in first] == ["pending"] * 2
    assert others == [first] * 4


def test_pythons_and_numpys_types_serve(tmp_path):
    (tmp_path / "rows.csv").write_text("pair.skew\n0.01\n")
    sweep = {TORQUE: np.linspace(10, 20, 2), "gear.teeth": range(31, 32), "pinion.teeth": (np.int64(24),)}  # fmt: skip
    keys = {"case": PAIR, "sweep": MappingProxyType(sweep), "rows": tmp_path / "rows.csv"}
    found = variants(MappingProxyType(keys))
    assert [list(each.values()) for each in found] == [[10, 31, 24, 0.01], [20, 31, 24, 0.01]]
    assert {type(value) for each in found for value in each.values()} == {int, float}


def test_none_under_set_restores_a_default(tmp_path):
    skewed = PAIR | {"pair": PAIR["pair"] | {"skew": 0.02}}
    restored = planned({"case": skewed, "set": {"pair.skew": None}}, tmp_path / "restored")
    assert restored == planned({"case": PAIR}, tmp_path / "plain")


def test_a_file_that_its_case_names_is_found_from_the_working_directory(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("bins.csv").write_text("torque,speed,hours\n40,900,10\n20,900,100\n")
    data = PAIR | {"load": {"spectrum": "bins.csv"}}
    (row,) = planned({"case": data, "command": "rate"}, tmp_path / "out")
    assert len(load_case(tmp_path / "out" / row["folder"] / "case.json").load.spectrum) == 2
    assert data["load"] == {"spectrum": "bins.csv"}


ENDLESS = {}
ENDLESS["again"] = ENDLESS


@pytest.mark.parametrize(
    ("keys", "words"),
    [
        ({}, "case is missing"),
        ({"case": 3}, "case = 3 is not valid"),
        ({"case": "fzg"}, "Did you mean fzg-c"),
        ({"case": PAIR, "swep": {}}, "swep is not a known key. Did you mean sweep?"),
        ({"case": PAIR, 1: 2}, "1 is not a known key"),
        ({"case": PAIR, "sweep": {"load.torqe": [1]}}, "Did you mean load.torque"),
        ({"case": PAIR, "sweep": {1: [1]}}, "1 is not a key of a case"),
        ({"case": PAIR, "sweep": {TORQUE: 5}}, "sweep.load.torque = 5"),
        ({"case": PAIR, "sweep": {TORQUE: range(10**30)}}, "sweep.load.torque has too many"),
        ({"case": PAIR, "rows": [1]}, "rows = [1] is not valid"),
        ({"case": PAIR, "set": ENDLESS}, "The study is nested more than"),
    ],
)
def test_bad_input_names_its_key_and_writes_nothing(keys, words, tmp_path):
    with pytest.raises(InputError, match=re.escape(words)):
        study(keys, tmp_path / "out")
    assert not (tmp_path / "out").exists()
