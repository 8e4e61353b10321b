"""How far webs and shafts open the contact, if the load is even along the contact lines."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import lru_cache

import numpy as np
from threadpoolctl import threadpool_limits

from ...surfaces import Array, Indices, Pair, facing, pairs_near_mesh
from .._problem import Problem
from .._resolution import Resolution
from ._support import support_compliance_of
from ._supported_lines import LoadedLine, SupportedLines, gear_normals

_POSITIONS = 12


@dataclass(frozen=True)
class Yielding:
    """One gear's share of the gap as (half, sample), as a mean over the mesh cycle."""

    by_teeth: Array  # under the tooth force
    by_others: Array  # under its shaft's other loads


def support_gaps(problem: Problem, samples: int) -> dict[str, Yielding]:
    """How far each gear's web and shaft open the contact under an even load, by the gear's role."""
    fineness = Resolution.for_problem(replace(problem, fineness=1.0)).support
    with threadpool_limits(1):
        return yielding(problem.pair, problem.normal_force, samples, fineness)


@lru_cache(maxsize=1)
def yielding(pair: Pair, force: float, samples: int, fineness: float) -> dict[str, Yielding]:
    """The `Yielding` of each gear with a support under a normal force, at even `samples` over each
    half's face."""
    supported = [gear for gear in pair.members if gear.support]
    supports = [support_compliance_of(pair, gear, fineness) for gear in supported]
    size = len(pair.halves) * samples
    widths = np.tile(np.convolve(np.ones(samples - 1), [0.5, 0.5]), len(pair.halves))
    sums, counts = np.zeros((len(supported), 2, size)), np.zeros(size)
    for angle in (np.arange(_POSITIONS) / _POSITIONS * pair.pinion.pitch_angle).tolist():
        found = list(_lines(pair, angle, samples))
        if not found:  # a contact ratio under 1
            continue
        lines, at = [line for line, _ in found], np.concatenate([own for _, own in found])
        counts += np.bincount(at, minlength=size)
        for total, support in zip(sums, supports, strict=True):
            (normal, _), others = SupportedLines(pair, [support], angle, lines).opening
            gaps = force * normal @ widths[at] / widths[at].sum(), others
            total += [np.bincount(at, each, size) for each in gaps]
    means = (sums / counts.clip(1)).reshape(len(supported), 2, -1, samples)
    return {gear.role: Yielding(*each) for gear, each in zip(supported, means, strict=True)}


def _lines(whole: Pair, angle: float, samples: int) -> Iterator[tuple[LoadedLine, Indices]]:
    """The involutes' contact lines, each with the numbers of its samples over all halves."""
    for index, half in enumerate(whole.halves):
        pair, z = half.pair, np.linspace(*half.pair.face, samples)
        for tooth in pairs_near_mesh(pair, angle):
            own = angle + tooth * pair.pinion.pitch_angle
            roll = pair.ideal_roll(own, z)
            if (on := np.flatnonzero((pair.path[0] <= roll) & (roll <= pair.path[1]))).size:
                points = facing(pair, own, roll[on], z[on]).points
                yield (
                    LoadedLine(tooth, points, gear_normals(pair, points), half.sign),
                    index * samples + on,
                )
