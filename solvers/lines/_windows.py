"""Where across each slice the gap is read: over its patch, which depends on what is read there."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ...surfaces import Array, Indices, Mask
from ._gaps import Flanks, Gaps
from ._patch import SliceContact, patch_of
from ._shape import Shape, sampled, shape_of

SAMPLES = 5  # across a window
_OFF = 0.15  # of its half-width: a window that is off its patch by more is moved
_MOST_MOVES = 8


@dataclass(frozen=True)
class Windows:
    """Places the stretches across the slices over which the gap is sampled."""

    gaps: Gaps
    curvature: Array  # by slice, of the unmodified flanks
    usual_half_width: Array
    softness: float

    def over(
        self, shape: Shape, patch: SliceContact, own: Indices | slice = slice(None)
    ) -> tuple[Array, Array]:
        """The windows' centres and half-widths for those patches. A very narrow window would read
        the flanks' roughness, and not their shape."""
        half_width = np.maximum(patch.half_width, self.usual_half_width[own] / 4)
        center = np.minimum(patch.center, shape.gap.high - half_width)
        return np.maximum(center, shape.gap.low + half_width), half_width

    def shape(
        self, flanks: Sequence[Flanks], center: Array, half_width: Array, load: Array, settles: bool
    ) -> Shape:
        """The shape over windows that are given as (variant, slice). With `settles`, they are moved
        until they match the `load`'s patches."""
        windows = zip(flanks, center, half_width, strict=True)
        sums = np.stack([sampled(self.gaps, *each, SAMPLES) for each in windows], axis=1)
        shape = shape_of(self.gaps, sums, center, half_width, self.curvature)
        if not settles:
            return shape
        wanted = np.array(self.over(shape, patch_of(shape.gap, load, self.softness)))
        now = np.array([center, half_width])
        is_off = _is_off(now, wanted)
        for index in np.flatnonzero(is_off.any(axis=1)).tolist():
            parts = now[:, index], wanted[:, index], sums[:, index], load[index]
            self._settle(flanks[index], np.flatnonzero(is_off[index]), *parts)
        return shape_of(self.gaps, sums, now[0], now[1], self.curvature) if is_off.any() else shape

    def _settle(
        self, flanks: Flanks, own: Indices, now: Array, wanted: Array, sums: Array, load: Array
    ) -> None:
        """Move the `own` windows of one variant, which changes `now` and `sums`.

        Each side of a kink has a parabola whose vertex lies on the other side, with a gap that is
        too small. Newton's steps would jump between the two, so they are bracketed.
        """
        below, above = np.full(len(load), -np.inf), np.full(len(load), np.inf)
        for _ in range(_MOST_MOVES):
            center, target = now[0, own], wanted[0, own]
            below[own] = np.where(target > center, center, below[own])
            above[own] = np.where(target > center, above[own], center)
            is_within = (below[own] < target) & (target <= above[own])
            now[0, own] = np.where(is_within, target, (below[own] + above[own]) / 2)
            now[1, own] = np.sqrt(now[1, own] * wanted[1, own])
            center, half_width = now[:, own]
            sums[:, own] = sampled(self.gaps, flanks, center, half_width, SAMPLES, own)
            shape = shape_of(self.gaps, sums[:, own], center, half_width, self.curvature[own])
            wanted[:, own] = self.over(shape, patch_of(shape.gap, load[own], self.softness), own)
            if not (own := own[_is_off(now[:, own], wanted[:, own])]).size:
                return


def _is_off(now: Array, wanted: Array) -> Mask:
    """Which windows are too far from those wanted. Both arrays are (centre or half-width, …)."""
    return np.asarray((np.abs(wanted - now) > _OFF * now[1]).any(axis=0))
