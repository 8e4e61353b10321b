"""The local root stress method, with a contact solver's loads and beside its 3D stresses."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, Annotated, Any

import numpy as np

from ...rating import ToothPlate
from ...solvers import Position
from ...surfaces import SIDE_NAMES, Array, Column, Gear, Pair, Quantity, Unit
from ._plane import RootProblem

if TYPE_CHECKING:
    from ...solvers.plane import LoadResponses

MM, MPA, DEGREES = Unit.LENGTH, Unit.STRESS, Unit.ANGLE


@dataclass(frozen=True)
class LocalExtremes:
    pinion_angle: Annotated[float, Quantity("Pinion angle", DEGREES, "Of the tension")]
    tension: Annotated[
        float,
        Quantity("Tension", MPA, "The highest by the local method", Column("local_tension", 4)),
    ]
    compression: Annotated[float, Quantity("Compression", MPA, "The lowest by the local method")]
    z: Annotated[float, Quantity("Face position", MM, "Of the tension")]
    tangent_angle: Annotated[
        float,
        Quantity("Tangent angle", DEGREES, "Of the tension", Column("local_tangent_angle", 5)),
    ]
    solid_tension: Annotated[
        float,
        Quantity("Tension in 3D", MPA, "The contact solver's own", Column("solid_tension", 6)),
    ]
    solid_compression: Annotated[
        float, Quantity("Compression in 3D", MPA, "The contact solver's own")
    ]


@dataclass(frozen=True)
class LocalStress:
    worst: Annotated[LocalExtremes, Quantity("Over all positions", inline=True)]
    positions: Annotated[list[LocalExtremes], Quantity("Positions", meaning="Each one's extremes")]
    # The whole `stress` field, and the values along each of its axes.
    field: dict[str, Any]


def tooth_loads(
    pair: Pair, gear: Gear, position: Position
) -> dict[int, dict[int, tuple[Array, Array, Array]]]:
    """The loads on each loaded tooth of `gear` (0) and on its neighbours (±1, ...), each as the
    radii, z and normal forces of its sections."""
    loads, sense = {}, pair.tooth_direction(gear)
    for load in position.loads:
        loaded = load.pressure.sum(axis=1) > 0
        if loaded.any():
            pressure = load.pressure[loaded]
            # The centre of pressure x_ik = Σ_j p_ij x_ijk / Σ_j p_ij; section i, node j, axis k.
            points = np.einsum("ij,ijk->ik", pressure, load.points[loaded])
            points /= pressure.sum(axis=1)[:, None]
            x, y, z = pair.unplace(gear, points, position.angle).T
            forces = (load.line_load * np.gradient(load.z))[loaded]
            loads[load.tooth] = np.hypot(x, y), z, forces * load.force / forces.sum()
    return {own: {sense * (tooth - own): load for tooth, load in loads.items()} for own in loads}


def solid_extremes(gear: Gear, position: Position) -> tuple[float, float]:
    """The highest and the lowest principal stress in the gear's fillets, outside their zones."""
    fillets = [fillet for fillet in position.fillets if fillet.member == gear.role]
    tension, compression = (max(float(f.regular(sign).max()) for f in fillets) for sign in (1, -1))
    return tension, -compression


def by_local_method(
    problem: RootProblem, responses: "LoadResponses", positions: Sequence[Position]
) -> LocalStress:
    """The plane `responses`, spread along the face by a plate, under each position's solved
    loads."""
    from ...solvers.plane import local_stress, section_loads

    pair, gear, sides = problem.pair, problem.gear, list(SIDE_NAMES)
    count = min(201, 2 * math.ceil(2 * gear.face_width / gear.module) + 1)  # four to a module
    z = np.linspace(-0.5, 0.5, count) * gear.face_width
    rows, passage, plate = [], [], ToothPlate(gear, pair.side)
    for position in positions:
        fields = []
        for tooth, loads in tooth_loads(pair, gear, position).items():
            mix = section_loads(problem.section, responses, plate, loads, z)
            fields.append([local_stress(responses, side, mix) for side in sides])
            angle = math.degrees(position.angle + tooth * pair.pinion.pitch_angle)
            passage.append((angle, np.array(fields[-1], np.float32)))
        surface: Array = np.array(fields)[..., 0]  # (tooth, side, z, fillet point)
        _, side, place, point = np.unravel_index(surface.argmax(), surface.shape)
        rows.append(
            LocalExtremes(
                math.degrees(position.angle),
                surface.max(),
                surface.min(),
                z[place],
                responses.curves[sides[side]].tangent_angle[point],
                *solid_extremes(gear, position),
            )
        )
    passage.sort(key=lambda moment: moment[0])
    field = {
        "stress": np.array([stress for _, stress in passage]),
        "pinion_angle": [angle for angle, _ in passage],
        "side": list(SIDE_NAMES.values()),
        "z": z,
        "tangent_angle": [responses.curves[side].tangent_angle for side in sides],
        "depth": np.append(0.0, problem.depths),
    }
    worst = replace(
        max(rows, key=lambda row: row.tension),
        compression=min(row.compression for row in rows),
        solid_tension=max(row.solid_tension for row in rows),
        solid_compression=min(row.solid_compression for row in rows),
    )
    return LocalStress(worst, rows, field)
