"""Fillet stress: its peaks at one position, and its history as a tooth goes through the mesh."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Annotated

import numpy as np

from ...solvers import FilletStress, Position
from ...surfaces import (
    HEIGHT,
    SIDE_NAMES,
    Array,
    Gear,
    Pair,
    Quantity,
    Unit,
    diameter_at,
    height_at,
)
from ._pressure import first_highest

MM, MPA = Unit.LENGTH, Unit.STRESS
_TANGENT = Quantity("Tangent angle", Unit.ANGLE, "To the tooth's centre line, transverse")


@dataclass(frozen=True)
class AlongFace:
    z: Annotated[Array, Quantity("Face position", MM)]
    stress: Annotated[Array, Quantity("Principal stress", MPA, "Each section's extreme")]


@dataclass(frozen=True)
class AroundFillet:
    tangent_angle: Annotated[Array, _TANGENT]
    stress: Annotated[Array, Quantity("Principal stress", MPA, "In the peak's section")]


@dataclass(frozen=True)
class FilletPeak:
    """The place of a peak of fillet stress, and the two curves through it."""

    tooth: Annotated[int, Quantity("Tooth", meaning="Counted from the reference tooth")]
    side: Annotated[str, Quantity("Side", meaning="`left` or `right`")]
    z: Annotated[float, Quantity("Face position", MM)]
    diameter: Annotated[float | None, Quantity("Diameter", MM)]
    height: Annotated[float | None, HEIGHT] = field(default=None, kw_only=True)
    tangent_angle: Annotated[float, _TANGENT]
    along_face: Annotated[AlongFace, Quantity("Along the face")]
    around_fillet: Annotated[AroundFillet, Quantity("Around the fillet")]


@dataclass(frozen=True)
class FilletHistory:
    """The stress at one point of a fillet, as its tooth goes through the mesh."""

    z: Annotated[float, Quantity("Face position", MM, "Of the fillet's most stressed point")]
    diameter: Annotated[float | None, Quantity("Diameter", MM, "Of that point")]
    height: Annotated[float | None, HEIGHT] = field(default=None, kw_only=True)
    max: Annotated[float, Quantity("Highest stress", MPA, "The unloaded state counts as 0")]
    min: Annotated[float, Quantity("Lowest stress", MPA, "The unloaded state counts as 0")]
    mean: Annotated[float, Quantity("Mean stress", MPA)]
    amplitude: Annotated[float, Quantity("Stress amplitude", MPA)]
    pinion_angle: Annotated[
        Array, Quantity("Pinion angles", Unit.ANGLE, "Through that tooth's passage")
    ]
    stress: Annotated[
        Array, Quantity("Principal stress", MPA, "The larger in magnitude, at those angles")
    ]


def through_peak(fillet: FilletStress, sign: int, gear: Gear) -> FilletPeak:
    """Where tension (`sign` 1) or compression (-1) peaks in a fillet of `gear`, and the two curves
    through that point."""
    z = in_whole_gear(gear, fillet)
    stress = fillet.largest if sign > 0 else fillet.smallest  # (section, node)
    section, node = np.unravel_index(first_highest(fillet.regular(sign)), stress.shape)
    radius = fillet.radius[section, node]
    return FilletPeak(
        tooth=fillet.tooth,
        side=SIDE_NAMES[fillet.side],
        z=z[section],
        diameter=diameter_at(gear, radius),
        height=height_at(gear, radius),
        tangent_angle=fillet.tangent_angle[section, node],
        along_face=AlongFace(
            z[:: fillet.half], sign * fillet.regular(sign).max(axis=1)[:: fillet.half]
        ),
        around_fillet=AroundFillet(fillet.tangent_angle[section], stress[section]),
    )


def history(pair: Pair, gear: Gear, side: int, positions: Sequence[Position]) -> FilletHistory:
    """The stress at a fillet's most stressed point as its tooth goes through the mesh.

    Tooth k now is the reference tooth k pitches later, so one pitch shows the whole passage. The
    loaded side is judged by its tension, and the other by its compression.
    """
    passage = [
        (each.angle + fillet.tooth * pair.pinion.pitch_angle, fillet)
        for each in positions
        for fillet in each.fillets
        if fillet.member == gear.role and fillet.side == side
    ]
    passage.sort(key=lambda moment: moment[0])
    sign = 1 if side == pair.side else -1
    sizes = [np.where(fillet.in_zone, 0, sign * _signed(fillet)) for _, fillet in passage]
    moment = first_highest(np.array([each.max() for each in sizes]))
    worst = passage[moment][1]
    section, node = np.unravel_index(first_highest(sizes[moment]), worst.largest.shape)
    z, along = worst.z[section], worst.along[section, node]
    passage = [each for each in passage if each[1].half == worst.half]
    stress = np.array([_stress_at(fillet, z, along) for _, fillet in passage])
    # Away from the mesh the tooth is unloaded.
    high, low = max(stress.max(), 0.0), min(stress.min(), 0.0)
    return FilletHistory(
        z=float(in_whole_gear(gear, worst)[section]),
        diameter=diameter_at(gear, worst.radius[section, node]),
        height=height_at(gear, worst.radius[section, node]),
        max=high,
        min=low,
        mean=(high + low) / 2,
        amplitude=(high - low) / 2,
        pinion_angle=np.array([math.degrees(angle) for angle, _ in passage]),
        stress=stress,
    )


def in_whole_gear(gear: Gear, fillet: FilletStress) -> Array:
    """The z of a fillet's sections from the gear's own mid-face, on a double helical gear too."""
    return fillet.half * (fillet.z + gear.half_middle)


def _signed(fillet: FilletStress) -> Array:
    """The principal stress of the larger size, by section and node."""
    return np.where(fillet.largest > -fillet.smallest, fillet.largest, fillet.smallest)


def _stress_at(fillet: FilletStress, z: float, along: float) -> float:
    """Bilinear interpolation, since each position has a grid of its own."""
    after = int(np.clip(np.searchsorted(fillet.z, z), 1, len(fillet.z) - 1))
    stress = _signed(fillet)
    beside = [np.interp(along, fillet.along[index], stress[index]) for index in (after - 1, after)]
    return float(np.interp(z, fillet.z[after - 1 : after + 1], beside))
