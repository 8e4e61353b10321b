"""How far above the form circle a strip's seam lies.

A linear strip passes its load on to the quadratic body with an error that fades within a fifth of
a module. So a collar, one row of the body's bricks, keeps the seam that far from the fillet. Where
the contact comes down to the form circle, the collar shrinks to a sliver.
"""

import numpy as np

from ...surfaces import Array, Gear
from ..sections._section import CORE_HALF_LENGTH, Band

_TALLEST, _THINNEST = 0.3, 0.004  # in modules, radially
_CLEAR = 0.2  # from the seam to the core


def transition_heights(gear: Gear, layers: Array, z: Array, band: Band, form: float) -> Array:
    """At the ends of the body's `layers`, between which the height runs straight. The `band` is by
    the strip's sections `z`, and `form` is the radius at which the fillet ends."""
    least, at = _THINNEST * gear.module, np.union1d(z, layers)
    room = gear.sign * (band.radius - form) - CORE_HALF_LENGTH * band.half_width
    heights = np.clip(np.interp(layers, z, room) - _CLEAR * gear.module, least, full_height(gear))
    # The core may dip within a layer, and the collar takes at most half of the room under it.
    fits = np.maximum(np.interp(at, z, room) / 2, least) / np.interp(at, layers, heights)
    before, after = np.pad(layers, 1, "edge")[:-2, None], np.pad(layers, 1, "edge")[2:, None]
    shares = np.where((before <= at) & (at <= after), fits, 1).min(axis=1)
    return np.maximum(heights * shares.clip(max=1), least)


def full_height(gear: Gear) -> float:
    """A stub tooth's collar leaves it three quarters of its flank."""
    flank = abs(gear.flank_end_radius - gear.form_radius(gear.loaded_side))
    return min(_TALLEST * gear.module, flank / 4)
