"""The transition layer: one row of quadratic bricks between the fillet and a linear strip.

A linear strip passes its load on to the quadratic body with an error that fades within a fifth of
a module. So the transition layer keeps the tie interface that far from the fillet. Where the
contact comes down to the form circle, the layer shrinks to a sliver.
"""

import numpy as np

from ...surfaces import Array, Gear
from ..sections._section import CORE_HALF_LENGTH, Band

_TALLEST, _THINNEST = 0.3, 0.004  # in modules, radially
_CLEAR = 0.2  # from the tie interface to the core


def transition_heights(gear: Gear, layers: Array, z: Array, band: Band, form: float) -> Array:
    """The transition layer's radial height at each of the body's sections `layers`, between which
    it runs straight. The `band` is by the strip's sections `z`, and `form` is the radius at which
    the fillet ends."""
    least, at = _THINNEST * gear.module, np.union1d(z, layers)
    room = gear.sign * (band.radius - form) - CORE_HALF_LENGTH * band.half_width
    heights = np.clip(np.interp(layers, z, room) - _CLEAR * gear.module, least, full_height(gear))
    # The core may dip within a layer, and the transition takes at most half of the room under it.
    fits = np.maximum(np.interp(at, z, room) / 2, least) / np.interp(at, layers, heights)
    before, after = np.pad(layers, 1, "edge")[:-2, None], np.pad(layers, 1, "edge")[2:, None]
    shares = np.where((before <= at) & (at <= after), fits, 1).min(axis=1)
    return np.maximum(heights * shares.clip(max=1), least)


def full_height(gear: Gear) -> float:
    """The transition layer's greatest height. A stub tooth keeps three quarters of its flank."""
    flank = abs(gear.flank_end_radius - gear.form_radius(gear.loaded_side))
    return min(_TALLEST * gear.module, flank / 4)
