"""The folders' rules, as docs/development.md gives them."""

import ast
import importlib.util

import pytest

from gearfea.solvers import SOLVERS
from tables import ROOT

MAY_IMPORT = {
    "surfaces": set(),
    "rating": {"surfaces"},
    "mesh": {"surfaces"},
    "solvers": {"mesh", "rating", "surfaces"},
    "post": {"solvers", "rating", "surfaces"},
    "pipeline": {"post", "solvers", "mesh", "rating", "surfaces"},
}
LOWER = [folder for folder in MAY_IMPORT if folder != "pipeline"]


def nodes(*folders):
    for path in sorted(path for folder in folders for path in (ROOT / folder).rglob("*.py")):
        for node in ast.walk(ast.parse(path.read_text("utf-8"))):
            yield path.relative_to(ROOT), node


def imports(*folders):
    """Each file with each of gearfea's names that it imports, in parts. Lazy ones count."""
    for path, node in nodes(*folders):
        names = [alias.name for alias in node.names] if isinstance(node, ast.Import) else []
        if isinstance(node, ast.ImportFrom):
            package = ".".join(["gearfea", *path.parent.parts])
            module = importlib.util.resolve_name("." * node.level + (node.module or ""), package)
            names = [f"{module}.{alias.name}" for alias in node.names]
        yield from ((path, name.split(".")[1:]) for name in names if name.startswith("gearfea."))


@pytest.mark.parametrize("folder", MAY_IMPORT)
def test_imports_go_one_way(folder):
    found = list(imports(folder))
    assert found
    assert [
        (path, name) for path, name in found if name[0] not in {folder, *MAY_IMPORT[folder]}
    ] == []


def test_no_folder_imports_anothers_private_names():
    foreign = [(path, name) for path, name in imports(*MAY_IMPORT) if name[0] != path.parts[0]]
    assert [each for each in foreign if any(part.startswith("_") for part in each[1])] == []


def test_lower_folders_never_print():
    calls = [(path, node) for path, node in nodes(*LOWER) if isinstance(node, ast.Call)]
    assert [path for path, call in calls if getattr(call.func, "id", "") == "print"] == []


def test_nothing_branches_on_a_solvers_name():
    """`export --format ccx` names a file format."""
    found = {
        path.as_posix()
        for path, node in nodes(*MAY_IMPORT)
        if isinstance(node, ast.Compare | ast.Dict | ast.Match)
        for part in ast.iter_child_nodes(node)
        for each in getattr(part, "elts", [part])
        if isinstance(each, ast.Constant) and each.value in SOLVERS
    }
    chooses, names_a_table = "pipeline/_case/_schema.py", "pipeline/_study/_store.py"
    assert found <= {chooses, names_a_table, "pipeline/_jobs/_export.py"}
