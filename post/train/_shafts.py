"""A shaft over the cycle: its bearings' forces, its deflection line and its wind-up."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Annotated

import numpy as np

from ...solvers import Position
from ...surfaces import Array, Column, Gear, Quantity, Shaft, Unit

MICRONS = Unit.ERROR
_LINE = "Of each cross-section as a whole, in the housing"


@dataclass(frozen=True)
class BearingLoad:
    z: Annotated[float, Quantity("Position", Unit.LENGTH, "From the gear's mid-face")]
    force: Annotated[Array, Quantity("Force", Unit.FORCE, "On the shaft: x, y, z in the housing")]
    moment: Annotated[Array, Quantity("Moment", Unit.TORQUE, "On the shaft, if stiff in tilt")]
    radial_force: Annotated[float, Quantity("Radial force", Unit.FORCE, "The resultant of x and y")]
    tilt: Annotated[float, Quantity("Tilt", Unit.ANGLE, "Of the shaft in the bearing")]


@dataclass(frozen=True)
class ShaftLine:
    deflection: Annotated[
        float,
        Quantity("Deflection", MICRONS, "Sideways, at mid-face", Column("{}_shaft_deflection")),
    ]
    wind_up: Annotated[
        float,
        Quantity(
            "Wind-up",
            Unit.ANGLE,
            "The twist between mid-face and where the torque enters or leaves. Transmission error "
            "leaves it out",
            Column("{}_wind_up"),
        ),
    ]
    wind_up_lag: Annotated[
        float, Quantity("Wind-up as a transmission error", MICRONS, "Along the flank normal")
    ]
    z: Annotated[Array, Quantity("Position", Unit.LENGTH, "From the gear's mid-face")]
    x: Annotated[Array, Quantity("Deflection in x", MICRONS, _LINE)]
    y: Annotated[Array, Quantity("Deflection in y", MICRONS, _LINE)]
    twist: Annotated[Array, Quantity("Twist", Unit.ANGLE, "About z, from mid-face")]


def shaft_cycle(
    gear: Gear, shaft: Shaft | None, positions: Sequence[Position], weights: Array
) -> tuple[list[BearingLoad] | None, ShaftLine | None]:
    """The bearings' loads and the shaft's line as means over the positions, or None twice for a
    gear without a shaft."""
    if shaft is None or gear.role not in positions[0].shafts:
        return None, None
    states = [each.shafts[gear.role] for each in positions]
    z = states[0].z
    # A solver may mesh each position anew.
    lines = [[np.interp(z, each.z, column) for column in each.moves.T] for each in states]
    x, y, _, about_x, about_y, twist = np.tensordot(weights, lines, 1)
    reactions = np.tensordot(weights, [each.reactions for each in states], 1)
    bearings = [
        BearingLoad(
            each.z,
            own[:3],
            own[3:] / 1e3,
            float(np.hypot(*own[:2])),
            float(np.degrees(np.interp(each.z, z, np.hypot(about_x, about_y)))),
        )
        for each, own in zip(shaft.bearings, reactions, strict=True)
    ]
    wind_up = abs(float(np.interp(shaft.torque_at, z, twist)))
    return bearings, ShaftLine(
        1e3 * float(np.interp(0, z, np.hypot(x, y))),
        float(np.degrees(wind_up)),
        1e3 * wind_up * gear.lever,
        z,
        1e3 * x,
        1e3 * y,
        np.degrees(twist),
    )
