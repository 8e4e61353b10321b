"""The mesh's error from one solution alone, for a solver that is too slow to solve twice."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ...solvers import slice_stiffness
from ...surfaces import Pair
from ..reading._pressure import Reading
from ..reading._read import Read
from ._uncertainty import ROOTS, MeshErrors, governing_positions, sizes_of


def own_errors(pair: Pair, reads: Sequence[Read]) -> MeshErrors | None:
    """The mesh's errors, or None unless the solver has estimated that of its transmission error.

    An error in the stiffness moves load between the teeth by up to its own share. So that share
    counts in root stress, and half of it in pressure, beside the error of reading each.
    """
    loaded_tes = np.array([each.position.te_error for each in reads], dtype=float)
    if np.isnan(loaded_tes).any():
        return None
    governing = governing_positions(reads)
    stiffness = loaded_tes / [_deflection(pair, each) for each in reads]
    in_fillets = 0.0
    for name in ROOTS:
        read = reads[governing[name]]
        reading = sizes_of(_roughly(read))[name] / sizes_of(read)[name] - 1
        in_fillets = max(in_fillets, float(np.hypot(reading, stiffness[governing[name]])))
    readings = reads[governing["pressure"]].readings
    highest = max(readings, key=lambda each: each.regular.pressure if each.regular else 0)
    pressure = 0.0
    if highest.regular:
        share = _between_nodes(highest) + stiffness[governing["pressure"]] / 2
        pressure = float(share * highest.regular.pressure)
    # Each position's error may be anywhere from half of its estimate to all of it.
    ripple = float(loaded_tes.max() - loaded_tes.min() / 2) if len(reads) > 1 else 0.0
    return MeshErrors(pressure, in_fillets, float(loaded_tes.max()), ripple)


def _deflection(pair: Pair, read: Read) -> float:
    """The deflection of the teeth alone, without their supports, in mm."""
    if pair.is_supported:
        loads = read.position.loads
        mean = sum(f.line_load @ f.line_load for f in loads) / sum(f.line_load.sum() for f in loads)
        return float(mean / slice_stiffness(pair))
    return float(
        read.position.loaded_te
        - min(
            each.sections.line.gap.min() + pair.pitch_gap(each.load.tooth) for each in read.readings
        )
    )


def _roughly(read: Read) -> Read:
    fillets = tuple(
        replace(each, largest=each.rough[0], smallest=each.rough[1]) if each.rough else each
        for each in read.position.fillets
    )
    return replace(read, position=replace(read.position, fillets=fillets))


def _between_nodes(reading: Reading) -> float:
    """The share by which a node's pressure, which is a mean over its elements, can differ from the
    peak's: h² |p''| / 12 in each direction. Across a patch of n nodes, h² |p''| / p is (2 / n)²."""
    assert reading.regular is not None
    sections, across = reading.sections, (2 / max(reading.cells_across, 1)) ** 2
    regular = (sections.zones.least >= 1) & (sections.peaks > 0)
    at = int(np.where(regular, np.abs(sections.z - reading.regular.z), np.inf).argmin())
    near = slice(at - 1, at + 2)
    along = 0.0
    if at and regular[near].sum() == 3:
        steps = np.diff(sections.z[near])
        slopes = np.diff(sections.peaks[near]) / steps
        along = abs(slopes[1] - slopes[0]) * steps.mean() / sections.peaks[at]
    return float(across + along) / 12
