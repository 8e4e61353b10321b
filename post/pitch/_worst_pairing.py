"""The worst of all the pairings of teeth with pitch errors. docs/pitch-errors.md has the method.

A tooth's stresses rise with its own share of the load. So at each point of the passage through the
mesh only one pairing is solved: that in which springs give the tooth there the most. The peaks of
this envelope are searched for as those of an ordinary cycle are.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

import numpy as np

from ...solvers import Problem
from ...surfaces import Array, Pair
from ..cycle._cycle import Cycle
from ..cycle._pairings import Pairings
from ..cycle._passage import Sizes, search_passage
from ..cycle._revolution import PHASES, Signal, revolution_of
from ..cycle._search import by_tooth
from ..cycle._uncertainty import ROOTS, MemberUncertainty, Uncertainty
from ..reading._flank_contact import Moment
from ..reading._read import Read
from ._ranking import Ranking
from ._springs import Slicer, fitted

Solve = Callable[[Sequence[float]], list[Read]]  # at pinion angles

_FIRST_POINTS = 44  # of a passage, at most; a long one is a helix's, and smooth
_FOR_TE = 6  # positions: at and beside the highest transmission error, and the lowest


@dataclass(frozen=True)
class PairingSearch:
    """The positions that the worst-pairing search solved, and the curve through all pairings."""

    reads: list[Read]  # angle 0, then the rest in rising order
    signal: Signal
    hidden: dict[str, float]  # what the envelope's steps may hide, by the names of `by_tooth`
    misfit: Array  # of the springs' transmission error at each of the `reads`
    followed: set[Moment]  # the moments that make up the envelope


def without_errors(problem: Problem) -> Problem:
    """The problem without its pitch errors, and without surface fields."""
    return replace(problem, pair=replace(problem.pair, pitch_gaps=None), with_fields=False)


def search_pairings(
    problem: Problem, pairings: Pairings, plain: Sequence[Read], solve: Solve, most: int
) -> PairingSearch:
    """Rank all pairings and solve the worst, at no more than `most` positions. `plain` is the cycle
    without pitch errors."""
    pair, pitch = problem.pair, problem.pair.pinion.pitch_angle
    slicer = Slicer(pair, pairings.slots)
    base = without_errors(problem).pair, [each.position for each in plain]
    ranking = Ranking(pairings, slicer, fitted(problem, slicer, base), base[1])
    known: dict[float, Read] = {}

    def at(turns: Array) -> list[Read]:
        keys = turns.round(9).tolist()
        if new := sorted(set(keys) - set(known)):
            known.update(zip(new, solve([pitch * each for each in new]), strict=True))
        return [known[key] for key in keys]

    def refitted() -> Ranking:
        own = pair, [each.position for each in known.values()]
        return replace(ranking, springs=fitted(problem, slicer, base, own))

    at(np.zeros(1))  # another solver is compared there
    followed: set[Moment] = set()

    def envelope_at(points: Array) -> list[Sizes]:
        slots = np.floor(points + 0.5).astype(int)
        by_slot = ranking.heaviest(points - slots)[0]
        numbers = by_slot[np.arange(len(points)), slots - pairings.slots[0]]
        moments = list(zip(at(numbers + points - slots), (slots - numbers).tolist(), strict=True))
        followed.update((read.position.angle, tooth) for read, tooth in moments)
        return [{k: v.get(tooth, 0.0) for k, v in by_tooth(read)} for read, tooth in moments]

    def allowed(wanted: list[float]) -> list[float]:
        room = max(most - _FOR_TE - len(known), 0)
        return [each for each in wanted if _is_in_slots(each, pairings)][:room]

    hidden = search_passage(_first_points(ranking), envelope_at, allowed)
    ranking = refitted()
    signal = Signal(pairings, ranking.loaded_tes(PHASES))
    for place in signal.loaded_tes.argmax(), signal.loaded_tes.argmin():
        row, column = divmod(place, len(PHASES))
        at(pairings.numbers[row] + PHASES[column] + np.array([-0.5, 0, 0.5]) / len(PHASES))
    reads = [known[key] for key in sorted(known, key=lambda each: (each != 0, each))]
    return PairingSearch(
        reads, signal, hidden, ranking.misfit([each.position for each in reads]), followed
    )


def _first_points(ranking: Ranking) -> Array:
    """Evenly spaced points of the passage, in pitches, at which a tooth pair touches in some
    pairing."""
    for every in 2, 4, 8:
        phases = PHASES[::every]
        points = (phases[:, None] + ranking.pairings.slots)[ranking.heaviest(phases)[1] > 0]
        if len(points) <= _FIRST_POINTS:
            break
    return np.sort(points)


def _is_in_slots(point: float, pairings: Pairings) -> bool:
    return bool(pairings.slots[0] - 0.5 <= point < pairings.slots[-1] + 0.5)


def over_all_pairings(pair: Pair, worst: Cycle, plain: Cycle, search: PairingSearch) -> Cycle:
    """The cycle of all pairings. Its peaks are those of `worst`, which is made of the search's
    positions. Those are no fair sample for a mean, and the errors average out, so its means are
    those of the `plain` cycle."""
    pinion, gear = (
        replace(own, bearings=mean.bearings, shaft=mean.shaft)
        for own, mean in zip(worst.members, plain.members, strict=True)
    )
    model_error = 1e3 * float(np.abs(search.misfit).max())
    ripple = plain.transmission_error_peak_to_peak or 0.0
    revolution = revolution_of(pair, search.signal, search.reads, ripple, model_error)
    amplitudes, shifts = search.signal.harmonics()
    return replace(
        worst,
        transmission_error_mean=1e3 * float(search.signal.loaded_tes.mean()),
        transmission_error_harmonics=amplitudes,
        transmission_error_phases=shifts,
        mesh_stiffness_mean=plain.mesh_stiffness_mean,
        tooth_stiffness_mean=plain.tooth_stiffness_mean,
        torque_loss=plain.torque_loss,
        loss_factor=plain.loss_factor,
        face_load_factor=plain.face_load_factor,
        face_load=plain.face_load,
        halves=plain.halves,
        pinion=pinion,
        gear=gear,
        uncertainty=worst.uncertainty and _widened(worst.uncertainty, search, model_error),
        revolution=replace(revolution, followed=search.followed),
    )


def _widened(bars: Uncertainty, search: PairingSearch, model_error: float) -> Uncertainty:
    """The error bars, with what the envelope's steps and the springs may hide added."""
    roots = [each for own in bars.members for each in (own.root_tension, own.root_compression)]
    roots = [each + search.hidden[name] for each, name in zip(roots, ROOTS, strict=True)]
    of_mean = 1e3 * float(np.abs(search.misfit).mean())
    return replace(
        bars,
        max_pressure=bars.max_pressure and bars.max_pressure + search.hidden["pressure"],
        transmission_error_mean=(bars.transmission_error_mean or 0.0) + of_mean,
        transmission_error_peak_to_peak=(bars.transmission_error_peak_to_peak or 0.0) + model_error,
        pinion=MemberUncertainty(*roots[:2]),
        gear=MemberUncertainty(*roots[2:]),
    )
