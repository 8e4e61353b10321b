"""The command line."""

import json
import signal
import sys
import time
import tomllib
from collections.abc import Iterator
from contextlib import contextmanager
from importlib import metadata
from pathlib import Path
from typing import Annotated, Any, NoReturn

import typer
from rich.console import Console
from rich.table import Table

from ..solvers import SolverError
from ..surfaces import InputError
from . import _doctor, _export, _load, _planet, _post, _rate, _root, _run
from ._ccx import Progress
from ._headlines import facts, number, stress_table, verdict
from ._schema import Case

app = typer.Typer(add_completion=False, no_args_is_help=True, pretty_exceptions_enable=False)

CaseName = Annotated[str, typer.Argument(metavar="CASE", help="A TOML file or a bundled case.")]
Settings = Annotated[
    list[str] | None, typer.Option("--set", metavar="KEY=VALUE", help="Override a key. Repeatable.")
]
Json = Annotated[bool, typer.Option("--json", help="Print the result as JSON, and nothing else.")]
Strict = Annotated[bool, typer.Option("--strict", help="Exit with 3 if a check fails.")]
Folder = Annotated[
    Path | None, typer.Option("--output", "-o", help="The result folder.", show_default="in out/")
]
Report = Annotated[bool, typer.Option(help="Write report.html.")]


@app.callback(invoke_without_command=True)
def _main(
    version: Annotated[bool, typer.Option("--version", help="Print the version.")] = False,
) -> None:
    """Loaded contact and root stress of cylindrical gears, checked against Hertz, AGMA and ISO."""
    if version:
        print(f"gearfea {metadata.version('gearfea')}")
        raise typer.Exit


@app.command()
def run(
    case: CaseName,
    output: Folder = None,
    solver: Annotated[
        str | None, typer.Option(help="influence, ccx or both.", show_default="the case's")
    ] = None,
    critical: Annotated[
        bool,
        typer.Option(
            "--critical", help="With both solvers, give CalculiX only the worst positions."
        ),
    ] = False,
    settings: Settings = None,
    as_json: Json = False,
    strict: Strict = False,
    report: Report = True,
) -> None:
    """Solve the loaded contact and check it."""
    output = output or Path("out") / Path(case).stem
    settings = [*(settings or []), *["ccx.positions=critical"] * critical]
    with _progress() as progress:
        result = _run.run(
            _case(case, settings), output, solver=solver, report=report, progress=progress
        )
    _show(result, as_json, strict, output)


@app.command()
def rate(case: CaseName, settings: Settings = None, as_json: Json = False) -> None:
    """Geometry, Hertz, AGMA and ISO alone. Needs no solver."""
    _show(_rate.rate(_case(case, settings)), as_json)


@app.command()
def root(
    case: CaseName,
    output: Folder = None,
    settings: Settings = None,
    as_json: Json = False,
    strict: Strict = False,
    report: Report = True,
) -> None:
    """Root stress in the tooth section, by every method that applies."""
    output = output or Path("out") / f"{Path(case).stem}-root"
    _show(_root.root(_case(case, settings), output, report=report), as_json, strict, output)


@app.command()
def planet(
    case: CaseName,
    output: Folder = None,
    settings: Settings = None,
    as_json: Json = False,
    strict: Strict = False,
    report: Report = True,
) -> None:
    """A thin-rim planet on its pin."""
    output = output or Path("out") / f"{Path(case).stem}-planet"
    _show(_planet.planet(_case(case, settings), output, report=report), as_json, strict, output)


@app.command()
def export(
    case: CaseName,
    format: Annotated[str, typer.Option(help="ccx or vtu.")],
    output: Annotated[Path, typer.Option("--output", "-o", help="A file, or a folder.")],
    settings: Settings = None,
    as_json: Json = False,
) -> None:
    """Write decks or meshes for other programs."""
    files = [str(file) for file in _export.export(_case(case, settings), output, format=format)]
    print(json.dumps({"files": files}) if as_json else "\n".join(files))


@app.command()
def post(
    folder: Annotated[Path, typer.Argument(metavar="DIR", help="Exported decks, solved.")],
    as_json: Json = False,
    strict: Strict = False,
    report: Report = True,
) -> None:
    """Results and report from decks that were solved elsewhere."""
    with _progress() as progress:
        result = _post.post(folder, report=report, progress=progress)
    _show(result, as_json, strict, folder)


@app.command()
def cases(name: Annotated[str | None, typer.Argument()] = None, as_json: Json = False) -> None:
    """List the bundled cases, or print one to start your own from."""
    if name is not None:
        text = _load.bundled_case(name)
        print(json.dumps(tomllib.loads(text)) if as_json else text.rstrip())
        return
    titles = {name: tomllib.loads(text)["title"] for name, text in _load.bundled_cases().items()}
    print(
        json.dumps(titles)
        if as_json
        else "\n".join(f"{name:22}{title}" for name, title in titles.items())
    )


@app.command()
def doctor(as_json: Json = False) -> None:
    """Say what is installed, and how to get the rest."""
    rows = _doctor.doctor()
    if as_json:
        print(json.dumps(rows))
        return
    for row in rows:
        print(f"{'ok' if row['found'] else 'MISSING':8}{row['name']:20}{row['detail']}")
        if row["remedy"]:
            print(f"{'':8}{row['remedy']}")


def main() -> None:
    # A scheduler's or a closed terminal's signal must stop CalculiX as Ctrl-C does.
    for name in "SIGTERM", "SIGHUP":
        if hasattr(signal, name) and signal.getsignal(getattr(signal, name)) != signal.SIG_IGN:
            signal.signal(getattr(signal, name), lambda number, _: sys.exit(128 + number))
    for stream in sys.stdout, sys.stderr:
        if hasattr(stream, "reconfigure"):
            stream.reconfigure(errors="replace")
    try:
        app()
    except InputError as error:
        _fail(error, 2)
    except SolverError as error:
        _fail(error, 1)
    except (OSError, MemoryError) as error:
        _fail(f"the machine could not finish the job: {error or 'out of memory'}", 1)


def _fail(message: object, status: int) -> NoReturn:
    print(f"error: {message}", file=sys.stderr)
    sys.exit(status)


def _case(name: str, settings: list[str] | None) -> Case:
    return _load.load_case(name, dict(map(_load.parse_override, settings or [])))


@contextmanager
def _progress() -> Iterator[Progress]:
    """A live line on a terminal; in a log, a line whenever the news changes."""
    console, started, last = Console(stderr=True, markup=False), time.monotonic(), ""
    with console.status("Starting") as status:

        def show(text: str) -> None:
            nonlocal last
            stamped = f"{text} ({time.monotonic() - started:.0f} s)"
            if console.is_terminal:
                status.update(stamped)
            elif text != last:
                print(stamped, file=sys.stderr, flush=True)
            last = text

        yield show


def _show(
    result: dict[str, Any], as_json: bool, strict: bool = False, folder: Path | None = None
) -> None:
    if as_json:
        print(json.dumps(result, indent=1))
    else:
        _print_summary(result, folder)
    if strict and any(check["passed"] is False for check in result["checks"]):
        _fail(verdict(result), 3)


def _print_summary(result: dict[str, Any], folder: Path | None) -> None:
    console = Console(markup=False, highlight=False, emoji=False)
    console.print(result["title"] or "Gear pair", style="bold")
    for name, text in facts(result):
        console.print(f"  {name}: {text}")
    stresses = Table("Stress in MPa", "Contact", "Pinion root", "Gear root")
    for row in stress_table(result):
        stresses.add_row(*row)
    console.print(stresses)
    if result["checks"]:
        checks = Table("Check", "Solver", "Value", "Reference", "Verdict")
        for check in result["checks"]:
            outcome = {True: "passed", False: "FAILED", None: "does not apply"}[check["passed"]]
            figures = number(check["value"]), number(check["reference"])
            checks.add_row(check["name"], check["solver"], *figures, outcome)
        console.print(checks)
    for warning in result["warnings"]:
        console.print(f"- {warning}", style="yellow")
    if folder is not None:
        console.print(verdict(result), style="bold")
        console.print(f"Results are in {folder}", soft_wrap=True)
