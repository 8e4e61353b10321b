"""Contact solvers, a subpackage each. Internal: use `gearfea.pipeline`."""

from ._processes import ONE_THREAD, dying_with_parent
from ._solution import Field, FilletStress, FlankLoad, Position, SolverError
from ._survey import Survey, survey

__all__ = [
    "ONE_THREAD",
    "Field",
    "FilletStress",
    "FlankLoad",
    "Position",
    "SolverError",
    "Survey",
    "dying_with_parent",
    "survey",
]
