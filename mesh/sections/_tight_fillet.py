"""Fillets that are too tight for the block-structured sections."""

import math

import numpy as np

from ...surfaces import Gear, to_plane

# In modules. Below this the blocks' first layer is deeper than the notch's stress field, and their
# peak is more than 1 % from that of boundary elements.
_TIGHT = 0.07
_TURN = math.radians(15)  # over which a radius is measured, so that a small kink does not count


def has_tight_fillet(gear: Gear) -> bool:
    """Whether a fillet's radius of curvature at mid-face falls below 0.07 modules."""
    for fillet in gear.fillets(0.0).values():
        steps = np.diff(to_plane(fillet), axis=0)
        steps = steps[np.hypot(*steps.T) > 1e-9 * gear.module]
        along, heading = np.cumsum(np.hypot(*steps.T)), np.unwrap(np.arctan2(*steps.T))
        turned = np.maximum.accumulate(np.abs(heading - heading[0]))
        ends = np.searchsorted(turned, turned + _TURN)
        fits = ends < len(along)
        if (along[ends[fits]] - along[fits] < _TIGHT * _TURN * gear.module).any():
            return True
    return False
