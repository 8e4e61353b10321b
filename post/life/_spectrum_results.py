"""The result quantities of a load spectrum."""

from dataclasses import dataclass, field
from typing import Annotated

from ...surfaces import Array, Column, Pair, Quantity, Unit
from .._factor import Factor

_PITTING = "Miner's sum of the more damaged flank. It fails at 1"
_BENDING = "Miner's sum of the more damaged fillet. It fails at 1"
_SAFETY = "The factor on all stresses at which Miner's sum is 1, or the static limit is reached"
_WORST = "Of the worst bin"
_EQUIVALENT = "By ISO 6336-6 annex A, on the gear whose torque is given, for the worse flanks"


@dataclass(frozen=True)
class SpectrumMember:
    """One gear's damage and safety by ISO's stresses; None where ISO gives no stress or no
    limit."""

    pitting_damage: Annotated[
        float | None,
        Quantity("Pitting damage", None, _PITTING, Column("spectrum_{}_pitting_damage")),
    ]
    bending_damage: Annotated[
        float | None,
        Quantity("Bending damage", None, _BENDING, Column("spectrum_{}_bending_damage")),
    ]
    S_H: Annotated[
        float | None, Quantity("Pitting safety", None, _SAFETY, Column("spectrum_{}_S_H"))
    ]
    S_F: Annotated[
        float | None, Quantity("Bending safety", None, _SAFETY, Column("spectrum_{}_S_F"))
    ]
    pitting_torque: Annotated[
        float | None,
        Quantity(
            "Equivalent torque, pitting",
            Unit.TORQUE,
            _EQUIVALENT,
            Column("spectrum_{}_pitting_torque"),
        ),
    ]
    bending_torque: Annotated[
        float | None,
        Quantity(
            "Equivalent torque, bending",
            Unit.TORQUE,
            "By ISO 6336-6 annex A too. It leaves reversals out",
            Column("spectrum_{}_bending_torque"),
        ),
    ]


@dataclass(frozen=True)
class WeakestPoint:
    side: Annotated[str, Quantity("Side", meaning="`left` or `right`")]
    z: Annotated[float, Quantity("Face position", Unit.LENGTH, "From that gear's mid-face")]
    diameter: Annotated[
        float | None, Quantity("Diameter", Unit.LENGTH, "On a flank", optional=True)
    ]
    damage: Array  # of that side, on the grid of `_peak_maps`
    pair: Pair  # as loaded on that side


@dataclass(frozen=True)
class SolvedMember:
    """One gear's damage and safety by the solved stresses."""

    pitting_damage: Annotated[
        float | None,
        Quantity(
            "Pitting damage",
            None,
            "At the worst point or edge",
            Column("spectrum_solved_{}_pitting_damage"),
        ),
    ]
    bending_damage: Annotated[
        float | None,
        Quantity(
            "Bending damage", None, "In a fillet", Column("spectrum_solved_{}_bending_damage")
        ),
    ]
    S_H: Annotated[
        float | None, Quantity("Pitting safety", column=Column("spectrum_solved_{}_S_H"))
    ]
    S_F: Annotated[
        float | None, Quantity("Bending safety", column=Column("spectrum_solved_{}_S_F"))
    ]
    S_H_clear_of_edges: Annotated[float | None, Quantity("Pitting safety clear of the edges")]
    pitting_at: Annotated[
        WeakestPoint | None, Quantity("Where it pits first", None, "Clear of the edges")
    ]
    bending_at: Annotated[WeakestPoint | None, Quantity("Where it breaks first")]


@dataclass(frozen=True)
class SolvedSpectrum:
    solver: Annotated[str, Quantity("Solver")]
    torques: Annotated[
        list[float], Quantity("Torques", Unit.TORQUE, "At which the mesh cycle was solved")
    ]
    pinion: Annotated[SolvedMember, Quantity("Pinion")]
    gear: Annotated[SolvedMember, Quantity("Gear")]
    S_B: Annotated[
        float | None, Quantity("Scuffing safety", None, _WORST, Column("spectrum_solved_S_B"))
    ] = None
    S_lambda: Annotated[
        float | None,
        Quantity("Micropitting safety", None, _WORST, Column("spectrum_solved_S_lambda")),
    ] = None
    factors: list[Factor] = field(default_factory=list)

    @property
    def members(self) -> tuple[SolvedMember, SolvedMember]:
        return self.pinion, self.gear


@dataclass(frozen=True)
class SpectrumLife:
    bins: Annotated[int, Quantity("Bins", meaning="Of distinct torque and speed, that carry load")]
    hours: Annotated[float, Quantity("Time under load", Unit.HOURS)]
    pinion: Annotated[SpectrumMember, Quantity("Pinion", meaning="By ISO's stresses")]
    gear: Annotated[SpectrumMember, Quantity("Gear", meaning="By ISO's stresses")]
    S_B: Annotated[
        float | None, Quantity("Scuffing safety", None, _WORST, Column("spectrum_S_B"))
    ] = None
    S_lambda: Annotated[
        float | None, Quantity("Micropitting safety", None, _WORST, Column("spectrum_S_lambda"))
    ] = None
    solved: Annotated[
        SolvedSpectrum | None,
        Quantity("Solved", meaning="Point by point, from a fast solver's stresses", optional=True),
    ] = None
    factors: list[Factor] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)

    @property
    def members(self) -> tuple[SpectrumMember, SpectrumMember]:
        return self.pinion, self.gear
