"""The face load factor: how unevenly the load lies across the face, without the ends' own spike.

Where a mate's tooth runs on past a face end, it props up the last module or two of the contact,
and the line load there rises to a spike that says nothing of the alignment. A misaligned pair
peaks at a face end too, so the ends cannot just be left out. The factor therefore takes the
highest of three readings, none of which the spike moves by much:

- the load clear of the ends;
- the parabola through that load, continued to the ends;
- the straight load of the same force and centre, which is a triangle if that is far off the middle.

Each of the last two is exact for a straight load. The factor is never above the solved peak.
"""

import numpy as np

from ...surfaces import Array, Pair

FACE_BINS = 80  # on each half
# The spike's reach in modules, and the most that it may take of the face at each end.
_END, _MOST_OF_FACE = 1.5, 1 / 6
_LIGHT = 0.1  # of the highest load; a bin under that counts less, as the contact ends beside it


def face_binning(pair: Pair, z: Array) -> Array:
    """The matrix (section, bin) from line loads at `z`, linear in between, to their means on even
    bins of the common face. It misses no patch, however short."""
    edges = np.linspace(*pair.face, FACE_BINS + 1)
    at = np.union1d(edges, z)
    loads = np.maximum(1 - np.abs(np.interp(at, z, range(len(z))) - np.arange(len(z))[:, None]), 0)
    totals = np.cumsum(np.diff(at) * (loads[:, 1:] + loads[:, :-1]) / 2, axis=1)
    totals = np.column_stack([np.zeros(len(z)), totals])
    return np.asarray(np.diff(totals[:, np.searchsorted(at, edges)]) / np.diff(edges))


def face_load_factors(pair: Pair, binned: Array) -> Array:
    """The factors as (…), from line loads as (…, half, bin) on even bins of each half's common
    face."""
    x = (2 * np.arange(FACE_BINS) + 1) / FACE_BINS - 1
    end = min(_END * pair.pinion.module / pair.half().pair.common_width, _MOST_OF_FACE)
    clear = np.abs(x) < 1 - 2 * end
    peak, mean = binned.max(axis=-1), binned.mean(axis=-1)
    inner = binned[..., clear]

    # Least squares: Σ_bin weight (powers · c - load)² is least.
    powers = np.vander(x, 3)
    weights = np.minimum(inner / (_LIGHT * peak[..., None]).clip(1e-300), 1).clip(0)
    weighted = powers[clear].T * weights[..., None, :]
    fitted = np.linalg.pinv(weighted @ powers[clear]) @ (weighted @ inner[..., None])
    parabola = (powers @ fitted)[..., 0].max(axis=-1)

    # For a centre e of the half width off the middle: 1 + 3 e, and from e = 1/3 on 4 / (3 (1 - e)).
    off = np.abs(binned @ x) / (FACE_BINS * mean).clip(1e-300)
    straight = mean * np.where(off < 1 / 3, 1 + 3 * off, 4 / (3 * (1 - off)))

    highest = np.minimum(np.max([inner.max(axis=-1), parabola, straight], axis=0), peak)
    return np.asarray(highest.max(axis=-1) / mean.mean(axis=-1))
