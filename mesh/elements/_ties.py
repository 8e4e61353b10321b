"""Tying linear elements to quadratic ones along a line, by dual mortar weights.

Putting each tied node on the quadratic displacement would load the quadratic elements' end nodes
too much and their middle nodes too little, and that ripple would reach the fillet. These weights
make the two sides agree in the mean over each linear element, so an even stress passes unchanged.
"""

from typing import Any

import numpy as np

from ...surfaces import Array
from .._grading import halved
from ._bricks import three_node_shapes, two_gauss_points

_NEAR = 0.02  # the least weight that is kept; a smaller one fills the equations


def interface_weights(z: Array, layers: Array, along: Array, ends: Array, corner: int) -> Any:
    """The sparse tie weights (node, master) of a strip's tie interface. Nodes and masters are
    numbered by section, and then along the interface.

    The strip has its sections at `z` and its nodes at `along`, and the body has its elements
    between `layers` and between `ends`. Only the nodes before the `corner` are near the fillet.
    Smooth weights on the others would add a fifth to CalculiX's time, and change no root stress.
    """
    from scipy import sparse

    across, is_low = tie_weights(along, ends), (np.arange(len(along)) < corner)[:, None]
    low = sparse.kron(smooth_tie_weights(z, layers), across * is_low, "csr")
    return low + sparse.kron(tie_weights(z, layers), across * ~is_low, "csr")


def tie_weights(nodes: Array, ends: Array) -> Array:
    """The weights (node, master) that give the linear `nodes`' values from those of the quadratic
    elements between `ends`, whose masters are counted end, middle, end. Both rise over the same
    stretch.

    w_jk = ∫ ψ_j N_k dx / ∫ ψ_j dx, where N_k is quadratic and ψ_j is the dual of node j's hat: on
    each of its elements it falls from 2 at the node to -1 at the other end.
    """
    cuts = np.union1d(nodes, ends.clip(nodes[0], nodes[-1]))
    x, length = two_gauss_points(cuts)
    own = (np.searchsorted(nodes, x) - 1).clip(0, len(nodes) - 2)
    s, dual = (x - nodes[own]) / np.diff(nodes)[own], np.zeros((len(nodes), len(x)))
    dual[own + np.arange(2)[:, None], np.arange(len(x))] = 2 - 3 * s, 3 * s - 1
    weights = dual * length @ _shapes_at(x, ends)
    weights[np.abs(weights) < 1e-9 * weights.sum(axis=1, keepdims=True)] = 0
    return weights / weights.sum(axis=1, keepdims=True)


def smooth_tie_weights(nodes: Array, ends: Array) -> Array:
    """Tie weights (node, master) for a stress that changes much from one element to the next.

    The duals turn such a stress into a sawtooth, which the quadratic side would feel. The weights
    of a least-squares fit, (∫ H Hᵀ dx)⁻¹ ∫ H Nᵀ dx for the hats H, do not, but they reach every
    master. These are the nearest to them that reach only near masters, and that still pass a
    linear displacement and an even stress exactly.
    """
    cuts = np.union1d(nodes, ends.clip(nodes[0], nodes[-1]))
    x, length = two_gauss_points(cuts)
    hats = np.array([np.interp(x, nodes, row) for row in np.eye(len(nodes))])
    fitted = np.linalg.solve(hats * length @ hats.T, hats * length @ _shapes_at(x, ends))
    dual = tie_weights(nodes, ends)
    node, master = np.nonzero((np.abs(fitted) > _NEAR) | (dual != 0))
    places = halved(ends)
    own = node == np.arange(len(nodes))[:, None]
    # (condition, weight): each node's sum and first moment, and each master's share of the force.
    # The duals meet them all, so the step from the duals must leave them unchanged.
    conditions = np.vstack(
        [
            own,
            own * (places[master] - nodes[node]) / np.ptp(nodes),
            (master == np.arange(len(places))[:, None]) * (hats @ length)[node] / np.ptp(nodes),
        ]
    )
    step = (fitted - dual)[node, master]
    dual[node, master] += step - np.linalg.lstsq(conditions, conditions @ step, 1e-10)[0]
    return dual


def _shapes_at(x: Array, ends: Array) -> Array:
    return three_node_shapes(np.interp(x, ends, np.arange(len(ends))), len(ends) - 1)[0]
