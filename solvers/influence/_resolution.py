"""How fine the influence solver works, from the counts of the case's mesh."""

import math
from dataclasses import dataclass

from ...mesh import Density


@dataclass(frozen=True)
class Resolution:
    section: Density  # in nine-node elements
    flank_rows: int
    knot_spacing: float  # along the face, in modules
    modes: int  # section shapes kept
    across: int  # pressure cells across the band; odd, so that one lies on the contact
    along: int  # pressure cells along a short patch

    @classmethod
    def of(cls, density: Density) -> "Resolution":
        def quadratic(count: int, least: int) -> int:
            return max(least, math.ceil(0.6 * count))

        rows = quadratic(density.across_contact, 4)
        return cls(
            Density(
                0, 0, 0, quadratic(density.fillet, 5), quadratic(density.depth, 3), density.rim
            ),
            rows,
            6 / max(density.along_face, 4),
            12 * rows,
            density.across_contact * 3 // 4 * 2 + 1,
            2 * density.along_contact + 5,
        )
