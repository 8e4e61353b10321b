"""Mutation testing: how many of a seeded sample of one-token faults do the quick tests catch?

    python scripts/mutants.py --seed 1 --count 120

It works on a copy of the source. docs/mutation.md gives the method.
"""

import argparse
import ast
import importlib.util
import json
import os
import random
import resource
import shutil
import signal
import sys
import tempfile
import time
import traceback
import uuid
from collections import Counter, defaultdict
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import Any

ROOT = Path(__file__).parents[1]
# The verdict's code is in post/ and pipeline/_jobs/.
FOLDERS = "surfaces", "rating", "solvers", "post", "pipeline/_jobs", "pipeline/_tables"
TESTS = "surfaces", "rating", "solvers", "post", "pipeline/jobs", "pipeline/tables"
TESTS += "mesh", "pipeline/case", "pipeline/rexs", "pipeline/files/test_units.py"
TESTS += ("pipeline/optimize/test_design_parts.py",)
MARKS = "not validation and not slurm and not (slow and ccx)"
PINS = "tests/pipeline/jobs/test_pinned.py"
SECONDS = 30.0  # of tests in one round, pins aside; slower ones are left out
_NO_TESTS = 5  # pytest's exit status
Lines = dict[str, dict[int, set[str]]]  # by file and line: the tests that reach it

_OPERATORS = {
    ast.Add: ast.Sub,
    ast.Sub: ast.Add,
    ast.Mult: ast.Div,
    ast.Div: ast.Mult,
    ast.FloorDiv: ast.Mult,
    ast.Pow: ast.Mult,
    ast.And: ast.Or,
    ast.Or: ast.And,
}
_COMPARISONS = {
    ast.Lt: ast.GtE,
    ast.LtE: ast.Gt,
    ast.Gt: ast.LtE,
    ast.GtE: ast.Lt,
    ast.Eq: ast.NotEq,
    ast.NotEq: ast.Eq,
}
_TWINS = {"min": "max", "minimum": "maximum", "argmin": "argmax", "sin": "cos", "any": "all"}
_TWINS |= {twin: name for name, twin in _TWINS.items()}


@dataclass(frozen=True)
class Mutant:
    file: str
    site: int  # among the file's
    line: int

    @property
    def folder(self) -> str:
        return next(each for each in FOLDERS if self.file.startswith(f"{each}/"))


def sites(node: ast.AST) -> Iterator[tuple[Any, Callable[[], None]]]:
    """Each node that can be mutated, with the change. Messages and annotations are left alone."""

    def change(name: str, value: Any) -> tuple[Any, Callable[[], None]]:
        return node, lambda: setattr(node, name, value)

    if isinstance(node, ast.BinOp | ast.AugAssign | ast.BoolOp) and type(node.op) in _OPERATORS:
        yield change("op", _OPERATORS[type(node.op)]())
    elif isinstance(node, ast.UnaryOp) and isinstance(node.op, ast.USub):
        yield change("op", ast.UAdd())
    elif isinstance(node, ast.Compare) and type(node.ops[0]) in _COMPARISONS:
        yield change("ops", [_COMPARISONS[type(node.ops[0])](), *node.ops[1:]])
    elif isinstance(node, ast.Constant) and type(node.value) in (int, float):
        yield change("value", node.value + 1)  # type: ignore[operator]
    elif isinstance(node, ast.Name) and node.id in ("min", "max", "any", "all"):
        yield change("id", _TWINS[node.id])
    elif isinstance(node, ast.Attribute) and node.attr in _TWINS:
        yield change("attr", _TWINS[node.attr])
    for name, value in ast.iter_fields(node):
        for child in value if isinstance(value, list) else [value]:
            is_code = name not in ("annotation", "returns") and not isinstance(child, ast.JoinedStr)
            if isinstance(child, ast.AST) and is_code:
                yield from sites(child)


def all_mutants(source: Path) -> list[Mutant]:
    return [
        Mutant(path.relative_to(source).as_posix(), site, node.lineno)
        for folder in FOLDERS
        for path in sorted((source / folder).rglob("*.py"))
        for site, (node, _) in enumerate(sites(ast.parse(path.read_text("utf-8"))))
    ]


def mutated(text: str, mutant: Mutant) -> tuple[str, str]:
    """The file's new text, and the change in words."""
    tree = ast.parse(text)
    node, apply = list(sites(tree))[mutant.site]
    before = ast.unparse(node)
    apply()
    return ast.unparse(tree), f"{before[:70]}  ->  {ast.unparse(node)[:70]}"


def start(work: Callable[[], int], seconds: float) -> int:
    """The process id of `work` in a fork, which shares this process's slow imports."""
    sys.stdout.flush()
    if (child := os.fork()) == 0:
        status = 3
        try:
            os.setsid()
            resource.setrlimit(resource.RLIMIT_CPU, (round(seconds), resource.RLIM_INFINITY))
            resource.setrlimit(resource.RLIMIT_AS, (6 * 10**9, 6 * 10**9))
            signal.alarm(round(10 * seconds))
            status = work()
        except Exception:
            traceback.print_exc()
        finally:
            os._exit(status)
    return child


def status_of(child: int) -> int:
    return os.waitstatus_to_exitcode(os.waitpid(child, 0)[1])


def in_copies(sources: list[Path], work: Callable[[int], int]) -> None:
    """Call `work` with the number of each copy of the project, inside it and all at once."""

    def inside(number: int) -> int:
        source = sources[number]
        os.chdir(source)
        sys.path.insert(0, str(source.parent))
        os.environ["PYTHONPATH"] = str(source.parent)
        return work(number)

    children = [start(partial(inside, number), 7200) for number in range(len(sources))]
    for source, status in zip(sources, list(map(status_of, children)), strict=True):
        if status:
            sys.exit(f"The tests fail without any mutant:\n{(source / 'pytest.log').read_text()}")


def pytest_run(arguments: list[str], plugin: object) -> int:
    import pytest

    with Path("pytest.log").open("w") as log:
        for stream in 1, 2:
            os.dup2(log.fileno(), stream)
        options = ["-x", "-q", "-m", MARKS, "--assert=plain", "--tb=line", "-p", "no:cacheprovider"]
        return int(pytest.main([*options, "--basetemp=../temp", *arguments], [plugin]))


class Tracer:
    """A pytest plugin that records which lines each test reaches, and its CPU time."""

    def __init__(self, share: int, shares: int, known: set[str]) -> None:
        import coverage

        self.share, self.shares, self.known = share, shares, known
        self.seconds = defaultdict[str, float](float)  # by test, and by file for its fixtures
        self.context, self.since = "", 0.0
        self.coverage = coverage.Coverage(
            "lines.db", include=[f"{folder}/*" for folder in FOLDERS], config_file=False
        )

    def pytest_collection_modifyitems(self, items: list[Any]) -> None:
        # Each file's tests are dealt out too, since the files' times differ a hundredfold.
        items[:] = [item for item in items if item.nodeid not in self.known][
            self.share :: self.shares
        ]

    def pytest_runtest_setup(self, item: Any) -> None:
        self._enter(item.nodeid.partition("::")[0])  # a fixture may serve every test of its file

    def pytest_runtest_call(self, item: Any) -> None:
        # A test that took its values from a cache would seem to reach no line.
        for each in vars(item.module).values():
            if hasattr(each, "cache_clear") and each.__module__ == item.module.__name__:
                each.cache_clear()
        self._enter(item.nodeid)

    def pytest_runtest_teardown(self, item: Any) -> None:
        self._enter("")

    def _enter(self, context: str) -> None:
        now = sum(os.times()[:4])
        self.seconds[self.context] += now - self.since
        self.context, self.since = context, now
        self.coverage.switch_context(context)

    def run(self) -> int:
        self.coverage.start()
        status = pytest_run([*(f"tests/{name}" for name in TESTS), "-k", "not failures"], self)
        self.coverage.stop()
        data = self.coverage.get_data()
        lines = {
            Path(file).relative_to(Path.cwd()).as_posix(): data.contexts_by_lineno(file)
            for file in data.measured_files()
        }
        Path("traced.json").write_text(json.dumps([lines, self.seconds]), "utf-8")
        return 0 if status == _NO_TESTS else status


@dataclass
class Chosen:
    """A pytest plugin that runs only these tests, in this order."""

    tests: list[str]

    def pytest_collection_modifyitems(self, items: list[Any]) -> None:
        by_name = {item.nodeid: item for item in items}
        items[:] = [by_name[name] for name in self.tests if name in by_name]

    def run(self) -> int:
        return pytest_run(sorted({name.partition("::")[0] for name in self.tests}), self)


def rounds_for(mutant: Mutant, lines: Lines, seconds: dict[str, float]) -> Iterator[list[str]]:
    """The tests that a mutant meets, in rounds: those that reach its line, and then the pins that
    do. A line that runs on import alone may matter to any test, so it meets the cheapest too."""
    by_line = lines.get(mutant.file, {})
    contexts = set(by_line.get(mutant.line, [""]))
    is_import = contexts == {""}
    if "" in contexts:  # it runs on import, or is part of a longer statement
        contexts = {context for each in by_line.values() for context in each}
    tests = sorted((name for name in seconds if "::" in name), key=lambda n: (seconds[n], n))
    reaching = {name for name in tests if {name, name.partition("::")[0]} & contexts}
    pins, others = ([n for n in tests if n.startswith(PINS) == is_pin] for is_pin in (True, False))
    yield _affordable([name for name in others if name in reaching], seconds)
    if is_import:
        yield _affordable([name for name in others if name not in reaching], seconds)
    yield [name for name in pins if name in reaching or is_import]


def _affordable(tests: list[str], seconds: dict[str, float]) -> list[str]:
    """As many of the tests as fit the time: the cheapest first, but a function's further parameter
    sets after other functions."""
    spent, cost = defaultdict[str, float](float), {}
    for name in tests:
        function = name.partition("[")[0]
        spent[function] += seconds[name] + 0.002
        cost[name] = spent[function] + seconds[name.partition("::")[0]] / 10
    chosen, total = [], 0.0
    for name in sorted(cost, key=lambda name: cost[name]):
        if total + seconds[name] < SECONDS:
            total += seconds[name]
            chosen.append(name)
    return chosen


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seed", type=int, required=True)
    parser.add_argument("--count", type=int, default=120)
    parser.add_argument("--jobs", type=int, default=2, help="copies that work at once")
    parser.add_argument(
        "--traces",
        type=Path,
        help="a folder that keeps the tests' traces, for further runs on the same source",
    )
    arguments = parser.parse_args()
    os.environ["OPENBLAS_NUM_THREADS"] = os.environ["OMP_NUM_THREADS"] = "1"
    for name in [
        "scipy.interpolate",
        "scipy.optimize",
        "scipy.sparse.linalg",
        "skfem",
        "pytest",
        "meshio",
    ]:
        importlib.import_module(name)
    with tempfile.TemporaryDirectory() as folder:
        sources = [Path(folder, str(n), "gearfea").resolve() for n in range(arguments.jobs)]
        for source in sources:
            shutil.copytree(ROOT, source, ignore=shutil.ignore_patterns(".*", "build", "out"))
        started, everything = time.monotonic(), all_mutants(sources[0])
        print(f"{arguments.count} of {len(everything)} mutants, seed {arguments.seed}")
        sample = random.Random(arguments.seed).sample(everything, arguments.count)
        traces = (arguments.traces or Path(folder, "traces")).resolve()
        traces.mkdir(exist_ok=True)
        known = set(traced(traces)[1])
        in_copies(sources, lambda number: Tracer(number, len(sources), known).run())
        for source in sources:
            shutil.copy(source / "traced.json", traces / f"{uuid.uuid4()}.json")
        lines, seconds = traced(traces)
        in_copies(sources, lambda n: try_each(sample[n :: len(sources)], lines, seconds))
        counts = [json.loads((source / "caught.json").read_text()) for source in sources]
    caught = sum((Counter(by_folder) for by_folder, _ in counts), Counter())
    tried = Counter(each.folder for each in sample)
    for name in FOLDERS:
        print(f"{name}: {caught[name]} of {tried[name]}")
    share, minutes = caught.total() / len(sample), (time.monotonic() - started) / 60
    print(f"{caught.total()} of {len(sample)} caught, {share:.1%}, in {minutes:.0f} min")
    print(f"{sum(by_pins for _, by_pins in counts)} of them by a pin alone")


def traced(folder: Path) -> tuple[Lines, dict[str, float]]:
    """The tests that reach each line, and each test's seconds, from the traces in a folder."""
    lines: Lines = defaultdict(lambda: defaultdict(set))
    seconds = {}
    for path in folder.glob("*.json"):
        own, times = json.loads(path.read_text("utf-8"))
        seconds |= times
        for file, by_line in own.items():
            for line, tests in by_line.items():
                lines[file][int(line)].update(tests)
    return lines, seconds


def try_each(sample: list[Mutant], lines: Lines, seconds: dict[str, float]) -> int:
    """Count the mutants that are caught into caught.json. Returns 1 if a control fails."""
    caught, by_pins, controlled = Counter[str](), 0, set[str]()
    for mutant in sample:
        path = Path(mutant.file)
        original = path.read_text("utf-8")
        text, change = mutated(original, mutant)
        # Python would reuse the bytecode of a file of the same size and second.
        compiled = Path(importlib.util.cache_from_source(mutant.file))
        path.write_text(text, "utf-8")
        compiled.unlink(missing_ok=True)
        status, tests = 0, list[str]()
        for tests in filter(None, rounds_for(mutant, lines, seconds)):
            if status := status_of(start(Chosen(tests).run, 8 * SECONDS)):
                break
        path.write_text(original, "utf-8")
        compiled.unlink(missing_ok=True)
        # The control: without the mutant, the test that has failed must pass.
        log = Path("pytest.log").read_text() if status == 1 else ""
        failed = [name for name in tests if f"FAILED {name}" in log or f"ERROR {name}" in log]
        failed = [name for name in failed if name not in controlled]
        controlled.update(failed)
        if failed and status_of(start(Chosen(failed).run, 8 * SECONDS)):
            return 1
        by_pin = status != 0 and tests[0].startswith(PINS)
        caught[mutant.folder] += status != 0
        by_pins += by_pin
        outcome = "SURVIVED" if status == 0 else "caught" if status > 0 else "caught, by a limit"
        outcome += ", by a pin" * by_pin
        print(f"{outcome:9} {mutant.file}:{mutant.line}  {change}", flush=True)
    Path("caught.json").write_text(json.dumps([caught, by_pins]))
    return 0


if __name__ == "__main__":
    main()
