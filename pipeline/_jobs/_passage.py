"""The passage of the tooth that a case's accuracy classes and pitch errors load most."""

from dataclasses import replace

from ...post import Passage, passage_of_tooth
from ...solvers import Solver
from .._case._pitch_errors import with_proud_tooth
from .._case._setup import Setup


def proud_passage(setup: Setup, solver: Solver, overload: float) -> Passage:
    """By a fast solver. The `setup` has the `overload` in its torque."""
    problem = replace(setup.problem, pair=with_proud_tooth(setup.pair, setup.case))
    return passage_of_tooth(problem, solver, overload)
