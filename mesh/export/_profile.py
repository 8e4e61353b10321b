"""The outline of a half section through the axis, from the rectangles that fill it."""

from collections.abc import Iterator, Sequence
from itertools import groupby

import numpy as np

from ...surfaces import Block

Corner = tuple[float, float]  # radius and z
Edge = tuple[Corner, Corner]  # along one of the two, from the lower value


def shells(blocks: Sequence[Block]) -> list[list[Edge]]:
    """The edges that turn into each closed surface: the outside first, then any cavities."""
    radii = np.unique([(each.inner, each.outer) for each in blocks]).tolist()
    places = np.unique([(each.start, each.end) for each in blocks]).tolist()
    filled = np.zeros((len(radii) + 1, len(places) + 1), int)  # with an empty border
    for each in blocks:
        rows = slice(radii.index(each.inner) + 1, radii.index(each.outer) + 1)
        filled[rows, places.index(each.start) + 1 : places.index(each.end) + 1] = 1
    edges = [((r, a), (r, b)) for r, a, b in _runs(filled, radii, places) if r > 0]
    edges += [((a, z), (b, z)) for z, a, b in _runs(filled.T, places, radii)]

    found: list[list[Edge]] = []
    for edge in edges:
        met = [shell for shell in found if any(set(edge) & set(other) for other in shell)]
        found = [shell for shell in found if shell not in met]
        found.append([edge, *(other for shell in met for other in shell)])
    return sorted(found, key=lambda shell: -max(edge[1][0] for edge in shell))


def _runs(
    filled: np.ndarray, lines: list[float], along: list[float]
) -> Iterator[tuple[float, float, float]]:
    """Each stretch of a grid line that has material on one side only."""
    for line, sides in zip(lines, np.diff(filled, axis=0)[:, 1:-1], strict=True):
        start = 0
        for side, run in groupby(sides):
            end = start + len(list(run))
            if side:
                yield line, along[start], along[end]
            start = end
