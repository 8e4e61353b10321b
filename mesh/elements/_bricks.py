"""Twenty-node bricks, kept as three levels of a nine-node quadrilateral: (brick, level, node).

3--6--2
7  8  5     The middles of the six faces and of the brick are no part of the element. They follow
0--4--1     from the rest, and let it be drawn and read as eight small linear cells.
"""

from typing import Any

import numpy as np

from ...surfaces import Array, Indices

# Each node's steps from node 0, in the quadrilateral's first direction and in its second.
NODE_PLACES = np.array([[0, 2, 2, 0, 1, 2, 1, 0, 1], [0, 0, 2, 2, 0, 1, 2, 1, 1]])
_QUARTERS = np.array([[0, 4, 8, 7], [4, 1, 5, 8], [8, 5, 2, 6], [7, 8, 6, 3]])


def stacked_bricks(quads: Indices, count: int, layers: int) -> Indices:
    """Bricks (brick, level, node) from nine-node `quads`, on 2 `layers` + 1 sections of `count`
    nodes each."""
    levels = 2 * np.arange(layers)[:, None] + np.arange(3)
    return (quads[None, :, None] + count * levels[:, None, :, None]).reshape(-1, 3, 9)


def twenty_nodes(bricks: Indices) -> Indices:
    """The bricks' nodes as (brick, 20), in the order of C3D20."""
    low, middle, high = bricks.swapaxes(0, 1)
    return np.hstack([low[:, :4], high[:, :4], low[:, 4:8], high[:, 4:8], middle[:, :4]])


def eighths(bricks: Indices) -> Indices:
    """Eight linear cells for each brick, in the order of C3D8."""
    quarters = bricks[:, :, _QUARTERS]
    return np.concatenate([quarters[:, :-1], quarters[:, 1:]], axis=-1).reshape(-1, 8)


def completion(bricks: Indices, count: int) -> Any:
    """The sparse matrix that fills in values at the bricks' middles, and keeps all other nodes'.

    A face's middle has half of the sum over its edges' middles, less a quarter of that over its
    corners. The brick's has a quarter of the one sum, less a quarter of the other.
    """
    from scipy import sparse

    shares = np.zeros((7, 3, 9))
    for row, level in enumerate((0, 2)):
        shares[row, level, :8] = [-0.25] * 4 + [0.5] * 4
    for edge in range(4):
        ends = [edge, (edge + 1) % 4]
        shares[2 + edge][:, ends] = np.array([[-0.25], [0.5], [-0.25]])
        shares[2 + edge, ::2, 4 + edge] = 0.5
    shares[6, ::2, :4], shares[6, ::2, 4:8], shares[6, 1, :4] = -0.25, 0.25, 0.25
    middles = np.column_stack([bricks[:, 0, 8], bricks[:, 2, 8], bricks[:, 1, 4:]])
    rows, first = np.unique(middles, return_index=True)
    owner, kind = np.divmod(first, 7)
    filled = sparse.csr_array(
        (shares[kind].ravel(), (np.repeat(rows, 27), bricks[owner].ravel())), shape=(count, count)
    )
    filled.eliminate_zeros()
    kept = np.ones(count)
    kept[rows] = 0
    return filled + sparse.diags_array(kept)


def three_node_shapes(at: Array, count: int) -> tuple[Array, Array]:
    """The values and the slopes of the shape functions of a row of `count` three-node elements,
    each as (place, node). The places `at` are counted in elements."""
    element = np.minimum(at.astype(int), count - 1)
    t, shapes = at - element, np.zeros((2, len(at), 2 * count + 1))
    shapes[:, np.arange(len(at)), 2 * element + np.arange(3)[:, None]] = [
        [(1 - t) * (1 - 2 * t), 4 * t * (1 - t), t * (2 * t - 1)],
        [4 * t - 3, 4 - 8 * t, 4 * t - 1],
    ]
    return shapes[0], shapes[1]


def two_gauss_points(edges: Array) -> tuple[Array, Array]:
    """The two Gauss points of each interval between `edges`, and their weights, both flat."""
    shares, steps = (1 + np.array([-1, 1]) / np.sqrt(3)) / 2, np.diff(edges)
    return (edges[:-1, None] + steps[:, None] * shares).ravel(), np.repeat(steps / 2, 2)
