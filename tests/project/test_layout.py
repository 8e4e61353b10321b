"""The folders' rules, as docs/development.md gives them."""

import ast
import importlib.util
import re
from collections import Counter
from functools import cache

import pytest
from typer.main import get_command

from gearfea.pipeline._case._keys import dotted_keys
from gearfea.pipeline._case._schema import Case
from gearfea.pipeline._cli._commands import app
from gearfea.pipeline._model._terms import TERMS
from gearfea.solvers import SOLVERS
from gearfea.surfaces import CUTTERS
from tables import ROOT

MAY_IMPORT = {
    "surfaces": set(),
    "rating": {"surfaces"},
    "mesh": {"surfaces"},
    "solvers": {"mesh", "rating", "surfaces"},
    "post": {"solvers", "rating", "surfaces"},
    "pipeline": {"post", "solvers", "mesh", "rating", "surfaces"},
}
# Within a folder, a group imports only from those before it. "." stands for the folder's own
# modules that are not named.
GROUPS = {
    "surfaces": [".", "tools", "gear", "train", "pair"],
    "rating": [".", "mechanics", "bearings", "iso", "agma", "oil"],
    "mesh": [".", "elements", "sections", "support", "contact", "export"],
    "solvers": [".", "compliance", "influence", "lines", "calculix", "plane", "_registry"],
    "post": [".", "train", "reading", "cycle", "pitch", "_converge", "root", "checks", "life", "geometry", "_quick_flanks", "_quick", "_result", "_governing"],
    "pipeline": ["_files", "_tables", "_case", "_model", "_process", "_report", "_jobs", "_study", "_optimize", "_rexs", "_cli", "."],
}  # fmt: skip
MOST_MODULES = 25
LOWER = [folder for folder in MAY_IMPORT if folder != "pipeline"]


@cache
def nodes_of(path):
    own = path.relative_to(ROOT)
    return [(own, node) for node in ast.walk(ast.parse(path.read_text("utf-8")))]


def nodes(*folders):
    for path in sorted(path for folder in folders for path in (ROOT / folder).rglob("*.py")):
        yield from nodes_of(path)


def imports(*folders, for_types=True):
    """Each file with each of gearfea's names that it imports, in parts. Lazy ones count."""
    typing = [n for _, n in nodes(*folders) if isinstance(n, ast.If) and getattr(n.test, "id", "") == "TYPE_CHECKING"]  # fmt: skip
    skipped = set() if for_types else {id(each) for node in typing for each in node.body}
    for path, node in nodes(*folders):
        if id(node) in skipped:
            continue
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


@pytest.mark.parametrize("folder", GROUPS)
def test_imports_go_one_way_between_groups(folder):
    """A folder's own `__init__` gathers its public names from all groups."""
    order = GROUPS[folder]
    assert {each.parent.name for each in (ROOT / folder).glob("*/__init__.py")} <= set(order)

    def rank(name):
        return order.index(name if name in order else ".")

    assert [
        (path, name)
        for path, name in imports(folder, for_types=False)
        if name[0] == folder and path.parts[1] != "__init__.py"
        if rank(name[1]) > rank(path.parts[1].removesuffix(".py"))
    ] == []


def test_a_solver_imports_no_private_name_of_another_or_of_the_compliance():
    assert [
        (path, name)
        for path, name in imports("solvers")
        if name[0] == "solvers" and not name[1].startswith("_") and name[1] != path.parts[1]
        if name[2].startswith("_")
    ] == []


@pytest.mark.parametrize("folder", LOWER)
def test_no_group_hides_a_public_name(folder):
    offered = {name[-1] for path, name in imports(folder) if path.parts[1] == "__init__.py"}
    assert offered
    assert offered & set(GROUPS[folder]) == set()


def test_no_folder_is_a_heap():
    tops = [*MAY_IMPORT, "tests", "scripts", "benchmarks"]
    counts = Counter(path.parent for top in tops for path in (ROOT / top).rglob("*.py"))
    assert {folder: count for folder, count in counts.items() if count > MOST_MODULES} == {}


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
    draws_lines = "pipeline/_report/_slider.py"
    assert found <= {chooses, names_a_table, draws_lines, "pipeline/_jobs/_export.py"}


def test_nothing_branches_on_a_kind_of_cutter():
    """Outside their own files, only the registry and the REXS import choose one."""
    own = {kind.__module__.split(".", 1)[1].replace(".", "/") + ".py" for kind in CUTTERS.values()}
    classes = {kind.__name__ for kind in CUTTERS.values()}
    importers = {path.as_posix() for path, name in imports(*MAY_IMPORT) if name[-1] in classes}
    assert importers - own == {"surfaces/tools/_registry.py"}
    namers = {path.as_posix() for path, text in strings(*MAY_IMPORT) if text in CUTTERS}
    # gear.rack is a key, and no cutter.
    of_a_rack = {
        f"pipeline/{name}.py" for name in ("_case/_derived", "_case/_schema", "_model/_rack")
    }
    assert namers - of_a_rack == own | {"pipeline/_rexs/_making.py"}


def strings(*folders):
    """Each file with each of its strings, docstrings aside. In an f-string a field stands for the
    pinion's name, or for each of a cutter's roles."""
    found = list(nodes(*folders))
    skipped = {id(node.value) for _, node in found if isinstance(node, ast.Expr)}
    skipped |= {id(part) for _, n in found if isinstance(n, ast.JoinedStr) for part in n.values}

    def filled(part, role):
        if isinstance(part, ast.Constant):
            return part.value
        return role if ast.unparse(part.value).endswith("role") else "pinion"

    for path, node in found:
        if isinstance(node, ast.JoinedStr):
            for role in "pinion tool", "gear grinding":
                yield path, "".join(filled(part, role) for part in node.values)
        elif isinstance(node, ast.Constant) and type(node.value) is str and id(node) not in skipped:
            yield path, node.value


def test_every_term_is_known():
    # An unclosed bracket is found too, as a term that runs to the end.
    used = {term for _, text in strings(*LOWER) for term in re.findall("⟨([^⟩]*)", text)}
    assert {"pinion shift", "gear grinding addendum", "tooth pairs"} <= used
    assert used - set(TERMS) == set()


def test_every_term_leads_to_a_key_or_a_flag():
    """A key may lack its table where the message is about either member."""
    keys, commands = list(dotted_keys(Case)), get_command(app).commands.values()
    flags = {flag for command in commands for each in command.params for flag in each.opts}

    def is_real(key):
        if key.startswith("--"):
            return key.split()[0] in flags
        return any(f".{each}".endswith(f".{key}") for each in keys)

    assert [key for key in TERMS.values() if not is_real(key)] == []


def test_lower_folders_name_no_key_of_a_case():
    """A note that a figure "is null" names a key of the result, which may be spelt alike."""
    keys = [re.escape(key) for key in dotted_keys(Case) if "." in key]
    named = re.compile(rf"\b(?:{'|'.join(keys)})\b(?! is null)")
    assert named.search("Raise pinion.tool.teeth.")
    assert [(path, key) for path, text in strings(*LOWER) for key in named.findall(text)] == []
