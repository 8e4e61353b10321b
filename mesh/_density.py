"""How fine a mesh is. Every count is relative to the contact patch or the tooth, never to mm."""

from dataclasses import dataclass, replace

from ..surfaces import Array
from ._grading import geometric


@dataclass(frozen=True)
class Density:
    """The element counts that set how fine a mesh is."""

    across_contact: int  # elements across the refined band; even, so a node lies on the contact
    along_contact: int  # elements along a contact ellipse
    along_face: int  # elements along a face ten modules wide, away from any refinement
    fillet: int  # elements from the middle of the root to the flank
    depth: int  # elements from the surface to the tooth's centre line
    rim: int  # elements from there to the bore, on a rim of 3.5 modules
    sections: int | None = None  # elements over the whole common face, if not left to the above
    ring_power: float = 1.3  # the rings around a contact grow by this power of `growth`
    # The greatest height of the ring beside the fillet, in the fillet's elements.
    lowest_ring: float | None = 2.5
    squeeze: float = 1.0  # the least length of a core's half beside a flank's end, as a share
    skin: float = 0.0  # the share of the outermost ring that is split off along its outside
    coarsening: int = 0  # a mixed mesh's coarsening level: see `contact/_coarsening.py`

    @property
    def growth(self) -> float:
        """The size ratio of neighbouring elements, which falls as the mesh is refined."""
        return 1 + 3.2 / self.depth

    @property
    def layers(self) -> Array:
        """The layers' boundaries, as shares of the way from the surface to the centre line."""
        return geometric((self.growth - 1) / (self.growth**self.depth - 1), self.depth)

    @property
    def support_scale(self) -> float:
        """The size of a web's, a shaft's and the far teeth's bricks, over the standard mesh's."""
        return 8 / max(self.along_face, 4)

    @property
    def quadratic(self) -> "Density":
        """The counts of a mixed mesh's quadratic bricks. Its `across_contact` is the number of rows
        up a flank."""
        rows, fillet = max(3, round(0.4 * self.across_contact)), max(4, round(0.42 * self.fillet))
        # With two layers under a fillet its stress is a tenth off.
        return Density(rows, 0, 0, fillet, max(3, round(0.6 * self.depth)), (self.rim + 1) // 2)

    @property
    def strip(self) -> "Density":
        """The counts of a mixed mesh's linear bricks, which need not resolve a fillet's stress.
        Their rings have one integration point, do not lock, and so may grow fast."""
        depth = max(self.depth - 1, min(self.depth, self.quadratic.depth))
        return replace(self, depth=depth, ring_power=1.6, lowest_ring=None, squeeze=0.4, skin=0.1)


PRESETS = {
    "draft": Density(8, 6, 6, 9, 3, 2),
    "standard": Density(10, 8, 8, 12, 5, 2),
    "fine": Density(16, 12, 14, 20, 7, 3),
}
