"""A double helical gear's toothed halves, between their own frames and the whole gear's."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ...surfaces import Gear, Half, Indices, Pair
from ..elements._bricks import eighths
from ..sections._body import Body


def in_whole(half: Half, body: Body) -> Body:
    """A `half`'s body, moved from that half's own frame into the whole gear's."""
    return replace(_upright(half, body), points=half.points(body.points), z=half.z(body.z))


def halves_of(gear: Gear, pair: Pair) -> list[Half]:
    """The `pair`'s halves, with their middles measured on one of its members."""
    return [replace(half, middle=gear.half_middle) for half in pair.halves]


def seen_from(half: Half, body: Body) -> Body:
    """A whole body in a `half`'s frame, with only that half's flanks and fillets."""
    flanks, fillets = body.grids[half.sign]
    points = np.column_stack([body.points[:, :2], half.own(body.points[:, 2])])
    return replace(_upright(half, body), points=points, flanks=flanks, fillets=fillets, minus=None)


def _upright(half: Half, body: Body) -> Body:
    """The body with its elements' levels swapped if the `half` is mirrored, which would otherwise
    turn them inside out."""
    if half.sign > 0:
        return body
    return replace(body, cells=np.roll(body.cells, 4, axis=1), bricks=body.bricks[:, ::-1])


def joined(segments: Sequence[Body]) -> Body:
    """The +z and the -z half's segments as one body, in which they share no node. A lone segment
    is returned as it is."""
    if len(segments) == 1:
        return segments[0]
    plus, minus = segments
    first = len(plus.points)

    def both(name: str) -> Indices:
        return np.concatenate([getattr(plus, name), first + getattr(minus, name)])

    flanks, fillets = ({key: first + grid for key, grid in own.items()} for own in minus.grids[1])
    return replace(
        plus,
        points=np.vstack([plus.points, minus.points]),
        cells=np.vstack([both("linear"), eighths(both("bricks"))]),
        z=np.append(minus.z[::-1], plus.z),
        bore=both("bore"),
        cut_faces=both("cut_faces"),
        bricks=both("bricks"),
        ties=both("ties"),
        reduced=np.append(plus.reduced, len(plus.linear) + minus.reduced),
        tie_weights=np.append(plus.tie_weights, minus.tie_weights),
        minus=(flanks, fillets),
    )
