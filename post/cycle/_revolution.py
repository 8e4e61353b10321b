"""Transmission error over the turns of gears with pitch errors, and its spectrum."""

import math
from collections.abc import Collection, Sequence
from dataclasses import dataclass
from typing import Annotated

import numpy as np

from ...surfaces import (
    Array,
    Column,
    Gear,
    Indices,
    Pair,
    Quantity,
    Unit,
    first_touch,
    pairs_near_mesh,
)
from ..reading._flank_contact import Moment
from ..reading._phases import harmonics
from ..reading._read import Read
from ._pairings import Pairings, tooth_number
from ._search import by_tooth

MICRONS = Unit.ERROR
PHASES = np.arange(-16, 16) / 32  # of the curve, in pitches
_HARMONICS = 4  # of the tooth frequency, with eight samples to a wave


@dataclass(frozen=True)
class Spectrum:
    orders: Annotated[
        Indices,
        Quantity(
            "Orders",
            meaning="Waves in one turn of this member",
        ),
    ]
    amplitudes: Annotated[Array, Quantity("Amplitudes", MICRONS, "From zero to peak")]


@dataclass(frozen=True)
class MemberRevolution:
    worst_tooth: Annotated[
        int,
        Quantity(
            "Tooth with the highest root tension",
            meaning="By its place among the pitch errors, from 1",
            column=Column("{}_worst_tooth"),
        ),
    ]
    once_a_turn: Annotated[
        float | None,
        Quantity(
            "Error once a turn", MICRONS, "The amplitude of order 1", Column("{}_once_a_turn")
        ),
    ]
    spectrum: Annotated[
        Spectrum | None,
        Quantity("Spectrum", meaning="If this member has pitch errors, and is no rack"),
    ]


@dataclass(frozen=True)
class Pairing:
    pinion_tooth: Annotated[
        int,
        Quantity(
            "Pinion's tooth in the worst pairing",
            meaning="By its place among the pitch errors, from 1",
            column=Column("worst_pairing_pinion_tooth"),
        ),
    ]
    gear_tooth: Annotated[
        int,
        Quantity(
            "Gear's tooth in the worst pairing",
            meaning="By its place among the pitch errors, from 1",
            column=Column("worst_pairing_gear_tooth"),
        ),
    ]
    pinion_angle: Annotated[float, Quantity("Pinion angle", Unit.ANGLE, "Of that position")]


@dataclass(frozen=True)
class Revolution:
    """The transmission error and the worst teeth, over all pairings of teeth with pitch errors."""

    member: Annotated[
        str,
        Quantity(
            "Member", meaning="Whose turn the curves cover: the gear's if it has pitch errors"
        ),
    ]
    pairings: Annotated[
        int, Quantity("Pairings", meaning="Of teeth, until the errors repeat. All are searched")
    ]
    worst_pairing: Annotated[
        Pairing, Quantity("Worst pairing", meaning="The teeth with the highest contact pressure")
    ]
    start: Annotated[
        float, Quantity("Start", Unit.ANGLE, "The pinion angle at which the worst turn starts")
    ]
    pinion_angle: Annotated[Array, Quantity("Pinion angles", Unit.ANGLE, "From that start")]
    transmission_error: Annotated[
        Array, Quantity("Transmission error", MICRONS, "At those angles, by a spring model")
    ]
    unloaded_transmission_error: Annotated[
        Array, Quantity("Unloaded error", MICRONS, "At those angles")
    ]
    peak_to_peak: Annotated[
        float,
        Quantity(
            "Ripple over the worst turn",
            MICRONS,
            "Peak to peak. The cycle's ripple is over all pairings",
            Column("revolution_peak_to_peak"),
        ),
    ]
    tooth_to_tooth: Annotated[
        float,
        Quantity(
            "Tooth-to-tooth error",
            MICRONS,
            "The largest ripple within any one pitch, of all pairings",
            Column("tooth_to_tooth_error"),
        ),
    ]
    peak_to_peak_without_errors: Annotated[
        float,
        Quantity(
            "Ripple without pitch errors",
            MICRONS,
            column=Column("peak_to_peak_without_errors"),
        ),
    ]
    model_error: Annotated[
        float,
        Quantity("Error of the springs", MICRONS, "Their largest miss of the solver's values"),
    ]
    pinion: Annotated[MemberRevolution, Quantity("Pinion")]
    gear: Annotated[MemberRevolution, Quantity("Gear")]
    followed: Collection[Moment] = ()  # the most loaded tooth pair at each point of the passage


@dataclass(frozen=True)
class Signal:
    """The loaded transmission error through all pairings, in mm, as (pairing, phase) at
    `PHASES`."""

    pairings: Pairings
    loaded_tes: Array

    def harmonics(self) -> tuple[Array, Array]:
        """The amplitudes in µm and the phases in degrees, at multiples of the tooth frequency."""
        amplitudes, shifts = harmonics(PHASES % 1, 1e3 * self.loaded_tes.mean(axis=0))
        return amplitudes[:_HARMONICS], shifts[:_HARMONICS]

    def spectrum(self, gear: Gear) -> Spectrum | None:
        """The amplitudes by order of a member's turn, up to the last harmonic's sidebands. Over the
        whole period every order of either member is a line of the transform, so none leaks into the
        other's."""
        if gear.is_rack or not (teeth := self.pairings.turns.get(gear.role)):
            return None
        count = _HARMONICS * teeth + teeth // 2
        turn = self.loaded_tes.reshape(-1, teeth * len(PHASES)).mean(axis=0)
        amplitudes = 2e3 * np.abs(np.fft.rfft(turn)[1 : count + 1]) / len(turn)
        return Spectrum(np.arange(1, count + 1), amplitudes)

    def ripples(self, pitches: int) -> Array:
        """The peak-to-peak error in µm, over so many pitches from each place of `loaded_tes` on."""
        # A rating needs none of its slow imports.
        from scipy.ndimage import maximum_filter1d, minimum_filter1d

        size = min(pitches * len(PHASES) + 1, self.loaded_tes.size)
        high, low = (
            each(self.loaded_tes.ravel(), size, mode="wrap", origin=-(size // 2))
            for each in (maximum_filter1d, minimum_filter1d)
        )
        return np.asarray(1e3 * (high - low)).reshape(self.loaded_tes.shape)


def revolution_of(
    pair: Pair,
    signal: Signal,
    reads: Sequence[Read],
    plain_ripple: float,
    model_error: float,
) -> Revolution:
    """The revolution of a `signal`. `reads` hold the worst positions. The ripple without pitch
    errors and the springs' error are in µm."""
    pairings, pitch = signal.pairings, pair.pinion.pitch_angle
    member, count = [*pairings.turns.items()][-1]
    angle, tooth = _place_of_peak(reads, "pressure", "edge")
    # Many turns hold the same two extremes. The middle one of the first run of them is shown.
    ripples = signal.ripples(count)[:, 0]
    first = int(ripples.argmax())
    start = first + int(np.argmax(np.append(ripples[first:], -1) < ripples[first])) // 2
    rows = (start + np.arange(count)) % len(pairings.numbers)
    # Without load the smallest gap closes first: (pairing, phase, slot)
    unloaded = (pairings.gaps[rows, None] + _first_gaps(pair, pairings.slots)).min(axis=2)
    # The springs' extremes may pass the solved ones a little, and no part exceeds the whole.
    whole = 1e3 * float(np.ptp([each.position.loaded_te for each in reads]))
    pinion, gear = (_member(each, signal, reads) for each in pair.members)
    return Revolution(
        member=member,
        pairings=len(pairings.numbers),
        worst_pairing=Pairing(
            tooth_number(pair.pinion, tooth),
            tooth_number(pair.gear, tooth),
            round(math.degrees(angle), 10),
        ),
        start=math.degrees((pairings.numbers[start] + PHASES[0]) * pitch),
        pinion_angle=np.degrees(np.arange(count * len(PHASES)) / len(PHASES) * pitch),
        transmission_error=1e3 * signal.loaded_tes[rows].ravel(),
        unloaded_transmission_error=1e3 * unloaded.ravel(),
        peak_to_peak=min(float(ripples[start]), whole),
        tooth_to_tooth=min(float(signal.ripples(1).max()), whole),
        peak_to_peak_without_errors=plain_ripple,
        model_error=model_error,
        pinion=pinion,
        gear=gear,
    )


def _member(gear: Gear, signal: Signal, reads: Sequence[Read]) -> MemberRevolution:
    tooth, spectrum = _place_of_peak(reads, f"{gear.role} tension")[1], signal.spectrum(gear)
    once = float(spectrum.amplitudes[0]) if spectrum else None
    return MemberRevolution(tooth_number(gear, tooth), once, spectrum)


def _place_of_peak(reads: Sequence[Read], *names: str) -> tuple[float, int]:
    """The pinion angle and the tooth pair of a quantity's peak. Further names decide where the
    first is zero throughout."""
    found = []
    for read in reads:
        sizes = dict(by_tooth(read))
        for tooth in sizes[names[0]]:
            found.append(([sizes[name][tooth] for name in names], read.position.angle, int(tooth)))
    return max(found)[1:]


def _first_gaps(pair: Pair, slots: Indices) -> Array:
    """The least gap of each pair without pitch errors, as (phase, slot)."""
    own, pitch = pair.half().pair, pair.pinion.pitch_angle
    near = np.array([np.isin(slots, pairs_near_mesh(own, each * pitch)) for each in PHASES])
    angles = ((PHASES[:, None] + slots) * pitch)[near]
    gaps = np.full((len(pair.halves), *near.shape), np.inf)
    for index, half in enumerate(pair.halves):
        gaps[index, near] = first_touch(half.pair, angles).gap
    # A floating member moves until both halves touch.
    return np.asarray(gaps.mean(axis=0) if pair.floating else gaps.min(axis=0))
