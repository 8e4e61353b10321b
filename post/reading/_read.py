"""A solved position with its pressures read and its zones marked."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from ...solvers import Position, Problem, Solver, silent
from ._edges import Edge, edges_of
from ._fillet_zones import beside_edges
from ._pressure import Reading, read_pressures


@dataclass(frozen=True)
class Read:
    position: Position  # its fillets know their zones
    readings: list[Reading]  # by tooth pair
    edges: list[list[Edge]]  # likewise


def read_positions(problem: Problem, positions: Sequence[Position]) -> list[Read]:
    """Read each position's pressures and edges, and mark the zones of its fillets."""
    pair, read = problem.pair, []
    found = {
        half.sign: read_pressures(
            half.pair, [(p.angle, f) for p in positions for f in p.loads if f.half == half.sign]
        )
        for half in pair.halves
    }
    for position in positions:
        readings = [next(found[load.half]) for load in position.loads]
        fillets = tuple(
            replace(each, in_zone=beside_edges(pair.half(each.half).pair, each, readings))
            for each in position.fillets
        )
        edges = [list(edges_of(problem, position.angle, each)) for each in readings]
        read.append(Read(replace(position, fillets=fillets), readings, edges))
    return read


def solve_at(problem: Problem, solver: Solver, angles: Sequence[float]) -> list[Read]:
    """Solve and read the positions at pinion `angles`, by a fast solver, which writes no files."""
    problem = replace(problem, angles=tuple(angles))
    found = dict(solver.solve(problem, range(len(angles)), Path(), silent))
    return read_positions(problem, [found[index] for index in range(len(angles))])
