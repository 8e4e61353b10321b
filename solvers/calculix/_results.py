"""Turning CalculiX's nodal output into the solution that every solver gives."""

from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

import numpy as np

from ...mesh import Body
from ...surfaces import Array, Gear, Indices, unit
from .._elasticity import brick_stresses, error_energy, von_mises
from .._solution import (
    BodyStress,
    Field,
    FilletStress,
    FlankLoad,
    ModelSize,
    Position,
    ShaftState,
    SolverError,
)
from .._surface_stress import cell_tangents
from ._cards import contact_grid
from ._fillets import fillets_of
from ._model import ContactModel
from ._output import read_output
from ._process import equation_solver, iteration_count
from ._reduced import completed_stress
from ._shafts import floated, shaft_state

# Beyond this the solve has failed. The torque check in every result is much tighter.
_LOST_TORQUE = 0.05


def read_position(deck: Path, model: ContactModel) -> Position:
    """The solution of a solved deck. Raises SolverError if its contact misses the torque."""
    pair, mesh = model.pair, model.mesh
    output = read_output(deck, model)
    split = model.node_offsets[1]
    halves = {half.sign: model.of_half(half) for half in pair.halves}
    loads = [
        replace(
            _flank_load(halves[half], tooth, output.displacement[:split] * [1, 1, half]), half=half
        )
        for tooth, half in mesh.contacts
    ]
    share = sum(load.torque for load in loads) / model.torque
    if model.loaded.is_pinion:
        share += pair.ratio * sum(load.friction_torque or 0 for load in loads) / model.torque
    if not abs(share - 1) < _LOST_TORQUE:
        raise SolverError(
            f"CalculiX gave no usable solution in {deck.parent.name}: the contact carries "
            f"{100 * share:.1f} % of the torque."
        )
    pressure = np.zeros(model.node_offsets[2])
    for load in loads:
        pressure[contact_grid(mesh.pinion, load.tooth, pair.side, load.half)] = load.pressure

    fillets: list[FilletStress] = []
    fields: list[Field] = []
    members, missed = {}, 0.0
    for body, member, nodes in zip(
        mesh.bodies, pair.members, (slice(split), slice(split, None)), strict=True
    ):
        moved = output.displacement[nodes]
        stress = completed_stress(body, member.material, moved, output.stress[nodes])
        for half, own in halves.items():
            found = fillets_of(own, member.role, moved * [1, 1, half], stress)
            fillets += (replace(each, half=half) for each in found)
        cells = body.linear
        solved = body.points[cells], moved[cells], stress[cells]
        missed += error_energy(*solved, member.material, body.reduced)
        principal, equivalent = np.linalg.eigvalsh(stress), von_mises(stress)
        data = {
            "displacement": moved,
            "stress": stress[:, [0, 1, 2, 0, 1, 0], [0, 1, 2, 1, 2, 2]],
            "von_mises": equivalent,
            "max_principal": principal[:, 2],
            "min_principal": principal[:, 0],
        }
        if member.is_pinion:
            data["contact_pressure"] = pressure[nodes]
        fields += _fields(body, data)
        members[body.name] = BodyStress(
            # A sharp shoulder's stress is the mesh's, so the support is left out.
            float(equivalent[: body.segment_points].max()),
            float(principal[: body.segment_points].min()),
            _element_mean(model, body, member, moved, pair.side),
            _element_mean(model, body, member, moved, -pair.side),
        )
    size = ModelSize(
        elements=sum(len(body.linear) + len(body.bricks) for body in mesh.bodies),
        element_types=_element_types(model),
        nodes=mesh.node_count,
        sections=max(len(load.z) for load in loads),
        iterations=iteration_count(deck),
        penalty=model.penalty,
        equation_solver=equation_solver(deck),
    )
    loaded_te = mesh.loaded_te + model.sense * output.hub_rotation * model.loaded.lever
    # The error in the work is the normal force times the error in the transmission error.
    error = missed * pair.gear.lever / model.torque
    shafts: dict[str, ShaftState] = {
        m.role: shaft_state(model, m, output.displacement) for m in pair.members if pair.shaft_of(m)
    }
    wrench = _wrench(model, output.displacement[:split]) if shafts or pair.is_double else None
    parts = tuple(loads), tuple(fillets), tuple(fields), members, size, error, shafts, wrench
    return Position(mesh.angle, loaded_te, *parts, floated(model, output.displacement))


def _element_types(model: ContactModel) -> str:
    if model.mesh.pinion.is_mixed:
        return f"C3D8, {'C3D8R, ' * bool(len(model.mesh.pinion.reduced))}C3D20R, C3D20"
    return "C3D8, C3D20R" if model.pair.is_supported else "C3D8"


def _fields(body: Body, data: dict[str, Array]) -> Iterator[Field]:
    """The fields of the toothed segment and of any support. They are apart, since the teeth would
    be too small to see in a picture of both."""
    count, cells = body.segment_points, len(body.cells) - 8 * body.support_bricks
    parts = [(body.name, slice(count), body.cells[:cells])]
    if body.support_bricks:
        parts.append((f"{body.name}_support", slice(count, None), body.cells[cells:] - count))
    for name, nodes, own in parts:
        yield Field(name, body.points[nodes], own, {key: data[key][nodes] for key in data})


def _contact_forces(
    model: ContactModel, tooth: int, moved: Array, half: int = 1
) -> tuple[Array, Array]:
    """The points of a pinion's flank, and the forces on them that its elements carry."""
    body, material = model.mesh.pinion, model.pair.pinion.material
    grid = contact_grid(body, tooth, model.pair.side, half)
    cells = _cells_at(body, grid)
    nodal = np.zeros(body.points.shape)
    np.add.at(nodal, cells, brick_stresses(body.points[cells], moved[cells], material)[1])
    return body.points[grid], nodal[grid]


def _wrench(model: ContactModel, moved: Array) -> Array:
    """The contact's force on the pinion, and its moment about the origin."""
    flanks = (_contact_forces(model, tooth, moved, half) for tooth, half in model.mesh.contacts)
    each = [np.dstack([forces, np.cross(at, forces)]).sum(axis=(0, 1)) for at, forces in flanks]
    return np.asarray(np.sum(each, axis=0))


def _flank_load(model: ContactModel, tooth: int, moved: Array) -> FlankLoad:
    """Pressure from the nodal forces that the pinion's elements carry.

    Where CalculiX's CPRESS is sound this equals it. But mortar contact prints none on a flank's
    edges, and surface-to-surface contact prints a fit that must not be integrated.
    """
    pair = model.pair
    points, forces = _contact_forces(model, tooth, moved)
    own = pair.unplace(pair.pinion, points, model.mesh.angle)
    z = own[:, 0, 2]

    # Where the pinion overhangs the gear, its surface takes no share of an edge node's load.
    facing = np.diff(np.clip(z, *pair.face))
    tangents = (
        cell_tangents(points) * np.maximum(facing / np.diff(z), 1e-6)[:, None, None, None] ** 0.5
    )
    # Each cell's outward area vector; a node takes a quarter from each cell around it.
    patches = np.pad(
        pair.side * np.cross(tangents[..., 0, :], tangents[..., 1, :]), [(1, 1), (1, 1), (0, 0)]
    )
    vector_area = (patches[:-1, :-1] + patches[1:, :-1] + patches[:-1, 1:] + patches[1:, 1:]) / 4
    normal = unit(vector_area)
    pressed = -(forces * normal).sum(axis=-1)
    pressure = pressed / np.linalg.norm(vector_area, axis=-1)
    # What is left on open nodes is round-off.
    closed = pressed > 1e-6 * model.torque / pair.gear.lever
    pressed, pressure = pressed * closed, pressure * closed
    on_gear = -forces if model.friction else pressed[..., None] * normal

    def torques(forces: Array) -> tuple[float, float]:
        """The forces' torques about the gear's axis, and about the pinion's."""
        at_gear = -pair.closing_sense * np.cross(points - pair.gear_center, forces)[..., 2].sum()
        return float(at_gear), float(pair.side * np.cross(points, forces)[..., 2].sum())

    (torque, at_pinion), lost = torques(on_gear), None
    if model.running:
        # Only friction loses work. At a tip corner the normal forces leave the line of action and
        # change the torque ratio too, but they give that back elsewhere in the cycle.
        on_mate, on_own = torques(on_gear - pressed[..., None] * normal)
        lost = on_own - on_mate / pair.ratio
        if model.loaded.is_pinion:
            torque = pair.ratio * (at_pinion - lost)

    # A section's share of the face is half of the facing length on each side of it.
    lengths = np.maximum(np.convolve(facing, [0.5, 0.5]), 1e-9)
    return FlankLoad(
        tooth,
        z,
        pair.pinion.roll(np.hypot(own[..., 0], own[..., 1])),
        points,
        pressure,
        pressed.sum(axis=1) / lengths,
        float(pressed.sum()),
        torque,
        lost,
    )


def _element_mean(model: ContactModel, body: Body, member: Gear, moved: Array, side: int) -> float:
    """Chen and Tsay's measure: von Mises stress averaged over a fillet element's Gauss points."""
    nodes = np.concatenate(
        [body.grids[half][1][tooth, side][:, 1:-1].ravel() for tooth, half in model.mesh.contacts]
    )
    cells = _cells_at(body, nodes)
    stress = brick_stresses(body.points[cells], moved[cells], member.material)[0]
    return float(von_mises(stress).mean(axis=1).max())


def _cells_at(body: Body, nodes: Indices) -> Indices:
    """The cells that hold any of the nodes, as (cell, corner)."""
    return body.cells[np.isin(body.cells, nodes).any(axis=1)]
