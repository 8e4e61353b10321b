"""Plane meshes of nine-node quadrilaterals: a segment of teeth, or a whole gear."""

from dataclasses import dataclass

import numpy as np

from ...surfaces import LEFT, RIGHT, Array, Gear, Indices
from .._density import Density
from ._free_form import filled
from ._outline import segment_outline
from ._quadratic import quadratic_sections
from ._section import ToothPlan
from ._tight_fillet import has_tight_fillet


@dataclass(frozen=True)
class PlaneMesh:
    """A plane mesh of nine-node cells. Lines of nodes run from root toward tip, and are keyed by
    (tooth, side)."""

    points: Array
    cells: Indices
    flanks: dict[tuple[int, int], Indices]
    fillets: dict[tuple[int, int], Indices]
    held: Indices  # the far side of the rim, and any cut faces


def segment_mesh(gear: Gear, teeth: int, fineness: int) -> PlaneMesh:
    """Mesh an odd number of `teeth`, of which tooth 0 is the middle one. Twice the `fineness`
    halves the elements' size."""
    if gear.fillet_points is not None or has_tight_fillet(gear):
        points, cells, along = filled(outline := segment_outline(gear, teeth, fineness), gear)
        flanks, fillets = (
            {key: along(line) for key, line in kind.items()}
            for kind in (outline.flanks, outline.fillets)
        )
        held = np.unique([along(edge) for edge in outline.edges[outline.held]])
        return PlaneMesh(points, cells, flanks, fillets, held)
    plans = [
        ToothPlan(
            tooth,
            (8 if tooth == 0 else 4) * fineness,
            (5 if tooth == 0 else 2) * fineness,
            graded=True,
        )
        for tooth in range(-(teeth // 2), teeth // 2 + 1)
    ]
    return _structured(gear, plans, Density(0, 0, 0, 0, 4 * fineness, 2 * fineness))


def whole_gear_mesh(gear: Gear, fineness: int) -> PlaneMesh:
    """Mesh the whole gear, with tooth k standing k pitches from +x."""
    plan = ToothPlan(0, 5 * fineness, 2 * fineness, graded=True)
    sector = _structured(gear, [plan], Density(0, 0, 0, 0, fineness + 2, fineness))
    # Each sector takes over the nodes of its first cut face from the sector before it.
    first, last = _sector_faces(sector, gear)
    own = np.setdiff1d(np.arange(len(sector.points)), first)
    numbers = np.empty((gear.teeth, len(sector.points)), dtype=int)
    numbers[:, own] = np.arange(gear.teeth * len(own)).reshape(gear.teeth, -1)
    numbers[:, first] = np.roll(numbers[:, last], 1, axis=0)
    turns = np.exp(1j * gear.pitch_angle * np.arange(gear.teeth))[:, None]
    points = (turns * (sector.points[own] @ [1, 1j])).ravel()
    bore = sector.held[
        np.abs(np.hypot(*sector.points[sector.held].T) - gear.bore_radius) < 1e-9 * gear.module
    ]
    lines = [
        {
            (tooth, side): numbers[tooth, kind[0, side]]
            for tooth in range(gear.teeth)
            for side in (LEFT, RIGHT)
        }
        for kind in (sector.flanks, sector.fillets)
    ]
    cells = numbers[:, sector.cells].reshape(-1, 9)
    return PlaneMesh(
        np.column_stack([points.real, points.imag]),
        cells,
        lines[0],
        lines[1],
        np.unique(numbers[:, bore]),
    )


def _sector_faces(sector: PlaneMesh, gear: Gear) -> tuple[Indices, Indices]:
    """A lone tooth's two cut faces, each by rising radius."""
    x, y = sector.points[sector.held].T
    angle, order = np.arctan2(y, x), np.argsort(np.hypot(x, y))
    first, last = (
        sector.held[order[np.abs(angle[order] - end) < 1e-7 * gear.pitch_angle]]
        for end in (angle.min(), angle.max())
    )
    return first, last


def _structured(gear: Gear, plans: list[ToothPlan], density: Density) -> PlaneMesh:
    mesh = quadratic_sections(gear, np.zeros(1), plans, density, plain_rim=False)
    return PlaneMesh(mesh.points[0], mesh.cells, mesh.flanks, mesh.fillets, mesh.held)
