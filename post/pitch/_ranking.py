"""All pairings at once, by the fitted springs: the worst, and each one's transmission error."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ...solvers import Position
from ...surfaces import Array, Indices
from ..cycle._pairings import Pairings
from ._springs import Slicer, Springs, pairing_and_phase

# Where a pair carries all the load in many pairings, the one whose other pairs are farthest from
# touching is taken. This weight decides only such ties.
_CLEARANCE = 1e-3


@dataclass(frozen=True)
class Ranking:
    """The springs, applied to every pairing. Phases are in pitches, and errors in mm."""

    pairings: Pairings
    slicer: Slicer
    springs: Springs
    plain: Sequence[Position]  # a cycle that is solved without the errors

    def heaviest(self, phases: Array) -> tuple[Indices, Array]:
        """The pairing in which each slot's pair overlaps most, and that overlap, which is negative
        if the pair touches in none. Both are (phase, slot)."""
        gaps, slices = self.pairings.gaps, self.slicer.at(phases)
        numbers, overlaps, slots = [], [], np.arange(gaps.shape[1])
        loaded_tes, touching = self.springs.loaded_tes(slices, gaps), self.springs.touching(slices)
        for loaded_te, first in zip(loaded_tes, touching, strict=True):
            # overlap[pairing, slot]; a pair that is out of mesh is a module from touching
            overlap = np.maximum(loaded_te[:, None] - gaps - first, -self.slicer.pair.pinion.module)
            ranked = np.sort(overlap, axis=1)
            second, most = ranked[:, -2:-1], ranked[:, -1:]
            rival = np.asarray(np.where(overlap == most, second, most))
            rows = (overlap - _CLEARANCE * rival).argmax(axis=0)
            numbers.append(self.pairings.numbers[rows])
            overlaps.append(overlap[rows, slots])
        return np.array(numbers), np.array(overlaps)

    def loaded_tes(self, phases: Array) -> Array:
        """The loaded transmission error, as (pairing, phase)."""
        found = self.springs.loaded_tes(self.slicer.at(phases), self.pairings.gaps)
        return np.asarray(found.T + self._missed(phases))

    def misfit(self, positions: Sequence[Position]) -> Array:
        """The springs' transmission error at each solved position, less the solver's."""
        pair, slots = self.slicer.pair, self.pairings.slots
        numbers, phases = pairing_and_phase(pair, positions)
        found = [
            self.springs.loaded_tes(
                self.slicer.at(phase), pair.pitch_gap(slots - number)[None]
            ).item()
            for number, phase in zip(numbers, phases[:, None], strict=True)
        ]
        return np.asarray(found + self._missed(phases) - [each.loaded_te for each in positions])

    def _missed(self, phases: Array) -> Array:
        """The solver's transmission error less the springs', both without pitch errors. It is added
        back, so that the springs only have to give the change that the errors make."""
        own = pairing_and_phase(self.slicer.pair, self.plain)[1]
        found = self.springs.loaded_tes(self.slicer.at(own), 0 * self.pairings.gaps[:1])[:, 0]
        return np.interp(phases, own, [each.loaded_te for each in self.plain] - found, period=1)
