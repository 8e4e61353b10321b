"""The contact solvers by name. Each is made from its own settings, given as keywords."""

from collections.abc import Callable

from ._protocol import Solver
from .calculix import CalculiX
from .influence import Influence

SOLVERS: dict[str, Callable[..., Solver]] = {
    Influence.name: Influence,
    CalculiX.name: CalculiX,
}
