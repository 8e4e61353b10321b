"""The zones beside sharp edges and kinks, where elastic contact pressure has no finite peak.

docs/theory-zones.md has the drawing.
"""

from typing import NamedTuple

import numpy as np

from .._numerics import Array
from ..gear._gear import Gear
from ._contact import ContactLines
from ._pair import Pair

# In modules. Those of a tip and of a kink in the profile are counted from the rim of the patch:
# the tip's radially, and the kink's along the flank.
TIP_MARGIN = 0.1
KINK_MARGIN = 0.02
FACE_MARGIN = 0.25  # from a face end, and from the start of a linear end relief
FILLET_MARGIN = 0.5  # from a loaded tip or face end, to the points of the fillet beside it


class Clearances(NamedTuple):
    """Each section's distance from each kind of singular place, over that kind's margin."""

    tip: Array
    face_end: Array
    kink: Array

    @property
    def least(self) -> Array:
        """The least of the three clearances. A section is regular where that is 1 or more."""
        return np.minimum(self.edge, self.kink)

    @property
    def edge(self) -> Array:
        return np.minimum(self.tip, self.face_end)


def clearances(pair: Pair, line: ContactLines, z: Array, half_width: Array) -> Clearances:
    """How far the contact in each transverse section lies from edges and kinks. `line`, `z` and the
    contact's `half_width` are by section."""
    module, side = pair.pinion.module, pair.side
    # A narrow face keeps three quarters of its width regular.
    face_margin = min(FACE_MARGIN * module, pair.common_width / 8)
    to_tip, kink = np.full((2, *np.shape(z)), np.inf)
    for gear, radius in (pair.pinion, pair.pinion.radius(line.roll)), (pair.gear, line.gear_radius):
        if not gear.tip_rounding:
            to_tip = np.minimum(to_tip, gear.sign * (gear.flank_end_radius - radius))
        if _starts_at_edge(pair, gear):
            to_tip = np.minimum(to_tip, gear.sign * (radius - gear.form_radius(side)))
        for roll in profile_kinks(gear, side):
            # An involute's length is roll² / (2 r_b).
            along = np.abs(gear.roll(radius) ** 2 - roll**2) / (2 * gear.base_radius)
            kink = np.minimum(kink, (along - half_width) / (KINK_MARGIN * module))
    for at in lead_kinks(pair):
        kink = np.minimum(kink, np.abs(z - at) / face_margin)
    to_tip = np.where(line.at_edge, 0.0, to_tip) - half_width
    to_end = np.minimum(z - pair.face[0], pair.face[1] - z)
    return Clearances(to_tip / (TIP_MARGIN * module), to_end / face_margin, kink)


def _starts_at_edge(pair: Pair, gear: Gear) -> bool:
    """Whether a gear's active flank starts at a corner. An undercut flank does. So does one that
    the mate's tip runs past, since the solvers let no fillet bear."""
    start = gear.roll(gear.form_radius(pair.side))
    return gear.is_undercut(pair.side) or bool(gear.sign * (pair.tip_rolls(gear)[0] - start) < 0)


def profile_kinks(gear: Gear, side: int) -> list[float]:
    """The gear's own roll lengths at which a linear tip or root relief starts without a blend."""
    starts = gear.relief_starts(side).items()
    return [roll for name, (roll, blend) in starts if name != "end" and not blend]


def lead_kinks(pair: Pair) -> list[float]:
    """The pinion's z at which a linear end relief of either gear starts without a blend."""
    return [
        middle + sense * start
        for gear, middle in ((pair.pinion, 0.0), (pair.gear, pair.axial_offset))
        for name, (start, blend) in gear.relief_starts(pair.side).items()
        if name == "end" and not blend
        for sense in gear.modifications.on(pair.side).ends
    ]
