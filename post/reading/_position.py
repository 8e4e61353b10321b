"""The result quantities of one solved position."""

import math
from dataclasses import dataclass, replace
from typing import Annotated

import numpy as np

from ...rating import Subsurface
from ...solvers import BodyStress, ModelSize, Position, Problem
from ...surfaces import Gear, Pair, Quantity, Unit
from ..train._mismatch import te_of_other_loads
from ._edges import Edge
from ._fillets import FilletPeak, through_peak
from ._halves import Halves, halves_of
from ._pressure import ContactPatch, Peak, Reading, below_peak, first_highest
from ._read import Read

MPA = Unit.STRESS


@dataclass(frozen=True)
class Place:
    z: Annotated[float, Quantity("Face position", Unit.LENGTH)]
    pinion_diameter: Annotated[float, Quantity("Pinion diameter", Unit.LENGTH)]


@dataclass(frozen=True)
class ToothPair:
    tooth: Annotated[int, Quantity("Tooth", meaning="Counted from the reference pair")]
    half: Annotated[
        str | None,
        Quantity("Half", meaning="`+z` or `-z`, on a double helical pair", optional=True),
    ]
    normal_force: Annotated[float, Quantity("Normal force", Unit.FORCE)]
    max_pressure: Annotated[float | None, Quantity("Pressure", MPA, "Its peak outside the zones")]
    edge_pressure: Annotated[float | None, Quantity("At an edge", MPA, "Its peak within the zones")]
    edge_mean_pressure: Annotated[
        float | None, Quantity("Mean at an edge", MPA, "The highest of this pair's edges and kinks")
    ]
    hertz_pressure: Annotated[
        float | None,
        Quantity("Hertz pressure", MPA, "For the load and the curvature at that peak"),
    ]
    max_line_load: Annotated[
        float, Quantity("Highest line load", Unit.LINE_LOAD, "For each millimetre of face")
    ]
    patch: Annotated[ContactPatch | None, Quantity("Contact patch")]


@dataclass(frozen=True)
class MemberState:
    """One gear's stresses at one position."""

    root_tension: Annotated[
        float,
        Quantity(
            "Root tension",
            MPA,
            "The highest principal stress on the fillet surfaces, clear of loaded edges",
        ),
    ]
    root_compression: Annotated[
        float, Quantity("Root compression", MPA, "The lowest principal stress; negative")
    ]
    root_von_mises: Annotated[float, Quantity("Root von Mises stress", MPA, "The highest")]
    edge_root_tension: Annotated[
        float | None,
        Quantity(
            "Tension beside an edge", MPA, "The highest within a zone; it depends on the mesh"
        ),
    ]
    tension: Annotated[FilletPeak, Quantity("Place of the root tension")]
    compression: Annotated[FilletPeak, Quantity("Place of the root compression")]
    body: Annotated[BodyStress | None, Quantity("Stress in the body", optional=True, inline=True)]
    subsurface: Annotated[
        Subsurface | None,
        Quantity(
            "Below the pressure's peak",
            meaning="From the pressure and any running friction on a half-space, without the "
            "tooth's bending",
        ),
    ]


@dataclass(frozen=True)
class PositionState:
    """One position's results. The `headline` quantities make the report's table of positions."""

    pinion_angle: Annotated[float, Quantity("Pinion angle", Unit.ANGLE, headline=True)]
    max_pressure: Annotated[
        float | None,
        Quantity("Pressure", MPA, "The peak clear of tips, face ends and kinks", headline=True),
    ]
    max_pressure_at: Annotated[Place | None, Quantity("Place of that peak")]
    edge_mean_pressure: Annotated[
        float | None,
        Quantity(
            "Mean at an edge", MPA, "The highest of any edge or kink; it converges", headline=True
        ),
    ]
    edge_pressure: Annotated[
        float | None, Quantity("At an edge", MPA, "The highest in a zone; it depends on the mesh")
    ]
    edge_pressure_at: Annotated[Place | None, Quantity("Place of the edge peak")]
    transmission_error: Annotated[
        float,
        Quantity(
            "Transmission error",
            Unit.ERROR,
            "How far the gear trails its ideal position, along the flank normal. It is taken "
            "between the two bores, or a shaft's section at mid-face. Positive under load",
            headline=True,
        ),
    ]
    unloaded_transmission_error: Annotated[
        float, Quantity("Unloaded error", Unit.ERROR, "The transmission error at first touch")
    ]
    mesh_stiffness: Annotated[
        float,
        Quantity(
            "Stiffness",
            Unit.STIFFNESS,
            "The normal force over the deflection that it causes. That includes webs, shafts and "
            "bearings, but not what a shaft's other loads add",
            headline=True,
        ),
    ]
    normal_force: Annotated[float, Quantity("Normal force", Unit.FORCE, "Of all pairs together")]
    gear_torque: float  # in N·m; of a rack, about the axis of the gear that stands for it
    real_torque: Annotated[
        float | None,
        Quantity("Gear's torque", Unit.TORQUE, "What the contact forces carry", key="gear_torque"),
    ]
    rack_force: Annotated[
        float | None,
        Quantity("Rack's force", Unit.FORCE, "What they carry along a rack", optional=True),
    ]
    pinion_torque: Annotated[
        float | None,
        Quantity("Pinion's torque", Unit.TORQUE, "Including running friction", optional=True),
    ]
    load_share: Annotated[list[float], Quantity("Load share", meaning="In the order of `pairs`")]
    halves: Annotated[Halves | None, Quantity("Double helical halves", optional=True)]
    pairs: Annotated[list[ToothPair], Quantity("Tooth pairs")]
    pinion: Annotated[MemberState, Quantity("Pinion")]
    gear: Annotated[MemberState, Quantity("Gear")]
    model: Annotated[ModelSize, Quantity("Size of the model")]

    @property
    def members(self) -> tuple[MemberState, MemberState]:
        return self.pinion, self.gear


def position_state(problem: Problem, read: Read, unloaded: float) -> PositionState:
    """A position's results. `unloaded` is its transmission error without load, in mm."""
    pair, position, readings = problem.pair, read.position, read.readings
    torque = sum(load.torque for load in position.loads) / 1e3
    rubbing = [load.friction_torque for load in position.loads if load.friction_torque is not None]
    running = problem.running if rubbing else None
    force = sum(load.force for load in position.loads)
    regular = _highest([reading.regular for reading in readings])
    edge = _highest([reading.edge for reading in readings])
    governing = next((each for each in readings if regular and each.regular is regular), None)
    at_edge = next((each for each in readings if edge and each.edge is edge), None)
    below = {
        ratio: below_peak(governing, ratio, pair.half(governing.load.half).pair, running)
        if governing
        else None
        for ratio in {gear.material.poisson_ratio for gear in pair.members}
    }
    pinion, gear = (
        _member(each, position, below[each.material.poisson_ratio]) for each in pair.members
    )
    return PositionState(
        pinion_angle=round(math.degrees(position.angle), 10),
        max_pressure=regular.pressure if regular else None,
        max_pressure_at=_place(pair, governing, regular),
        edge_mean_pressure=max((e.mean_pressure for own in read.edges for e in own), default=None),
        edge_pressure=edge.pressure if edge else None,
        edge_pressure_at=_place(pair, at_edge, edge),
        transmission_error=1e3 * position.loaded_te,
        unloaded_transmission_error=1e3 * unloaded,
        mesh_stiffness=force
        / (1e3 * (position.loaded_te - unloaded - te_of_other_loads(problem, position))),
        normal_force=force,
        gear_torque=torque,
        real_torque=None if pair.gear.is_rack else torque,
        rack_force=1e3 * torque / pair.gear.reference_radius if pair.gear.is_rack else None,
        pinion_torque=torque / pair.ratio + sum(rubbing) / 1e3 if rubbing else None,
        load_share=[load.force / force for load in position.loads],
        halves=halves_of(pair, position),
        pairs=[_tooth_pair(pair, *each) for each in zip(readings, read.edges, strict=True)],
        pinion=pinion,
        gear=gear,
        model=position.size,
    )


def _tooth_pair(pair: Pair, reading: Reading, edges: list[Edge]) -> ToothPair:
    half, patch = pair.half(reading.load.half), reading.patch
    if patch:
        low, high = sorted(half.z(np.array([patch.z_min, patch.z_max])).tolist())
        patch = replace(patch, z_min=low, z_max=high)
    return ToothPair(
        tooth=reading.load.tooth,
        half=("+z" if half.sign > 0 else "-z") if pair.is_double else None,
        normal_force=reading.load.force,
        max_pressure=reading.regular.pressure if reading.regular else None,
        edge_pressure=reading.edge.pressure if reading.edge else None,
        edge_mean_pressure=max((each.mean_pressure for each in edges), default=None),
        hertz_pressure=reading.hertz,
        max_line_load=reading.load.line_load.max(),
        patch=patch,
    )


def _member(gear: Gear, position: Position, below: Subsurface | None) -> MemberState:
    fillets = [fillet for fillet in position.fillets if fillet.member == gear.role]
    stretched = max(fillets, key=lambda fillet: fillet.regular(1).max())
    squeezed = max(fillets, key=lambda fillet: fillet.regular(-1).max())
    beside = [each.largest[each.in_zone].max() for each in fillets if np.any(each.in_zone)]
    return MemberState(
        root_tension=stretched.regular(1).max(),
        root_compression=-squeezed.regular(-1).max(),
        root_von_mises=max(np.where(each.in_zone, 0, each.von_mises).max() for each in fillets),
        edge_root_tension=max(beside, default=None),
        tension=through_peak(stretched, 1, gear),
        compression=through_peak(squeezed, -1, gear),
        body=position.members.get(gear.role),
        subsurface=below,
    )


def _highest(peaks: list[Peak | None]) -> Peak | None:
    found = list(filter(None, peaks))
    return found[first_highest(np.array([each.pressure for each in found]))] if found else None


def _place(pair: Pair, reading: Reading | None, peak: Peak | None) -> Place | None:
    if reading is None or peak is None:
        return None
    z = pair.half(reading.load.half).z(peak.z)
    return Place(float(z), 2 * float(pair.pinion.radius(peak.roll)))
