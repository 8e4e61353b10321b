"""Design checks: whether a singular place is loaded harder than all the rest."""

from collections.abc import Iterator

from ..solvers import Problem
from ..surfaces import Unit
from ._check import Check, not_applicable
from ._solution import Solution

_ABOVE = 0.1


def edge_contact(problem: Problem, solution: Solution) -> Iterator[Check]:
    cycle = solution.cycle
    edge, regular = cycle.edge_mean_pressure or 0.0, cycle.max_pressure or 0.0
    where, remedy = "a tip, face end or kink", ""
    passed = bool(edge <= (1 + _ABOVE) * regular)
    if cycle.edges:
        where = f"the worst singular place, a {cycle.edges[0].kind}"
        remedy = f" That place governs, and its peak is higher still. {cycle.edges[0].remedy}"
    note = f"The mean pressure at {where}, against the regular peak, in MPa."
    note += remedy * (not passed)
    yield Check("edge_contact", edge, regular, _ABOVE, passed, note, unit=Unit.STRESS)


def edge_root_stress(problem: Problem, solution: Solution) -> Iterator[Check]:
    name = "edge_root_stress"
    found = [
        (own.edge_root_tension, own.root_tension, gear.name)
        for own, gear in zip(solution.cycle.members, problem.pair.members, strict=True)
        if own.edge_root_tension is not None
    ]
    if not found:
        yield not_applicable(name, "no loaded edge is beside a fillet.", routine=True)
        return
    edge, regular, whose = max(found, key=lambda each: each[0] / each[1])
    passed = bool(edge <= (1 + _ABOVE) * regular)
    note = (
        f"The tension in the {whose}'s fillet beside a loaded edge, against its root tension, in "
        "MPa. The first grows as the mesh is refined."
    )
    note += " Relieve the mate's tips, and crown the flanks or relieve their ends." * (not passed)
    yield Check(name, edge, regular, _ABOVE, passed, note, unit=Unit.STRESS)
