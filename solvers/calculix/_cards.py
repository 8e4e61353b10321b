"""The cards that CalculiX and Abaqus read alike."""

from collections.abc import Iterator, Sequence

import numpy as np

from ...mesh import Body
from ...surfaces import Gear, Indices, Material
from ._model import ContactModel
from ._reduced import layers


def bodies(model: ContactModel) -> Iterator[str]:
    """The heading, meshes, sets and materials. Plain ASCII: CalculiX cuts headings bytewise, so
    no text of the user's enters a deck."""
    pair, mesh = model.pair, model.mesh
    yield "** Written by gearfea. Units: mm, N, MPa."
    if model.running:
        yield f"** The {model.running.driver} drives. The torque is on the {model.loaded.role}."
    elif pair.is_supported:
        yield "** The pinion's angle is held. The torque turns the gear against it."
    else:
        yield "** The pinion is held. The torque turns the gear against it, on a rigid hub."
    if pair.floating:
        yield f"** The {pair.floating} floats: only the two halves' teeth hold it along z."
    yield "*HEADING"
    yield f"Gear pair {pair.pinion.teeth}/{pair.gear.teeth} at {np.degrees(mesh.angle):.6g} degrees"
    first_cell, further = 0, sum(len(body.linear) + len(body.bricks) for body in mesh.bodies)
    for body, member, first_node in zip(
        mesh.bodies, pair.members, model.node_offsets, strict=False
    ):
        name = body.name.upper()
        yield f"**\n** {body.name.capitalize()}: {len(body.z)} transverse sections\n**"
        yield from _body(body, first_node + 1, first_cell + 1)
        for tooth, half in mesh.contacts:
            own = body.pair_name(tooth, half).upper()
            yield f"*SURFACE, NAME={name}_CONTACT_{own}, TYPE=ELEMENT"
            grid = contact_grid(body, tooth, pair.side, half)
            for cell, face in body.faces_on(grid.ravel()).tolist():
                yield f"{first_cell + cell + 1}, S{face + 1}"
        yield from _material(name, member.material)
        if shaft := pair.shaft_of(member):
            yield from _material(f"{name}_SHAFT", shaft.material)
        for index, (part, kind, material) in enumerate(layers(member.material)):
            if count := len(body.reduced):
                labels = further + np.arange(count) if index else first_cell + body.reduced
                rows = np.column_stack([labels, body.linear[body.reduced] + first_node]) + 1
                yield f"** One of three elements in each reduced cell: the {part.lower()} stiffness"
                yield from _elements(kind, f"{name}_{part}", rows)
                yield from _material(f"{name}_{part}", material)
                further += count * bool(index)
        first_cell += len(body.linear) + len(body.bricks)


def element_count(model: ContactModel) -> int:
    """The highest label that `bodies` gives. A reduced cell takes two more than its own."""
    return sum(len(b.linear) + len(b.bricks) + 2 * len(b.reduced) for b in model.mesh.bodies)


def _elements(kind: str, group: str, rows: Indices) -> Iterator[str]:
    if len(rows):
        yield f"*ELEMENT, TYPE={kind}, ELSET={group}"
    yield from (", ".join(map(str, row)) for row in rows.tolist())


def _material(name: str, material: Material) -> Iterator[str]:
    yield f"*MATERIAL, NAME={name}_MATERIAL\n*ELASTIC"
    yield numbers(material.youngs_modulus, material.poisson_ratio)
    yield f"*SOLID SECTION, ELSET={name}, MATERIAL={name}_MATERIAL"


def contact_grid(body: Body, tooth: int, side: int, half: int = 1) -> Indices:
    """The grid of a flank's nodes that may touch. A strip's lowest row is tied, and is left out."""
    return body.grids[half][0][tooth, side][:, body.is_mixed :]


def _body(body: Body, first_node: int, first_cell: int) -> Iterator[str]:
    name, used = body.name.upper(), body.nodes
    yield f"*NODE, NSET={name}_NODES"
    for number, point in zip((used + first_node).tolist(), body.points[used].tolist(), strict=True):
        yield f"{number}, {numbers(*point)}"
    rows = np.column_stack([first_cell + np.arange(len(body.linear)), body.linear + first_node])
    yield from _elements("C3D8", name, np.delete(rows, body.reduced, 0))
    if len(body.bricks):
        labels = first_cell + len(body.linear) + np.arange(len(body.bricks))
        rows, full = np.column_stack([labels, body.quadratic + first_node]), body.on_fillets
        shaft = np.arange(len(rows)) >= len(rows) - body.shaft_bricks
        for kind, group, own in (
            ("C3D20R", name, ~full & ~shaft),
            ("C3D20", name, full),
            ("C3D20R", f"{name}_SHAFT", shaft),
        ):
            if own.any():
                yield f"*ELEMENT, TYPE={kind}, ELSET={group}"
            for row in rows[own].tolist():
                yield ", ".join(map(str, row[:13])) + ","
                yield ", ".join(map(str, row[13:]))
        yield from _ties(body, first_node)
    for key, nodes in {**body.node_sets, f"{body.name}_held": body.held}.items():
        if len(nodes):  # a closed rim has no cut faces
            yield from node_set(key.upper(), np.intersect1d(nodes, used) + first_node)


def _ties(body: Body, first_node: int) -> Iterator[str]:
    if body.is_mixed:
        yield "** The fine linear elements under the loaded flanks are tied to the quadratic body"
    if body.support_bricks:
        yield "** The finely meshed teeth are tied to the other teeth, and all to the web or shaft"
    yield "*EQUATION"
    tied, masters = (body.ties + first_node).T
    for rows in np.split(np.arange(len(tied)), 1 + np.flatnonzero(np.diff(tied))):
        nodes = [tied[rows[0]], *masters[rows].tolist()]
        weights = [-1.0, *body.tie_weights[rows].tolist()]
        for axis in 1, 2, 3:
            yield from equation([(n, axis, w) for n, w in zip(nodes, weights, strict=True)])


def equation(terms: Sequence[tuple[int, int, float]]) -> Iterator[str]:
    """The rows of one *EQUATION, from (node, freedom, weight). The first term is the dependent."""
    entries = [f"{node}, {axis}, {weight:.12e}" for node, axis, weight in terms]
    yield str(len(entries))
    # A line may hold at most 132 characters.
    yield from (", ".join(entries[at : at + 3]) for at in range(0, len(entries), 3))


def last_held_axis(model: ContactModel, member: Gear) -> int:
    """The last axis along which a hub's centre is held: 3 for z, or 2 if the member floats. A
    member on a shaft floats with that shaft instead."""
    return 2 if model.pair.floating == member.role and not model.pair.shaft_of(member) else 3


def contact_pairs(model: ContactModel, kind: str) -> Iterator[str]:
    for tooth, half in model.mesh.contacts:
        name = model.mesh.pinion.pair_name(tooth, half).upper()
        yield f"*CONTACT PAIR, INTERACTION=FLANKS, TYPE={kind}"
        yield f"PINION_CONTACT_{name}, GEAR_CONTACT_{name}"


def node_set(name: str, nodes: Indices) -> Iterator[str]:
    yield f"*NSET, NSET={name}"
    # A line may hold at most 16 entries.
    for start in range(0, len(nodes), 12):
        yield ", ".join(map(str, nodes[start : start + 12].tolist()))


def numbers(*values: float) -> str:
    # CalculiX reads 20 characters of a number and drops the rest, exponent included.
    return ", ".join(f"{value:.12e}" for value in values)


def starting_overlap(model: ContactModel) -> str:
    """The sentence of a deck's comment that says how far the mesh is turned into contact."""
    overlap = 1e3 * model.mesh.loaded_te
    return f"The flanks start {overlap:.4f} micrometres past their ideal position, so they touch"
