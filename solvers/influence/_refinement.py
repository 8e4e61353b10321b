"""Local refinement: each slice's pressure on finer cells, where the flanks' curvature jumps.

Where a patch straddles the start of a tip rounding, its peak is about a tenth as wide as the patch.
The slice's load and its surroundings hardly depend on that detail. So the slice is solved as a
plane contact under the load that it has, on cells that crowd where the flanks curve most:

    -2 k ∫ p(x') ln|x - x'| dx' + rest(x) + lever · gap(x) = const  where p > 0, and more elsewhere

`rest` is the solved deflection less that same integral of the solved pressure. It is smooth, and
is taken as a parabola.
"""

import numpy as np
from scipy.special import xlogy

from ...mesh import gradual
from ...surfaces import Array, Mask, Pair, facing
from .._solution import SolverError
from ._cells import Cells

_PASSES = 2
_GROWTH = 0.2  # of the cells' size with the distance; empirical


def needs_refinement(pair: Pair) -> bool:
    """Whether a tip rounding or a relief's blend makes either flank's curvature jump."""
    return any(gear.tip_rounding or gear.blends(pair.side) for gear in pair.members)


def refined(
    pair: Pair, cells: Cells, pressure: Array, deflection: Array, lever: Array, softness: float
) -> tuple[Array, Array]:
    """Roll lengths and pressures on three times as many cells across, each as (slice, across).

    `pressure` and `deflection` are the solved ones, as (slice, across). `lever` is by slice, in
    units of the gear's, and `softness` is k, the sum of both gears' (1 - ν²) / (π E).
    """
    base, across = pair.pinion.base_radius, pressure.shape[1]
    middle = cells.roll[:, across // 2, None] ** 2 / (2 * base)
    # Lengths x are along the involute, from the strip's middle.
    coarse = cells.width[:, None] * (np.arange(across + 1) - across / 2)
    count = 3 * across
    edges = cells.width[:, None] * across * np.linspace(-0.5, 0.5, count + 1)
    found, on = np.zeros((len(edges), count)), pressure.max(axis=1) > 0

    def roll(x: Array, rows: Mask | slice) -> Array:
        return np.sqrt(2 * base * (middle[rows] + x).clip(0))

    if on.any():
        own, old, width = coarse[on], pressure[on], cells.width[on, None]
        load = (old * width).sum(axis=1)
        rest = deflection[on] - softness * np.einsum("sij,sj->si", _plane_kernel(own), old)
        parabola = _parabolas(rest, old > 0)
        usable = np.where(cells.usable[on], _centers(own), np.nan)
        low, high = np.nanmin(usable, 1, keepdims=True), np.nanmax(usable, 1, keepdims=True)

        def gap_at(x: Array) -> Array:
            return facing(pair, cells.strip.angle, roll(x, on), cells.z[on, None]).gap

        # Each pass knows the patch's rim to within a cell of the one before.
        for _ in range(_PASSES):
            first, last = _around(own, old > 0)
            first, last = np.maximum(first, low - width / 2), np.minimum(last, high + width / 2)
            dense = first + (last - first) * _toward_ends(4 * count)
            own = _following_curvature(dense, gap_at(dense), count)
            x = _centers(own)
            gap = gap_at(x)
            beside = np.polynomial.polynomial.polyval(x / width, parabola.T[..., None], False)
            old = _plane_contact(
                softness * _plane_kernel(own), lever[on, None] * gap + beside, own, load
            )
        edges[on], found[on] = own, old
    return roll(_centers(edges), slice(None)), found


def _toward_ends(count: int) -> Array:
    """The edges of cells from 0 to 1, spaced as a cosine."""
    return (1 - np.cos(np.linspace(0, np.pi, count + 1))) / 2


def _following_curvature(x: Array, gap: Array, count: int) -> Array:
    """The edges of `count` cells over each row of samples, as (slice, edge). Half of the cells are
    spaced as the samples are, and half by the turn of the gap's slope."""
    steps, middles = np.diff(x), _centers(x)
    turns = np.abs(np.gradient(np.diff(gap) / steps, axis=1))
    shares = 1 / steps.shape[1] + turns / turns.sum(axis=1, keepdims=True)
    # A cell beside a far smaller one would put a false peak on it.
    size = gradual(2 * steps / (count * shares), _GROWTH * middles)
    measure = np.pad(np.cumsum(steps / size, axis=1), [(0, 0), (1, 0)])
    even = np.linspace(0, 1, count + 1)
    return np.array([np.interp(even * m[-1], m, each) for m, each in zip(measure, x, strict=True)])


def _centers(edges: Array) -> Array:
    return (edges[:, 1:] + edges[:, :-1]) / 2


def _plane_kernel(edges: Array) -> Array:
    """-2 ∫ ln|x_i - x'| dx' over cell j, from the centre of cell i, as (slice, i, j)."""
    apart = edges[:, None] - _centers(edges)[..., None]
    return -2 * np.diff(xlogy(apart, np.abs(apart)) - apart)


def _parabolas(values: Array, closed: Mask) -> Array:
    """Least-squares coefficients of 1, x and x², as (slice, 3), with x in cells from the middle.
    Open cells count a little, so that a patch of one cell has a fit too."""
    count = values.shape[1]
    powers = np.vander(np.arange(count) - count // 2, 3, increasing=True)
    weighted = powers.T * np.where(closed, 1, 0.01)[:, None]  # (slice, power, cell)
    return np.linalg.solve(weighted @ powers, weighted @ values[..., None])[..., 0]


def _around(edges: Array, closed: Mask) -> tuple[Array, Array]:
    """The ends of the closed cells and one more on each side, each as (slice, 1)."""
    count = closed.shape[1]
    first, last = closed.argmax(axis=1) - 1, count - closed[:, ::-1].argmax(axis=1) + 1
    ends = np.take_along_axis(edges, np.column_stack([first, last]).clip(0, count), 1)
    return ends[:, :1], ends[:, 1:]


def _plane_contact(kernel: Array, gap: Array, edges: Array, load: Array) -> Array:
    """Pressures p >= 0 with kernel p + gap >= d, equal where p > 0, and Σ p width = load.

    Every slice is solved at once. All cells start closed, and those that pull are opened until none
    does, which on a half-plane never opens one too many.
    """
    closed, widths = np.ones(gap.shape, dtype=bool), np.diff(edges)
    gap = gap - gap.min(axis=1, keepdims=True)
    # A constant in the kernel only moves d. This one makes the kernel positive over the strip.
    kernel = kernel + (np.abs(kernel) / widths[:, None]).max() * widths[:, None]
    pressure, unsettled = np.zeros(gap.shape), np.ones(len(gap), dtype=bool)
    for _ in range(gap.shape[1]):
        shut = closed[unsettled]
        matrix = np.where(shut[..., None], kernel[unsettled], np.eye(gap.shape[1]))
        sides = np.stack([shut, shut * gap[unsettled]], axis=-1)
        by_d, by_gap = np.moveaxis(np.linalg.solve(matrix, sides), -1, 0)
        own = widths[unsettled]
        d = (load[unsettled] + (own * by_gap).sum(axis=1)) / (own * by_d).sum(axis=1)
        pressure[unsettled] = shut * (d[:, None] * by_d - by_gap)
        unsettled = pressure.min(axis=1) < 0
        if not unsettled.any():
            return pressure
        closed &= pressure > 0
    raise SolverError(
        "The influence solver's local refinement did not converge. Use ⟨full solver⟩."
    )
