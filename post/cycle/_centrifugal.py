"""A solution at speed: the solvers' gears stand still, and their turning adds a steady stress."""

from dataclasses import replace

from ...rating import centrifugal_stress
from ...surfaces import Pair
from ..reading._fillets import FilletHistory, FilletPeak
from ..reading._position import MemberState
from ._cycle import MemberCycle
from ._solution import Solution


def with_centrifugal(pair: Pair, solution: Solution, pinion_speed: float | None) -> Solution:
    """With each member's centrifugal stress in all its root stresses, for a speed per minute. It
    moves their means and no amplitude. The solver's own fields stay as they are."""
    if not pinion_speed:
        return solution
    first = float(centrifugal_stress(pair.pinion, pinion_speed))
    second = float(centrifugal_stress(pair.gear, pinion_speed / pair.ratio))
    cycle = solution.cycle
    return replace(
        solution,
        positions=[
            replace(each, pinion=_state(each.pinion, first), gear=_state(each.gear, second))
            for each in solution.positions
        ],
        cycle=replace(cycle, pinion=_cycle(cycle.pinion, first), gear=_cycle(cycle.gear, second)),
    )


def _cycle(own: MemberCycle, steady: float) -> MemberCycle:
    return replace(
        own,
        root_tension=own.root_tension + steady,
        root_compression=own.root_compression + steady,
        edge_root_tension=own.edge_root_tension and own.edge_root_tension + steady,
        left_fillet=_history(own.left_fillet, steady),
        right_fillet=_history(own.right_fillet, steady),
        centrifugal_stress=steady,
    )


def _history(own: FilletHistory, steady: float) -> FilletHistory:
    return replace(
        own,
        max=own.max + steady,
        min=own.min + steady,
        mean=own.mean + steady,
        stress=own.stress + steady,
    )


def _state(own: MemberState, steady: float) -> MemberState:
    return replace(
        own,
        root_tension=own.root_tension + steady,
        root_compression=own.root_compression + steady,
        root_von_mises=own.root_von_mises + steady,  # at most: it is a norm
        edge_root_tension=own.edge_root_tension and own.edge_root_tension + steady,
        tension=_peak(own.tension, steady),
        compression=_peak(own.compression, steady),
    )


def _peak(own: FilletPeak, steady: float) -> FilletPeak:
    along, around = own.along_face, own.around_fillet
    return replace(
        own,
        along_face=replace(along, stress=along.stress + steady),
        around_fillet=replace(around, stress=around.stress + steady),
    )
