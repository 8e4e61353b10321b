"""The command line. Studies and REXS are imported when called, so that a run starts sooner."""

import json
import logging
import sys
import tomllib
from collections.abc import Callable
from importlib import metadata
from pathlib import Path
from typing import Annotated, Any

import typer

from ...post import Result
from ...solvers import SOLVERS, SolverError
from ...surfaces import InputError
from .._case import _load
from .._case._schema import COMBINATIONS, Case
from .._jobs import _export, _planet, _post, _rate, _root, _run
from .._model._solvers import chosen_solvers
from .._process._notices import fail, one_line, show_notices
from .._process._signals import exit_on_signals
from . import _doctor
from ._terminal import Strictness, progress_line, show, show_design, show_import, show_study

app = typer.Typer(add_completion=False, no_args_is_help=True, pretty_exceptions_enable=False)

CaseName = Annotated[str, typer.Argument(metavar="CASE", help="A TOML file or a bundled case.")]
Settings = Annotated[
    list[str] | None, typer.Option("--set", metavar="KEY=VALUE", help="Override a key. Repeatable.")
]
Json = Annotated[bool, typer.Option("--json", help="Print the result as JSON, and nothing else.")]
Strict = Annotated[bool, typer.Option("--strict", help="Exit with 3 if a check fails.")]
StrictSolution = Annotated[
    bool,
    typer.Option(
        "--strict-solution", help="Exit with 3 if a solution check fails. Ignore design checks."
    ),
]
Folder = Annotated[
    Path | None,
    typer.Option("--output", "-o", help="The folder to write to.", show_default="in out/"),
]
Wait = Annotated[bool, typer.Option("--wait", help="Wait for the Slurm tasks.")]
_SOLVER_NAMES = ", ".join([*SOLVERS, *COMBINATIONS])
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
        str | None, typer.Option(help=f"One of {_SOLVER_NAMES}.", show_default="the case's")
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
    strict_solution: StrictSolution = False,
    report: Report = True,
) -> None:
    """Solve the loaded contact and check it."""
    output = output or Path("out") / Path(case).stem
    flags = {"ccx.positions": "critical" if critical else None, "analysis.solver": solver}
    with progress_line() as progress:
        loaded = _load.load_case(case, _overrides(settings) | {k: v for k, v in flags.items() if v})
        if critical and len(alone := chosen_solvers(loaded)) == 1:
            _no_effect("--critical", f"the {alone[0].title.lower()} runs alone. Add --solver both")
        result = _run.run_job(loaded, output, report, progress)
    show(result, as_json, Strictness.of(strict, strict_solution), output)


@app.command()
def rate(
    case: CaseName, settings: Settings = None, as_json: Json = False, strict: Strict = False
) -> None:
    """Geometry, Hertz, AGMA and ISO alone. Needs no solver."""
    result = _rate.rate_job(_case(case, settings))
    if strict and not result.checks:
        _no_effect("--strict", "the case gives no limits, so it has no safety factor to check")
    show(result, as_json, Strictness.of(strict, False))


def _add_plane_command(name: str, job: Callable[..., Result], summary: str) -> None:
    @app.command(name, help=summary)
    def command(
        case: CaseName,
        output: Folder = None,
        settings: Settings = None,
        as_json: Json = False,
        strict: Strict = False,
        strict_solution: StrictSolution = False,
        report: Report = True,
    ) -> None:
        output = output or Path("out") / f"{Path(case).stem}-{name}"
        result = job(_case(case, settings), output, report)
        show(result, as_json, Strictness.of(strict, strict_solution), output)


_add_plane_command(
    "root", _root.root_job, "Root stress in the tooth section, by every method that applies."
)
_add_plane_command("planet", _planet.planet_job, "A thin-rim planet on its pin.")


@app.command()
def export(
    case: CaseName,
    format: Annotated[str, typer.Option(help="ccx, abaqus, vtu, msh or step.")],
    output: Annotated[Path, typer.Option("--output", "-o", help="A file, or a folder.")],
    settings: Settings = None,
    as_json: Json = False,
) -> None:
    """Write decks, meshes or solids for other programs."""
    files = [str(file) for file in _export.export(_case(case, settings), output, format=format)]
    print(json.dumps({"files": files}) if as_json else "\n".join(map(one_line, files)))


@app.command()
def post(
    folder: Annotated[Path, typer.Argument(metavar="DIR", help="Exported decks, solved.")],
    as_json: Json = False,
    strict: Strict = False,
    strict_solution: StrictSolution = False,
    report: Report = True,
) -> None:
    """Results and report from decks that were solved elsewhere."""
    with progress_line() as progress:
        result = _post.post_job(folder, report, progress)
    show(result, as_json, Strictness.of(strict, strict_solution), folder)


@app.command()
def study(
    file: Annotated[str, typer.Argument(metavar="STUDY", help="A TOML file or a bundled study.")],
    output: Folder = None,
    jobs: Annotated[
        int | None, typer.Option(help="Workers on this machine.", show_default="all cores")
    ] = None,
    slurm: Annotated[bool, typer.Option("--slurm", help="Submit to Slurm and return.")] = False,
    prepare: Annotated[
        bool, typer.Option("--prepare", help="Only write job folders and commands.txt.")
    ] = False,
    wait: Wait = False,
    settings: Settings = None,
    as_json: Json = False,
    strict: Strict = False,
    strict_solution: StrictSolution = False,
    report: Report = True,
) -> None:
    """Run many variants of a case. Running again does only what is left."""
    from .. import _study

    output = output or Path("out") / Path(file).stem
    if jobs is not None and (slurm or prepare):
        way = "--slurm" if slurm else "--prepare"
        _no_effect("--jobs", f"it counts workers on this machine, and {way} starts none")
    with progress_line() as progress:
        counts = _study.study(
            file,
            output,
            overrides=_overrides(settings),
            jobs=jobs,
            slurm=slurm,
            prepare=prepare,
            report=report,
            progress=progress,
        )
        if wait and counts["queued"]:
            counts = _study.status(output, wait=True, report=report, progress=progress)
        elif wait and not slurm:
            _no_effect("--wait", "it waits only for Slurm's tasks. Add --slurm to submit them")
    _finish_study(counts, as_json, Strictness.of(strict, strict_solution), output)


@app.command()
def optimize(
    file: Annotated[
        str, typer.Argument(metavar="DESIGN", help="A TOML file, a bundled design, or a case.")
    ],
    output: Folder = None,
    jobs: Annotated[
        int | None, typer.Option(help="Workers.", show_default="all cores; 2 on Slurm")
    ] = None,
    ccx: Annotated[bool, typer.Option("--ccx", help="Confirm the winner with CalculiX.")] = False,
    slurm: Annotated[bool, typer.Option("--slurm", help="Submit to Slurm and return.")] = False,
    wait: Wait = False,
    settings: Settings = None,
    as_json: Json = False,
    report: Report = True,
) -> None:
    """Find the best design within bounds and limits. Running again does only what is left."""
    from .. import _optimize

    output = output or Path("out") / f"{Path(file).stem}-design"
    if wait and not slurm:
        _no_effect("--wait", "it waits only for Slurm's job. Add --slurm to submit one")
    with progress_line() as progress:
        found = _optimize.optimize(
            file,
            output,
            overrides=_overrides(settings),
            jobs=jobs,
            ccx=ccx,
            slurm=slurm,
            wait=wait,
            report=report,
            progress=progress,
        )
    show_design(found, as_json, output)


@app.command()
def status(
    folder: Annotated[Path, typer.Argument(metavar="DIR", help="A study's or a design's folder.")],
    wait: Wait = False,
    cancel: Annotated[bool, typer.Option("--cancel", help="Cancel its Slurm tasks.")] = False,
    as_json: Json = False,
    strict: Strict = False,
    strict_solution: StrictSolution = False,
    report: Report = True,
) -> None:
    """Collect a study's results into its table and report."""
    from .. import _optimize, _study
    from .._study import _slurm
    from .._study._store import Store

    if _optimize.is_design_folder(folder):
        with progress_line() as progress:
            found = _optimize.design_status(folder, wait=wait, cancel=cancel, progress=progress)
        show_design(found, as_json, folder)
        return
    with progress_line() as progress:
        idle = cancel and not _slurm.look(Store(folder.absolute())).active
        counts = _study.status(folder, wait=wait, cancel=cancel, report=report, progress=progress)
    if idle:
        _no_effect("--cancel", "Slurm has no task of this study")
    elif wait and not cancel and counts["pending"] and not counts["queued"]:
        _no_effect("--wait", "it waits only for Slurm, which has none of the pending variants")
    _finish_study(counts, as_json, Strictness.of(strict, strict_solution), folder)


@app.command("import")
def import_(
    model: Annotated[Path, typer.Argument(metavar="MODEL", help="A .rexs, .rexsj or .rexsz file.")],
    output: Folder = None,
    as_json: Json = False,
) -> None:
    """Write a case for each cylindrical gear pair of a REXS model."""
    from .._rexs import import_rexs

    show_import(import_rexs(model, output or Path("out") / model.stem), as_json)


@app.command()
def cases(
    name: Annotated[str | None, typer.Argument()] = None,
    studies: Annotated[bool, typer.Option("--studies", help="List the studies instead.")] = False,
    designs: Annotated[bool, typer.Option("--designs", help="List the designs instead.")] = False,
    as_json: Json = False,
) -> None:
    """List the bundled cases, or print a case, study or design to start your own from."""
    if name is not None:
        if studies and name in _load.bundled("case"):
            _no_effect("--studies", f"{name} is a case. Leave the name out to list the studies")
        texts = _load.bundled("case") | _load.bundled("study") | _load.bundled("design")
        text = _load.bundled_text(name, texts, "a bundled case, study or design")
        print(json.dumps(tomllib.loads(text)) if as_json else text.rstrip())
        return
    texts = _load.bundled("study" if studies else "design" if designs else "case")
    titles = {name: tomllib.loads(text)["title"] for name, text in texts.items()}
    print(
        json.dumps(titles)
        if as_json
        else "\n".join(f"{name:26}{title}" for name, title in titles.items())
    )


@app.command()
def doctor(as_json: Json = False) -> None:
    """Say what is installed, and how to get the rest."""
    rows = _doctor.doctor()
    if as_json:
        print(json.dumps(rows))
        return
    for row in rows:
        print(f"{'ok' if row['found'] else 'MISSING':8}{row['name']:20}{one_line(row['detail'])}")
        if row["remedy"]:
            print(f"{'':8}{one_line(row['remedy'])}")


def main() -> None:
    """Run the command. The entry point in `__main__` deals with Ctrl-C and the machine's faults."""
    exit_on_signals()
    show_notices()
    for stream in sys.stdout, sys.stderr:
        if hasattr(stream, "reconfigure"):
            stream.reconfigure(errors="replace")
    try:
        app()
    except InputError as error:
        fail(error, 2)
    except SolverError as error:
        fail(error, 1)


def _no_effect(flag: str, reason: str) -> None:
    logging.getLogger("gearfea").warning("%s has no effect: %s.", flag, reason)


def _finish_study(
    counts: dict[str, Any], as_json: bool, strict: Strictness | None, folder: Path
) -> None:
    """Show a study's counts, and warn where a strict flag covers checks that were never made."""
    from .._study._store import Store

    is_rating = strict and Store(folder.absolute()).header()["command"] == "rate"
    if is_rating and strict is Strictness.SOLUTION:
        _no_effect(strict.value, 'a study with command = "rate" makes no solution checks')
    elif strict and counts["pending"]:
        logging.getLogger("gearfea").warning(
            f"{strict.value} does not cover the variants that are pending. Run `gearfea status "
            f"{strict.value}` when they are done."
        )
    show_study(counts, as_json, strict)


def _case(name: str, settings: list[str] | None) -> Case:
    return _load.load_case(name, _overrides(settings))


def _overrides(settings: list[str] | None) -> dict[str, Any]:
    return dict(map(_load.parse_override, settings or []))
