"""A gear segment of hexahedra, stacked from transverse sections."""

from dataclasses import dataclass, replace

import numpy as np

from ..surfaces import SIDE_NAMES, Array, Gear, Indices, InputError, on_helix
from ._density import Density
from ._hexahedra import FACES, scaled_jacobians
from ._section import ToothPlan, build_sections


@dataclass(frozen=True)
class Body:
    """Surface grids hold node numbers by section, then from root toward tip. They are keyed by
    (tooth pair, side)."""

    name: str
    points: Array
    cells: Indices  # C3D8 order
    z: Array  # of the sections, from the gear's own mid-face
    flanks: dict[tuple[int, int], Indices]
    fillets: dict[tuple[int, int], Indices]
    bore: Indices
    cut_faces: Indices

    def moved(self, points: Array) -> "Body":
        return replace(self, points=points)

    @property
    def held(self) -> Indices:
        return np.union1d(self.bore, self.cut_faces)

    @property
    def node_sets(self) -> dict[str, Indices]:
        sets = {"bore": self.bore, "cut_faces": self.cut_faces}
        for kind, grids in ("flank", self.flanks), ("fillet", self.fillets):
            for (tooth, side), grid in grids.items():
                sets[f"{kind}_{SIDE_NAMES[side]}_{tooth_name(tooth)}"] = grid.ravel()
        return {f"{self.name}_{name}": nodes for name, nodes in sets.items()}

    def faces_on(self, nodes: Indices) -> Indices:
        """(cell, face) of the cell faces that lie wholly on the given nodes."""
        member = np.zeros(len(self.points), dtype=bool)
        member[nodes] = True
        return np.argwhere(member[self.cells[:, FACES]].all(axis=-1))


def tooth_name(tooth: int) -> str:
    """A tooth's number without a minus sign, for set names."""
    return f"m{-tooth}" if tooth < 0 else str(tooth)


def mesh_segment(
    gear: Gear, z: Array, teeth: list[ToothPlan], direction: int, density: Density
) -> Body:
    """Mesh consecutive teeth. Tooth `label` stands `direction * label` pitches from +x."""
    teeth = sorted(teeth, key=lambda plan: direction * plan.label)
    sections = build_sections(gear, z, teeth, direction * teeth[0].label, density)
    points = on_helix(gear, np.concatenate(sections.nodes, axis=1), z[:, None]).reshape(-1, 3)
    offsets = np.arange(len(z)) * sections.count
    quads = np.concatenate(sections.quads)
    cells = (np.hstack([quads, quads + sections.count]) + offsets[:-1, None, None]).reshape(-1, 8)

    quality = scaled_jacobians(points, cells)
    if not quality.min() > 0:
        x, y, height = points[cells[np.nan_to_num(quality, nan=-2).argmin()]].mean(axis=0)
        raise InputError(
            f"The {gear.name}'s tooth form folds the mesh near diameter "
            f"{2 * np.hypot(x, y):.3f} mm, "
            f"z = {height:.3f} mm. Check ⟨{gear.name} shift⟩, its fillet and its "
            "modifications, or try a finer ⟨mesh⟩."
        )

    def stacked(nodes: Indices) -> Indices:
        return offsets[:, None] + nodes

    return Body(
        gear.name,
        points,
        cells,
        z,
        {key: stacked(nodes) for key, nodes in sections.flanks.items()},
        {key: stacked(nodes) for key, nodes in sections.fillets.items()},
        np.unique(stacked(np.concatenate(sections.bore))),
        np.unique(stacked(np.array(sections.cuts, dtype=int).ravel())),
    )
