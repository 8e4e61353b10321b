"""The 3D picture: a body's surface in the colours of its stress, in parallel projection."""

from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

import numpy as np

from ...surfaces import Array, Indices
from .drawing import _svg as svg
from .drawing._chart import Plot
from .drawing._colours import coloured
from .drawing._raster import View, nearest, planes

_WIDTH, _HEIGHT = 900, 540  # at most, in the drawing's pixels
_SAMPLES = 2  # along one of those, which smooths the edges
_CONTACT, _NOT_COMPUTED = (110, 0, 0), 225
_LIGHT = np.array([-0.3, -0.5, 0.81])  # from the viewer's upper left, as (column, row, nearness)
# Of a hexahedron in a VTU file, each in order around it.
_FACES = [[0, 1, 2, 3], [4, 5, 6, 7], [0, 1, 5, 4], [1, 2, 6, 5], [2, 3, 7, 6], [3, 0, 4, 7]]


class Surface(NamedTuple):
    """Quadrilaterals, with a value at each of their points."""

    points: Array  # (point, 3)
    quads: Indices  # (quad, 4)
    values: Array  # by point


def read_surface(path: Path, name: str) -> Surface | None:
    """The outside of a field's file, with its nodal array `name`. None if it has no such array."""
    import meshio

    mesh = meshio.read(path, "vtu")
    if name not in mesh.point_data:
        return None
    cells = mesh.cells[0].data.astype(np.intp)
    quads = cells if cells.shape[1] == 4 else outer_faces(cells)
    used, renumbered = np.unique(quads, return_inverse=True)
    values = mesh.point_data[name][used].astype(float)
    return Surface(mesh.points[used], renumbered.reshape(-1, 4), values)


def outer_faces(hexahedra: Indices) -> Indices:
    """The faces that no two cells share."""
    faces = hexahedra[:, _FACES].reshape(-1, 4)
    # The diagonal from its lowest node tells a face from all others.
    each, lowest = np.arange(len(faces)), faces.argmin(axis=1)
    diagonal = faces[each, lowest] * (faces.max() + 1) + faces[each, (lowest + 2) % 4]
    _, first, count = np.unique(diagonal, return_index=True, return_counts=True)
    return faces[first[count == 1]]


def picture(
    body: Surface, contact: Surface | None, toward: Sequence[float], title: str, caption: str
) -> Plot:
    """The body seen from the direction `toward`, with x up, and with the cells of `contact` that
    have a positive value. `title` is the colour bar's."""
    known = body.values[np.isfinite(body.values)]
    # The contact would otherwise take up the whole scale and hide the fillets.
    top = (float(f"{np.percentile(known, 98):.2g}") if len(known) else 0.0) or 1.0
    pixels = painted(body._replace(values=body.values / top), contact, toward)
    height, width = (each / _SAMPLES for each in pixels.shape[:2])
    root, left = svg.drawing(_WIDTH + 130, _HEIGHT, caption), (_WIDTH - width) / 2
    svg.image(root, svg.Box(left, (_HEIGHT - height) / 2, width, height), pixels, _SAMPLES)
    bar = svg.Box(left + width + 30, 0.2 * _HEIGHT, 18, 0.6 * _HEIGHT)
    svg.colour_bar(root, bar, top, title, bool((known > top).any()))
    return Plot(caption, svg.markup(root))


def painted(body: Surface, contact: Surface | None, toward: Sequence[float]) -> np.ndarray:
    """Bytes (row, column, RGB) that just hold the body, whose values are shares of the scale."""
    near = np.array(toward) / np.linalg.norm(toward)
    right = np.cross([1, 0, 0], near)
    right /= np.linalg.norm(right)
    axes = np.column_stack([right, np.cross(right, near), near])  # rows count downward
    seen = body.points @ axes
    corner, size = seen.min(axis=0), np.ptp(seen, axis=0)
    border = 2 * _SAMPLES
    scale = min((_SAMPLES * np.array([_WIDTH, _HEIGHT]) - 2 * border - 1) / size[:2])
    columns, rows = _SAMPLES * np.ceil((scale * size[:2] + 2 * border) / _SAMPLES).astype(int)

    def projected(points: Array) -> Array:
        return (points @ axes - corner) * scale + border

    triangles = _halves(body.quads)
    corners = projected(body.points)[triangles]
    view = nearest(corners, (rows, columns))
    pixels = _shaded(view, corners, body.values[triangles])
    if contact:
        loaded = contact.quads[(contact.values[contact.quads] > 0).any(axis=1)]
        patch = nearest(projected(contact.points)[_halves(loaded)], (rows, columns))
        # The two meshes differ, so the patch may lie a little under the flank.
        row, column = np.nonzero(patch.nearness + 4 * _SAMPLES > view.nearness)
        for down, across in np.ndindex(3, 3):  # widened, or a narrow one would not show
            at = (row + down - 1).clip(0, rows - 1), (column + across - 1).clip(0, columns - 1)
            pixels[at] = _CONTACT
    return pixels


def _halves(quads: Indices) -> Indices:
    """Two triangles for each quadrilateral, whose first and last corners are on its diagonal."""
    return quads[:, [[0, 1, 2], [2, 3, 0]]].reshape(-1, 3)


def _shaded(view: View, corners: Array, shares: Array) -> np.ndarray:
    """Bytes (row, column, RGB) on white, for corners (triangle, 3, 3) with shares (triangle, 3)."""
    covered = view.triangle >= 0
    triangle = view.triangle[covered].astype(np.intp)
    row, column = (each.astype(np.float32) for each in np.nonzero(covered))

    def at_pixels(plane: Array) -> Array:
        a, b, c = (each.take(triangle) for each in plane.astype(np.float32))
        return a * column + b * row + c

    normals = np.cross(corners[:, 1] - corners[:, 0], corners[:, 2] - corners[:, 0])
    facing = np.abs(normals @ _LIGHT) / (np.linalg.norm(normals, axis=1) + 1e-300)
    light = (0.55 + 0.45 * facing).astype(np.float32).take(triangle)
    # The weight of a corner over its gradient is the distance from the opposite side. The sides
    # opposite the first and the last corner are the mesh's lines.
    for index in 0, 2:
        weight = planes(corners, np.broadcast_to(np.eye(3)[index], shares.shape))
        distance = at_pixels(weight / (np.hypot(*weight[:2]) + 1e-9))
        light *= 0.88 + 0.12 * distance.clip(0, 1)
    colours = coloured(at_pixels(planes(corners, shares)), _NOT_COMPUTED)
    pixels = np.full((*covered.shape, 3), 255, np.uint8)
    for channel in range(3):
        pixels[..., channel][covered] = colours[:, channel] * light
    return pixels
