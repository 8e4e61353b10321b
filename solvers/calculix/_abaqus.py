"""The contact model as an Abaqus/Standard deck. It follows the manual, and has never been run."""

from collections.abc import Iterator

import numpy as np

from ...rating import line_contact
from ...surfaces import Gear, Pair, curvatures
from .._contact_search import ContactSearch, search_halves
from ._cards import bodies, contact_pairs, last_held_axis, numbers, starting_overlap
from ._model import ContactModel
from ._shafts import load_rows, shaft_cards

_NAMES = {3: "U3", 6: "UR3"}
_OUTPUT = """*OUTPUT, FIELD
*NODE OUTPUT
U, RF
*ELEMENT OUTPUT
S
*CONTACT OUTPUT
CSTRESS, CDISP
*OUTPUT, HISTORY
*NODE OUTPUT, NSET=HUB
U3, UR3
*END STEP"""


def abaqus_text(model: ContactModel) -> str:
    """The text of the Abaqus input deck."""
    steps = _run_up(model) if model.running else _supports_and_step(model)
    return "\n".join([*bodies(model), *_contact(model), *steps]) + "\n"


def _peak_pressure(model: ContactModel) -> float:
    """An estimate of the peak pressure in MPa: Hertz's, on the most heavily loaded slice."""
    pair = model.pair
    (rough,) = search_halves(pair, [model.mesh.angle], model.torque / pair.gear.lever, None, 161)
    return max(_on_slice(half.pair, own) for half, own in zip(pair.halves, rough, strict=True))


def _on_slice(pair: Pair, rough: ContactSearch) -> float:
    load = rough.line_load  # (tooth pairs, slices), in N/mm
    tooth, place = np.unravel_index(load.argmax(), load.shape)
    turned = rough.angle + rough.teeth[tooth] * pair.pinion.pitch_angle
    bend = curvatures(pair, turned, np.clip(rough.lines.roll[tooth], *pair.path), rough.z)
    curvature = max(bend.relative[place, 1], 1e-3 / pair.pinion.module)
    return float(line_contact(load[tooth, place], curvature, pair.contact_modulus)[0])


def _contact(model: ContactModel) -> Iterator[str]:
    yield "**\n** Contact: the pinion's flanks are secondary, the gear's are main\n**"
    yield "*SURFACE INTERACTION, NAME=FLANKS"
    yield "*SURFACE BEHAVIOR, PRESSURE-OVERCLOSURE=LINEAR"
    yield numbers(model.penalty)
    if model.friction:
        # Abaqus sticks with the slope friction × pressure / slip. Its own slip would be 0.005 of a
        # contact face, and so depend on the mesh.
        pressure, slope = _peak_pressure(model), model.penalty / 100  # as in the CalculiX deck
        yield f"** The elastic slip gives a stick slope of {slope:.6g} N/mm^3 at {pressure:.6g} MPa"
        yield f"*FRICTION, ELASTIC SLIP={numbers(model.friction * pressure / slope)}"
        yield numbers(model.friction)
    # Abaqus has no mortar type; its surface-to-surface contact averages in the same way.
    yield from contact_pairs(
        model, f"{'NODE' if model.contact == 'node' else 'SURFACE'} TO SURFACE"
    )


def _supports_and_step(model: ContactModel) -> Iterator[str]:
    hub = model.node_offsets[2] + 1
    turn = _turn(model, model.pair.gear, hub)
    yield f"""**
** {starting_overlap(model)}.
** Do not adjust that away. The transmission error in mm is that
** plus {model.pair.closing_sense * model.pair.gear.lever:.9g} times {_NAMES[turn[1]]} of the hub.
**
*NODE, NSET=HUB
{hub}, {numbers(*model.pair.gear_center)}"""
    yield from shaft_cards(model, {"gear": turn})
    if not model.pair.shaft_of(model.pair.gear):
        yield f"*RIGID BODY, REF NODE={hub}, PIN NSET=GEAR_HELD"
    slides = last_held_axis(model, model.pair.pinion) < 3
    if slides:
        yield f"*NODE, NSET=HUB\n{hub + 1}, {numbers(0, 0, 0)}"
        yield f"*RIGID BODY, REF NODE={hub + 1}, PIN NSET=PINION_HELD"
    yield "*BOUNDARY"
    if slides:
        yield f"{hub + 1}, 1, 2\n{hub + 1}, 4, 6"
    elif not model.pair.shaft_of(model.pair.pinion):
        yield "PINION_HELD, 1, 3"
    yield f"""{_turning(model, model.pair.gear, hub)}
*STEP, NAME=TORQUE, NLGEOM=NO, INC=100
*STATIC
1., 1., 1.e-5, 1.
*CLOAD
{load_rows(model, turn)}
{_OUTPUT}"""


def _turn(model: ContactModel, member: Gear, hub: int) -> tuple[int, int]:
    """The node and the freedom that hold a member's angle. Only a rigid body gives a node
    rotations, and a member on a shaft has none. Its angle is that node's travel along z."""
    return hub, 3 if model.pair.shaft_of(member) else 6


def _turning(model: ContactModel, member: Gear, hub: int) -> str:
    """The rows of *BOUNDARY that leave a hub only its turn, and any floating."""
    if model.pair.shaft_of(member):
        return f"{hub}, 1, 2"
    return f"{hub}, 1, 5" if last_held_axis(model, member) == 3 else f"{hub}, 1, 2\n{hub}, 4, 5"


def _run_up(model: ContactModel) -> Iterator[str]:
    """The steps of a running pair: load it without friction, and then turn it into position."""
    gear, pinion = model.node_offsets[2] + 1, model.node_offsets[2] + 2
    turns = {
        "gear": _turn(model, model.pair.gear, gear),
        "pinion": _turn(model, model.pair.pinion, pinion),
    }
    loaded = turns[model.loaded.role]
    (held,) = (f"{node}, {axis}, {axis}" for node, axis in turns.values() if node != loaded[0])
    yield f"""**
** {starting_overlap(model)}.
** Do not adjust that away. The transmission error in mm is that
** plus {model.sense * model.loaded.lever:.9g} times {_NAMES[loaded[1]]} of node {loaded[0]}.
**
*NODE, NSET=HUB
{gear}, {numbers(*model.pair.gear_center)}
{pinion}, {numbers(0, 0, 0)}"""
    yield from shaft_cards(model, turns)
    for member, hub in (model.pair.gear, gear), (model.pair.pinion, pinion):
        if not model.pair.shaft_of(member):
            yield f"*RIGID BODY, REF NODE={hub}, PIN NSET={member.role.upper()}_HELD"
    yield "*BOUNDARY"
    yield from (_turning(model, model.pair.member(name), hub) for name, (hub, _) in turns.items())
    yield f"""*STEP, NAME=TORQUE, NLGEOM=NO, INC=100
*STATIC
1., 1., 1.e-5, 1.
*CHANGE FRICTION, INTERACTION=FLANKS
*FRICTION
0.
*BOUNDARY
{held}, {numbers(model.start)}
*CLOAD
{load_rows(model, loaded)}
*END STEP
*STEP, NAME=RUNNING, NLGEOM=NO, INC=100
*STATIC
1., 1., 1.e-5, 1.
*CHANGE FRICTION, INTERACTION=FLANKS, RESET
*BOUNDARY
{held}, 0.
{_OUTPUT}"""
