"""Design checks: whether a singular place is loaded harder than all the rest."""

from collections.abc import Iterator, Sequence

from ...solvers import Problem
from ...surfaces import Unit
from .._check import Check, not_applicable
from ..cycle._solution import Solution
from ..reading._edges import Edge

EDGE_ALLOWANCE = 0.1  # by which a singular place may bear more than the rest


def edge_contact(problem: Problem, solution: Solution) -> Iterator[Check]:
    """Check the cycle's mean pressure at its worst edge against its regular peak."""
    cycle = solution.cycle
    yield check_edge(cycle.edge_mean_pressure or 0.0, cycle.max_pressure or 0.0, cycle.edges)


def check_edge(edge: float, regular: float, edges: Sequence[Edge] = ()) -> Check:
    """The check `edge_contact`, of pressures in MPa. Any `edges` name the place and the remedy."""
    where, remedy = "a tip, face end or kink", ""
    passed = bool(edge <= (1 + EDGE_ALLOWANCE) * regular)
    if edges:
        where = f"the most loaded edge, a {edges[0].kind}"
        remedy = f" That edge governs, and its local peak is higher still. {edges[0].remedy}"
    note = f"The mean pressure at {where}, against the peak clear of the edges, in MPa."
    note += remedy * (not passed)
    return Check("edge_contact", edge, regular, EDGE_ALLOWANCE, passed, note, unit=Unit.STRESS)


def edge_root_stress(problem: Problem, solution: Solution) -> Iterator[Check]:
    """Check the fillet stress beside a loaded edge against the root tension clear of it."""
    found = [
        (own.edge_root_tension, own.root_tension, gear.role)
        for own, gear in zip(solution.cycle.members, problem.pair.members, strict=True)
        if own.edge_root_tension is not None
    ]
    if found:
        yield check_edge_root(found)
    else:
        yield not_applicable("edge_root_stress", "no loaded edge is beside a fillet.", routine=True)


def check_edge_root(by_gear: Sequence[tuple[float, float, str]]) -> Check:
    """The check `edge_root_stress`, from each gear's tension beside an edge, its root tension and
    its name."""
    edge, regular, whose = max(by_gear, key=lambda each: each[0] / each[1])
    passed = bool(edge <= (1 + EDGE_ALLOWANCE) * regular)
    note = (
        f"The tension in the {whose}'s fillet beside a loaded edge, against its root tension "
        "clear of the edges, in MPa. The tension beside the edge grows as the mesh is refined."
    )
    note += " Relieve the mate's tips, and crown the flanks or relieve their ends." * (not passed)
    return Check("edge_root_stress", edge, regular, EDGE_ALLOWANCE, passed, note, unit=Unit.STRESS)
