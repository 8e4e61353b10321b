"""Solved loads and stresses on even grids, for the maps and the position slider."""

import numpy as np

from ...solvers import FilletStress, FlankLoad, Position
from ...surfaces import Array, Gear, Pair


def contact_line(pair: Pair, position: Position, load: FlankLoad, z: Array) -> tuple[Array, Array]:
    """The pinion's diameter and the peak pressure in each section. Where the pair is open the
    pressure is 0, and the diameter that of the ideal line, or NaN beyond the path."""
    half, peak = pair.half(load.half), load.pressure.max(axis=1)
    pair, z = half.pair, half.own(z)
    ideal = pair.ideal_roll(position.angle + load.tooth * pair.pinion.pitch_angle, z)
    on = (pair.path[0] < ideal) & (ideal < pair.path[1]) & (pair.face[0] <= z) & (z <= pair.face[1])
    roll = np.where(on, ideal, np.nan)
    pressure = np.zeros(len(z))
    if (loaded := peak > 0).any():
        first, last = load.z[[0, -1]] + np.diff(load.z)[[0, -1]] * [-0.51, 0.51]
        pressure = np.interp(z, load.z, peak) * ((first < z) & (z < last))
        at_peak = load.roll[np.arange(len(peak)), load.pressure.argmax(axis=1)]
        roll = np.where(pressure > 0, np.interp(z, load.z[loaded], at_peak[loaded]), roll)
    return 2 * pair.pinion.radius(roll), pressure


def across_face(ends: tuple[float, float], count: int) -> Array:
    """The middles of `count` even slices between two ends."""
    return np.linspace(*ends, 2 * count + 1)[1::2]


def fillet_map(pair: Pair, gear: Gear, position: Position, shape: tuple[int, int]) -> Array:
    """The highest tension of any tooth's loaded-side fillet, by z and from root to flank. It is
    NaN in a double helical gear's gap."""
    z = across_face((-gear.face_width / 2, gear.face_width / 2), shape[0])
    along = across_face((0, 1), shape[1])

    def resampled(fillet: FilletStress) -> Array:
        # One interpolation serves all sections, laid end to end.
        apart, known = 2.0 * np.arange(len(fillet.z))[:, None], fillet.along
        wanted = along.clip(known[:, :1], known[:, -1:]) + apart
        rows = np.interp(wanted, (known + apart).ravel(), fillet.largest.ravel())
        own = fillet.half * z - gear.half_middle
        place = np.interp(own, fillet.z, np.arange(len(fillet.z)))
        before = np.minimum(place.astype(int), len(rows) - 2)
        found = rows[before] + (place - before)[:, None] * (rows[before + 1] - rows[before])
        return np.where(np.abs(own)[:, None] <= gear.half.face_width / 2, found, np.nan)

    own = [f for f in position.fillets if f.member == gear.role and f.side == pair.side]
    return np.asarray(np.fmax.reduce([resampled(each) for each in own]))
