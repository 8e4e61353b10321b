"""The friction that a unit normal force on each pressure cell brings with it."""

from dataclasses import dataclass

from ...surfaces import Array, Pair
from .._running import Running
from ._cells import Cells


@dataclass(frozen=True)
class Friction:
    """The friction for a unit normal force on each cell. The last three fields are torques for that
    force, and so are lengths."""

    traction: Array  # toward each gear's own tip
    on_gear: Array  # about the gear's axis
    on_given: Array  # about the axis of the member whose torque is given, taken to the gear's
    lost: Array  # about the pinion's axis, less `on_gear` over the ratio


def friction_on(pair: Pair, cells: Cells, running: Running) -> Friction:
    """The friction on a strip's cells. It acts across the line of action, so its lever about an
    axis is the roll length of the contact's place on that line.

    A relief moves the contact along the flanks, beside that line. That changes each flank's own
    roll length there, but neither the levers nor the sliding speed.
    """
    traction = running.traction(pair, cells.roll, cells.width[:, None])
    roll = pair.ideal_roll(cells.strip.angle, cells.z)[:, None]
    on_pinion = (traction * roll).ravel()
    on_gear = (traction * pair.mate_roll(pair.pinion, roll)).ravel()
    on_given = on_gear if running.given == "gear" else pair.ratio * on_pinion
    return Friction(traction.ravel(), on_gear, on_given, on_pinion - on_gear / pair.ratio)
