"""Modifications that a case has no keys for, summed on a grid of its deviations."""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from ...surfaces import LEFT, RIGHT, Array, Gear, Relief
from ._draft import Draft
from ._model import Component
from ._teeth import Member

_STEPS = 12  # of the grid over a relief's length; a spline then misses its kink by about 1 %
_FEWEST, _MOST = 5, 161  # lines of the grid in each direction


@dataclass(frozen=True)
class Modification:
    """A modification as a function over the flank, and the grid that resolves it."""

    removal: Callable[[Array, Array], Array]  # at roll lengths and z of one shape
    steps: tuple[float, float]  # in roll length and in z, that resolve it
    knots: tuple[Array, Array] | None = None  # a grid that holds it exactly


def flank_rolls(gear: Gear) -> tuple[float, float]:
    """The roll lengths of the loaded flank's form circle and of its end."""
    form = gear.form_radius(gear.loaded_side)
    return float(gear.roll(form)), float(gear.roll(gear.flank_end_radius))


def deviations(patches: list[Modification], gear: Gear) -> list[list[float]]:
    """Rows of diameter, z and deviation. A deviation adds material."""
    ranges = sorted(flank_rolls(gear)), (-gear.face_width / 2, gear.face_width / 2)
    steps = np.min([each.steps for each in patches], axis=0)
    lines = [
        np.linspace(low, high, int(np.clip(np.ceil((high - low) / step) + 1, _FEWEST, _MOST)))
        for (low, high), step in zip(ranges, steps, strict=True)
    ]
    if len(patches) == 1 and patches[0].knots:
        lines = list(patches[0].knots)
    roll, z = np.meshgrid(*lines, indexing="ij")
    removed = sum(each.removal(roll, z) for each in patches)
    # Rounded up, so that none falls inside the base circle.
    diameter = np.ceil(2e6 * gear.radius(roll)) / 1e6
    rows = np.stack([diameter, z.round(6), -np.round(removed, 7)], axis=-1) + 0.0
    return list(rows.reshape(-1, 3).tolist()) if rows[..., 2].any() else []


def end_patch(gear: Gear, relief: Relief, end: int) -> Modification:
    """An end relief as a `Modification`. `end` is the sign of z at the relieved end of the face."""
    length = relief.length or gear.face_width / 10
    return Modification(
        lambda _, z: relief.at(gear.face_width / 2 - end * z, length), (math.inf, length / _STEPS)
    )


def triangular_patch(
    member: Member, gear: Gear, side: str, relief: Relief, tip: bool
) -> Modification:
    """A triangular relief. It is even along each line of contact, and deepest at the corner that
    the lines reach last.

    On a line, roll - slope z is constant, with slope = ± tan(beta_b): + on a right-hand gear's
    left flank. The relief's length is the roll length that it covers at that end of the face.
    """
    slope = (LEFT if side == "left" else RIGHT) * math.tan(gear.base_helix_angle)
    start, end = flank_rolls(gear)[:: 1 if tip else -1]
    toward, length = math.copysign(1, end - start), relief.length or abs(end - start) / 4
    ends = member.z_of(0.0), member.z_of(member.model_width)
    corner = max(toward * (end - slope * z) for z in ends)
    step = length / _STEPS
    return Modification(
        lambda roll, z: relief.at(corner - toward * (roll - slope * z), length),
        (step, step / abs(slope) if slope else math.inf),
    )


def table_patch(draft: Draft, part: Component, member: Member, gear: Gear) -> Modification | None:
    """A topographical modification, if its arrays make one."""
    from scipy.interpolate import RectBivariateSpline

    name = "topographical_modification"
    places, amounts = part.lengths(f"coordinates_of_{name}"), part.lengths(f"{name}_amounts")
    diameters, rolls = part.lengths(f"diameters_of_{name}"), part.lengths(f"length_of_{name}")
    rolls = rolls if diameters is None else gear.roll(np.abs(diameters) / 2)
    if places is None or amounts is None or rolls is None:
        return None
    places = places + member.origin
    if not amounts.any():
        return Modification(lambda roll, _: 0 * roll, (math.inf, math.inf))
    guesses = ["a positive amount removes material", "its coordinates rise from the datum face"]
    guesses += ["its roll lengths start at the base circle"] * (diameters is None)
    if len(amounts) == len(rolls) * len(places):
        rolls, places = (each.ravel() for each in np.meshgrid(rolls, places, indexing="ij"))
        guesses.append("its amounts run along the face, one diameter after the other")
    if not len(amounts) == len(rolls) == len(places):
        return None
    (roll, row), (z, column) = (
        np.unique(each.round(5), return_inverse=True) for each in (rolls, member.z_of(places))
    )
    if min(len(roll), len(z)) < 2 or len(roll) * len(z) != len(amounts):
        return None
    values = np.full((len(roll), len(z)), np.nan)
    values[row, column] = amounts
    low, high = sorted(flank_rolls(gear))
    width = member.model_width
    on_face = places.min() > -0.05 * width and places.max() < 1.05 * width
    if np.isnan(values).any() or not (on_face and roll[0] < high and roll[-1] > low):
        return None
    linear = part.word(f"type_of_interpolation_{name}") == "linear"
    kx, ky = (1 if linear else min(3, len(each) - 1) for each in (roll, z))
    draft.to_do.append(
        f"Check the {member.name}'s {name} against its drawing: it is assumed that "
        f"{'; '.join(guesses)}."
    )
    if roll[0] > low + 0.01 * (high - low) or roll[-1] < high - 0.01 * (high - low):
        draft.assumed.append(f"Beyond its grid, the {member.name}'s {name} keeps its edge values.")
    exact = not (linear or member.inset) and gear.radius(roll[-1]) < gear.radius_at(5 * gear.sign)
    # A spline through the corners of straight pieces would overshoot, so they are sampled finely.
    steps = (float(np.diff(each).min()) / (_STEPS if linear else 4) for each in (roll, z))
    return Modification(
        RectBivariateSpline(roll, z, values, kx=kx, ky=ky).ev,
        (next(steps), next(steps)),
        (roll, z) if exact else None,
    )
