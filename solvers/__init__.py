"""Contact solvers, a subpackage each. Internal: use `gearfea.pipeline`."""

from ._solution import Field, FilletStress, FlankLoad, Position, SolverError
from ._survey import Survey, survey

__all__ = ["Field", "FilletStress", "FlankLoad", "Position", "SolverError", "Survey", "survey"]
