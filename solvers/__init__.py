"""Contact solvers, a subpackage each, behind one protocol. Internal: use `gearfea.pipeline`."""

from ._contact_search import contact_search, slice_stiffness
from ._machine import TooLittleMemory, core_count, release_memory, usable_memory
from ._problem import Problem
from ._processes import ONE_THREAD, dying_with_parent
from ._protocol import Cost, DeckSolver, Lasting, Progress, Solver, silent
from ._registry import SOLVERS
from ._running import Running
from ._solution import (
    AssumedContact,
    BodyStress,
    Field,
    FilletStress,
    FlankLoad,
    ModelSize,
    Position,
    ShaftState,
    SolverError,
)
