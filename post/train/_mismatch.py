"""The mismatch across the face under an even load, its causes, and the lead correction for it."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Annotated

import numpy as np

from ...rating import pitch_normal, shaft_gaps
from ...solvers import Position, Problem
from ...surfaces import SIDE_NAMES, Array, Column, Gear, Pair, Quantity, Unit

MICRONS = Unit.ERROR
_SAMPLES = 25
_ACROSS = "The linear part of the gap, over the common face. Positive closes the mesh at +z"
_BOW = "The parabolic part of the gap, from the middle to the ends. Positive opens the ends"


@dataclass(frozen=True)
class Cause:
    """One cause's part of the mismatch."""

    member: Annotated[str | None, Quantity("Member", meaning="`null` for `alignment`")]
    name: Annotated[
        str,
        Quantity(
            "Cause",
            meaning="Of the shaft as a beam: `bending`, `shear`, `torsion`, `bearings` and "
            "`other_loads`. `body` is all that the solid model adds, `flanks` the lead "
            "modifications, and `alignment` the skew and inclination",
        ),
    ]
    across_face: Annotated[float, Quantity("Across the face", MICRONS, _ACROSS)]
    bow: Annotated[float, Quantity("Bow", MICRONS, _BOW)]
    gap: Annotated[Array, Quantity("Gap", MICRONS, "Less its mean")]


@dataclass(frozen=True)
class Correction:
    """The lead slope and crowning that best cancel the mismatch."""

    member: Annotated[str, Quantity("Member", meaning="The gear to modify")]
    flank: Annotated[str, Quantity("Flanks", meaning="`left` or `right`: those that it is for")]
    torque: Annotated[
        float, Quantity("Torque", Unit.TORQUE, "The pinion's torque at which it evens the load")
    ]
    lead_slope: Annotated[float, Quantity("Lead slope", Unit.LENGTH, "In place of the present one")]
    lead_crowning: Annotated[float, Quantity("Lead crowning", Unit.LENGTH, "Also in its place")]
    remaining: Annotated[
        float, Quantity("Gap that remains", MICRONS, "From its lowest to its highest")
    ]
    keys: Annotated[
        Mapping[str, float | str], Quantity("Keys", meaning="The correction, as case overrides")
    ] = field(default_factory=dict)
    toml: Annotated[str, Quantity("To paste", meaning="The correction, for a case file")] = ""


@dataclass(frozen=True)
class Mismatch:
    """The gap across the face under an even load."""

    across_face: Annotated[float, Quantity("Across the face", MICRONS, _ACROSS, Column("mismatch"))]
    bow: Annotated[float, Quantity("Bow", MICRONS, _BOW)]
    z: Annotated[Array, Quantity("Face position", Unit.LENGTH)]
    gap: Annotated[Array, Quantity("Gap", MICRONS, "Along the flank normal, less its mean")]
    causes: Annotated[list[Cause], Quantity("Causes", meaning="They add up to the whole")]
    correction: Annotated[
        Correction,
        Quantity(
            "Lead correction", meaning="For the flanks and the bin that govern `safety`, if any"
        ),
    ]


def mismatch_of(problem: Problem) -> Mismatch | None:
    """The mismatch, or None for a pair without webs or shafts. Gaps are (half, sample) until they
    are returned."""
    pair = problem.pair
    if not pair.has_webs_or_shafts:
        return None
    own = np.linspace(*pair.half().pair.face, _SAMPLES)
    z = np.array([each.z(own) for each in pair.halves])
    order = np.argsort(z.ravel(), kind="stable")
    causes, total = [], np.zeros(z.shape)
    for member, name, gap in _causes(problem, own):
        # Floating takes up any step between the halves.
        gap = 1e3 * (gap - gap.mean(axis=1 if pair.floating else None, keepdims=True))
        if np.ptp(gap) > 1e-4 * pair.pinion.module or name == "body":
            causes.append(Cause(member, name, *_shape(pair, z, gap), gap.ravel()[order]))
            total += gap
    curve = z.ravel()[order], total.ravel()[order]
    return Mismatch(*_shape(pair, z, total), *curve, causes, _correction(problem, own, total / 1e3))


def te_of_other_loads(problem: Problem, position: Position) -> float:
    """What the shafts' other loads add to a position's transmission error, in mm."""
    pair = problem.pair
    if not any(shaft.loads for shaft in pair.shafts):
        return 0.0
    from ...solvers.compliance import support_gaps  # slow to import

    z, loads = np.linspace(*pair.half().pair.face, _SAMPLES), position.loads
    gaps = np.sum([each.by_others for each in support_gaps(problem, _SAMPLES).values()], axis=0)
    work = (np.interp(f.z, z, gaps[int(f.half < 0)]) * f.line_load for f in loads)
    total = sum(np.trapezoid(each, f.z) for each, f in zip(work, loads, strict=True))
    return float(total / sum(np.trapezoid(f.line_load, f.z) for f in loads))


def _causes(problem: Problem, z: Array) -> Iterator[tuple[str | None, str, Array]]:
    """Each cause's member, name and gap in mm, as (half, sample) at each half's own `z`."""
    from ...solvers.compliance import support_gaps  # slow to import

    pair, halves = problem.pair, [each.pair for each in problem.pair.halves]
    beams = shaft_gaps(pair, problem.normal_force, len(z))
    for name, solid in support_gaps(problem, len(z)).items():
        own = beams.get(name, {})
        yield from ((name, cause, gap) for cause, gap in own.items())
        yield name, "body", solid.by_teeth + solid.by_others - sum(own.values())
    for gear in halves[0].members:
        yield gear.role, "flanks", np.tile(_removed(halves[0], gear, z), (len(halves), 1))
    slopes = [pitch_normal(each) @ (each.tilt[:, 2] - [0, 0, 1]) for each in halves]
    yield None, "alignment", np.outer(slopes, z - halves[0].pivot)


def _removed(pair: Pair, gear: Gear, z: Array) -> Array:
    """What a flank lacks of its involute, as a mean over the path of contact."""
    radius = gear.radius(np.linspace(*pair.active_rolls(gear), 9))[:, None]
    actual = gear.half_angle(pair.side, radius, z - pair.middle_of(gear))
    return np.asarray(gear.lever * (gear.involute_half_angle(radius) - actual).mean(axis=0))


def _fitted(pair: Pair, shapes: Sequence[Array], gap: Array) -> tuple[Array, Array]:
    """The amounts of `shapes` that come nearest to a gap, and the rest of the gap. A constant is
    free, and on a floating pair one for each half."""
    free = np.eye(len(gap)) if pair.floating else np.ones((1, len(gap)))
    columns = [np.broadcast_to(each, gap.shape).ravel() for each in (*shapes, *free[..., None])]
    amounts = np.linalg.lstsq(np.transpose(columns), gap.ravel())[0]
    return amounts[: len(shapes)], gap.ravel() - amounts @ columns


def _shape(pair: Pair, z: Array, gap: Array) -> tuple[float, float]:
    """`across_face` and `bow`."""
    along = 2 * (z - z.min()) / np.ptp(z) - 1
    slope, bow = _fitted(pair, [along, along**2], gap)[0].tolist()
    return -2 * slope, bow


def _correction(problem: Problem, z: Array, gap: Array) -> Correction:
    """The pinion's lead correction, by least squares. A flank cannot be made hollow, and two halves
    get the same, mirrored."""
    whole, pair = problem.pair, problem.pair.half().pair
    gear, along = pair.pinion, z / pair.pinion.face_width
    shapes, present = [along, (2 * along) ** 2], gear.modifications.on(pair.side)
    gap = gap - present.lead_slope * shapes[0] - present.lead_crowning * shapes[1]
    amounts, rest = _fitted(whole, shapes, -gap)
    if amounts[1] < 0:
        amounts, rest = _fitted(whole, shapes[:1], -gap)
    # To a hundredth of a micrometre, or to a thousandth on a small module.
    digits = 5 + int(gear.module < 1)
    slope, crowning = (round(each, digits) + 0.0 for each in [*amounts.tolist(), 0.0][:2])
    flank, torque = SIDE_NAMES[pair.side], problem.pinion_torque / 1e3
    return Correction(gear.role, flank, torque, slope, crowning, 1e3 * float(np.ptp(rest)))
