"""The CalculiX input deck."""

from collections.abc import Iterator

from ...surfaces import Array
from ._cards import bodies, contact_pairs, numbers
from ._model import ContactModel

_CONTACT_TYPES = {
    "node": "NODE TO SURFACE",
    "surface": "SURFACE TO SURFACE",
    "mortar": "MORTAR",
}


def deck_text(model: ContactModel) -> str:
    return "\n".join([*bodies(model), *_contact(model), *_supports_and_step(model)]) + "\n"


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


def _supports_and_step(model: ContactModel) -> Iterator[str]:
    center, turn = model.node_offsets[2] + 1, model.node_offsets[2] + 2
    axis: Array = model.pair.gear_center
    yield f"""**
** Hub: the displacements of node {turn} are its rotations, and its forces are moments
**
*NODE, NSET=HUB
{center}, {numbers(*axis)}
{turn}, {numbers(*axis)}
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
{turn}, 3, {numbers(model.pair.lag_sense * model.torque)}
*NODE PRINT, NSET=HUB
U
*NODE FILE, DOUBLE
U
*EL FILE, DOUBLE
S, NOE
*CONTACT FILE, DOUBLE
CDIS, CSTR
*END STEP"""
