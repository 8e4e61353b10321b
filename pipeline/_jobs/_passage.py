"""The passages of the tooth that a case's accuracy classes and pitch errors load most."""

from dataclasses import replace

from ...post import Passage, passage_of_tooth
from ...solvers import Solver
from .._model._assumed_body import on_assumed_webs, without_thin_rims
from .._model._pitch_errors import with_proud_tooth
from .._model._setup import Setup, set_up
from .._model._solvers import FAST, solver_named


def proud_passages(setup: Setup, solver: Solver, overload: float) -> list[Passage]:
    """Solve the most loaded tooth's way through the mesh, with a fast solver.

    The `setup`'s torque already includes the `overload`. A flexible web can even out a misalignment
    or a pitch error. One that is only assumed must not earn that credit, so a second passage has
    its gear solid.
    """
    setups = [setup]
    if thin := on_assumed_webs(setup.assumed):
        setups.append(set_up(without_thin_rims(setup.case, thin)))
    return [_passage(each, solver, overload) for each in setups]


def _passage(setup: Setup, solver: Solver, overload: float) -> Passage:
    problem = replace(setup.problem, pair=with_proud_tooth(setup.pair, setup.case))
    found = passage_of_tooth(problem, solver, overload)
    if all(share <= 1 for each in found.positions for share in each.assumptions.values()):
        return found
    # A simplified solver does not hold here, and no check looks at this passage.
    return passage_of_tooth(problem, solver_named(FAST, setup.case), overload)
