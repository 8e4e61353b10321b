"""Which flank modifications earn a standard's credit.

ISO asks for "suitable" modifications and AGMA for "properly" modified leads, and neither gives an
amount. The ranges below are ours; docs/ratings.md states them. A credit in doubt is not given.
"""

from dataclasses import dataclass

import numpy as np

from ...surfaces import Array, Pair, Values, flank_form
from ._stresses import mesh_deflection

# In deflections of the mesh: the least that counts, and where too much starts to lose the credit.
# A profile relief is designed at one or two, and a crowning at less.
_PROFILE_RANGE, _LEAD_RANGE = (0.5, 4.0), (0.2, 2.0)
RELIEVED, UNRELIEVED = 1.07, 1.2  # f_ZCa, by ISO 6336-2:2019, Table 3


@dataclass(frozen=True)
class Credit:
    """The reliefs that a pair's loaded flanks have, in millimetres, and the range that counts."""

    pair: Pair
    reliefs: tuple[float, ...]
    deflections: tuple[float, float]

    def needed(self, pinion_torque: Values) -> tuple[Array, Array]:
        """The least and the most relief that earns all of it, under torques in N mm."""
        deflection = mesh_deflection(self.pair, pinion_torque)
        return self.deflections[0] * deflection, self.deflections[1] * deflection

    def earned(self, pinion_torque: Values) -> Array:
        """The share of the credit that is earned, from 0 to 1. It fades out between the most relief
        that counts and twice that, so that no stress falls as the torque rises."""
        least, most = self.needed(pinion_torque)
        return np.asarray((min(self.reliefs) >= least) * (2 - max(self.reliefs) / most).clip(0, 1))


def profile_credit(pair: Pair) -> Credit:
    """The credit for profile relief in ISO's f_ZCa. That factor stands for the stress at the start
    and at the end of the path of contact, so both ends must be relieved."""
    return Credit(pair, flank_form(pair).end_reliefs, _PROFILE_RANGE)


def lead_credit(pair: Pair) -> Credit:
    """The credit for lead relief in AGMA's lead correction factor K_Hmc."""
    return Credit(pair, (flank_form(pair).lead_relief,), _LEAD_RANGE)
