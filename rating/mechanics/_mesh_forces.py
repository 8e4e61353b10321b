"""The nominal force of a mesh on a gear, and that of the gear's other meshes, by statics.

A wrench is a force and its moment about the gear's own mid-face, as six numbers in the housing's
axes. A mesh acts at the pitch point, in the middle of the common face.
"""

import math
from dataclasses import replace

import numpy as np

from ...surfaces import Array, Gear, Pair, ShaftLoad, pitch_points, rotated

# Loads along the face. Their twist of the shaft is a polygon that touches an even load's parabola.
_PLACES = 4
_SAME = 0.1  # modules; a place that close to a step or a web would leave a sliver in the mesh


def mesh_wrench(pair: Pair, gear: Gear, pinion_torque: float) -> Array:
    """The wrench that a pair's contact puts on one of its members, for a torque in N mm."""
    wrench = _at_pitch_point(pair, gear, pinion_torque, pair.side)
    return _moved(wrench, float(_places(pair, gear).mean()))


def other_meshes(
    pair: Pair, gear: Gear, pinion_torque: float, meshes: int, is_idler: bool
) -> tuple[ShaftLoad, ...]:
    """The loads on a gear's shaft from all but its own of `meshes` evenly spaced and equal meshes.
    An idler has one more opposite each of them, on its other flanks."""
    turns = math.tau * np.arange(meshes) / meshes
    acting = [(pair.side, turn) for turn in turns[1:]]
    acting += [(-pair.side, turn + math.pi) for turn in turns if is_idler]
    total = np.zeros(6)
    for side, turn in acting:
        wrench = _at_pitch_point(pair, gear, pinion_torque, side)
        total += rotated(wrench.reshape(2, 3), turn).ravel()
    # What cancels must not leave a thrust of rounding errors.
    total[np.abs(total) < 1e-12 * pinion_torque] = 0.0

    shaft = pair.shaft_of(gear)
    assert shaft is not None
    taken, loads = [*shaft.stations, *(gear.web.faces if gear.web else ())], []
    for z in _places(pair, gear).tolist():
        near = min(taken, key=lambda each: abs(each - z))
        at = near if abs(near - z) < _SAME * gear.module else z
        x, y, axial, *moment = _moved(total / _PLACES, z - at).tolist()
        loads.append(ShaftLoad(at, (x, y, axial), (moment[0], moment[1], moment[2]), True))
    return tuple(loads)


def _at_pitch_point(pair: Pair, gear: Gear, pinion_torque: float, side: int) -> Array:
    """The wrench of a mate that loads one `side` of a gear's teeth, about the point of the gear's
    axis that is level with the contact."""
    points = pitch_points(*pair.members, pair.center_distance)
    point, torque = points[gear.index], -side * gear.sign * pinion_torque
    if pair.is_double:  # the two halves' thrusts cancel
        point = replace(point, helix=0.0)
    wrench = point.wrench(torque * point.radius / points[0].radius)
    # The pitch point lies on the pinion's +x and on a ring's, but on an external gear's -x.
    return wrench if gear.is_pinion or gear.internal else wrench * [-1, -1, 1, -1, -1, 1]


def _moved(wrench: Array, z: float) -> Array:
    """A wrench that acts at z, with its moment taken about z = 0."""
    return np.asarray(wrench + np.append(np.zeros(3), np.cross([0.0, 0.0, z], wrench[:3])))


def _places(pair: Pair, gear: Gear) -> Array:
    """The middles of equal parts of the teeth in mesh, in the gear's own z."""
    count, found = _PLACES // len(pair.halves), []
    for half in pair.halves:
        found.append(half.z(np.linspace(*half.pair.face, 2 * count + 1)[1::2]))
    return np.sort(np.concatenate(found)) - pair.middle_of(gear)
