"""The sense in which a bevel or a worm stage passes on a rotation."""

import numpy as np

from ...surfaces import Unit
from ._model import Component, Model

_ORIENTATIONS = {"positive": 1, "negative": -1}


def reversal(model: Model, roles: dict[str, Component]) -> int | None:
    """A stage's sense: 1 if its gears turn in opposite senses about their own u axes, and -1 if in
    the same. None if the model does not say."""
    gears = roles["gear_1"], roles["gear_2"]
    if roles["stage"].type == "worm_stage":
        return _of_worm(model, *sorted(gears, key=lambda each: each.type != "worm_gear"))
    # Two cones roll in opposite senses about the directions from each toward their apex.
    return _toward_apex(model, *gears) * _toward_apex(model, *gears[::-1]) or None


def _toward_apex(model: Model, gear: Component, mate: Component) -> int:
    """The sign of the way along its u axis to where the axes cross, or 0 if that is not known."""
    stated = _ORIENTATIONS.get(gear.word("bevel_cone_orientation") or "", 0)
    own, other = model.place(gear), model.place(mate)
    if own is None or other is None:
        return stated
    normal = np.cross(own[1][0], other[1][0])
    way = float(np.cross(other[0] - own[0], other[1][0]) @ normal)  # times sin² of the shaft angle
    return int(np.sign(way)) if abs(way) > 0.01 else stated


def _of_worm(model: Model, worm: Component, wheel: Component) -> int | None:
    """The `reversal` of a worm stage. A right-hand worm that turns about +u pushes the wheel's
    teeth toward -u."""
    own, other = model.place(worm), model.place(wheel)
    if own is None or other is None:
        return None
    hand = -1 if (worm.number("lead_angle_worm_gear", kind=Unit.ANGLE) or 1) < 0 else 1
    along = float(own[1][0] @ np.cross(other[1][0], other[0] - own[0]))
    return -hand * int(np.sign(along)) if abs(along) > 0.01 else None
