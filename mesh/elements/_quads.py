"""The nodes and quadrilaterals of a stack of sections, numbered block by block."""

from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from ...surfaces import Array, Indices


class FlankBlock(NamedTuple):
    """The quadrilaterals under one flank, from the form circle or the transition layer to the
    tip."""

    quads: Indices  # their numbers
    tie: Indices  # the tie interface's nodes: from the flank's start in to the spine, and up that
    corner: int  # where in `tie` the spine starts


@dataclass
class Sections:
    """Nodes as (x, y) before the helix twists them, for every section."""

    nodes: list[Array] = field(default_factory=list)  # each (sections, count, 2)
    quads: list[Indices] = field(default_factory=list)
    flanks: dict[tuple[int, int], Indices] = field(default_factory=dict)  # by (tooth, side)
    fillets: dict[tuple[int, int], Indices] = field(default_factory=dict)
    halves: dict[tuple[int, int], FlankBlock] = field(default_factory=dict)
    # A loaded flank's quadrilaterals outside its core, as (ring, around), from the core outward.
    rings: dict[tuple[int, int], Indices] = field(default_factory=dict)
    bore: list[Indices] = field(default_factory=list)
    cuts: list[Indices] = field(default_factory=list)
    count: int = 0

    def add(self, nodes: Array, known: Indices | None = None) -> Indices:
        """Number a grid of nodes, except those that `known` (-1 elsewhere) has numbered."""
        ids = np.full(nodes.shape[1:-1], -1) if known is None else known.copy()
        new = ids < 0
        ids[new] = self.count + np.arange(new.sum())
        self.count += int(new.sum())
        self.nodes.append(nodes[:, new])
        return ids

    def block(self, nodes: Array, known: Indices) -> Indices:
        """Add a structured block, turned anticlockwise as a whole so that a fold stays visible."""
        ids = self.add(nodes, known)
        plane = nodes[0]
        first, second = plane[1:, 1:] - plane[:-1, :-1], plane[:-1, 1:] - plane[1:, :-1]
        area = (first[..., 0] * second[..., 1] - first[..., 1] * second[..., 0]).sum()
        quads = np.stack([ids[:-1, :-1], ids[1:, :-1], ids[1:, 1:], ids[:-1, 1:]], axis=-1)
        self.quads.append(quads.reshape(-1, 4)[:, :: 1 if area > 0 else -1])
        return ids


def unnumbered(rows: int, columns: int) -> Indices:
    """The `known` argument of `Sections.block` for rows × columns quadrilaterals, all -1."""
    return np.full((rows + 1, columns + 1), -1)
