"""Quadrilaterals in an outline of any shape, by gmsh."""

from collections.abc import Callable
from itertools import pairwise

import numpy as np

from ...surfaces import Array, Gear, Indices
from .._gmsh import gmsh_model
from ..elements._bricks import three_node_shapes
from ._outline import Outline

_OPTIONS = {"Mesh.SubdivisionAlgorithm": 1, "Mesh.ElementOrder": 2}


def filled(outline: Outline, gear: Gear) -> tuple[Array, Indices, Callable[[Indices], Indices]]:
    """Mesh an outline with gmsh. Return the points, the nine-node cells, and a function that maps a
    line of the outline's nodes to the mesh's.

    Each triangle is split into three cells, so each edge of the outline becomes two.
    """
    with gmsh_model(f"The {gear.name}'s measured or tight fillet", _OPTIONS) as gmsh:
        geometry, loop = gmsh.model.geo, outline.edges[:: gear.sign]
        tags = {
            node: geometry.addPoint(*outline.points[node] / gear.module, 0) for node in loop[:, 0]
        }
        curves = [geometry.addLine(tags[start], tags[end]) for start, _, end in loop]
        for curve in curves:
            geometry.mesh.setTransfiniteCurve(curve, 2)
        geometry.addPlaneSurface([geometry.addCurveLoop(curves)])
        geometry.synchronize()
        gmsh.model.mesh.generate(2)
        numbers, coordinates, _ = gmsh.model.mesh.getNodes()
        points = np.zeros((int(numbers.max()), 2))
        points[numbers - 1] = coordinates.reshape(-1, 3)[:, :2] * gear.module
        cells = gmsh.model.mesh.getElementsByType(10)[1].reshape(-1, 9).astype(int) - 1
        on_curves = [
            gmsh.model.mesh.getNodes(1, curve, includeBoundary=True)[0].astype(int) - 1
            for curve in curves
        ]

    # gmsh saw chords. Their nodes move out onto the curved edges.
    shapes, by_ends = three_node_shapes(np.linspace(0, 1, 5), 1)[0], {}
    for edge, nodes in zip(loop, on_curves, strict=True):
        nodes = nodes[np.argsort(np.linalg.norm(points[nodes] - outline.points[edge[0]], axis=1))]
        points[nodes] = shapes @ outline.points[edge]  # x(t) = Σ_n N_n(t) x_n: (5, 3) by (3, 2)
        by_ends[edge[0], edge[2]], by_ends[edge[2], edge[0]] = nodes, nodes[::-1]

    def along(line: Indices) -> Indices:
        parts = [by_ends[ends] for ends in pairwise(line[::2])]
        return np.concatenate([parts[0][:1], *(part[1:] for part in parts)])

    return points, cells, along
