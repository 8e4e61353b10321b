"""How fine a mesh is. Every count is relative to the contact patch or the tooth, never to mm."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Density:
    across_contact: int  # elements across the refined band; even, so a node lies on the contact
    along_contact: int  # elements along a contact ellipse
    along_face: int  # elements along a face ten modules wide, away from any refinement
    fillet: int  # elements from the middle of the root to the flank
    depth: int  # elements from the surface to the tooth's centre line
    rim: int  # elements from there to the bore, on a rim of 3.5 modules
    sections: int | None = None  # elements over the whole common face, if not left to the above

    @property
    def growth(self) -> float:
        """The size ratio of neighbouring elements, which falls as the mesh is refined."""
        return 1 + 3.2 / self.depth


PRESETS = {
    "draft": Density(8, 6, 6, 9, 3, 2),
    "standard": Density(10, 8, 8, 12, 5, 2),
    "fine": Density(16, 12, 14, 20, 7, 3),
}
