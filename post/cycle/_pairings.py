"""The order in which the teeth of two gears with pitch errors meet.

Pairing n is the mesh around the pinion angle of n pitches, from phase -1/2 to 1/2. There, the
tooth pair in slot s, which stands s pitches along the path, is pair s - n.
"""

import math
from dataclasses import dataclass

import numpy as np

from ...surfaces import Array, Gear, Indices, InputError, Pair, pairs_near_mesh

_MOST_PAIRINGS = 200_000  # which take about as long to rank as the solver takes for the worst


@dataclass(frozen=True)
class Pairings:
    """All pairings that the hunting sequence reaches, in turn. After the last, the errors
    repeat."""

    numbers: Indices
    slots: Indices  # in which a pair may touch
    gaps: Array  # of the pitch errors, as (pairing, slot)
    turns: dict[str, int]  # the pitches in one turn of each member that has errors


def pairings_of(pair: Pair) -> Pairings:
    """The pairings of a pair with pitch errors. Raises InputError if they are too many to rank."""
    half = pair.pinion.pitch_angle / 2
    ends = [k for angle in (-half, half) for k in pairs_near_mesh(pair.half().pair, angle)]
    slots = np.arange(min(ends), max(ends) + 1)
    turns: dict[str, int] = {
        gear.role: _travel(pair, gaps, len(slots)) if gear.is_rack else gear.teeth
        for gear, gaps in zip(pair.members, pair.pitch_gaps or (), strict=True)
        if gaps.any()
    }
    period = math.lcm(*turns.values())
    if period > _MOST_PAIRINGS:
        raise InputError(
            f"The pitch errors of both gears make {period} different pairings of teeth, and "
            f"the search takes at most {_MOST_PAIRINGS}. Give one gear's errors at a time, or "
            "list ⟨positions⟩."
        )
    # They start before the reference pair comes into mesh.
    numbers = np.arange(period) + slots[0]
    return Pairings(numbers, slots, pair.pitch_gap(slots - numbers[:, None]), turns)


def tooth_number(gear: Gear, tooth: int) -> int:
    """The number of a member's tooth in tooth pair `tooth`: 1 is the reference tooth, and 2 follows
    it into mesh. A rack's go on below 1."""
    return 1 - tooth if gear.is_rack else -tooth % gear.teeth + 1


def _travel(pair: Pair, gaps: Array, slots: int) -> int:
    """A rack's "turn": whole turns of the pinion, past all its errors and then one more."""
    listed = np.flatnonzero(gaps[-np.arange(len(gaps))])[-1] + 1
    return pair.pinion.teeth * (math.ceil((listed + slots) / pair.pinion.teeth) + 1)
