"""The coarsening levels of a mixed mesh, which keep a large model within 2 GB in CalculiX."""

import math
from dataclasses import dataclass, replace
from typing import Any

from ...surfaces import LEFT, RIGHT, Gear
from .._density import Density
from ._face import ExpectedContact, LayerSizes


@dataclass(frozen=True)
class _Savings:
    # The elements that strips lose across the contact, into the tooth and along the contact.
    minor: tuple[int, int, int] = (0, 0, 0)
    major: tuple[int, int, int] = (0, 0, 0)
    beside: int = 0  # those that an unloaded tooth's fillets lose
    at_end: float = 0.4  # these three are the body's `LayerSizes`
    at_tip: float = 1.2
    stretch: float = 1.0


# From the least harmful to the most: the weighted nodes above which a step is taken, and what it
# changes. The first two also keep the time down.
_STEPS: tuple[tuple[int, dict[str, Any]], ...] = (
    (24_000, {"beside": 1}),
    (26_000, {"minor": (2, 1, 0)}),
    (33_000, {"major": (2, 0, 0)}),
    (35_000, {"minor": (2, 1, 4)}),
    (36_000, {"at_end": 0.6}),
    (36_000, {"major": (2, 1, 0)}),
    (36_000, {"major": (2, 1, 4)}),
    (36_000, {"stretch": 4 / 3}),
    (36_000, {"at_tip": 2.0}),
)
MOST_NODES = tuple(most for most, _ in _STEPS)
WEIGHTS = 0.78, 1.13  # of a strip's node and of the body's, by their measured share of the memory


def strip_density(patch: ExpectedContact, density: Density) -> Density:
    """The element counts of one tooth pair's strips, at the density's coarsening level. An idle
    pair's are coarse at every level."""
    across, depth, along = density.across_contact, density.depth, density.along_contact
    if patch.idle:
        across, along = (2 * max(2, round(0.3 * each)) for each in (across, along))
        depth = min(depth, density.quadratic.depth)
    else:
        lost = _savings(density).minor if patch.minor else _savings(density).major
        across, depth, along = across - lost[0], depth - lost[1], along - lost[2]
    return replace(density, across_contact=across, along_contact=along, depth=depth)


def unloaded_fillet(member: Gear, density: Density) -> int:
    """The number of bricks on each fillet of an unloaded tooth. Coarsening spares a rim on a web,
    whose bending strains those fillets too, and an undercut, where fewer bricks would fold."""
    is_plain = not (member.web or member.is_undercut(LEFT) or member.is_undercut(RIGHT))
    return math.ceil(density.quadratic.fillet / 2) - _savings(density).beside * is_plain


def layer_sizes(density: Density) -> LayerSizes:
    """The thicknesses of the quadratic layers, at the density's coarsening level."""
    saved = _savings(density)
    return LayerSizes(saved.at_end, saved.at_tip, saved.stretch)


def _savings(density: Density) -> _Savings:
    taken = _STEPS[: density.coarsening]
    return _Savings(**{key: to for _, step in taken for key, to in step.items()})
