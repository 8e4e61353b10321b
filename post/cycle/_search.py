"""What the steps between solved positions may hide, and where to solve next.

Pressure and root stress peak at corners of the load-sharing curve, or just before a zone begins.
So no curve is fitted. Around a peak a quantity is concave, and then it lies below both of the lines
that continue the steps on either side:

               .
             .   .        the lines meet above anything that the step can hold
       o---o       o
     /               \\
   o                   o
"""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from ...solvers import Problem
from ...surfaces import MEMBERS, Array, Indices
from ..reading._read import Read

SHORTEST_STEP = 1 / 1000  # pitches; below it, steps show the solver's scatter and not the curve
# What a step may still hide, as a share of each quantity. Each is a fraction of the solver's own
# error in that quantity: docs/theory-cycle.md.
_PRESSURE, _ROOT, _RIPPLE, _MEAN, _EDGE = 0.005, 0.005, 0.01, 0.001, 0.04


@dataclass(frozen=True)
class ErrorBound:
    """What the steps may hide of one quantity. The arrays are by step, from each phase in rising
    order to the next."""

    excess: Array  # by how much the quantity may be higher within the step than at any position
    place: Array  # where in the step, from 0 to 1
    tolerance: float

    @property
    def most(self) -> float:
        return float(self.excess.max())


def step_bounds(problem: Problem, reads: Sequence[Read]) -> tuple[Array, dict[str, ErrorBound]]:
    """The distinct phases in rising order, in pitches, and each quantity's error bound by name.

    The names are those of `by_tooth`, and "highest TE", "lowest TE" and "mean TE" for the loaded
    transmission error in mm.
    """
    turns = np.array([each.position.angle for each in reads]) / problem.pair.pinion.pitch_angle
    whole = np.floor(turns + 1e-9).astype(int)
    phases, kept = np.unique((turns - whole).round(9), return_index=True)
    reads, whole = [reads[index] for index in kept], whole[kept]
    found = {}
    sizes = [dict(by_tooth(each)) for each in reads]
    for name in sizes[0]:
        passage = _passage([each[name] for each in sizes], whole)
        found[name] = _peak_bound(phases, passage, tolerated_share(name) * passage.max())
    loaded_tes = np.array([each.position.loaded_te for each in reads])
    tolerance = _RIPPLE * ripple_scale(loaded_tes.mean(), float(np.ptp(loaded_tes))) / 2
    found["highest TE"] = _peak_bound(phases, np.tile(loaded_tes, (3, 1)), tolerance)
    found["lowest TE"] = _peak_bound(phases, np.tile(-loaded_tes, (3, 1)), tolerance)
    found["mean TE"] = _mean_bound(phases, loaded_tes)
    return phases, found


def tolerated_share(name: str) -> float:
    """The share of a quantity of `by_tooth` that a step may still hide."""
    return {"pressure": _PRESSURE, "edge": _EDGE}.get(name, _ROOT)


def ripple_scale(mean: float, ripple: float) -> float:
    """The size that the ripple's error is taken relative to, since a well relieved pair has next to
    no ripple."""
    return max(ripple, abs(mean) / 10)


def next_phases(
    problem: Problem, reads: Sequence[Read], strictness: float = 1.0, only_te: bool = False
) -> list[float]:
    """One phase, in pitches, in each step that may hide more of some quantity than is tolerated.
    The tolerances are divided by `strictness`. The most urgent phase comes first."""
    phases, found = step_bounds(problem, reads)
    if only_te:
        found = {name: each for name, each in found.items() if name.endswith("TE")}
    return next_places(phases, np.diff(phases, append=phases[0] + 1), found, strictness)


def next_places(
    starts: Array, steps: Array, found: dict[str, ErrorBound], strictness: float = 1.0
) -> list[float]:
    """One place in each step whose bound exceeds its tolerance, the most urgent first. The `starts`
    and the lengths of the `steps` are in pitches."""
    urgency = np.array([each.excess / (each.tolerance or 1) for each in found.values()])
    places = np.array([each.place for each in found.values()])
    # Away from the step's ends, so that a poor guess still shortens it.
    place = places[urgency.argmax(axis=0), np.arange(len(steps))].clip(0.25, 0.75)
    wanted = np.flatnonzero((strictness * urgency.max(axis=0) > 1) & (steps > 2 * SHORTEST_STEP))
    wanted = wanted[np.argsort(-urgency.max(axis=0)[wanted], kind="stable")]
    return (starts + place * steps)[wanted].tolist()


def by_tooth(read: Read) -> Iterator[tuple[str, dict[int, float]]]:
    """The name of each quantity whose peak is sought, and its size on each tooth."""
    teeth = [each.load.tooth for each in read.readings]
    pressures = (each.regular.pressure if each.regular else 0.0 for each in read.readings)
    yield "pressure", _highest(zip(teeth, pressures, strict=True))
    edges = (max((each.mean_pressure for each in own), default=0.0) for own in read.edges)
    yield "edge", _highest(zip(teeth, edges, strict=True))
    for member in MEMBERS:
        for name, sign in ("tension", 1), ("compression", -1):
            own = (each for each in read.position.fillets if each.member == member)
            yield f"{member} {name}", _highest((f.tooth, float(f.regular(sign).max())) for f in own)


def _highest(sizes: Iterable[tuple[int, float]]) -> dict[int, float]:
    """The highest size on each tooth, which has two fillets, and two halves if it is double
    helical."""
    found: dict[int, float] = {}
    for tooth, size in sizes:
        found[tooth] = max(found.get(tooth, 0.0), size)
    return found


def _passage(values: Sequence[dict[int, float]], whole: Indices) -> Array:
    """One tooth's way through the mesh, as (pitch, phase), with an unloaded pitch at each end.

    Tooth k of a position that lies n `whole` pitches on is the reference tooth n + k pitches on.
    """
    rows = [
        (tooth + turn, column, value)
        for column, (own, turn) in enumerate(zip(values, whole, strict=True))
        for tooth, value in own.items()
    ]
    pitch, column, value = map(np.array, zip(*rows, strict=True))
    passage = np.zeros((np.ptp(pitch) + 3, len(values)))
    passage[pitch - pitch.min() + 1, column] = value
    return passage


def _peak_bound(phases: Array, passage: Array, tolerance: float) -> ErrorBound:
    """The bound of the module's drawing, on each step of a passage of (pitch, phase)."""
    h = np.tile(np.diff(phases, append=phases[0] + 1), len(passage))
    bound, meeting = (each.reshape(passage.shape) for each in bounds(passage.ravel(), h))
    pitch, phase = bound.argmax(axis=0), np.arange(len(phases))
    excess = np.maximum(bound[pitch, phase] - passage.max(), 0)
    return ErrorBound(excess, meeting[pitch, phase], tolerance)


def bounds(y: Array, h: Array) -> tuple[Array, Array]:
    """The most that a closed curve may reach in the step of length `h` after each of its values
    `y`, and where in that step, from 0 to 1."""
    start, end = y, np.roll(y, -1)
    slopes, top = (end - start) / h, np.maximum(start, end)
    # Each neighbour's line, continued to the step's far end, and how far it passes above that.
    # A neighbour that is steeper than the step beyond it may hold the foot of a ramp, and so
    # understate that ramp. It is made steeper by four times the difference, which is empirical.
    before, after = np.roll(slopes, 1), np.roll(slopes, -1)
    forward = start + h * (before + 4 * np.maximum(before - np.roll(slopes, 2), 0))
    back = end - h * (after + 4 * np.minimum(after - np.roll(slopes, -2), 0))
    over_end, over_start = forward - end, back - start
    concave = (over_end > 0) & (over_start > 0)
    meeting = np.where(concave, over_start, 0.5) / np.where(concave, over_start + over_end, 1)
    # A line that passes below has missed a jump, or a bend the other way. Its shortfall is then
    # all that the other line's promise is believed by.
    bound = np.select(
        [concave, over_end > 0, over_start > 0],
        [
            start + (forward - start) * meeting,
            np.minimum(forward, top - over_start),
            np.minimum(back, top - over_end),
        ],
        top,
    )
    return bound, meeting


def _mean_bound(phases: Array, values: Array) -> ErrorBound:
    """The trapezoidal rule errs on a step by h³ f'' / 12, or for a corner by up to h² Δf' / 8."""
    h = np.diff(phases, append=phases[0] + 1)
    slopes = (np.roll(values, -1) - values) / h
    bends = np.abs(slopes - np.roll(slopes, 1))
    excess = h**2 * np.maximum(bends, np.roll(bends, -1)) / 8
    return ErrorBound(excess, np.full(len(h), 0.5), 2 * _MEAN * abs(values.mean()))
