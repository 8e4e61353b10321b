"""What the positions say together: peaks, transmission error and the load across the face."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from typing import Annotated

import numpy as np

from ...solvers import Position, Problem
from ...surfaces import LEFT, RIGHT, Array, Column, Gear, Pair, Quantity, Unit
from ..reading._edges import Edge, worst_of_each_kind
from ..reading._face_load import FACE_BINS, face_binning, face_load_factors
from ..reading._fillets import FilletHistory, history
from ..reading._halves import Halves, mean_halves
from ..reading._phases import covers_pitch, harmonics, mean_weights, phases_of
from ..reading._position import MemberState, PositionState
from ..reading._pressure import Extent
from ..reading._read import Read
from ..train._shafts import BearingLoad, ShaftLine, shaft_cycle
from ._loss import solved_loss_factor
from ._lubrication import CycleLubrication
from ._revolution import Revolution
from ._stiffness import tooth_stiffness
from ._uncertainty import Uncertainty

MPA, MICRONS = Unit.STRESS, Unit.ERROR


@dataclass(frozen=True)
class FaceLoad:
    z: Annotated[Array, Quantity("Face position", Unit.LENGTH)]
    line_load: Annotated[
        Array,
        Quantity("Line load", Unit.LINE_LOAD, "Summed over the pairs, averaged over the positions"),
    ]


@dataclass(frozen=True)
class MemberCycle:
    """One gear's results over all positions."""

    root_tension: Annotated[
        float,
        Quantity("Root tension", MPA, "The highest of any position", Column("{}_root_tension", 2)),
    ]
    root_compression: Annotated[
        float, Quantity("Root compression", MPA, "The lowest of any position")
    ]
    edge_root_tension: Annotated[
        float | None,
        Quantity(
            "Tension beside an edge",
            MPA,
            "The highest in the fillet beside a loaded tip or face end. It depends on the mesh",
        ),
    ]
    left_fillet: Annotated[FilletHistory, Quantity("Left fillet's history")]
    right_fillet: Annotated[FilletHistory, Quantity("Right fillet's history")]
    centrifugal_stress: Annotated[
        float | None,
        Quantity(
            "Centrifugal stress",
            MPA,
            "Steady, at the case's speed. The root stresses and the fillets' histories include it",
            optional=True,
        ),
    ] = None
    sigma_H: Annotated[
        float | None,
        Quantity(
            "Rated pressure",
            MPA,
            "Including edges, tolerances and [load factors](life.md#from-the-solved-contact)",
            optional=True,
        ),
    ] = None
    sigma_F: Annotated[
        float | None,
        Quantity("Rated root stress", MPA, "With tolerances and the load factors", optional=True),
    ] = None
    S_H: Annotated[
        float | None,
        Quantity(
            "Safety factor against pitting", None, "ISO's limit over `sigma_H`", Column("{}_S_H")
        ),
    ] = None
    S_F: Annotated[
        float | None,
        Quantity(
            "Safety factor against root breakage",
            None,
            "ISO's limit over `sigma_F`",
            Column("{}_S_F"),
        ),
    ] = None
    S_H_edge: Annotated[
        str | None, Quantity("Edge that sets S_H", None, "Its kind, if one does", optional=True)
    ] = None
    sigma_H_clear_of_edges: Annotated[
        float | None, Quantity("Rated pressure clear of the edges", MPA, optional=True)
    ] = None
    S_H_clear_of_edges: Annotated[
        float | None,
        Quantity(
            "S_H clear of the edges", None, "Without the zones of edges and kinks", optional=True
        ),
    ] = None
    bearings: Annotated[
        list[BearingLoad] | None,
        Quantity("Bearings", meaning="Of its shaft, as means over the positions", optional=True),
    ] = None
    shaft: Annotated[
        ShaftLine | None, Quantity("Shaft", meaning="As a mean over the positions", optional=True)
    ] = None


@dataclass(frozen=True, kw_only=True)
class Cycle:
    """The peaks and means over all solved positions."""

    covers_pitch: Annotated[
        bool,
        Quantity(
            "Covers a pitch",
            meaning="Whether all pairs were solved at four or more positions around a pitch. If "
            "not, what needs the whole cycle is `null`, and the rest holds only for the positions "
            "solved. With pitch errors: whether every pairing of teeth was searched",
            column=Column("covers_pitch", 7),
        ),
    ]
    max_pressure: Annotated[
        float | None,
        Quantity(
            "Contact pressure",
            MPA,
            "The peak clear of the zones at tips, face ends and kinks",
            Column("max_pressure", 1),
        ),
    ]
    edge_pressure: Annotated[
        float | None,
        Quantity("Pressure at an edge", MPA, "It depends on the mesh", Column("edge_pressure", 5)),
    ]
    edge_mean_pressure: Annotated[
        float | None,
        Quantity(
            "Mean pressure at an edge", MPA, "The highest of `edges`", Column("edge_mean_pressure")
        ),
    ]
    edges: Annotated[
        list[Edge], Quantity("Edges", meaning="The worst of each kind that is loaded, worst first")
    ]
    transmission_error_mean: Annotated[
        float | None,
        Quantity("Mean transmission error", MICRONS, column=Column("transmission_error_mean", 4)),
    ]
    transmission_error_peak_to_peak: Annotated[
        float | None,
        Quantity("Ripple", MICRONS, "Peak to peak", Column("transmission_error_peak_to_peak", 3)),
    ]
    transmission_error_harmonics: Annotated[
        Array | None,
        Quantity(
            "Harmonics",
            MICRONS,
            "Amplitudes, from zero to peak, at 1, 2, … times the tooth frequency: as many as have "
            "four positions to a wave everywhere, up to 12",
        ),
    ]
    transmission_error_phases: Annotated[
        Array | None,
        Quantity(
            "Phases",
            Unit.ANGLE,
            "φ of each harmonic A cos(k z θ + φ), for the pinion's z teeth and its angle θ",
        ),
    ]
    mesh_stiffness_mean: Annotated[
        float | None,
        Quantity("Mean stiffness", Unit.STIFFNESS, "Including hubs, webs, shafts and bearings"),
    ]
    tooth_stiffness_mean: Annotated[
        float | None,
        Quantity(
            "Mean stiffness of the teeth",
            Unit.STIFFNESS,
            "Of [the teeth and their rims alone](theory-cycle.md#the-teeths-stiffness)",
        ),
    ] = None
    torque_loss: Annotated[
        float | None,
        Quantity(
            "Torque loss",
            meaning="The share of the driver's torque that [running friction](friction.md) takes",
            column=Column("torque_loss"),
            optional=True,
        ),
    ] = None
    loss_factor: Annotated[
        float | None,
        Quantity(
            "Loss factor",
            meaning="The power lost, over the power times the friction coefficient",
            column=Column("loss_factor"),
        ),
    ]
    lubrication: Annotated[CycleLubrication, Quantity("Lubrication", inline=True)] = field(
        default_factory=CycleLubrication
    )
    face_load_factor: Annotated[
        float,
        Quantity(
            "Face load factor",
            meaning="The face load's peak over its mean, [without the spike at a face "
            "end](theory-cycle.md#the-face-load-factor). It is of the positions solved",
            column=Column("face_load_factor", 6),
        ),
    ]
    face_load: Annotated[FaceLoad, Quantity("Face load")]
    halves: Annotated[
        Halves | None,
        Quantity("Double helical halves", meaning="As means over the positions", optional=True),
    ] = None
    contact_pattern: Annotated[
        Extent, Quantity("Contact pattern", meaning="The extent of the loaded area on the pinion")
    ]
    pinion: Annotated[MemberCycle, Quantity("Pinion")]
    gear: Annotated[MemberCycle, Quantity("Gear")]
    revolution: Annotated[
        Revolution | None,
        Quantity(
            "Revolution",
            meaning="With [pitch errors](pitch-errors.md): the results over all pairings of teeth",
            optional=True,
        ),
    ] = None
    uncertainty: Annotated[
        Uncertainty | None,
        Quantity(
            "Uncertainty",
            meaning="The [numerical error](theory-cycle.md) of each result of the same name",
        ),
    ] = None

    @property
    def members(self) -> tuple[MemberCycle, MemberCycle]:
        return self.pinion, self.gear


def cycle_of(problem: Problem, reads: Sequence[Read], states: Sequence[PositionState]) -> Cycle:
    """The cycle of the positions in `reads`, whose results are `states`. It has no error bars,
    lubrication or safety factors yet."""
    pair, errors = problem.pair, np.array([state.transmission_error for state in states])
    positions = [each.position for each in reads]
    angles = [each.angle for each in positions]
    covers, weights = covers_pitch(problem, angles), mean_weights(problem, angles)
    face_load = _face_load(pair, positions, weights)
    amplitudes, shifts = harmonics(phases_of(problem, angles), errors) if covers else (None, None)
    stiffness = float(weights @ [state.mesh_stiffness for state in states])
    teeth = [tooth_stiffness(pair, *each) for each in zip(reads, states, strict=True)]
    patches = [each.patch for state in states for each in state.pairs if each.patch]
    return Cycle(
        covers_pitch=covers,
        max_pressure=_highest(state.max_pressure for state in states),
        edge_pressure=_highest(state.edge_pressure for state in states),
        edge_mean_pressure=_highest(state.edge_mean_pressure for state in states),
        edges=worst_of_each_kind([edge for each in reads for own in each.edges for edge in own]),
        transmission_error_mean=float(weights @ errors) if covers else None,
        transmission_error_peak_to_peak=float(np.ptp(errors)) if covers else None,
        transmission_error_harmonics=amplitudes,
        transmission_error_phases=shifts,
        mesh_stiffness_mean=stiffness if covers else None,
        tooth_stiffness_mean=float(weights @ np.array(teeth)) if covers and all(teeth) else None,
        torque_loss=_torque_loss(problem, states, weights) if covers else None,
        loss_factor=solved_loss_factor(problem, positions, weights) if covers else None,
        face_load_factor=float(face_load_factors(pair, face_load.line_load.reshape(-1, FACE_BINS))),
        face_load=face_load,
        halves=mean_halves([state.halves for state in states], weights),
        contact_pattern=Extent(
            z_min=min(patch.z_min for patch in patches),
            z_max=max(patch.z_max for patch in patches),
            pinion_diameter_min=min(patch.pinion_diameter_min for patch in patches),
            pinion_diameter_max=max(patch.pinion_diameter_max for patch in patches),
        ),
        pinion=_member(pair, pair.pinion, positions, weights, [state.pinion for state in states]),
        gear=_member(pair, pair.gear, positions, weights, [state.gear for state in states]),
    )


def _torque_loss(problem: Problem, states: Sequence[PositionState], weights: Array) -> float | None:
    if not problem.running or any(state.pinion_torque is None for state in states):
        return None
    pinion, gear = weights @ np.array([(each.pinion_torque, each.gear_torque) for each in states])
    return float(1 - (gear / problem.pair.ratio / pinion) ** problem.running.sense)


def _highest(values: Iterable[float | None]) -> float | None:
    return max((value for value in values if value is not None), default=None)


def _member(
    pair: Pair,
    gear: Gear,
    positions: Sequence[Position],
    weights: Array,
    states: Sequence[MemberState],
) -> MemberCycle:
    bearings, shaft = shaft_cycle(gear, pair.shaft_of(gear), positions, weights)
    return MemberCycle(
        root_tension=max(state.root_tension for state in states),
        root_compression=min(state.root_compression for state in states),
        edge_root_tension=_highest(state.edge_root_tension for state in states),
        left_fillet=history(pair, gear, LEFT, positions),
        right_fillet=history(pair, gear, RIGHT, positions),
        bearings=bearings,
        shaft=shaft,
    )


def _face_load(pair: Pair, positions: Sequence[Position], weights: Array) -> FaceLoad:
    z, line_load = [], []
    for half in pair.halves[::-1]:
        edges = np.linspace(*half.pair.face, FACE_BINS + 1)
        loads = ([f for f in each.loads if f.half == half.sign] for each in positions)
        binned = [sum(f.line_load @ face_binning(half.pair, f.z) for f in own) for own in loads]
        z.append(half.z((edges[1:] + edges[:-1]) / 2)[:: half.sign])
        line_load.append((weights @ np.array(binned))[:: half.sign])
    return FaceLoad(np.concatenate(z), np.concatenate(line_load))
