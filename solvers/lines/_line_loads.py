"""The line loads of several variants, and the pressure that follows from them."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING

import numpy as np

from ...surfaces import Array, ContactLines, Gear, Indices, Mask, Pair
from .._solution import AssumedContact
from ._assumptions import assumptions_of, faults_of
from ._gaps import Flanks
from ._patch import CELLS, ELLIPSE, SliceContact, cell_pressures, chebyshev, patch_of
from ._roots import InZone, RootPeaks
from ._shape import Shape, sampled, shape_of
from ._slices import Slices, to_roll
from ._variant import Variant

if TYPE_CHECKING:
    from ._prepared import Prepared

_ROUGH = 0.04  # a `roughness` that moves Hertz's peak by under half a per cent
_FINE_SAMPLES = 16
_CENTERS = (2 * np.arange(CELLS) + 1) / CELLS - 1


@dataclass(frozen=True)
class Pressures:
    """One variant's pressures, on equal cells across each slice's patch."""

    center: Array  # by slice, in x
    half_width: Array
    mean: Array  # the line load over the half-width. Hertz's pressure is that times `ellipse`
    uneven: Indices  # the loaded slices whose pressure is not Hertz's
    cells: Array  # their pressures, as (uneven slice, cell)
    pinion: Gear
    ellipse = ELLIPSE

    def rolls(self, own: Indices | slice) -> Array:
        """The pinion's roll lengths at the cells' centres, as (slice, cell)."""
        return to_roll(self.pinion, self.center[own, None] + self.half_width[own, None] * _CENTERS)


@dataclass(frozen=True)
class LineLoads:
    """The solved line loads. Arrays are (variant, slice), unless they say otherwise."""

    prepared: "Prepared"
    variants: Sequence[Variant]
    flanks: Sequence[Flanks]
    load: Array  # normal force for each millimetre of the line
    lever: Array  # of that force about the gear's axis, over the involute's
    shape: Shape
    patch: SliceContact
    gap: Array  # as the contact solve took it
    loaded_te: Array  # (variant, position)
    floated: Array | None  # likewise
    settled: Mask  # by variant

    @property
    def slices(self) -> Slices:
        return self.prepared.slices

    @cached_property
    def forces(self) -> Array:
        return self.load * self.slices.length

    @cached_property
    def assumptions(self) -> dict[str, Array]:
        """The share of its limit that each assumption uses, as (variant, position)."""
        return assumptions_of(self)

    @cached_property
    def faults(self) -> list[Exception | None]:
        """For each variant, the error that leaves it without an answer, or None."""
        return faults_of(self)

    @cached_property
    def load_rolls(self) -> Array:
        """The pinion's roll lengths at which the loads act."""
        return to_roll(self.prepared.whole.pinion, self.patch.centroid)

    def pair(self, variant: int) -> Pair:
        """The pair with a variant's modifications, but aligned; one half of a double helical
        pair."""
        return self.flanks[variant].pair

    def contact(
        self, variant: int, pressures: Pressures, own: slice = slice(None)
    ) -> AssumedContact:
        """The line, curvature and load that were assumed for a variant's `own` slices."""
        line = ContactLines(*(each[variant, own] for each in vars(self._lines).values()))
        gap, reach, at = self.shape.gap, np.zeros(len(pressures.center)), pressures.uneven
        vertex = np.clip(gap.vertex[variant, at], gap.low[variant, at], gap.high[variant, at])
        reach[at] = np.abs(pressures.center[at] - vertex) + pressures.half_width[at]
        return AssumedContact(
            line, gap.curvature[variant, own], self.load[variant, own], reach[own]
        )

    def pressures(self, variant: int) -> Pressures:
        """A variant's pressures. They are Hertz's, except at a flank's end and where the gap is no
        parabola. There the plane contact is solved for the gap as it is."""
        prepared, load, flanks = self.prepared, self.load[variant], self.flanks[variant]
        center, half_width = np.array([self.patch.center[variant], self.patch.half_width[variant]])
        own = np.flatnonzero(self._is_uneven[variant])
        cells, at = np.zeros((0, CELLS)), (center[own], half_width[own])
        if own.size:
            gaps, (places, series) = prepared.gaps, chebyshev(_FINE_SAMPLES)
            sums = sampled(gaps, flanks, *at, _FINE_SAMPLES, own)
            shape = shape_of(gaps, sums, *at, prepared.curvature[own])
            patch = patch_of(shape.gap, load[own], prepared.softness)
            center[own], half_width[own] = patch.center, patch.half_width
            gap = gaps.at(flanks, patch.center + patch.half_width * places, own)[0]
            cells = cell_pressures(series @ gap, patch.half_width, load[own], prepared.softness)
            cells = np.maximum(cells, 0.0)
        return Pressures(center, half_width, load / half_width, own, cells, flanks.pair.pinion)

    def root_peaks(self, in_zone: InZone) -> list[RootPeaks]:
        """Each gear's extremes of fillet stress over all positions."""
        aside = self.forces * (self.patch.centroid - self.slices.x)
        others = np.array([each.other_loads for each in self.variants])
        return [each.peaks(self.forces, aside, others, in_zone) for each in self.prepared.roots]

    @cached_property
    def _is_uneven(self) -> Mask:
        at_edge = np.abs(self.patch.pushed) > 1e-3 * self.patch.half_width
        return (self.load > 0) & (at_edge | (self.shape.roughness > _ROUGH))

    @cached_property
    def _lines(self) -> ContactLines:
        gap, pinion = self.shape.gap, self.prepared.whole.pinion
        x = np.minimum(np.maximum(gap.vertex, gap.low), gap.high)
        roll, lowest, highest = (to_roll(pinion, each) for each in (x, gap.low, gap.high))
        return ContactLines(roll, gap.touch, self.shape.gear_radius_at(x), lowest, highest)
