"""The stiffness of the teeth and their rims, apart from all that carries them."""

from dataclasses import replace

import numpy as np

from ...rating import hub_twist
from ...surfaces import Pair, toothed_rim
from ..reading._position import PositionState
from ..reading._read import Read


def tooth_stiffness(pair: Pair, read: Read, state: PositionState) -> float | None:
    """The normal force over the teeth's deflection beyond first touch, in N/µm. The supports'
    motion is left out, so it is None if the solver does not give that motion."""
    loaded_te = 1e-3 * state.normal_force / state.mesh_stiffness
    if pair.is_supported:
        touches = {half.sign: np.inf for half in pair.halves}
        for each in read.readings:
            if (yielded := each.load.yielded) is None:
                return None
            gap = each.sections.line.gap + pair.pitch_gap(each.load.tooth) + yielded
            touches[each.load.half] = min(touches[each.load.half], float(gap.min()))
        # A floating member moves until both halves touch.
        first = np.mean([*touches.values()]) if pair.floating else min(touches.values())
        loaded_te = read.position.loaded_te - float(first)
    for rim in map(toothed_rim, pair.members):
        # A solid body below the usual rim is a hub, which twists.
        hub = max(hub_twist(rim) - hub_twist(replace(rim, rim=None)), 0.0)
        loaded_te -= hub * state.normal_force / len(pair.halves)
    return 1e-3 * state.normal_force / loaded_te
