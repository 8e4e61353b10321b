"""The CalculiX input deck."""

from collections.abc import Iterator

import numpy as np

from ...surfaces import Array
from ._cards import bodies, contact_pairs, last_held_axis, node_set, numbers, starting_overlap
from ._guess import starting_displacements
from ._model import ContactModel
from ._reduced import reduced_nodes
from ._shafts import load_rows, shaft_cards

_CONTACT_TYPES = {
    "node": "NODE TO SURFACE",
    "surface": "SURFACE TO SURFACE",
    "mortar": "MORTAR",
}
_OUTPUT = """*NODE PRINT, NSET=HUB
U
*NODE FILE, DOUBLE
U
*EL FILE, NSET=STRESSED, DOUBLE
S, NOE
*CONTACT FILE, DOUBLE
CDIS, CSTR
*END STEP"""


def deck_text(model: ContactModel) -> str:
    """The text of the CalculiX input deck."""
    steps = _run_up(model) if model.running else _supports_and_step(model)
    cards = *bodies(model), *_contact(model), *_stressed(model), *_start(model), *steps
    return "\n".join(cards) + "\n"


def _stressed(model: ContactModel) -> Iterator[str]:
    yield "** Stress is written at these nodes. In reduced cells, `gearfea post` computes it"
    nodes = [
        np.setdiff1d(body.nodes, reduced_nodes(body)) + offset + 1
        for body, offset in zip(model.mesh.bodies, model.node_offsets, strict=False)
    ]
    yield from node_set("STRESSED", np.concatenate(nodes))


def _contact(model: ContactModel) -> Iterator[str]:
    yield "**\n** Contact: the pinion's flanks are slaves, the gear's are masters\n**"
    yield "*SURFACE INTERACTION, NAME=FLANKS"
    yield "*SURFACE BEHAVIOR, PRESSURE-OVERCLOSURE=LINEAR"
    # The second number is the tension that an open node-to-surface spring may carry.
    yield numbers(model.penalty, 1e-9 * model.pair.pinion.material.youngs_modulus)
    if model.friction:  # CalculiX stops on a coefficient of 0
        yield "*FRICTION"
        # The stick slope is empirical: a stiffer one slips less, and converges more slowly.
        yield numbers(model.friction, model.penalty / 100)
    yield from contact_pairs(model, _CONTACT_TYPES[model.contact])


def _start(model: ContactModel) -> Iterator[str]:
    if not model.guess:
        return
    yield "**\n** A first guess of the nodes in contact. It saves iterations only\n**"
    yield "*INITIAL CONDITIONS, TYPE=DISPLACEMENT"
    nodes, moves = starting_displacements(model.pair, model.mesh, model.guess)
    for node, move in zip(
        (nodes + model.node_offsets[1] + 1).tolist(), moves.tolist(), strict=True
    ):
        yield from (f"{node}, {axis}, {numbers(each)}" for axis, each in enumerate(move, 1))


def _supports_and_step(model: ContactModel) -> Iterator[str]:
    center, turn = model.node_offsets[2] + 1, model.node_offsets[2] + 2
    axis: Array = model.pair.gear_center
    yield f"""**
** Hub: the displacements of node {turn} are its rotations, and its forces are moments
**
*NODE, NSET=HUB
{center}, {numbers(*axis)}
{turn}, {numbers(*axis)}"""
    yield from shaft_cards(model, {"gear": (turn, 3)})
    if not model.pair.shaft_of(model.pair.gear):
        yield f"*RIGID BODY, NSET=GEAR_HELD, REF NODE={center}, ROT NODE={turn}"
    slides = last_held_axis(model, model.pair.pinion) < 3
    if slides:
        yield f"*NODE, NSET=HUB\n{center + 2}, 0., 0., 0.\n{turn + 2}, 0., 0., 0."
        yield f"*RIGID BODY, NSET=PINION_HELD, REF NODE={center + 2}, ROT NODE={turn + 2}"
    yield "*BOUNDARY"
    if slides:
        yield f"{center + 2}, 1, 2\n{turn + 2}, 1, 3"
    elif not model.pair.shaft_of(model.pair.pinion):
        yield "PINION_HELD, 1, 3"
    yield f"""{center}, 1, {last_held_axis(model, model.pair.gear)}
{turn}, 1, 2
**
** {starting_overlap(model)}
**
*STEP, INC=40
*STATIC
1., 1., 1.e-3, 1.
*CLOAD
{load_rows(model, (turn, 3))}
{_OUTPUT}"""


def _run_up(model: ContactModel) -> Iterator[str]:
    """Load the pair a little before its position, and then turn it on, so that its flanks slide.

    The first step has next to no friction, since CalculiX stops on none. Each takes half the time,
    so that every deck ends at the time 1.
    """
    last = model.node_offsets[2]
    yield "**\n** Hubs: the displacements of each one's second node are its rotations\n**"
    yield "*NODE, NSET=HUB"
    for node in 1, 2, 3, 4:
        yield f"{last + node}, {numbers(*model.pair.gear_center * (node < 3))}"
    yield from shaft_cards(model, {"gear": (last + 2, 3), "pinion": (last + 4, 3)})
    for member, center in (model.pair.gear, last + 1), (model.pair.pinion, last + 3):
        if not model.pair.shaft_of(member):
            name = member.role.upper()
            yield f"*RIGID BODY, NSET={name}_HELD, REF NODE={center}, ROT NODE={center + 1}"
        yield f"*BOUNDARY\n{center}, 1, {last_held_axis(model, member)}\n{center + 1}, 1, 2"
    loaded, held = turning_nodes(model)
    yield f"""**
** {starting_overlap(model)}
**
*STEP, INC=40
*STATIC
.5, .5, 1.e-3, .5
*CHANGE FRICTION, INTERACTION=FLANKS
*FRICTION
{numbers(1e-6, model.penalty / 100)}
*BOUNDARY
{held}, 3, 3, {numbers(model.start)}
*CLOAD
{load_rows(model, (loaded, 3))}
*END STEP
*STEP, INC=40
*STATIC
.5, .5, 1.e-3, .5
*CHANGE FRICTION, INTERACTION=FLANKS
*FRICTION
{numbers(model.friction, model.penalty / 100)}
*BOUNDARY
{held}, 3, 3, 0.
{_OUTPUT}"""


def turning_nodes(model: ContactModel) -> tuple[int, int]:
    """The nodes whose displacements are the rotations of the loaded and of the held member."""
    gear, pinion = model.node_offsets[2] + 2, model.node_offsets[2] + 4
    return (pinion, gear) if model.loaded.is_pinion else (gear, pinion)
