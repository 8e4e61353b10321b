"""The search: differential evolution on the quick model, then rounds with the influence solver."""

import math
from collections.abc import Sequence
from itertools import combinations_with_replacement

import numpy as np
from scipy.optimize import differential_evolution
from scipy.stats import qmc

from ...solvers import Progress
from ...surfaces import Array
from ._design import PRESSURE, Goal, Point
from ._scores import INVALID, OVER
from ._trials import Trial, Trials

_ROOM = {PRESSURE: 1.1, "face_load_factor": 1.05}  # of a first design
_TIE = 1e-3  # the weight of the other aims, so that no design wins that another beats in all
_APART = 0.2  # of the ranges: designs further apart are rivals, and not near copies
_ROUNDS, _GAIN = 6, 0.005  # of confirmation; it ends where no design promises that much more
_FRONT_POINTS = 4


class Search:
    """Finds the design that best meets the aims within the limits.

    It is seeded, and so repeatable.
    """

    def __init__(self, trials: Trials, progress: Progress) -> None:
        self.trials, self.design, self.scores = trials, trials.design, trials.scores
        self.limits, self._progress = list(self.design.limits), progress
        self._rng, size = np.random.default_rng(self.design.file.seed), len(self.design.variables)
        is_costly = self.design.is_slow or bool(self.design.scatters)
        self._population = max(8, (4 if is_costly else 8) * size)
        each = 40 if self.design.is_slow else 100 if is_costly else 300
        self._budget = self.design.file.designs or each * (size + 1)
        self._scales: dict[Goal, float] = {}

    def best(self) -> Trial | None:
        """The confirmed winner, which is the nearest if none meets the limits. None if no design
        has an answer."""
        aims = self.design.aims
        self._explore()
        if all(each.quantities is None for each in self.trials.tried.values()):
            return None
        if any(each.bound == math.inf for each in self.limits):
            self._set_open_limits()
        for aim in aims[:0:-1]:
            self._evolve(_Single(self, aim), self._budget // 2, aim.column)
        first = _Single(self, aims[0])
        self._evolve(first, self._budget, aims[0].column)
        if aims[1:] and self.front():
            self._fill_front()
        winner = self._confirmed_best(first)
        if front := self.front() * bool(aims[1:]):
            places = np.linspace(0, len(front) - 1, _FRONT_POINTS).round().astype(int)
            self._confirm([front[each] for each in dict.fromkeys(places.tolist())])
            winner = min(self.trials.confirmed, key=first, default=None)
        return winner

    def front(self) -> list[Trial]:
        """The Pareto front: designs within the limits that no other beats in every aim, in the
        order of the first aim."""
        within = [t for t in self.trials.tried.values() if self.meets_limits(t)]
        values = self.aim_values(within)
        kept: list[int] = []
        for index in np.lexsort(values.T[::-1]).tolist():
            if not (values[kept] <= values[index]).all(axis=1).any():
                kept.append(index)
        return [within[index] for index in kept]

    def meets_limits(self, trial: Trial) -> bool:
        return _Single(self, self.design.aims[0])(trial) < OVER

    def aim_values(self, trials: Sequence[Trial]) -> Array:
        """The aims' values as (trial, aim), for the trials that have an answer."""
        found = (self.trials.expected(each) for each in trials)
        rows = [
            [self.scores.judged(f, a) for a in self.design.aims] for f in found if f is not None
        ]
        return np.reshape(rows, (-1, len(self.design.aims)))

    def scale(self, goal: Goal) -> float:
        """A goal's typical size: its median over the designs tried when first asked."""
        if goal not in self._scales:
            known = (each.quantities for each in self.trials.tried.values())
            sizes = np.abs([self.scores.judged(f, goal) for f in known if f is not None])
            sizes = sizes[np.isfinite(sizes) & (sizes > 0)]
            self._scales[goal] = float(np.median(sizes)) if sizes.size else 1.0
        return self._scales[goal]

    def _set_open_limits(self) -> None:
        """Bound the default design's pressure and face load factor near those of the design with
        the least pressure. Ripple alone would buy its last per cent with a lopsided lead."""
        merit = _Single(self, Goal(PRESSURE))
        self._evolve(merit, self._budget // 2, "the least pressure")
        least = self._ranked(merit)[0].quantities
        assert least is not None
        for place, limit in enumerate(self.limits):
            if limit.bound == math.inf:
                bound = _ROOM[limit.column] * self.scores.judged(least, limit)
                self.limits[place] = limit._replace(bound=float(f"{bound:.3g}"))

    def _explore(self) -> None:
        """Try designs evenly over the ranges, since a ripple has several local minima."""
        variables = self.design.variables
        power = max(math.ceil(math.log2(self._population)), round(math.log2(self._budget / 6)))
        cube = qmc.Sobol(len(variables), rng=self._rng).random_base2(power)
        low, high = np.array([(each.low, each.high) for each in variables]).T
        self._progress(f"Trying {len(cube)} designs all over the ranges")
        self.trials.of([self._point(each) for each in low + cube * (high - low)])

    def _point(self, values: Array) -> Point:
        return tuple(v.rounded(x) for v, x in zip(self.design.variables, values, strict=True))

    def _ranked(self, merit: "_Merit") -> list[Trial]:
        return sorted(self.trials.tried.values(), key=merit)

    def _evolve(self, merit: "_Merit", budget: int, what: str, spacing: float = 0.05) -> None:
        """Run differential evolution from the best designs so far that lie `spacing` apart."""
        starts = self._spread(self._ranked(merit), self._population, spacing)
        starts += starts[:1] * (self._population - len(starts))

        def merits(values: Array) -> list[float]:
            found = self.trials.of([self._point(each) for each in np.atleast_2d(values.T)])
            done = len(self.trials.tried)
            self._progress(f"Searching for {what}: {done - done % 50 or done} designs tried")
            return [merit(each) for each in found]

        differential_evolution(
            merits,
            [(each.low, each.high) for each in self.design.variables],
            strategy="randtobest1bin",
            init=np.array([each.point for each in starts]),
            maxiter=max(1, budget // self._population),
            tol=1e-3,
            mutation=(0.4, 0.9),
            recombination=0.9,
            rng=self._rng,
            polish=False,
            vectorized=True,
            updating="deferred",
        )

    def _spread(self, ranked: Sequence[Trial], count: int, spacing: float) -> list[Trial]:
        """The first `count` of the ranked trials that lie more than `spacing` from each other."""
        found: list[Trial] = []
        for trial in ranked:
            if all(self.trials.distance(trial, each) > spacing for each in found):
                found.append(trial)
                if len(found) == count:
                    break
        return found

    def _fill_front(self) -> None:
        """Search between the aims' own optima.

        Chebyshev's weighting also finds a front's hollows.
        """
        count = len(self.design.aims)
        mixes = list(combinations_with_replacement(range(count), 6 if count == 2 else 3))
        for mix in (each for each in mixes if len(set(each)) > 1):
            values = self.aim_values(self.front())
            weights = np.bincount(mix, minlength=count) / (np.ptp(values, axis=0) + 1e-30)
            between = _Between(self, values.min(axis=0), weights)
            self._evolve(between, self._budget // len(mixes), "the front", 0.02)

    def _confirmed_best(self, merit: "_Single") -> Trial | None:
        """The best design that the influence solver confirms.

        Each of its runs corrects the quick model nearby, and the search is then repeated.
        """
        ranked = [each for each in self._ranked(merit) if each.quantities is not None]
        rivals = self._spread(ranked[:200], 3, _APART)
        self._confirm(
            [t for t in rivals if merit(t) <= merit(ranked[0]) + 0.1 * abs(merit(ranked[0]))]
        )
        for number in range(1, _ROUNDS + 1):
            # A design on a limit is as likely as not to be beyond it in the next run.
            careful = _Single(self, merit.goal, 1e-3 * number)
            self._evolve(careful, self._budget // 12, "a corrected optimum", 0.01)
            promising = self._ranked(careful)[0]
            known = min(map(merit, self.trials.confirmed), default=INVALID)
            enough = known - _GAIN * abs(known if known < OVER else OVER)
            if (
                promising.confirmed is not None
                or promising.quantities is None
                or merit(promising) > enough
            ):
                break
            self._confirm([promising])
        return min(self.trials.confirmed, key=merit, default=None)

    def _confirm(self, trials: Sequence[Trial]) -> None:
        if new := [each for each in trials if each.confirmed is None]:
            done = len(self.trials.confirmed)
            self._progress(f"Influence solver: confirming design {done + len(new)}")
            self.trials.confirm(new)


class _Merit:
    """A trial's number to minimise. A subclass says how the aims combine."""

    margin = 0.0

    def __init__(self, search: Search) -> None:
        self.search = search

    def __call__(self, trial: Trial) -> float:
        search = self.search
        if (quantities := search.trials.expected(trial)) is None:
            return INVALID
        return search.scores.merit(quantities, self.aim(quantities), search.limits, self.margin)

    def aim(self, quantities: Array) -> float:
        raise NotImplementedError


class _Single(_Merit):
    """One aim, with the others only breaking ties."""

    def __init__(self, search: Search, goal: Goal, margin: float = 0.0) -> None:
        self.search, self.goal, self.margin = search, goal, margin

    def aim(self, quantities: Array) -> float:
        search = self.search
        others = [each for each in search.design.aims if each != self.goal]
        own, *rest = (
            search.scores.judged(quantities, g) / search.scale(g) for g in (self.goal, *others)
        )
        return own + _TIE * sum(rest)


class _Between(_Merit):
    """The largest weighted distance of any aim from its `best` value."""

    def __init__(self, search: Search, best: Array, weights: Array) -> None:
        self.search, self.best, self.weights = search, best, weights

    def aim(self, quantities: Array) -> float:
        values = [self.search.scores.judged(quantities, each) for each in self.search.design.aims]
        weighted = self.weights * (values - self.best)
        return float(1 + min(weighted.max() + _TIE * weighted.sum(), OVER / 2))
