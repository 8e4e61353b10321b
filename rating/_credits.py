"""Which flank modifications earn a standard's credit.

ISO asks for "suitable" modifications and AGMA for "properly" modified leads, and neither gives an
amount. The shares below are ours; docs/ratings.md states them.
"""

from dataclasses import dataclass, replace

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
    6336-2:2019, Table 3). So it is beyond doubt only if both ends are relieved.
    """
    needed = _PROFILE_SHARE * mesh_deflection(pair, pinion_torque)
    return Credit(flank_form(pair).profile_relief, needed)


def design_credit(pair: Pair, pinion_torque: float) -> Credit:
    """For ISO's f_ZCa too, whose Table 3 leaves it to the maker's experience what is suitable: any
    sizeable form that was designed. A deviation grid may be mere error, so it is left out."""
    pinion, gear = (each.modified(each.modifications.as_designed()) for each in pair.members)
    designed = flank_form(replace(pair, pinion=pinion, gear=gear)).unevenness
    return Credit(designed, _LEAD_SHARE * mesh_deflection(pair, pinion_torque))


def lead_credit(pair: Pair, pinion_torque: float) -> Credit:
    """For AGMA's lead correction factor K_Hmc. The torque is in N mm."""
    return Credit(flank_form(pair).lead_relief, _LEAD_SHARE * mesh_deflection(pair, pinion_torque))
