"""How the validation keeps its solves and publishes its tables. These tests are quick."""

import ast
import re

import pytest

import tables
from gearfea.pipeline import SolverError
from gears import TINY
from tables import ROOT, ROUNDING, NotSolved, by_plain_ccx, same_but_for_rounding

DECK = "*NODE\n1, 1.632756702590e+01, 0.000000000000e+00\n*CLOAD\n7, 3, 1.500000000000e+05\n"


@pytest.mark.parametrize(
    ("old", "new", "same"),
    [
        ("702590e+01", "702591e+01", True),
        ("0.000000000000e+00", "-3.552713678801e-15", True),
        ("1.500000000000e+05", "1.499999999900e+05", True),
        ("1.500000000000e+05", f"{1.5e5 * (1 + 2 * ROUNDING):.12e}", False),
        ("0.000000000000e+00", f"{2 * ROUNDING:.12e}", False),
        ("1.632", "-1.632", False),
        ("7, 3", "7, 2", False),
        ("*CLOAD", "*DLOAD", False),
        ("*CLOAD", "** A comment\n*CLOAD", True),
        ("e+05\n", "e+05, 1.\n", False),
        ("e+05\n", "e+05\n*END STEP\n", False),
    ],
)
def test_decks_may_differ_only_by_rounding(old, new, same, tmp_path):
    first, second = tmp_path / "first", tmp_path / "second"
    first.write_text(DECK)
    second.write_text(DECK.replace(old, new))
    assert same_but_for_rounding(first, second) == same_but_for_rounding(second, first) == same


@pytest.mark.ccx
def test_a_solve_is_kept_unless_it_was_stopped_sooner(tmp_path, monkeypatch):
    def solve(**keys):
        result = by_plain_ccx("fzg-c", analysis__mesh=TINY, analysis__positions=[0], **keys)
        return result["solutions"]["ccx"]["seconds"]

    monkeypatch.setattr(tables, "SOLVED", tmp_path)
    for kept_only in False, True:
        with pytest.raises(SolverError, match="was stopped"):
            solve(ccx__time_limit=0.001, kept_only=kept_only)
    with pytest.raises(NotSolved):
        solve(kept_only=True)
    seconds = solve()
    (kept,) = tmp_path.iterdir()
    deck = (kept / "deck.txt").read_text()
    assert solve(load__torque=200 * (1 + 1e-11)) == seconds
    assert [each.read_text() for each in tmp_path.glob("*/deck.txt")] == [deck]
    with pytest.raises(NotSolved):
        solve(load__torque=200.001, kept_only=True)


def test_a_table_is_published_only_after_its_assertions():
    calls, last = [], []
    for path in (ROOT / "tests" / "validation").glob("test_*.py"):
        for node in ast.walk(ast.parse(path.read_text("utf-8"))):
            if isinstance(node, ast.FunctionDef):
                last.append(getattr(node.body[-1], "value", None))
            elif isinstance(node, ast.Call) and getattr(node.func, "id", "") == "publish":
                calls.append((path.name, node))
    assert calls
    assert [(name, call.lineno) for name, call in calls if call not in last] == []


def test_the_manual_has_each_table_that_is_published_and_no_other():
    writers = [*ROOT.glob("tests/validation/*.py"), *ROOT.glob("benchmarks/*.py"), ROOT / "scripts/ordinary_pairs.py"]  # fmt: skip
    code, manual = ("".join(p.read_text("utf-8") for p in each) for each in (writers, ROOT.glob("docs/*.md")))  # fmt: skip
    published = set(re.findall(r'(?m)^ +publish\(\s*"([\w-]+)"', code))
    assert sorted(published) == sorted(re.findall("<!-- table: (.*) -->", manual))


@pytest.mark.parametrize(("writes", "row"), [(False, "| old |"), (True, "| new |")])
def test_a_table_is_written_only_on_request(writes, row, tmp_path, monkeypatch):
    (tmp_path / "docs").mkdir()
    page, head = tmp_path / "docs" / "page.md", "<!-- table: t -->\n| a |\n| --- |\n"
    page.write_text(f"{head}| old |\n\nText\n")
    monkeypatch.setattr(tables, "ROOT", tmp_path)
    monkeypatch.setattr(tables, "WRITES", writes)
    tables.publish("t", ["a"], [["new"]])
    assert page.read_text() == f"{head}{row}\n\nText\n"
