"""Fillet stress under the solved forces."""

from collections.abc import Iterator

import numpy as np

from ...surfaces import Array, Pair
from .._solution import FilletStress
from ..compliance import Body, SupportedLines, fillets_under
from ._block import Block, on_slices


def fillets_of(
    pair: Pair,
    bodies: tuple[Body, Body],
    index: int,
    blocks: list[Block],
    forces: list[Array],
    supported: SupportedLines | None = None,
) -> Iterator[FilletStress]:
    """Fillet stress of the pinion (`index` 0) or the gear, on the teeth in contact and beside."""
    loads = {
        (block.line.half, block.line.tooth): _in_basis(bodies[index], block, index, found)
        for block, found in zip(blocks, forces, strict=True)
    }
    return fillets_under(pair, bodies[index], loads, on_slices(blocks, forces), supported)


def _in_basis(body: Body, block: Block, index: int, forces: Array) -> Array:
    """Bᵀ f: load[function] = Σ_cell forces[cell] values[cell, function]; then that of friction."""
    (reached, values), size = block.basis[index], body.basis.size
    load = np.zeros(size * (1 + bool(body.rubbed)))
    load[reached] = forces.ravel() @ values
    if block.friction:
        load[size:][reached] = (forces.ravel() * block.friction.traction) @ values
    return load
