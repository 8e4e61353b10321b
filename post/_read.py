"""A solved position with its pressures read and its zones marked."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import islice

from ..solvers import Position, Problem
from ._edges import Edge, edges_of
from ._fillet_zones import beside_edges
from ._pressure import Reading, read_pressures


@dataclass(frozen=True)
class Read:
    position: Position  # its fillets know their zones
    readings: list[Reading]  # by tooth pair
    edges: list[list[Edge]]  # likewise


def read_positions(problem: Problem, positions: Sequence[Position]) -> list[Read]:
    pair = problem.pair
    found = read_pressures(pair, [(each.angle, load) for each in positions for load in each.loads])
    read = []
    for position in positions:
        readings = list(islice(found, len(position.loads)))
        fillets = tuple(
            replace(each, in_zone=beside_edges(pair, each, readings)) for each in position.fillets
        )
        edges = [list(edges_of(problem, position.angle, each)) for each in readings]
        read.append(Read(replace(position, fillets=fillets), readings, edges))
    return read
