"""A search keeps its inputs and the earlier result, and a lack of memory ends with a message."""

import resource
import shutil
import subprocess
import tomllib

import pytest

from gearfea.pipeline import InputError, optimize, study
from gearfea.pipeline._files._folder import files_in
from gearfea.pipeline._files._toml import toml_value
from gearfea.pipeline._optimize import design_status
from studies import PROGRAM
from tables import ROOT

pytestmark = pytest.mark.slow

DESIGNS = ROOT / "tests" / "fixtures" / "faults" / "design"


def shown(folder):
    return {name: (folder / name).read_bytes() for name in files_in(folder) if name[0] != "."}


@pytest.fixture(scope="module")
def finished(tmp_path_factory):
    folder = shutil.copytree(DESIGNS, tmp_path_factory.mktemp("first") / "work")
    assert optimize(folder / "first.toml", folder / "E", overrides={"title": "a\x7f\x1bb"})["found"]
    return folder


@pytest.fixture
def work(finished, tmp_path):
    return shutil.copytree(finished, tmp_path / "work")


def test_any_character_of_a_title_gives_valid_toml(finished):
    assert tomllib.loads((finished / "E" / "best.toml").read_text("utf-8"))["title"] == "a\x7f\x1bb"
    every = "".join(map(chr, range(0x2100)))
    assert tomllib.loads(f"a = {toml_value(every)}")["a"] == every


def test_a_search_leaves_the_winner_that_it_started_from(work):
    best = (work / "E" / "best.toml").read_bytes()
    assert not optimize(work / "eats-its-input.toml", work / "E", report=False)["found"]
    assert (work / "E" / "best.toml").read_bytes() == best
    assert optimize(work / "first.toml", work / "E", report=False)["found"]
    assert (work / "E" / "best.toml.bak").read_bytes() == best
    assert not (work / "E" / "nearest.toml").exists()


def test_a_refusal_or_an_interruption_leaves_the_earlier_result_whole(work):
    def interrupt(text):
        if "confirming" in text:
            raise KeyboardInterrupt

    before = shown(work / "E")
    with pytest.raises(InputError, match="pinion_S_H cannot be computed"):
        optimize(work / "refusal-deletes.toml", work / "E")
    with pytest.raises(KeyboardInterrupt):
        optimize(work / "first.toml", work / "E", progress=interrupt)
    assert shown(work / "E") == before
    assert design_status(work / "E")["found"]


def test_a_study_keeps_its_own_table_once_that_is_its_input(tmp_path):
    (tmp_path / "s.toml").write_text('case = "fzg-c"\ncommand = "rate"\nsweep."load.torque" = [9]')
    study(tmp_path / "s.toml", tmp_path / "out", jobs=1, report=False)
    (case,) = (tmp_path / "out").rglob("case.json")
    before = case.read_bytes()
    (tmp_path / "t.toml").write_text(f'case = "{case}"\ncommand = "rate"')
    study(tmp_path / "t.toml", tmp_path / "out", jobs=1, report=False)
    assert case.read_bytes() == before


@pytest.mark.parametrize("megabytes", [250, 560, 740])
@pytest.mark.parametrize("command", ["run pair.toml", "root pair.toml", "study s.toml", "optimize first.toml"])  # fmt: skip
def test_short_of_memory_each_command_ends_with_a_message(tmp_path, command, megabytes):
    def limited():
        resource.setrlimit(resource.RLIMIT_AS, (megabytes * 10**6,) * 2)

    work = shutil.copytree(DESIGNS, tmp_path / "work")
    (work / "s.toml").write_text('case = "pair.toml"')
    # The time limit only keeps a hang from stopping all tests.
    options = {"cwd": work, "capture_output": True, "text": True, "timeout": 300}
    done = subprocess.run([PROGRAM, *command.split(), "-o", "out"], preexec_fn=limited, **options)
    assert done.returncode != 0
    assert "error: " in done.stderr
    assert "Traceback" not in done.stderr
