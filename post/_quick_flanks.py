"""The pressures and the face load of all positions' contact lines at once.

What is linear in the loads is kept as a matrix. The rest goes through the functions that read any
solver's positions, with the sections of all lines laid end to end.
"""

from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np

from ..surfaces import Array, Pair
from .cycle._loss import section_spans
from .reading._edges import means_across, means_along, window_length, window_width, windows_along
from .reading._face_load import FACE_BINS, face_binning, face_load_factors
from .reading._pressure import Sections, boundary_peaks, section_peaks, sections_of, zone_boundaries

if TYPE_CHECKING:
    from ..solvers.lines import LineLoads, Pressures, Slices

_BETWEEN = 1.25  # from one section to a zone's boundary, pressure rises by less than this


@dataclass(frozen=True)
class QuickFlanks:
    """One variant's pressures over all positions, named as in `Cycle`."""

    sections: Sections
    max_pressure: float | None
    edge_pressure: float | None
    edge_mean_pressure: float | None


class FlankReader:
    """Reads any number of variants that are solved on the same slices."""

    def __init__(self, whole: Pair, slices: "Slices", weights: Array) -> None:
        """`weights` are the positions' shares of a mean."""
        self.whole, self.slices = whole, slices
        pair, lines = whole.half().pair, slices.lines
        self._joined = np.diff(slices.spread(list(range(len(lines))))) == 0
        self._weights = weights[[line.position for line in lines]]
        self._ideal_roll = pair.ideal_roll(slices.angle, slices.z)

        # The windows along the lines, which are laid end to end with an unloaded step between.
        windows = [windows_along(pair, slices.z[line.own]) for line in lines]
        shifts = 2 * pair.common_width * np.arange(len(lines))
        self._along = np.concatenate([w[0] + s for w, s in zip(windows, shifts, strict=True)])
        self._starts = np.hstack([w[1] + s for w, s in zip(windows, shifts, strict=True)])
        self._owners = np.hstack([w[2] + n.own.start for w, n in zip(windows, lines, strict=True)])
        self._steps = np.arange(len(slices.z)) + slices.spread(list(range(len(lines))))

        self._bins = np.zeros((len(slices.z), len(whole.halves), FACE_BINS))
        self._spans = np.zeros(len(slices.z))
        for line, weight in zip(lines, self._weights, strict=True):
            z = slices.z[line.own]
            self._bins[line.own, int(line.half < 0)] = weight * face_binning(pair, z)
            self._spans[line.own] = section_spans(z)

    def read(self, solved: "LineLoads", variant: int) -> QuickFlanks:
        """The peak pressures of the variant with that index."""
        pair, pressures = solved.pair(variant), solved.pressures(variant)
        contact, uneven = solved.contact(variant, pressures), pressures.uneven
        peaks = pressures.mean * pressures.ellipse.max()
        highest = peaks.copy()
        peaks[uneven] = section_peaks(pressures.rolls(uneven), pressures.cells)[0]
        highest[uneven] = pressures.cells.max(axis=1)
        sections = sections_of(pair, self.slices.z, contact, peaks, contact.line.roll)
        regular = sections.zones.least >= 1
        at_edge = ~regular & (peaks > 0)
        peak = self._regular_peak(pair, sections, regular)
        if not at_edge.any():
            return QuickFlanks(sections, peak, None, None)
        force = solved.variants[variant].gear_torque / pair.gear.lever / len(self.whole.halves)
        means = self._window_means(pair, pressures, force)
        return QuickFlanks(
            sections, peak, float(highest[at_edge].max()), float(means[at_edge].max())
        )

    def face_load_factors(self, solved: "LineLoads") -> Array:
        """The face load factor of each variant."""
        binned = (solved.forces / self.slices.width) @ self._bins.reshape(len(self._bins), -1)
        return face_load_factors(self.whole, binned.reshape(len(binned), -1, FACE_BINS))

    def loss_factors(self, solved: "LineLoads") -> Array:
        """Each variant's loss factor: Σ force × distance from the pitch line, times (ω_1 + ω_2)
        over the power."""
        pair, slices = self.whole.half().pair, self.slices
        base, roll = pair.pinion.base_radius, solved.load_rolls
        # Beside the line of action, a point's tangent to the base circle is turned by this.
        turn = (roll - self._ideal_roll) / base
        cos, sin = np.cos(turn), np.sin(turn)
        aside, along = base * (cos - 1) + roll * sin, roll * cos - base * sin - pair.pitch_roll
        shares = solved.forces / slices.width * self._spans
        forces, moments, totals = np.add.reduceat(
            [solved.forces, shares * np.sqrt(aside**2 + along**2), shares], slices.line_starts, 2
        )
        torques = np.array([each.gear_torque for each in solved.variants]) / pair.ratio
        means = (forces * moments / totals.clip(1e-300)) @ self._weights
        return np.asarray(means * (1 + pair.gear.sign / pair.ratio) / torques)

    def _regular_peak(self, pair: Pair, sections: Sections, regular: Array) -> float | None:
        """The highest pressure clear of the zones, their boundaries included."""
        peaks = sections.peaks * regular
        if not (top := float(peaks.max())):
            return None
        (index, other), loads = zone_boundaries(sections, self._joined), sections.per_length
        rising = np.sqrt(np.maximum(loads[other] / loads[index].clip(1e-100), 1))
        wanted = _BETWEEN * rising * peaks[index] > top
        if not wanted.any():
            return top
        return max(
            top, float(boundary_peaks(pair, sections, index[wanted], other[wanted])[0].max())
        )

    def _window_means(self, pair: Pair, pressures: "Pressures", force: float) -> Array:
        """The highest mean pressure over a window around each section."""
        width, cells = window_width(pair, force), np.linspace(-1, 1, len(pressures.ellipse) + 1)
        # Of Hertz's pressure, a window holds most where it is centred.
        summed = np.append(0.0, np.cumsum(pressures.ellipse * np.diff(cells)))
        held = 2 * np.interp(width / 2 / pressures.half_width, cells, summed) - summed[-1]
        best = pressures.mean * held * pressures.half_width / width
        if (uneven := pressures.uneven).size:
            edges = pressures.half_width[uneven, None] * cells
            best[uneven] = means_across(edges, pressures.cells, width)
        steps = np.zeros(len(self._along) - 1)
        steps[self._steps] = best
        return means_along(self._along, steps, self._starts, self._owners, window_length(pair))
