"""Any quantity that is known over the path of contact and the face, as a map of either flank."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ...surfaces import Array, Gear, Half, Pair, Unit, rack_height
from .._files._units import Units
from ._maps import across_face
from .drawing._chart import Axis, Chart
from .drawing._scale import Range

_COLUMNS, _ROWS = 240, 160
_LINE_ROWS = 2  # to either side of a lone contact line


class FlankValues(NamedTuple):
    """A quantity over the flank of one half of a double helical pair, or of a whole other pair."""

    half: Half
    z: Array  # by section, rising, in the half's own frame
    roll: Array  # the pinion's: by moment, or by (moment, section). It rises with the moments
    values: Array  # by (moment, section). NaN is left white
    is_filled: bool = True  # whether values hold between the moments; if not, each is a line


def flank_map(
    units: Units,
    pair: Pair,
    halves: Sequence[FlankValues],
    scale: Range,
    what: Axis,
    member: Gear | None = None,
) -> Chart:
    """A chart of the pinion's flank, or the `member`'s, with the tip on top unless it is a ring's.

    The colours run from the first value of the `scale`, which is harmless, to the second, which is
    the worst and may be the lower. z is the pinion's. The caller may draw on, and gives a caption.
    """
    gear = member or pair.pinion
    ends = np.sort(_height(gear, np.array([gear.form_radius(pair.side), gear.tip_radius])))
    limits = float(ends[0]), float(ends[1])
    z, heights = across_face(pair.face, _COLUMNS), across_face(limits, _ROWS)
    grid = np.full((_COLUMNS, _ROWS), np.nan)
    for each in halves:
        own = each.half.own(z)
        inside = (each.z[0] <= own) & (own <= each.z[-1])
        grid[inside] = _resampled(each, gear.role, own[inside], heights)
    name = "Height on the rack" if gear.is_rack else f"{gear.name.title()} diameter"
    chart = Chart(units, ("z", Unit.LENGTH), (name, Unit.LENGTH))
    chart.field(grid, (pair.face, limits), scale[1], what, bottom=scale[0])
    middle = pair.middle_of(gear)
    chart.limit((middle - gear.face_width / 2, middle + gear.face_width / 2), limits)
    return chart


def _height(gear: Gear, radius: Array) -> Array:
    """The diameter, or a rack's height above its reference line."""
    return radius + rack_height(gear, 0.0) if gear.is_rack else 2 * radius


def _resampled(known: FlankValues, member: str, z: Array, heights: Array) -> Array:
    """The values as (z, height), interpolated along each section and then between sections."""
    pair, step = known.half.pair, heights[1] - heights[0]
    gear, rolls = pair.member(member), np.reshape(known.roll, (len(known.values), -1))
    rolls = np.broadcast_to(rolls, known.values.shape)
    # A tip that touches beyond the path's end does so on the last of the flank.
    rolls = rolls.clip(*pair.path)
    if not gear.is_pinion:
        rolls = pair.mate_roll(pair.pinion, rolls)
    own = _height(gear, gear.radius(rolls))
    rows = np.full((len(known.z), len(heights)), np.nan)
    for row, at, values in zip(rows, own.T, known.values.T, strict=True):
        if known.is_filled:
            order = slice(None, None, 1 if at[0] <= at[-1] else -1)
            row[:] = np.interp(heights, at[order], values[order], np.nan, np.nan)
        else:
            near = np.abs(heights[:, None] - at) < _LINE_ROWS * step  # (height, moment)
            row[:] = np.fmax.reduce(np.where(near, values, np.nan), axis=1)
    place = np.interp(z, known.z, np.arange(len(known.z)))
    before = np.minimum(place.astype(int), len(rows) - 2)
    between = rows[before] + (place - before)[:, None] * (rows[before + 1] - rows[before])
    return np.where(np.isnan(between), rows[place.round().astype(int)], between)
