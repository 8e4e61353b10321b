"""Whether the assumptions of a simplified solver hold for what it has solved."""

from collections.abc import Iterator, Mapping, Sequence

from ...solvers import Problem
from .._check import Check
from ..cycle._solution import Solution


def line_contact(problem: Problem, solution: Solution) -> Iterator[Check]:
    """Check the assumptions of a solver that reports any."""
    if shares := [each.assumptions for each in solution.solved if each.assumptions]:
        yield check_assumptions(shares)


def check_assumptions(by_position: Sequence[Mapping[str, float]]) -> Check:
    """The check `line_contact`, from the share of its limit that each assumption uses."""
    worst = {name: max(each[name] for each in by_position) for name in by_position[0]}
    broken = [name for name, share in worst.items() if not share <= 1]
    note = "How near the lines solver is to the limits of its assumptions; above 1 one is broken."
    if broken:
        note += f" Here {', and '.join(broken)}. Use the influence solver."
    return Check("line_contact", max(worst.values()), 1, 0, not broken, note)
