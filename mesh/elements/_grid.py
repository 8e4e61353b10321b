"""A structured grid of twenty-node bricks about an axis, of which only some cells are solid."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from ...surfaces import Array, Indices, Mask
from ._bricks import NODE_PLACES, completion, three_node_shapes


@dataclass(frozen=True)
class Grid:
    """Twenty-node bricks on a grid in radius, angle and z."""

    points: Array
    bricks: Indices  # (brick, level, node)
    cells: Indices  # (brick, 3): its place outward, anticlockwise and along z
    numbers: Indices  # of the points, in half cells along those three; -1 where there is none

    def interpolation(self, at: Array) -> Any:
        """The sparse matrix (place, point) of the shape functions at places (place, 3), which are
        counted in cells. Each must lie in a solid cell or on it."""
        from scipy import sparse

        counts = np.array(self.numbers.shape) // 2
        first = 2 * at.astype(int).clip(0, counts - 1)
        steps = first[:, :, None] + np.arange(3)  # (place, direction, node)
        a, b, c = (
            np.take_along_axis(three_node_shapes(at[:, axis], count)[0], steps[:, axis], axis=1)
            for axis, count in enumerate(counts)
        )
        # The 27 products N_a N_b N_c, of which the completion leaves the brick's own twenty.
        shares = np.einsum("pa,pb,pc->pabc", a, b, c)
        place, i, j, k = np.nonzero(np.abs(shares) > 1e-12)
        nodes = self.numbers[steps[place, 0, i], steps[place, 1, j], steps[place, 2, k]]
        size = len(self.points)
        full = sparse.csr_array((shares[place, i, j, k], (place, nodes)), shape=(len(at), size))
        return full @ completion(self.bricks, size)


def brick_grid(radius: Array, angle: Array, z: Array, solid: Mask, closed: bool) -> Grid:
    """Make a brick of each cell that is `solid`. The coordinates broadcast to the grid of half
    cells, and rise along its axes in turn. In a `closed` grid the last angle is the first again."""
    radius, angle, z = np.broadcast_arrays(radius, angle, z)
    every = np.arange(z.size).reshape(z.shape)
    if closed:
        every[:, -1] = every[:, 0]
    cells = np.argwhere(solid)
    i, j, k = 2 * cells.T[:, :, None, None]
    bricks = every[i + NODE_PLACES[0], j + NODE_PLACES[1], k + np.arange(3)[:, None]]
    used = np.unique(bricks)
    number = np.full(z.size, -1)
    number[used] = np.arange(len(used))
    points = np.stack([radius * np.cos(angle), radius * np.sin(angle), z], axis=-1).reshape(-1, 3)
    return Grid(points[used], number[bricks], cells, number[every])


def in_cells(values: Array, edges: Array, tolerance: float = 0.0) -> Array:
    """The `values` as places counted in the cells between rising `edges`. A value within
    `tolerance` of an edge is moved on to it."""
    at = np.interp(values, edges, np.arange(len(edges)))
    nearest = np.round(at).astype(int)
    return np.where(np.abs(edges[nearest] - values) <= tolerance, nearest, at)


def nearest(edges: Array, values: Array) -> Array:
    """The edge that is closest to each value. Of two, it is the one further from 0, so that a
    mirror image has the mirrored choice."""
    return np.asarray(edges[np.abs(values[:, None] * (1 + 1e-6) - edges).argmin(axis=1)])
