"""The highest stress that each point of a flank or a fillet sees in one passage through the mesh.

The grids do not depend on the load, so that maps at several torques can be compared point by point.
A place within a zone counts with the regular peak at most; the edges are rated apart.
"""

import numpy as np

from ...solvers import FilletStress
from ...surfaces import Array, Gear, Half, Indices, Values
from ..cycle._passage import Passage

FLANK, FILLET = (32, 40), (40, 24)  # cells along each half's face, and from root to tip


def cell_centres(ends: tuple[float, float], count: int) -> Array:
    return np.linspace(*ends, 2 * count + 1)[1::2]


def flank_peaks(passage: Passage) -> Array:
    """Pressure as (half, z, the pinion's roll length along the path): the highest in each cell."""
    pair = passage.problem.pair
    found = np.zeros((len(pair.halves), *FLANK))

    def add(half: Half, z: Values, roll: Values, pressure: Values) -> None:
        cells = _cell(half.pair.face, FLANK[0], z), _cell(half.pair.path, FLANK[1], roll)
        np.maximum.at(found[int(half.sign < 0)], cells, pressure)

    for each in passage.contacts:
        add(each.half, each.z, each.roll, each.contact.pressure)
    for reading in (each for own in passage.readings for each in own):
        if peak := reading.regular:
            pressure = peak.pressure / passage.overload**0.5
            add(pair.half(reading.load.half), peak.z, peak.roll, pressure)
    return found.clip(max=passage.pressure)


def _cell(ends: tuple[float, float], count: int, places: Values) -> Indices:
    share = (np.asarray(places) - ends[0]) / (ends[1] - ends[0])
    return np.asarray((share * count).astype(int).clip(0, count - 1))


def fillet_peaks(passage: Passage, gear: Gear, sign: int) -> Array:
    """Tension in the loaded side's fillet (`sign` 1), or the size of the compression in the other,
    as (half, z, share of the fillet's length)."""
    pair = passage.problem.pair
    # By half and grid. A fast solver has one grid for all its positions.
    highest: dict[tuple[int, bytes], tuple[FilletStress, Array]] = {}
    for fillet in (each for position in passage.positions for each in position.fillets):
        if fillet.member == gear.role and fillet.side == sign * pair.side:
            size = fillet.largest if sign > 0 else -fillet.smallest
            size = size.clip(0, max(fillet.regular(sign).max(), 0))
            key = fillet.half, fillet.z.tobytes() + fillet.along.tobytes()
            highest[key] = fillet, np.maximum(size, highest.get(key, (fillet, size))[1])
    width = gear.half.face_width / 2
    z, along = cell_centres((-width, width), FILLET[0]), cell_centres((0, 1), FILLET[1])
    found = np.zeros((len(pair.halves), *FILLET))
    for (half, _), (fillet, size) in highest.items():
        rows = np.array([np.interp(along, *each) for each in zip(fillet.along, size, strict=True)])
        grid = np.transpose([np.interp(z, fillet.z, each) for each in rows.T])
        # The grid's points miss the very peak by a few thousandths.
        own = found[int(half < 0)]
        np.maximum(own, grid * size.max() / (grid.max() or 1), out=own)
    return found / passage.overload
