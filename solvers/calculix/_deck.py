"""The CalculiX input deck."""

from collections.abc import Iterator

import numpy as np

from ...mesh import Body, tooth_name
from ...surfaces import Array, Indices
from ._model import ContactModel

_CONTACT_TYPES = {
    "node": "NODE TO SURFACE",
    "surface": "SURFACE TO SURFACE",
    "mortar": "MORTAR",
}


def deck_text(model: ContactModel) -> str:
    """Plain ASCII: CalculiX cuts headings bytewise, so no text of the user's enters the deck."""
    return "\n".join(_lines(model)) + "\n"


def _lines(model: ContactModel) -> Iterator[str]:
    pair, mesh = model.pair, model.mesh
    yield "** Written by gearfea. Units: mm, N, MPa."
    yield "** The pinion is held. The gear turns on a rigid hub, pressed on by the torque."
    yield "*HEADING"
    yield f"Gear pair {pair.pinion.teeth}/{pair.gear.teeth} at {np.degrees(mesh.angle):.6g} degrees"
    first_cell = 0
    for body, member, first_node in zip(
        mesh.bodies, pair.members, model.node_offsets, strict=False
    ):
        name = body.name.upper()
        yield f"**\n** {body.name.capitalize()}: {len(body.z)} transverse sections\n**"
        yield from _body(body, first_node + 1, first_cell + 1)
        for tooth in mesh.teeth:
            yield f"*SURFACE, NAME={name}_CONTACT_{tooth_name(tooth).upper()}, TYPE=ELEMENT"
            for cell, face in body.faces_on(body.flanks[tooth, pair.side].ravel()).tolist():
                yield f"{first_cell + cell + 1}, S{face + 1}"
        yield f"*MATERIAL, NAME={name}_MATERIAL\n*ELASTIC"
        yield _numbers(member.material.youngs_modulus, member.material.poisson_ratio)
        yield f"*SOLID SECTION, ELSET={name}, MATERIAL={name}_MATERIAL"
        first_cell += len(body.cells)
    yield from _contact(model)
    yield from _supports_and_step(model)


def _body(body: Body, first_node: int, first_cell: int) -> Iterator[str]:
    yield f"*NODE, NSET={body.name.upper()}_NODES"
    for number, point in enumerate(body.points.tolist(), first_node):
        yield f"{number}, {_numbers(*point)}"
    yield f"*ELEMENT, TYPE=C3D8, ELSET={body.name.upper()}"
    for number, cell in enumerate((body.cells + first_node).tolist(), first_cell):
        yield ", ".join(map(str, [number, *cell]))
    for name, nodes in {**body.node_sets, f"{body.name}_held": body.held}.items():
        if len(nodes):  # a closed rim has no cut faces
            yield from _node_set(name.upper(), nodes + first_node)


def _contact(model: ContactModel) -> Iterator[str]:
    yield "**\n** Contact: the pinion's flanks are slaves, the gear's are masters\n**"
    yield "*SURFACE INTERACTION, NAME=FLANKS"
    yield "*SURFACE BEHAVIOR, PRESSURE-OVERCLOSURE=LINEAR"
    # The second number is the tension that an open node-to-surface spring may carry.
    yield _numbers(model.penalty, 1e-9 * model.pair.pinion.material.youngs_modulus)
    if model.friction:  # CalculiX stops on a coefficient of 0
        yield "*FRICTION"
        yield _numbers(model.friction, model.penalty / 100)
    for tooth in model.mesh.teeth:
        name = tooth_name(tooth).upper()
        yield f"*CONTACT PAIR, INTERACTION=FLANKS, TYPE={_CONTACT_TYPES[model.contact]}"
        yield f"PINION_CONTACT_{name}, GEAR_CONTACT_{name}"


def _supports_and_step(model: ContactModel) -> Iterator[str]:
    center, turn = model.node_offsets[2] + 1, model.node_offsets[2] + 2
    axis: Array = model.pair.gear_center
    yield f"""**
** Hub: the displacements of node {turn} are its rotations, and its forces are moments
**
*NODE, NSET=HUB
{center}, {_numbers(*axis)}
{turn}, {_numbers(*axis)}
*RIGID BODY, NSET=GEAR_HELD, REF NODE={center}, ROT NODE={turn}
*BOUNDARY
PINION_HELD, 1, 3
{center}, 1, 3
{turn}, 1, 2
**
** The flanks start {1e3 * model.mesh.lag:.4f} micrometres past their ideal position, so they touch
**
*STEP, INC=40
*STATIC
1., 1., 1.e-3, 1.
*CLOAD
{turn}, 3, {_numbers(model.pair.lag_sense * model.torque)}
*NODE PRINT, NSET=HUB
U
*NODE FILE, DOUBLE
U
*EL FILE, DOUBLE
S, NOE
*CONTACT FILE, DOUBLE
CDIS, CSTR
*END STEP"""


def _node_set(name: str, nodes: Indices) -> Iterator[str]:
    yield f"*NSET, NSET={name}"
    numbers = list(map(str, nodes.tolist()))
    for start in range(0, len(numbers), 12):
        yield ", ".join(numbers[start : start + 12])


def _numbers(*values: float) -> str:
    # CalculiX reads 20 characters of a number and drops the rest, exponent included.
    return ", ".join(f"{value:.12e}" for value in values)
