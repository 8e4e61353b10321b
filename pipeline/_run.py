"""A run: from a case to a checked result in a folder."""

import json
import os
import shutil
import tempfile
import time
from collections.abc import Iterable, Sequence
from dataclasses import asdict, replace
from pathlib import Path

from ..mesh import write_vtu
from ..solvers import Position, calculix
from ..surfaces import InputError
from . import _ccx
from ._ccx import Progress
from ._checks import check_geometry, check_solution
from ._folder import REPORT, RESULT, files_in, staged
from ._load import CaseSource, load_case
from ._rate import Result, plain, rating_result
from ._setup import Setup, set_up
from ._summary import Solved, summarise

PathLike = str | os.PathLike[str]


def run(
    case: CaseSource,
    output: PathLike | None = None,
    *,
    solver: str | None = None,
    report: bool = True,
    progress: Progress | None = None,
) -> Result:
    """Solve the loaded contact, check it, and return what `output`/result.json holds.

    Without `output` no files are kept, unless the solve fails. `progress` is called with a line of
    text as the work goes on. Raises InputError or SolverError.
    """
    setup = set_up(load_case(case, {"analysis.solver": solver} if solver else None))
    program = calculix.find_ccx(setup.case.ccx.executable)
    if output is None:
        scratch = tempfile.mkdtemp(prefix="gearfea-")
        try:
            result = run(setup.case, scratch, report=False, progress=progress)
        finally:
            if not any(Path(scratch).glob("failed-*")):
                shutil.rmtree(scratch)
        return result | {"files": []}
    progress = progress or (lambda text: None)
    result = rating_result(setup)
    result["versions"]["ccx"] = calculix.ccx_version(program)
    with staged(Path(output)) as stage:
        positions = _ccx.solve(setup, program, setup.angles, stage / "ccx", progress)
        solved = _collect(setup, "ccx", positions, stage)
        return _finish(setup, result, [solved], stage, report, progress)


def post(folder: PathLike, *, report: bool = True, progress: Progress | None = None) -> Result:
    """Results and report, written into `folder`, from exported decks that were solved elsewhere."""
    folder = Path(folder)
    setup, decks = _exported_decks(folder)
    with staged(folder) as stage:
        positions = ((index, _ccx.read_deck(setup, deck)) for index, deck in enumerate(decks))
        solved = _collect(setup, "ccx", positions, stage)
        result = rating_result(setup)
        result["warnings"].append(
            "seconds counts only the reading of decks that were solved elsewhere."
        )
        inputs = [
            path.relative_to(folder).as_posix()
            for deck in decks
            for path in deck.parent.iterdir()
            if path.name.startswith(f"{deck.stem}.")
        ]
        return _finish(
            setup, result, [solved], stage, report, progress or (lambda text: None), inputs
        )


def _exported_decks(folder: Path) -> tuple[Setup, list[Path]]:
    suffix = calculix.ARCHIVE_SUFFIX
    decks = [
        path.with_name(path.name.removesuffix(suffix) + ".inp")
        for path in sorted(folder.rglob(f"*{suffix}"))
        if not path.relative_to(folder).parts[0].startswith(("failed-", ".running-"))
    ]
    if not decks:
        raise InputError(
            f"{folder} holds no *{suffix} file. Give the folder that `gearfea export --format ccx` "
            "wrote, with CalculiX's .frd and .dat files beside the decks."
        )
    notes = {deck: calculix.load_archive(deck)[1] for deck in decks}
    first = notes[decks[0]]
    indices = sorted(each["index"] for each in notes.values())
    if any(each["case"] != first["case"] for each in notes.values()) or len(set(indices)) < len(
        indices
    ):
        raise InputError(f"{folder} holds decks of more than one export. Give the folder of one.")
    if len(decks) != first["count"]:
        raise InputError(
            f"{folder} holds {len(decks)} of {first['count']} decks. Copy the rest back."
        )
    for deck in decks:
        if not deck.with_suffix(".frd").exists():
            raise InputError(
                f"{deck.with_suffix('.frd')} is missing. Run `ccx {deck.stem}` in that folder first."
            )
    return set_up(load_case(first["case"])), sorted(decks, key=lambda deck: notes[deck]["index"])


def _collect(
    setup: Setup, name: str, positions: Iterable[tuple[int, Position]], stage: Path
) -> Solved:
    """Fields go to disk as they arrive, so memory does not grow with the positions."""
    started, kept = time.perf_counter(), {}
    (stage / "fields").mkdir(exist_ok=True)
    for index, position in positions:
        for field in position.fields:
            path = stage / "fields" / f"{name}-{index:03d}-{field.name}.vtu"
            write_vtu(path, field.points, field.cells, field.data)
        kept[index] = replace(position, fields=())
    solved = summarise(setup, name, [kept[index] for index in sorted(kept)])
    return replace(solved, summary={"seconds": time.perf_counter() - started} | solved.summary)


def _finish(
    setup: Setup,
    result: Result,
    solutions: list[Solved],
    stage: Path,
    report: bool,
    progress: Progress,
    inputs: Sequence[str] = (),
) -> Result:
    checks = list(check_geometry(setup))
    for solved in solutions:
        result["solutions"][solved.name] = solved.summary
        checks += [replace(check, solver=solved.name) for check in check_solution(setup, solved)]
        result["warnings"] += _remarks(setup, solved)
    result["checks"] = [asdict(check) for check in checks]
    result["warnings"] += [
        f"The check {check.name} {'failed.' if check.passed is False else 'does not apply:'} {check.note}"
        for check in checks
        if not check.passed
    ]
    result["warnings"] = list(dict.fromkeys(result["warnings"]))
    result["files"] = sorted({*files_in(stage), *inputs, RESULT, *[REPORT] * report})
    result = plain(result)
    if report:
        from ._report import write_report

        progress("Writing the report")
        result["warnings"] += write_report(stage / REPORT, setup, result, solutions)
    (stage / RESULT).write_text(json.dumps(result, indent=1, ensure_ascii=False) + "\n", "utf-8")
    return result


def _remarks(setup: Setup, solved: Solved) -> Iterable[str]:
    rows = solved.summary["positions"]
    if any(row["edge_pressure"] is not None for row in rows):
        yield (
            "Contact reaches a tip corner or face edge. Pressure there can be singular, growing as "
            "the mesh is refined, so it is reported as edge_pressure, apart from max_pressure."
        )
    if any(row["max_pressure"] is None for row in rows):
        yield "max_pressure is null where all of the contact lies at an edge."
    if setup.case.analysis.friction:
        yield (
            "Friction acts against the slip of loading the standing pair, not against the sliding "
            "of a running one."
        )
    for gear in setup.pair.members:
        if gear.rim is not None and gear.rim < 1.2 * abs(gear.tip_radius - gear.root_radius):
            yield (
                f"The {gear.name}'s rim is held rigidly {gear.rim:g} mm below the root. A rim that "
                "thin which is free to bend has higher root stresses and a softer mesh."
            )
