"""From a solver's positions to the files of a checked result."""

import json
import math
import tempfile
import time
from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress
from dataclasses import asdict, replace
from pathlib import Path

from ..mesh import has_tight_fillet, write_pvd, write_vtu
from ..solvers import Position, calculix
from ..surfaces import Gear
from ._ccx import Progress, read_deck, silent
from ._checks import Check, check_agreement, check_geometry, check_solution
from ._folder import REPORT, RESULT, files_in, publish, scratch
from ._ledger import LEDGER
from ._lock import locked
from ._rate import Result, is_modified, plain
from ._setup import Setup
from ._summary import Solved, summarise


def collect(
    setup: Setup, name: str, positions: Iterable[tuple[int, Position]], stage: Path
) -> Solved:
    """Take numbered positions in any order. Their fields go to disk as they arrive."""
    started, kept, series = time.perf_counter(), {}, []
    (stage / "fields").mkdir(exist_ok=True)
    for index, position in positions:
        files = {field.name: f"{name}-{index:03d}-{field.name}.vtu" for field in position.fields}
        for field in position.fields:
            write_vtu(stage / "fields" / files[field.name], field.points, field.cells, field.data)
        series.append((math.degrees(position.angle), files))
        kept[index] = replace(position, fields=())
    write_pvd(stage / "fields" / f"{name}.pvd", series)
    solved = summarise(setup, name, dict(sorted(kept.items())))
    return replace(solved, summary={"seconds": time.perf_counter() - started} | solved.summary)


def collect_solved(setup: Setup, result: Result, decks: list[Path], stage: Path) -> Solved:
    """Read decks that are solved already, one for each position, and note CalculiX's version."""
    solved = collect(setup, "ccx", enumerate(read_deck(setup, deck) for deck in decks), stage)
    result["versions"]["ccx"] = calculix.solved_by(decks[0])
    return solved


def checked(setup: Setup, result: Result, solutions: list[Solved]) -> tuple[Result, list[Check]]:
    """Add the solutions to a rating, and check them."""
    checks = list(check_geometry(setup))
    for solved in solutions:
        result["solutions"][solved.name] = solved.summary
        checks += [replace(check, solver=solved.name) for check in check_solution(setup, solved)]
        result["warnings"] += _remarks(setup, solved)
    result["warnings"] += tight_fillet_warnings(*setup.pair.members)
    if len(solutions) == 2:
        checks += check_agreement(setup, *solutions)
    return result, checks


def tight_fillet_warnings(*gears: Gear) -> list[str]:
    return [
        f"The {gear.name}'s fillet is tighter than this mesh resolves, so its root stress may be "
        "off by several per cent, and by more at a near corner. `gearfea root` resolves it."
        for gear in gears
        if has_tight_fillet(gear)
    ]


def deliver(
    setup: Setup,
    output: Path | None,
    report: bool,
    work: Callable[[Path], tuple[Result, list[Check]]],
    solutions: Sequence[Solved] = (),
    progress: Progress = silent,
    spared: Sequence[str] = (),
) -> Result:
    """Do `work` in a scratch folder, and move its files and its result into `output`.

    `solutions` are those that the work has made by then. The result also lists the `spared`
    files, which are in `output` already. Without `output`, only a failed solve leaves files.
    """
    if output is None:
        folder = Path(tempfile.mkdtemp(prefix="gearfea-"))
        try:
            with scratch(folder) as stage:
                return _completed(*work(stage), [])
        finally:
            with suppress(OSError):
                folder.rmdir()
    with scratch(output) as stage:
        result, checks = work(stage)
        result = _completed(result, checks, [*files_in(stage), *spared, RESULT, LEDGER])
        with locked(output, progress=progress):
            # The numbers are safe on disk before anything is drawn.
            _write_json(stage, result)
            publish(stage, output, "result", supersede=True, keep=spared)
            if report:
                progress("Writing the report")
                result = _with_report(setup, result, list(solutions), output, stage)
                publish(stage, output, "result")
    return result


def _completed(result: Result, checks: list[Check], files: list[str]) -> Result:
    result["checks"] = [asdict(check) for check in checks]
    for check in checks:
        if not check.passed:
            outcome = "does not apply:" if check.passed is None else "failed."
            result["warnings"].append(f"The check {check.name} {outcome} {check.note}")
    result["warnings"] = list(dict.fromkeys(result["warnings"]))
    return plain(result | {"files": sorted(set(files))})


def _with_report(
    setup: Setup, result: Result, solutions: list[Solved], folder: Path, stage: Path
) -> Result:
    from ._report import report_page

    page, left_out = report_page(folder, setup, result, solutions)
    result = result | {
        "warnings": result["warnings"] + left_out,
        "files": sorted([*result["files"], REPORT]),
    }
    (stage / REPORT).write_text(page, "utf-8", "replace", newline="")
    _write_json(stage, result)
    return result


def _write_json(stage: Path, result: Result) -> None:
    text = json.dumps(result, indent=1, ensure_ascii=False) + "\n"
    (stage / RESULT).write_text(text, "utf-8", "replace", newline="")


def _remarks(setup: Setup, solved: Solved) -> Iterable[str]:
    rows = solved.summary["positions"]
    if any(row["edge_pressure"] is not None for row in rows):
        yield (
            "Contact reaches a tip corner or face edge. Pressure there can be singular, growing as "
            "the mesh is refined, so it is reported as edge_pressure, apart from max_pressure."
        )
    cycle = solved.summary["cycle"]
    if len(rows) < len(setup.angles):
        yield "CalculiX solved only the critical positions, so its cycle is not a whole one."
    elif cycle["transmission_error_harmonics"] is None:
        yield (
            ("" if cycle["covers_pitch"] else "The positions solved may miss the worst one. ")
            + "The transmission error's harmonics need a whole cycle: give analysis.positions a "
            'count such as 24, with tooth_pairs = "auto".'
        )
    if any(row["max_pressure"] is None for row in rows):
        yield "max_pressure is null where all of the contact lies at an edge."
    pairs = [each for row in rows for each in row["pairs"] if each["max_pressure"]]
    highest = max(pairs, key=lambda each: each["max_pressure"], default=None)
    if highest and highest["hertz_pressure"] is None and is_modified(setup.pair):
        yield (
            f"The highest pressure, {highest['max_pressure']:.0f} MPa, has no Hertz value to check "
            "it by: the flanks have no single curvature there. At the start of a linear relief it "
            "grows as the mesh is refined. A parabolic relief has no such kink."
        )
    if setup.case.analysis.friction and solved.name == "influence":
        yield (
            "The influence solver is frictionless: it ignores analysis.friction = "
            f"{setup.case.analysis.friction:g}. Use --solver ccx for friction."
        )
    elif setup.case.analysis.friction:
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
