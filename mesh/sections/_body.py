"""A gear segment of hexahedra, stacked from transverse sections."""

from dataclasses import dataclass, field, replace

import numpy as np

from ...surfaces import SIDE_NAMES, Array, Gear, Indices, InputError, Mask, on_helix
from .._density import Density
from ..elements._bricks import completion, twenty_nodes
from ..elements._hexahedra import FACES, scaled_jacobians
from ._section import ToothPlan, build_sections

Grids = dict[tuple[int, int], Indices]


@dataclass(frozen=True)
class Body:
    """The solid mesh of one gear.

    Surface grids hold node numbers by section, then from root toward tip, and are keyed by
    (tooth pair, side). A mixed body has quadratic bricks too, and its loaded flanks have sections
    of their own. A gear with a support is whole: its last points and bricks are the far teeth's,
    the web's and hub's, and the shaft's. Its `bore` is its seat, unless it has a shaft. A double
    helical gear's `flanks` and `fillets` are those of its +z half.
    """

    name: str
    points: Array
    cells: Indices  # C3D8 order: the linear elements, and then eight for each quadratic one
    z: Array  # of the sections, from the gear's own mid-face
    flanks: Grids
    fillets: Grids
    bore: Indices
    cut_faces: Indices
    bricks: Indices = field(default_factory=lambda: np.zeros((0, 3, 9), dtype=int))
    # Rows of (tied node, master). A tied node moves by the weighted sum of its masters' motions.
    ties: Indices = field(default_factory=lambda: np.zeros((0, 2), dtype=int))
    tie_weights: Array = field(default_factory=lambda: np.zeros(0))
    support_bricks: int = 0  # all beyond the toothed segment
    shaft_bricks: int = 0  # of those
    # By rising z from the gear's mid-face: the eight-node faces of a cross-section of the shaft.
    shaft_sections: dict[float, Indices] = field(default_factory=dict)
    minus: tuple[Grids, Grids] | None = None  # the -z half's flanks and fillets, by falling z
    # The numbers of the linear elements that have one integration point.
    reduced: Indices = field(default_factory=lambda: np.zeros(0, dtype=int))

    @property
    def grids(self) -> dict[int, tuple[Grids, Grids]]:
        """The flanks and the fillets, by the sign of their half."""
        return {1: (self.flanks, self.fillets)} | ({-1: self.minus} if self.minus else {})

    def pair_name(self, tooth: int, half: int = 1) -> str:
        """A tooth pair as set names spell it, with "m" for a minus sign: "0", "m1", "m1_plus"."""
        number = f"m{-tooth}" if tooth < 0 else str(tooth)
        return number + (("_plus" if half > 0 else "_minus") if self.minus else "")

    @property
    def is_mixed(self) -> bool:
        """Whether the toothed segment is of quadratic bricks, with strips tied in."""
        return len(self.bricks) > self.support_bricks

    @property
    def segment_points(self) -> int:
        """The number of points in the toothed segment. They come first in `points`."""
        if not self.support_bricks:
            return len(self.points)
        return int(self.bricks[-self.support_bricks :].min())

    @property
    def linear(self) -> Indices:
        """The eight-node elements."""
        return self.cells[: len(self.cells) - 8 * len(self.bricks)]

    @property
    def quadratic(self) -> Indices:
        """The twenty-node elements."""
        return twenty_nodes(self.bricks)

    @property
    def on_fillets(self) -> Mask:
        """The quadratic elements whose surface gives a root stress. With reduced integration that
        surface would hourglass: under a strip, and wherever a layer is too thick for the load."""
        grids = [grid.ravel() for _, own in self.grids.values() for grid in own.values()]
        return np.asarray(np.isin(self.quadratic, np.concatenate(grids)).any(axis=1))

    @property
    def nodes(self) -> Indices:
        """The points that belong to an element."""
        return np.union1d(self.linear, self.quadratic)

    def completed(self, values: Array) -> Array:
        """The `values` by point, with those at the middles of quadratic bricks and of their faces
        filled in by the shape functions."""
        flat = completion(self.bricks, len(values)) @ values.reshape(len(values), -1)
        return np.reshape(flat, values.shape)

    def moved(self, points: Array) -> "Body":
        """A copy of the mesh with other coordinates."""
        return replace(self, points=points)

    @property
    def held(self) -> Indices:
        """The nodes of the bore and of the cut faces."""
        return np.union1d(self.bore, self.cut_faces)

    @property
    def node_sets(self) -> dict[str, Indices]:
        """The named sets of nodes that decks and mesh files carry."""
        sets = {"bore": self.bore, "cut_faces": self.cut_faces}
        for half, both in self.grids.items():
            for kind, grids in zip(("flank", "fillet"), both, strict=True):
                for (tooth, side), grid in grids.items():
                    sets[f"{kind}_{SIDE_NAMES[side]}_{self.pair_name(tooth, half)}"] = grid.ravel()
        if self.shaft_bricks:
            sets["shaft"] = np.unique(self.bricks[-self.shaft_bricks :])
        return {f"{self.name}_{name}": nodes for name, nodes in sets.items()}

    def faces_on(self, nodes: Indices) -> Indices:
        """The cells' faces that lie wholly on the given nodes, as rows of (cell, face)."""
        member = np.zeros(len(self.points), dtype=bool)
        member[nodes] = True
        return np.argwhere(member[self.cells[:, FACES]].all(axis=-1))


def mesh_segment(
    gear: Gear,
    z: Array,
    teeth: list[ToothPlan],
    direction: int,
    density: Density,
    plain_rim: bool = True,
) -> Body:
    """Mesh consecutive teeth. Tooth `label` stands `direction * label` pitches from +x."""
    teeth = sorted(teeth, key=lambda plan: direction * plan.label)
    sections = build_sections(gear, z, teeth, direction * teeth[0].label, density, None, plain_rim)
    points = on_helix(gear, np.concatenate(sections.nodes, axis=1), z[:, None]).reshape(-1, 3)
    offsets = np.arange(len(z)) * sections.count

    def stacked(nodes: Indices) -> Indices:
        return offsets[:, None] + nodes

    body = Body(
        gear.role,
        points,
        stacked_cells(np.concatenate(sections.quads), sections.count, len(z)),
        z,
        {key: stacked(nodes) for key, nodes in sections.flanks.items()},
        {key: stacked(nodes) for key, nodes in sections.fillets.items()},
        np.unique(stacked(np.concatenate(sections.bore))),
        np.unique(stacked(np.array(sections.cuts, dtype=int).ravel())),
    )
    return require_unfolded(gear, body)


def stacked_cells(quads: Indices, count: int, sections: int) -> Indices:
    """The hexahedra between sections of `count` nodes each."""
    offsets = count * np.arange(sections - 1)[:, None, None]
    return (np.hstack([quads, quads + count]) + offsets).reshape(-1, 8)


def require_unfolded(gear: Gear, body: Body) -> Body:
    """Return the body, or raise InputError if any of its elements is inverted."""
    quality = scaled_jacobians(body.points, body.cells)
    if not quality.min() > 0:
        x, y, height = body.points[body.cells[np.nan_to_num(quality, nan=-2).argmin()]].mean(axis=0)
        raise InputError(
            f"The {gear.name}'s tooth form cannot be meshed: elements are inverted near diameter "
            f"{2 * np.hypot(x, y):.3f} mm, z = {height:.3f} mm. Check ⟨{gear.name} shift⟩, its "
            "fillet and its modifications, or try a finer ⟨mesh⟩."
        )
    return body
