"""A run: from a case to a checked result in a folder."""

from collections.abc import Iterator
from pathlib import Path

import numpy as np

from ..solvers import Position, calculix
from ..surfaces import InputError
from . import _ccx
from ._ccx import Progress, silent
from ._checks import Check
from ._finish import checked, collect, collect_solved, deliver
from ._folder import PathLike
from ._load import CaseSource, load_case
from ._rate import Result, rating_result
from ._setup import Setup, set_up
from ._solvable import require_compressible
from ._summary import Solved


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
    return solve(setup, None if output is None else Path(output), progress or silent, report=report)


def solve(
    setup: Setup,
    output: Path | None,
    progress: Progress = silent,
    decks: list[Path] | None = None,
    report: bool = False,
) -> Result:
    """`decks`, one for each position and solved already, take the place of a CalculiX run."""
    require_compressible(setup.case)
    solver, critical = setup.case.analysis.solver, setup.case.ccx.positions == "critical"
    if critical and solver == "ccx":
        raise InputError(
            'ccx.positions = "critical" needs the influence solver to find them. Use --solver both.'
        )
    program = (
        None if solver == "influence" or decks else calculix.find_ccx(setup.case.ccx.executable)
    )
    if program is not None:
        _ccx.check_fits(setup)
    result, solutions = rating_result(setup), list[Solved]()

    def work(stage: Path) -> tuple[Result, list[Check]]:
        if solver != "ccx":
            solutions.append(collect(setup, "influence", _by_influence(setup, progress), stage))
        if program is not None:
            result["versions"]["ccx"] = calculix.ccx_version(program)
            indices = _critical(solutions[0]) if critical else list(range(len(setup.angles)))
            positions = _ccx.solve(setup, program, indices, stage / "ccx", progress)
            solutions.append(collect(setup, "ccx", positions, stage))
        if decks:
            solutions.append(collect_solved(setup, result, decks, stage))
        return checked(setup, result, solutions)

    return deliver(setup, output, report, work, solutions, progress)


def _by_influence(setup: Setup, progress: Progress) -> Iterator[tuple[int, Position]]:
    count = len(setup.angles)
    progress("Influence solver: the compliance of both gears")
    for index, position in enumerate(setup.by_influence()):
        progress(f"Influence solver: {4 * (index + 1) // count * 25} % of {count} positions done")
        yield index, position


def _critical(solved: Solved) -> list[int]:
    """The positions of the highest pressure, and of each gear's highest root tension."""
    peaks = [
        [row["max_pressure"] or 0.0, row["pinion"]["root_tension"], row["gear"]["root_tension"]]
        for row in solved.summary["positions"]
    ]
    return sorted(set(np.argmax(peaks, axis=0).tolist()))
