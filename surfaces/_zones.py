"""The zones beside sharp edges, where elastic contact pressure has no finite peak."""

import numpy as np

from ._contact import ContactLines
from ._numerics import Array
from ._pair import Pair

# In modules. The tip's margin is measured radially from the rim of the contact patch.
TIP_MARGIN = 0.1
FACE_MARGIN = 0.25


def edge_clearance(pair: Pair, line: ContactLines, z: Array, half_width: Array) -> Array:
    """Each section's distance from the nearest tip corner or face end, over that edge's margin.

    `line`, `z` and the patch's `half_width` are by section. From 1 up a section is regular.
    """
    pinion, gear = pair.members
    to_tip = np.minimum(
        pinion.flank_end_radius - pinion.radius(line.roll),
        gear.sign * (gear.flank_end_radius - line.gear_radius),
    )
    for member, radius in (pinion, pinion.radius(line.roll)), (gear, line.gear_radius):
        if member.is_undercut(pair.side):  # its flank then starts at a corner too
            to_tip = np.minimum(to_tip, radius - member.form_radius(pair.side))
    to_tip = np.where(line.at_edge, 0.0, to_tip) - half_width
    to_end = np.minimum(z - pair.face[0], pair.face[1] - z)
    # A narrow face keeps three quarters of its width regular.
    face_margin = min(FACE_MARGIN * pinion.module, pair.common_width / 8)
    return np.minimum(to_tip / (TIP_MARGIN * pinion.module), to_end / face_margin)
