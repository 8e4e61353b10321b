"""The part of a fillet that lies beside a loaded edge, where its stress has no finite peak."""

from collections.abc import Sequence

import numpy as np

from ...solvers import FilletStress
from ...surfaces import FILLET_MARGIN, Mask, Pair
from ._pressure import Reading, Sections


def beside_edges(pair: Pair, fillet: FilletStress, readings: Sequence[Reading]) -> Mask:
    """Which of a fillet's points, as (section, node), are within the margin of a loaded section in
    the zone of a tip or a face end. `readings` are those of the fillet's position."""
    own = fillet.half, fillet.tooth
    reading = next((each for each in readings if (each.load.half, each.load.tooth) == own), None)
    if reading is None or fillet.side != pair.side:
        return np.zeros(fillet.largest.shape, dtype=bool)
    return in_zone(pair, fillet, reading.sections)


def in_zone(pair: Pair, fillet: FilletStress, sections: Sections, own: slice = slice(None)) -> Mask:
    """Which points of a loaded tooth's fillet, as (section, node), lie beside its loaded tip or
    face end. `own` picks that tooth among the `sections`."""
    reach, z, zones = FILLET_MARGIN * pair.pinion.module, sections.z[own], sections.zones
    radius = pair.pinion.radius(sections.line.roll[own])
    if fillet.member == pair.gear.role:
        radius, z = sections.line.gear_radius[own], z - pair.axial_offset
    edges = (np.minimum(zones.tip[own], zones.face_end[own]) < 1) & (sections.peaks[own] > 0)
    edges &= (fillet.radius.min() - reach < radius) & (radius < fillet.radius.max() + reach)
    # (section, node, loaded section)
    apart = np.hypot(fillet.radius[..., None] - radius[edges], fillet.z[:, None, None] - z[edges])
    return np.asarray((apart < reach).any(axis=-1))
