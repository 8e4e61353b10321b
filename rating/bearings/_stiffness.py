"""The stiffness of an ordinary rolling bearing, from the diameter of its seat and its load.

It is a ball bearing without clearance. With Z balls of diameter D under a radial force F, the
tangent stiffness in SI units is Gargiulo's, as the program ROSS has it:

    k = 13e6 Z^(2/3) D^(1/3) F^(1/3)

There the most loaded ball has 4.37 F / Z. A thrust F at a contact angle α gives each ball
F / (Z sin α), so the same balls' axial stiffness is k · 4.37^(2/3) sin^(5/3) α.
"""

import math
from collections.abc import Collection
from dataclasses import replace

import numpy as np

from ...surfaces import Array, Gear, Shaft
from ..mechanics._beam import Beam

# Assumed proportions of a light series: the balls, and their diameter over the seat's.
_BALLS, _BALL_SIZE = 10, 0.3
_AXIAL_SHARE = 4.37 ** (2 / 3) * math.sin(math.radians(20)) ** (5 / 3)
# N for each mm² of the seat's diameter squared: about a hundredth of such a bearing's capacity.
# Without it an unloaded bearing would have no stiffness at all.
_LEAST_LOAD = 0.15
_ROUNDS = 12  # each leaves at most a third of the error in the stiffnesses


def radial_stiffness(seat_diameter: float, load: float) -> float:
    """The radial stiffness in N/mm, for a seat's diameter in mm and a load in N."""
    load = math.hypot(load, _LEAST_LOAD * seat_diameter**2)
    return float(13e3 * (_BALLS**2 * 1e-3 * _BALL_SIZE * seat_diameter * load) ** (1 / 3))


def axial_stiffness(seat_diameter: float, thrust: float) -> float:
    """The axial stiffness in N/mm, for a seat's diameter in mm and a thrust in N."""
    return float(_AXIAL_SHARE * radial_stiffness(seat_diameter, thrust))


def on_ordinary_bearings(
    gear: Gear, shaft: Shaft, wrench: Array, radial: Collection[int], axial: Collection[int]
) -> tuple[Shaft, Array]:
    """The gear's shaft with an ordinary stiffness in the bearings of those indices, and the loads
    that gave them, as (bearing, radial or axial). `wrench` is the teeth's, at mid-face.

    Three bearings share the load by their stiffnesses, so the two are found in turn.
    """
    beam = Beam.of(shaft, np.zeros(1), gear)
    applied, nodes = np.zeros((len(beam.z), 6)), [beam.node(each.z) for each in shaft.bearings]
    applied[beam.node(0.0)] = wrench
    seats = [2 * shaft.annulus(each.z)[1] for each in shaft.bearings]
    found = np.zeros((len(seats), 2))
    for _ in range(_ROUNDS):
        loads, bearings = found, list(shaft.bearings)
        for i in radial:
            rate = radial_stiffness(seats[i], loads[i, 0])
            bearings[i] = replace(bearings[i], radial_stiffness=rate, is_assumed=True)
        for i in axial:
            rate = axial_stiffness(seats[i], loads[i, 1])
            bearings[i] = replace(bearings[i], axial_stiffness=rate)
        shaft, found = replace(shaft, bearings=tuple(bearings)), np.zeros(loads.shape)
        moved = np.sum(list(replace(beam, shaft=shaft).motions(applied).values()), axis=0)[nodes]
        for i in radial:
            found[i, 0] = bearings[i].radial_stiffness * np.hypot(*moved[i, :2])
        for i in axial:
            found[i, 1] = bearings[i].axial_stiffness * abs(moved[i, 2])
        if np.abs(found - loads).max() <= 1e-6 * found.max():
            break
    return shaft, found
