"""How the two halves of a double helical pair share the load."""

from collections.abc import Sequence
from dataclasses import astuple, dataclass
from typing import Annotated

import numpy as np

from ...solvers import Position
from ...surfaces import Array, Column, Pair, Quantity, Unit


@dataclass(frozen=True)
class Halves:
    plus_share: Annotated[
        float,
        Quantity(
            "Share of the +z half", meaning="Of the normal force", column=Column("plus_share")
        ),
    ]
    minus_share: Annotated[float, Quantity("Share of the −z half")]
    thrust: Annotated[float, Quantity("Net thrust", Unit.FORCE, "On the pinion, along z")]
    axial_shift: Annotated[
        float, Quantity("Axial shift", Unit.ERROR, "Of the floating member along z; 0 without one")
    ]


def halves_of(pair: Pair, position: Position) -> Halves | None:
    """A position's shares, thrust and shift, or None unless the pair is double helical."""
    if not pair.is_double:
        return None
    assert position.wrench is not None
    plus = sum(load.force for load in position.loads if load.half > 0)
    share = plus / sum(load.force for load in position.loads)
    return Halves(share, 1 - share, float(position.wrench[2]), 1e3 * (position.floated or 0.0))


def mean_halves(halves: Sequence[Halves | None], weights: Array) -> Halves | None:
    """The weighted mean over positions, or None unless the pair is double helical."""
    rows = [astuple(each) for each in halves if each]
    return Halves(*(weights @ np.array(rows)).tolist()) if rows else None
