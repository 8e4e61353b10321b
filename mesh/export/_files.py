"""Mesh files for other programs."""

from collections.abc import Mapping, Sequence
from pathlib import Path
from xml.etree import ElementTree

import numpy as np

from ...surfaces import Array, Indices
from ..contact._pair import PairMesh
from ..elements._hexahedra import FACES

_KINDS = {8: "hexahedron", 4: "quad"}


def write_vtu(path: Path, points: Array, cells: Indices, data: Mapping[str, np.ndarray]) -> None:
    """Write hexahedra or quadrilaterals with nodal data, for ParaView."""
    import meshio

    kind = _KINDS[cells.shape[1]]
    # On small files compression costs more than the solve.
    compression = "zlib" if len(points) > 20_000 else None
    nodal = {
        name: values.astype(np.float32) if values.dtype == float else values
        for name, values in data.items()
    }
    meshio.Mesh(points, [(kind, cells.astype(np.int32))], point_data=nodal).write(
        path, "vtu", compression=compression
    )


def write_pvd(path: Path, steps: Sequence[tuple[float, Mapping[str, str]]]) -> None:
    """Write a ParaView series. Each step is a time, and its parts' files by name, beside `path`."""
    root = ElementTree.Element("VTKFile", type="Collection", version="0.1")
    collection = ElementTree.SubElement(root, "Collection")
    for time, files in sorted(dict(steps).items()):
        for part, (name, file) in enumerate(sorted(files.items())):
            ElementTree.SubElement(
                collection, "DataSet", timestep=f"{time:.10g}", part=str(part), name=name, file=file
            )
    ElementTree.indent(root)
    ElementTree.ElementTree(root).write(path, "utf-8", xml_declaration=True)


def write_sets_vtu(path: Path, mesh: PairMesh) -> None:
    """Write both bodies into one file, with each named set as a nodal array of 0 and 1."""
    points, sets = np.vstack([body.points for body in mesh.bodies]), {}
    for body, offset in zip(mesh.bodies, (0, len(mesh.pinion.points)), strict=True):
        for name, nodes in {body.name: np.arange(len(body.points)), **body.node_sets}.items():
            sets[name] = np.zeros(len(points), dtype=np.uint8)
            sets[name][nodes + offset] = 1
    cells = np.vstack([mesh.pinion.cells, mesh.gear.cells + len(mesh.pinion.points)])
    write_vtu(path, points, cells, sets)


def write_msh(path: Path, mesh: PairMesh) -> None:
    """Write both bodies in Gmsh's format 2.2. Bodies and surfaces are physical groups."""
    import meshio

    groups: dict[str, Indices] = {}
    for body, offset in zip(mesh.bodies, (0, len(mesh.pinion.points)), strict=True):
        own, shaft = np.split(body.cells + offset, [len(body.cells) - 8 * body.shaft_bricks])
        groups[body.name] = own
        for name, nodes in body.node_sets.items():
            if name == f"{body.name}_shaft":
                groups[name] = shaft
            elif len(nodes):  # a closed rim has no cut faces
                cell, face = body.faces_on(nodes).T
                quads = body.cells[cell[:, None], FACES[face]] + offset
                # Only a brick's first face is numbered inward.
                groups[name] = np.where(face[:, None] == 0, quads[:, ::-1], quads)
    tags = [np.full(len(cells), tag) for tag, cells in enumerate(groups.values(), 1)]
    meshio.Mesh(
        np.vstack([body.points for body in mesh.bodies]),
        [(_KINDS[cells.shape[1]], cells) for cells in groups.values()],
        cell_data={"gmsh:physical": tags, "gmsh:geometrical": tags},
        field_data={
            name: np.array([tag, 3 if cells.shape[1] == 8 else 2])
            for tag, (name, cells) in enumerate(groups.items(), 1)
        },
    ).write(path, "gmsh22", binary=False)
