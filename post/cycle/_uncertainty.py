"""Error bars for the headline quantities, from this case's own convergence."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Annotated

import numpy as np

from ...solvers import Problem
from ...surfaces import MEMBERS, Column, Quantity, Unit
from ..reading._phases import covers_pitch
from ..reading._pressure import at_peak_of
from ..reading._read import Read
from ._search import by_tooth, step_bounds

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
    """The error bar of each quantity of the same name in `Cycle`."""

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


def governing_positions(reads: Sequence[Read]) -> dict[str, int]:
    """The index of the position at which each quantity of `sizes_of` peaks."""
    sizes = [sizes_of(each) for each in reads]
    return {name: int(np.argmax([each[name] for each in sizes])) for name in sizes[0]}


@dataclass(frozen=True)
class MeshErrors:
    """The error that the size of the cells and elements leaves in the headline quantities."""

    pressure: float  # MPa
    in_fillets: float  # a share, since the four root stresses have one kind of mesh
    loaded_te: float  # mm
    ripple: float  # mm


def against_coarser(
    problem: Problem, reads: Sequence[Read], coarser: dict[int, Read]
) -> MeshErrors:
    """The mesh's errors by Richardson's extrapolation. `coarser` holds at least the
    `governing_positions` of the `reads`, solved again with fewer cells and elements. Two errors can
    cancel at one position by chance, so each quantity takes its largest difference at any of
    them."""
    governing = governing_positions(reads)
    both = [(reads[index], coarser[index]) for index in sorted(set(governing.values()))]
    sizes = [(sizes_of(fine), sizes_of(coarse)) for fine, coarse in both]
    peaks = {name: sizes_of(reads[index])[name] for name, index in governing.items()}
    in_fillets = max(
        abs(fine[name] - coarse[name]) / peaks[name] for fine, coarse in sizes for name in ROOTS
    )
    loaded_tes = np.array(
        [fine.position.loaded_te - coarse.position.loaded_te for fine, coarse in both]
    )
    return MeshErrors(
        _LEFT * max(abs(pressure_change(problem, *each)) for each in both)
        + _beside_face_end(problem, reads[governing["pressure"]]),
        _LEFT_IN_FILLETS * in_fillets,
        _LEFT * float(np.abs(loaded_tes).max()),
        _LEFT * float(np.ptp(loaded_tes)),
    )


def _beside_face_end(problem: Problem, read: Read) -> float:
    """The error in the peak, in MPa, of a solver that takes each section for a plane contact. That
    fails within a few half-widths of a face end, and no finer mesh shows it."""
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
    is_cycle: bool,
    more: Sequence[Read],
) -> Uncertainty:
    """The error bars: the mesh's error, plus what the steps between the positions may hide. `more`
    are the `reads` with any further positions, which show a part of that."""
    governing = governing_positions(reads)
    hidden, of_mean = dict.fromkeys(governing, 0.0), 0.0
    if covers_pitch(problem, [each.position.angle for each in reads]):
        found, closer = (
            step_bounds(problem, reads)[1],
            step_bounds(problem, more)[1] if more else {},
        )
        hidden = {name: found[name].most for name in governing}
        for name, index in governing_positions(more).items() if more else ():
            shown = sizes_of(more[index])[name] - sizes_of(reads[governing[name]])[name]
            hidden[name] = shown + closer[name].most
        # The steps' errors have either sign.
        of_mean = float(np.linalg.norm(found["mean TE"].excess))

    peaks = {name: sizes_of(reads[index])[name] for name, index in governing.items()}
    roots = [errors.in_fillets * peaks[name] + hidden[name] for name in ROOTS]
    ripple = errors.ripple + hidden["highest TE"] + hidden["lowest TE"]
    return Uncertainty(
        max_pressure=errors.pressure + hidden["pressure"] if peaks["pressure"] else None,
        transmission_error_mean=1e3 * (errors.loaded_te + of_mean) if is_cycle else None,
        transmission_error_peak_to_peak=1e3 * ripple if is_cycle else None,
        transmission_error=None if is_cycle else 1e3 * errors.loaded_te,
        pinion=MemberUncertainty(*roots[:2]),
        gear=MemberUncertainty(*roots[2:]),
    )


def sizes_of(read: Read) -> dict[str, float]:
    """A position's headline quantities, each signed so that its highest is sought."""
    sizes = {name: max(own.values()) for name, own in by_tooth(read) if name != "edge"}
    return sizes | {"highest TE": read.position.loaded_te, "lowest TE": -read.position.loaded_te}


def pressure_change(problem: Problem, first: Read, second: Read) -> float:
    """The change in pressure from one solution of a position to another, at the place of the first
    one's regular peak."""
    there = at_peak_of(problem.pair, first.readings, second.readings)
    return there - sizes_of(first)["pressure"] if there else 0.0
