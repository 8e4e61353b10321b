"""The friction that a unit normal force on each pressure cell brings with it."""

from dataclasses import dataclass

from ...surfaces import Array, Pair
from .._running import Running
from ._cells import Cells


@dataclass(frozen=True)
class Friction:
    """Each is by cell. The last three are torques, and so lengths."""

    traction: Array  # toward each gear's own tip
    on_gear: Array  # about the gear's axis
    on_given: Array  # about the axis of the member whose torque is given, taken to the gear's
    lost: Array  # about the pinion's axis, less `on_gear` over the ratio


def friction_on(pair: Pair, cells: Cells, running: Running) -> Friction:
    """Friction acts across the line of action, so its lever about an axis is the roll length."""
    traction = running.traction(pair, cells.roll, cells.width[:, None]).ravel()
    on_pinion = traction * cells.roll.ravel()
    on_gear = traction * pair.gear.roll(cells.opposite.gear_radius).ravel()
    on_given = on_gear if running.given == "gear" else pair.ratio * on_pinion
    return Friction(traction, on_gear, on_given, on_pinion - on_gear / pair.ratio)
