"""Tying linear elements to quadratic ones along a line, by dual mortar weights.

Putting each tied node on the quadratic displacement would load the quadratic elements' end nodes
too much and their middle nodes too little, and that ripple would reach the fillet. These weights
make the two sides agree in the mean over each linear element, so an even stress passes unchanged.
"""

import numpy as np

from ..surfaces import Array

_GAUSS = (1 + np.array([-1, 1]) / np.sqrt(3)) / 2


def tie_weights(nodes: Array, ends: Array) -> Array:
    """(node, master): the linear `nodes`' values from those of the quadratic elements between
    `ends`, whose masters are counted end, middle, end. Both rise over the same stretch.

    w_jk = ∫ ψ_j N_k dx / ∫ ψ_j dx, where N_k is quadratic and ψ_j is the dual of node j's hat: on
    each of its elements it falls from 2 at the node to -1 at the other end.
    """
    cuts = np.union1d(nodes, ends.clip(nodes[0], nodes[-1]))
    x = (cuts[:-1, None] + np.diff(cuts)[:, None] * _GAUSS).ravel()
    length = np.repeat(np.diff(cuts), 2)

    def placed(edges: Array) -> tuple[Array, Array]:
        index = (np.searchsorted(edges, x) - 1).clip(0, len(edges) - 2)
        return index, (x - edges[index]) / np.diff(edges)[index]

    (own, s), (master, t) = placed(nodes), placed(ends)
    dual = np.array([2 - 3 * s, 3 * s - 1]) * length
    shapes = np.array([(1 - t) * (1 - 2 * t), 4 * t * (1 - t), t * (2 * t - 1)])
    weights = np.zeros((len(nodes), 2 * len(ends) - 1))
    np.add.at(
        weights,
        (own + np.arange(2)[:, None, None], 2 * master + np.arange(3)[:, None]),
        dual[:, None] * shapes,
    )
    weights[np.abs(weights) < 1e-9 * weights.sum(axis=1, keepdims=True)] = 0
    return weights / weights.sum(axis=1, keepdims=True)
