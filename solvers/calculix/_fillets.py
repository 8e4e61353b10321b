"""Fillet stress from the displacements of the fillets' own nodes."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from ...mesh import three_node_shapes, two_gauss_points
from ...surfaces import Array, Gear, arc_length
from .._solution import FilletStress
from .._surface_stress import (
    cell_centers,
    cell_tangents,
    fillet_stress,
    plane_stress,
    principal_stresses,
)
from ._model import ContactModel

_SAMPLES = 6  # in each direction of a quadratic element; one then lies within 0.3 % of the peak


def fillets_of(
    model: ContactModel, name: str, moved: Array, nodal: Array
) -> Iterator[FilletStress]:
    """The surface stress on every fillet of a member. `nodal` is CalculiX's own stress, (node, 3,
    3), which serves as the rough reading of linear elements."""
    pair, mesh = model.pair, model.mesh
    member, body = pair.member(name), mesh.bodies[name == "gear"]
    own = pair.unplace(member, body.points, mesh.angle, mesh.loaded_te)
    for (tooth, side), grid in body.fillets.items():
        if body.is_mixed:
            points, stress, lines = _on_quadratic(own[grid], body.points[grid], moved[grid], member)
            rough = principal_stresses(lines)
        else:
            tangents = cell_tangents(body.points[grid]), cell_tangents(moved[grid])
            points, stress = own[grid], plane_stress(*tangents, member.material)
            principal = np.linalg.eigvalsh(cell_centers(nodal[grid]))
            rough = principal[..., 2], principal[..., 0]
        turn = tooth * pair.tooth_direction(member) * member.pitch_angle
        (fillet,) = fillet_stress(member, [tooth], side, points, turn, stress[:, None])
        yield replace(fillet, rough=rough)


def _on_quadratic(
    own: Array, placed: Array, moved: Array, member: Gear
) -> tuple[Array, Array, Array]:
    """A finer grid of the `own` points, and at its cells' centres a smooth and a rough stress.

    A quadratic element's strain is most accurate at its 2 × 2 Gauss points (Barlow). Cubic splines
    through those values give the smooth stress, and straight lines the rough one.
    """
    from scipy.interpolate import CubicSpline, make_interp_spline

    counts = [size // 2 for size in own.shape[:2]]
    edges = [np.linspace(0, count, _SAMPLES * count + 1) for count in counts]
    centers = [(each[1:] + each[:-1]) / 2 for each in edges]
    gauss = [two_gauss_points(np.arange(count + 1.0))[0] for count in counts]
    (rows, by_row), (columns, by_column) = map(three_node_shapes, gauss, counts)
    tangents, stretch = (
        np.stack([_mapped(by_row, columns, grid), _mapped(rows, by_column, grid)], axis=2)
        for grid in (placed, moved)
    )
    smooth = rough = plane_stress(tangents, stretch, member.material)
    rows, columns = (values for values, _ in map(three_node_shapes, edges, counts))
    points = _mapped(rows, columns, own)
    # Elements differ in size, so the splines run over lengths and not over their numbers.
    for axis, lengths in enumerate([points[:, 0, 2], arc_length(points[len(points) // 2])]):
        known, wanted = (np.interp(at[axis], edges[axis], lengths) for at in (gauss, centers))
        # A face end's stress has a steep slope. At the fillet's ends a spline might run wild.
        wanted = wanted.clip(known[0], known[-1]) if axis else wanted
        smooth = CubicSpline(known, smooth, axis=axis + 1)(wanted)
        rough = make_interp_spline(known, rough, k=1, axis=axis + 1)(wanted)
    return points, smooth, rough


def _mapped(rows: Array, columns: Array, grid: Array) -> Array:
    """Σ_ij rows[a, i] columns[b, j] grid[i, j, k], as (a, b, k)."""
    return np.asarray(columns @ np.tensordot(rows, grid, 1))
