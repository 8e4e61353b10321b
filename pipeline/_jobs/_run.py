"""A run: from a case to a checked result in a folder."""

import math
import time
from collections.abc import Callable, Sequence
from contextlib import ExitStack
from dataclasses import replace
from pathlib import Path
from typing import Any

from ...mesh import write_pvd, write_vtu
from ...post import Result, Solution, check_all, solve_problem
from ...solvers import Position, Problem, Progress, Solver, silent
from .._case._load import CaseSource, load_case
from .._files._folder import FIELDS, SOLVED, PathLike, field_file
from .._files._quantities import plain
from .._model._setup import Setup, set_up
from .._model._solvable import require_compressible
from .._model._solvers import chosen_solvers, only_critical
from .._model._terms import naming_keys
from ._correction import with_mismatch
from ._deliver import completed, deliver
from ._life import with_solved_life
from ._lubrication import lubricated, lubrication_remarks
from ._rate import rated
from ._remarks import solution_remarks, tight_fillet_remarks


def run(
    case: CaseSource,
    output: PathLike | None = None,
    *,
    solver: str | None = None,
    report: bool = True,
    progress: Progress | None = None,
) -> dict[str, Any]:
    """Solve the loaded contact, check it, and return what `output`/result.json holds.

    Without `output` nothing is written, but for CalculiX's decks: those go to a temporary folder,
    which stays only if the solve fails. `progress` is called with a line of text as the work goes
    on. Raises InputError or SolverError.
    """
    case = load_case(case, {"analysis.solver": solver} if solver else None)
    return plain(run_job(case, output, report, progress or silent))


@naming_keys()
def run_job(case: CaseSource, output: PathLike | None, report: bool, progress: Progress) -> Result:
    """The work of `run`, returning the `Result` itself."""
    setup = set_up(load_case(case))
    solvers = chosen_solvers(setup.case)
    with ExitStack() as stack:
        if output is not None:
            solvers = [
                stack.enter_context(each.resumable(Path(output, SOLVED))) for each in solvers
            ]
        work = prepare_solve(setup, rated(setup), solvers, progress, with_fields=output is not None)
        if output is None and all(solver.is_fast for solver in solvers):
            return completed(work(Path()), [])
        return deliver(setup, output, report, work, progress)


def prepare_solve(
    setup: Setup,
    rating: Result,
    solvers: Sequence[Solver],
    progress: Progress = silent,
    with_fields: bool = True,
) -> Callable[[Path], Result]:
    """Refuse a problem that the solvers cannot take, and return a function that solves it.

    That function writes into the folder it is given, and returns the `rating` with the checked
    solutions added.
    """
    asked = replace(setup.problem, with_fields=with_fields)
    require_compressible(setup.case)
    for solver in solvers:
        solver.check(asked)

    def work(stage: Path) -> Result:
        problem, solutions, versions = asked, list[Solution](), dict(rating.versions)
        for solver in solvers:
            # A second solver gets the positions that were asked for, or the first's critical ones.
            own, indices = asked, [*range(len(asked.angles))]
            if solutions and only_critical(setup.case):
                own, indices = problem, solutions[0].critical
            own, solution = _run_solver(own, solver, indices, stage, progress)
            problem = problem if solutions else own
            assert rating.iso
            solutions.append(lubricated(setup, rating.iso, own, solution))
            versions |= solver.versions()
        result = replace(
            rating,
            versions=versions,
            solutions={each.solver.name: each for each in solutions},
            checks=check_all(problem, setup.diagnoses, solutions),
        ).warned(
            *(remark for each in solutions for remark in solution_remarks(problem, each)),
            *(remark for each in solutions for remark in lubrication_remarks(each)),
            *tight_fillet_remarks(*problem.pair.members),
        )
        return with_mismatch(setup, with_solved_life(setup, problem, result, progress))

    return work


def _run_solver(
    problem: Problem, solver: Solver, indices: Sequence[int], stage: Path, progress: Progress
) -> tuple[Problem, Solution]:
    """Run one solver, and return the problem with any positions it added, and the timed solution.

    Fields are written as each position arrives and then dropped, since they take most of the
    memory.
    """
    started, series = time.perf_counter(), []

    def keep(index: int, position: Position) -> Position:
        if problem.with_fields:
            files = {
                each.name: field_file(solver.name, index, each.name) for each in position.fields
            }
            for each in position.fields:
                write_vtu(stage / FIELDS / files[each.name], each.points, each.cells, each.data)
            series.append((math.degrees(position.angle), files))
        return replace(position, fields=())

    if problem.with_fields:
        (stage / FIELDS).mkdir(exist_ok=True)
    grown, solution = solve_problem(problem, solver, indices, stage / solver.name, progress, keep)
    if problem.with_fields:
        write_pvd(stage / FIELDS / f"{solver.name}.pvd", series)
    return grown, replace(solution, seconds=time.perf_counter() - started)
