"""A run's safety factors from its solved stresses, and the verdict on the life."""

from dataclasses import replace

from ...post import (
    Passage,
    Result,
    differences,
    with_centrifugal,
    with_governing,
    with_safety,
)
from ...solvers import Problem, Progress
from .._case._lubricant import pinion_speed
from .._case._spectrum import under_share
from .._model._life import iso_life
from .._model._setup import Setup, set_up
from .._model._solvers import FAST, solver_named
from ._lubrication import with_oil_safety
from ._passage import proud_passages
from ._spectrum import with_solved_spectrum


def with_solved_life(setup: Setup, problem: Problem, result: Result, progress: Progress) -> Result:
    """The result with each solution's safety factors, the solved spectrum and the governing factor.

    `problem` is the one that was solved, with any positions that the solver added.
    """
    case, life, iso = setup.case, iso_life(setup), result.iso
    assert iso
    speed, solutions, proud = pinion_speed(case, setup.pair.ratio), {}, dict[str, list[Passage]]()
    for name, solution in result.solutions.items():
        solution = solutions[name] = with_centrifugal(setup.pair, solution, speed)
        if not (case.rates_life or case.rates_oil):
            continue
        if not solution.cycle.covers_pitch:
            result = result.warned(
                f"{solution.solver.title}: this solution has no safety factors, since its "
                'positions do not cover the mesh cycle. Give analysis.positions = "auto".'
            )
            continue
        solver = solution.solver if solution.solver.is_fast else solver_named(FAST, case)
        if solver.name not in proud:
            progress(f"{solver.title}: the worst pitch error that the accuracy class allows")
            # Solved under the overload, which loads edges that a relief otherwise keeps clear.
            overload = life.loaded.outer
            own = setup if overload == 1 else set_up(under_share(case, overload))
            proud[solver.name] = proud_passages(own, solver, overload)
        passages = Passage.of(problem, solution), *proud[solver.name]
        if case.rates_life:
            solution = with_safety(life, solution, passages)
        solutions[name] = with_oil_safety(setup, iso, life, solution, passages)
    result, known = replace(result, solutions=solutions), next(iter(proud.values()), [])
    result = with_solved_spectrum(setup, result, known, progress)
    return with_governing(result, list(differences(life, iso, next(iter(solutions.values())))))
