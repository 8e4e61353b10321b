"""Which flank modifications earn a standard's credit.

ISO asks for "suitable" modifications and AGMA for "properly" modified leads, and neither gives an
amount. The shares below are ours; docs/ratings.md states them.
"""

from dataclasses import dataclass

from ..surfaces import Pair, flank_form
from ._iso import mesh_deflection

# Of the mesh's deflection. A relief is designed at about one deflection, and a crowning at less,
# since it answers the misalignment and not the load.
_PROFILE_SHARE, _LEAD_SHARE = 0.5, 0.2


@dataclass(frozen=True)
class Credit:
    """The relief that the loaded flanks have, and the least that counts, in millimetres."""

    relief: float
    needed: float

    @property
    def earned(self) -> bool:
        return self.relief >= self.needed


def profile_credit(pair: Pair, pinion_torque: float) -> Credit:
    """For ISO's f_ZCa. The torque is in N mm.

    The factor stands for the stress at the start and at the end of the path of contact (ISO
    6336-2:2019, Table 3). So both ends must be relieved, which no lead modification does.
    """
    needed = _PROFILE_SHARE * mesh_deflection(pair, pinion_torque)
    return Credit(flank_form(pair).profile_relief, needed)


def lead_credit(pair: Pair, pinion_torque: float) -> Credit:
    """For AGMA's lead correction factor K_Hmc. The torque is in N mm."""
    return Credit(flank_form(pair).lead_relief, _LEAD_SHARE * mesh_deflection(pair, pinion_torque))
