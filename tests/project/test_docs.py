"""The manual's examples run, and its references are whole."""

import re
import runpy
import tomllib

import pytest

from gearfea import pipeline
from gearfea.pipeline._case._keys import dotted_keys
from manual import play
from rexs_models import Rexs
from tables import ROOT

PAGES = {
    path: path.read_text("utf-8") for path in [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]
}


def blocks(language):
    found = [
        (path, code)
        for path, text in PAGES.items()
        for code in re.findall(rf"```{language}\n(.*?)```", text, re.S)
    ]
    return [pytest.param(code, id=path.name) for path, code in found]


@pytest.mark.parametrize("code", blocks("python"))
def test_python_example(code, tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    exec(code, {})
    assert re.search(r"\d", capsys.readouterr().out)


@pytest.mark.parametrize("code", [each for each in blocks("toml") if "[pair]" in each.values[0]])
def test_case_example(code):
    assert pipeline.rate(tomllib.loads(code))["hertz"]["max_pressure"] > 100


@pytest.mark.parametrize(
    "code",
    [each for each in blocks("toml") if re.match(r"\[(pinion|load)\b", each.values[0])],
)
def test_part_of_a_case(code):
    """An example that shows only some tables is added to a plain pair."""
    gear = {"teeth": 30, "face_width": 36.0}
    case = {"pair": {"normal_module": 3.0}, "pinion": gear, "gear": gear, "load": {"torque": 200.0}}
    for table, keys in tomllib.loads(code).items():
        case[table] = case.get(table, {}) | keys
    assert pipeline.rate(case)["hertz"]["max_pressure"] > 100


def sessions():
    """Each page with commands, and again with those that need a cluster."""
    for path, text in PAGES.items():
        if "```sh" in text and path.name != "extending.md":  # test_extending.py has that
            yield pytest.param(text, False, id=path.name, marks=[pytest.mark.ccx, pytest.mark.slow])
        if "--slurm  " in text:
            yield pytest.param(text, True, id=f"{path.name} on Slurm", marks=pytest.mark.slurm)


@pytest.mark.parametrize(("text", "cluster"), list(sessions()))
def test_commands_run_and_print_what_the_page_shows(text, cluster, tmp_path):
    model = Rexs()
    model.stage(model.gear(21, model.shaft(100.0)), model.gear(41, model.shaft(output=True)), 93.0)
    model.write(tmp_path / "gearbox.rexs")
    play(text, tmp_path, cluster)


def test_every_case_key_and_public_name_is_described():
    keys = {key.rpartition(".")[2] for key in dotted_keys(pipeline.Case)}
    assert [
        key for key in keys if not re.search(rf"[`.\[]{key}[`\]]", PAGES[ROOT / "docs/case.md"])
    ] == []
    assert [
        name for name in pipeline.__all__ if f"`{name}" not in PAGES[ROOT / "docs/python.md"]
    ] == []


def test_the_results_page_is_that_of_the_declared_quantities():
    written = runpy.run_path(str(ROOT / "scripts" / "results_page.py"))["page"]()
    assert PAGES[ROOT / "docs/results.md"] == written, "Run scripts/results_page.py"


def test_links_lead_somewhere_and_tables_are_filled():
    for path, text in PAGES.items():
        assert [
            link
            for link in re.findall(r"\]\(([^)#:]+)[)#]", text)
            if not (path.parent / link).exists()
        ] == []
        assert re.findall(r"<!-- table: (.*) -->\n(?!\|)", text) == []


def test_each_table_that_a_test_writes_has_a_name_of_its_own():
    names = re.findall(r"(?m)^<!-- table: (.*) -->$", "".join(PAGES.values()))
    assert len(names) == len(set(names))


def test_the_readme_lists_every_page():
    readme = PAGES[ROOT / "README.md"].partition("## Manual")[2]
    assert [
        path.name for path in ROOT.glob("docs/*.md") if f"(docs/{path.name})" not in readme
    ] == []
