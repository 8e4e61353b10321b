"""One pair at a list of positions, ready for any number of variants."""

import os
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor

from threadpoolctl import threadpool_limits

from .._problem import Problem
from .._resolution import Resolution
from ..compliance import body_of, support_compliance_of
from ._assumptions import LARGEST_CLOSURE, needed_reach
from ._line_loads import LineLoads
from ._prepared import Prepared
from ._slices import slices_of, unmodified
from ._variant import Variant

# In modules: the gap up to which slices beyond the path are laid at first. Steel teeth under an
# ordinary load close a third of it.
_REACH = 0.016
_STANDARD_ALONG = 21  # the standard mesh's `Resolution.along`


class LineModel:
    """The gears' compliances and the slices of a problem's positions. See `line_model`."""

    def __init__(self, problem: Problem, is_coarse: bool) -> None:
        self.problem, pair = problem, problem.pair
        resolution = Resolution.for_problem(problem)
        threads = 1 if os.environ.get("OMP_NUM_THREADS") == "1" else 2
        with threadpool_limits(1), ThreadPoolExecutor(threads) as pool:
            bodies = pool.map(lambda g: body_of(g, pair.side, False, resolution), pair.members)
            supported = [gear for gear in pair.members if gear.support]
            below = pool.map(
                lambda g: support_compliance_of(pair, g, resolution.support), supported
            )
            self._bodies, self._supports = list(bodies), list(below)
        self._whole = unmodified(pair)
        self._scale = _STANDARD_ALONG / resolution.along / (1 if is_coarse else 2)
        self._reach = _REACH * pair.pinion.module
        self._prepared = self._prepare()

    @property
    def size(self) -> int:
        """How many slices all positions have."""
        return len(self._prepared.slices.z)

    def solve(self, variants: Sequence[Variant]) -> LineLoads:
        """The variants' line loads. If a load may close gaps beyond the slices that were laid, more
        are laid and it is solved again."""
        most = LARGEST_CLOSURE * self._whole.pinion.module
        while True:
            solved = self._prepared.solve(variants)
            needed = needed_reach(solved)
            # A variant that needs more than the most is refused as overloaded.
            needed = needed[needed <= most]
            if not needed.size or needed.max() <= self._reach:
                return solved
            self._reach = 1.3 * float(needed.max())
            self._prepared = self._prepare()

    def _prepare(self) -> Prepared:
        given, angles = self.problem.pair, self.problem.angles
        with threadpool_limits(1):
            slices = slices_of(self._whole, angles, self._reach, self._scale)
            return Prepared(given, self._whole, angles, slices, self._bodies, self._supports)
