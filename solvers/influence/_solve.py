"""A list of positions, from the two bodies' compliances."""

import os
from collections.abc import Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor

from threadpoolctl import threadpool_limits

from ...surfaces import Pair
from .._contact_search import ContactSearch, search_halves
from .._resolution import Resolution
from .._running import Running
from .._solution import Position
from ..compliance import body_of, support_compliance_of
from ._position import solve_position

_SEARCHED_TOGETHER = 24  # positions; a larger batch trades memory for fewer calls of numpy
_WIDER = 1.5, 2.5  # margins of the contact searches that follow one which has missed a pair


def solve(
    pair: Pair,
    angles: Sequence[float],
    gear_torque: float,
    tooth_pairs: int | None,
    alone: bool,
    resolution: Resolution,
    with_fields: bool = True,
    upcoming: Resolution | None = None,
    running: Running | None = None,
) -> Iterator[Position]:
    """The contact at each angle. A pair that stands `alone` is held beside its tooth.

    The bodies of an `upcoming` resolution are built meanwhile, for the cache. Positions hold
    Python's lock and bodies hardly do, so one of each keeps two cores busier than two positions.
    """
    force = gear_torque / pair.gear.lever
    # About three samples for each module, within empirical limits; odd, so one lies at mid-face.
    slices = min(max(41, round(3 * pair.half().pair.common_width / pair.pinion.module)), 301) | 1
    threads = 1 if os.environ.get("OMP_NUM_THREADS") == "1" else 2
    # The matrices are too small for threaded BLAS to pay; two bodies or two positions are not.
    with threadpool_limits(1), ThreadPoolExecutor(threads) as pool:
        building = [
            pool.submit(body_of, gear, pair.side, alone, resolution) for gear in pair.members
        ]
        supporting = [
            pool.submit(support_compliance_of, pair, gear, resolution.support)
            for gear in pair.members
            if gear.support
        ]
        if upcoming:
            # A fault here comes up again when those bodies are asked for.
            pool.submit(lambda: [body_of(g, pair.side, alone, upcoming) for g in pair.members])

        def solved(searches: Sequence[ContactSearch]) -> Position:
            """Solve one position. The search's springs can be stiffer than the teeth and so miss a
            tooth pair; the search is then widened."""
            bodies = building[0].result(), building[1].result()
            settings = force, resolution, with_fields, running, [f.result() for f in supporting]
            found = solve_position(pair, bodies, searches, *settings)
            for wider in _WIDER:
                halves = zip(searches, pair.halves, strict=True)
                if tooth_pairs or not any(s.misses_a_pair(pair, found, h.sign) for s, h in halves):
                    break
                searches = next(search_halves(pair, [found.angle], force, None, slices, wider))
                found = solve_position(pair, bodies, searches, *settings)
            return found

        for start in range(0, len(angles), _SEARCHED_TOGETHER):
            batch = angles[start : start + _SEARCHED_TOGETHER]
            yield from pool.map(
                solved, list(search_halves(pair, batch, force, tooth_pairs, slices))
            )
