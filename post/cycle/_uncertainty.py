"""Error bars for the headline figures, from this case's own convergence."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Annotated

import numpy as np

from ...solvers import Problem
from ...surfaces import Column, Quantity, Unit
from .._factor import MEMBERS
from ..reading._phases import covers_pitch, phases_of
from ..reading._pressure import at_peak_of
from ..reading._read import Read
from ._search import by_tooth, doubts

MPA, MICRONS = Unit.STRESS, Unit.ERROR
COARSER = 0.7  # the second solution's counts, over the first's
# What is left in the finer solution, over the difference between the two (Richardson). Contact at
# an edge converges with the cell size, and the smooth stress in a fillet with its square.
_LEFT, _LEFT_IN_FILLETS = (COARSER**order / (1 - COARSER**order) for order in (1, 2))
_NOT_PLANE = 0.06  # of the peak, one half-width from a face end; empirical: docs/lines.md
ROOTS = [f"{member} {name}" for member in MEMBERS for name in ("tension", "compression")]


@dataclass(frozen=True)
class MemberUncertainty:
    root_tension: Annotated[
        float, Quantity("± Root tension", MPA, column=Column("{}_root_tension_uncertainty"))
    ]
    root_compression: Annotated[float, Quantity("± Root compression", MPA)]


@dataclass(frozen=True)
class Uncertainty:
    max_pressure: Annotated[
        float | None, Quantity("± Contact pressure", MPA, column=Column("max_pressure_uncertainty"))
    ]
    transmission_error_mean: Annotated[float | None, Quantity("± Mean transmission error", MICRONS)]
    transmission_error_peak_to_peak: Annotated[
        float | None,
        Quantity("± Ripple", MICRONS, column=Column("transmission_error_peak_to_peak_uncertainty")),
    ]
    pinion: Annotated[MemberUncertainty, Quantity("Pinion")]
    gear: Annotated[MemberUncertainty, Quantity("Gear")]
    transmission_error: Annotated[
        float | None,
        Quantity(
            "± Transmission error",
            MICRONS,
            "Of each position, where they do not cover a pitch",
            optional=True,
        ),
    ] = None

    @property
    def members(self) -> tuple[MemberUncertainty, MemberUncertainty]:
        return self.pinion, self.gear


def holders(reads: Sequence[Read]) -> dict[str, int]:
    """Which of the positions holds each headline figure, by the names of `doubts`."""
    sizes = [sizes_of(each) for each in reads]
    return {name: int(np.argmax([each[name] for each in sizes])) for name in sizes[0]}


@dataclass(frozen=True)
class MeshErrors:
    """What the size of the cells and elements leaves in the headline figures."""

    pressure: float  # MPa
    in_fillets: float  # a share, since the four root stresses have one kind of mesh
    loaded_te: float  # mm
    ripple: float  # mm


def against_coarser(
    problem: Problem, reads: Sequence[Read], coarser: dict[int, Read]
) -> MeshErrors:
    """`coarser` holds at least the `holders` among the `reads`, solved again with fewer cells and
    elements. Two errors can cancel at one position by chance, so each figure takes its largest
    difference at any of those positions."""
    held = holders(reads)
    both = [(reads[index], coarser[index]) for index in sorted(set(held.values()))]
    sizes = [(sizes_of(fine), sizes_of(coarse)) for fine, coarse in both]
    peaks = {name: sizes_of(reads[index])[name] for name, index in held.items()}
    in_fillets = max(
        abs(fine[name] - coarse[name]) / peaks[name] for fine, coarse in sizes for name in ROOTS
    )
    loaded_tes = np.array(
        [fine.position.loaded_te - coarse.position.loaded_te for fine, coarse in both]
    )
    return MeshErrors(
        _LEFT * max(abs(pressure_change(problem, *each)) for each in both)
        + _beside_face_end(problem, reads[held["pressure"]]),
        _LEFT_IN_FILLETS * in_fillets,
        _LEFT * float(np.abs(loaded_tes).max()),
        _LEFT * float(np.ptp(loaded_tes)),
    )


def _beside_face_end(problem: Problem, read: Read) -> float:
    """What a solver leaves out of its peak that takes each section for a plane contact, in MPa.
    That fails within a few half-widths of a face end, and no finer mesh shows it."""
    peaks = ((each.regular, each) for each in read.readings if each.regular)
    peak, reading = max(peaks, key=lambda each: each[0].pressure, default=(None, None))
    if not (peak and reading and reading.load.assumed and reading.patch):
        return 0.0
    to_end = np.abs(np.subtract(problem.pair.half(reading.load.half).pair.face, peak.z)).min()
    return float(_NOT_PLANE * peak.pressure * reading.patch.half_width / to_end)


def uncertainty_of(
    problem: Problem,
    reads: Sequence[Read],
    errors: MeshErrors,
    is_cycle: bool = True,
    more: Sequence[Read] = (),
) -> Uncertainty:
    """Each bar adds what the steps between the positions may hide to the mesh's error. `more` are
    the `reads` with further positions, which show a part of that."""
    held = holders(reads)
    phases = phases_of(problem, [each.position.angle for each in reads])
    hidden, of_mean = dict.fromkeys(held, 0.0), 0.0
    if covers_pitch(problem, phases):
        found, closer = doubts(problem, reads)[1], doubts(problem, more)[1] if more else {}
        hidden = {name: found[name].most for name in held}
        for name, index in holders(more).items() if more else ():
            shown = sizes_of(more[index])[name] - sizes_of(reads[held[name]])[name]
            hidden[name] = shown + closer[name].most
        # The steps' errors have either sign.
        of_mean = float(np.linalg.norm(found["mean lag"].excess))

    peaks = {name: sizes_of(reads[index])[name] for name, index in held.items()}
    roots = [errors.in_fillets * peaks[name] + hidden[name] for name in ROOTS]
    ripple = errors.ripple + hidden["highest lag"] + hidden["lowest lag"]
    return Uncertainty(
        max_pressure=errors.pressure + hidden["pressure"] if peaks["pressure"] else None,
        transmission_error_mean=1e3 * (errors.loaded_te + of_mean) if is_cycle else None,
        transmission_error_peak_to_peak=1e3 * ripple if is_cycle else None,
        transmission_error=None if is_cycle else 1e3 * errors.loaded_te,
        pinion=MemberUncertainty(*roots[:2]),
        gear=MemberUncertainty(*roots[2:]),
    )


def sizes_of(read: Read) -> dict[str, float]:
    """A position's headline figures, each signed so that its highest is sought."""
    sizes = {name: max(own.values()) for name, own in by_tooth(read) if name != "edge"}
    return sizes | {"highest lag": read.position.loaded_te, "lowest lag": -read.position.loaded_te}


def pressure_change(problem: Problem, first: Read, second: Read) -> float:
    """From one solution of a position to another, at the place of the first one's regular peak."""
    there = at_peak_of(problem.pair, first.readings, second.readings)
    return there - sizes_of(first)["pressure"] if there else 0.0
