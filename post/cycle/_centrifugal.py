"""A solution at speed: the solvers' gears stand still, and their turning adds a steady stress."""

from dataclasses import replace
from typing import Any, TypeVar

from ...rating import centrifugal_stress
from ...surfaces import Pair
from ..reading._fillets import FilletPeak
from ..reading._position import MemberState
from ._cycle import MemberCycle
from ._solution import Solution

_Own = TypeVar("_Own", bound=Any)
_ROOT_STRESSES = "root_tension", "root_compression", "edge_root_tension"


def steady_stresses(pair: Pair, pinion_speed: float) -> tuple[float, float]:
    """The pinion's and the gear's centrifugal root stress, at a pinion speed per minute."""
    pinion = centrifugal_stress(pair.pinion, pinion_speed)
    return float(pinion), float(centrifugal_stress(pair.gear, pinion_speed / pair.ratio))


def with_centrifugal(pair: Pair, solution: Solution, pinion_speed: float | None) -> Solution:
    """The solution with each member's centrifugal stress in all its root stresses, for a speed per
    minute. That moves their means and no amplitude. The solver's own fields stay as they are."""
    if not pinion_speed:
        return solution
    (first, second), cycle = steady_stresses(pair, pinion_speed), solution.cycle
    return replace(
        solution,
        positions=[
            replace(each, pinion=_state(each.pinion, first), gear=_state(each.gear, second))
            for each in solution.positions
        ],
        cycle=replace(cycle, pinion=_cycle(cycle.pinion, first), gear=_cycle(cycle.gear, second)),
    )


def _cycle(own: MemberCycle, steady: float) -> MemberCycle:
    left, right = (
        _raised(each, steady, "max", "min", "mean", "stress")
        for each in (own.left_fillet, own.right_fillet)
    )
    own = replace(own, left_fillet=left, right_fillet=right, centrifugal_stress=steady)
    return _raised(own, steady, *_ROOT_STRESSES)


def _state(own: MemberState, steady: float) -> MemberState:
    own = replace(
        own, tension=_peak(own.tension, steady), compression=_peak(own.compression, steady)
    )
    # Von Mises's stress is a norm, so it rises by this much at most.
    return _raised(own, steady, *_ROOT_STRESSES, "root_von_mises")


def _peak(own: FilletPeak, steady: float) -> FilletPeak:
    around = _raised(own.around_fillet, steady, "stress")
    return replace(own, along_face=_raised(own.along_face, steady, "stress"), around_fillet=around)


def _raised(own: _Own, steady: float, *names: str) -> _Own:
    """A copy of a dataclass with `steady` added to each named field that is not None."""
    return replace(
        own, **{n: value + steady for n in names if (value := getattr(own, n)) is not None}
    )
