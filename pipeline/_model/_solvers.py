"""The one place where a case chooses its solvers."""

from typing import Any

from ...solvers import SOLVERS, DeckSolver, Solver
from ...solvers.calculix import CalculiX
from ...surfaces import InputError
from .._case._schema import COMBINATIONS, Case

FAST, FULL = COMBINATIONS["both"]


def solver_named(name: str, case: Case) -> Solver:
    """The solver of that name, with the settings of the case's table of that name if it has one."""
    return SOLVERS[name](**_settings(name, case))


def calculix_of(case: Case) -> CalculiX:
    """CalculiX with the case's settings, for exported decks, whichever solver the case chooses."""
    return CalculiX(**_settings(CalculiX.name, case))


def _settings(name: str, case: Case) -> dict[str, Any]:
    table = getattr(case, name, None)
    return table.model_dump(exclude={"positions"}) if table else {}


def chosen_solvers(case: Case) -> list[Solver]:
    """The solvers that the case asks for, in the order that they run."""
    choice = case.analysis.solver
    if choice == FULL and only_critical(case):
        raise InputError(
            'ccx.positions = "critical" needs the influence solver to find them. Use --solver both.'
        )
    return [solver_named(name, case) for name in COMBINATIONS.get(choice, (choice,))]


def only_critical(case: Case) -> bool:
    """Whether a second solver gets only the positions that the first found worst."""
    return case.ccx.positions == "critical"


def deck_solver(case: Case) -> DeckSolver | None:
    """The chosen solver that runs an outside program, if there is one."""
    return next((each for each in chosen_solvers(case) if isinstance(each, DeckSolver)), None)
