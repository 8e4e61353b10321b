"""All designs that were tried, and what the influence solver's runs say of the rest."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ...surfaces import Array
from ._design import Design, Point
from ._evaluate import Answer, Job
from ._scores import Scores
from ._workers import Workers


@dataclass
class Trial:
    """One design's outcome. Its arrays are (sample, torque, column), with NaN for no value."""

    point: Point | None
    quantities: Array | None  # by the search's model
    fault: str = ""
    confirmed: Array | None = None  # corrected by its own runs of the influence solver
    shift: Array | None = None  # that correction, as (torque, column)
    failed: tuple[str, ...] = ()  # the checks of those runs


class Trials:
    """The designs that were tried, each evaluated once."""

    def __init__(self, design: Design, workers: Workers) -> None:
        self.design, self.workers, self.scores = design, workers, Scores(design)
        self.tried: dict[Point, Trial] = {}
        self.confirmed: list[Trial] = []
        self._ranges = np.array([each.high - each.low for each in design.variables])

    def of(self, points: Sequence[Point]) -> list[Trial]:
        """The trial of each point. New ones are evaluated and remembered."""
        new = [each for each in dict.fromkeys(points) if each not in self.tried]
        self.tried.update(zip(new, self.solved(new), strict=True))
        return [self.tried[each] for each in points]

    def solved(self, points: Sequence[Point | None]) -> list[Trial]:
        """New trials of the points by the search's model, which are not remembered."""
        jobs = [Job(each, self.design.samples, self.design.torques) for each in points]
        answers = self.workers.answers(jobs)
        return [Trial(p, quantities_of(a), a.fault) for p, a in zip(points, answers, strict=True)]

    def confirm(self, trials: Sequence[Trial]) -> None:
        """Solve each trial with the influence solver at every torque.

        With tolerances that is done at the sample that sets the first aim, and all samples take the
        difference that it shows.
        """
        design, jobs, chosen = self.design, list[Job](), list[int]()
        for trial in trials:
            assert trial.quantities is not None
            chosen.append(self.scores.governing(trial.quantities, design.aims[0]))
            offsets = (design.samples[chosen[-1]],)
            jobs += [Job(trial.point, offsets, (each,), "exact") for each in design.torques]
        answers, count = self.workers.answers(jobs), len(design.torques)
        for index, (trial, sample) in enumerate(zip(trials, chosen, strict=True)):
            own, quick = answers[index * count : (index + 1) * count], trial.quantities
            assert quick is not None
            if fault := next((each.fault for each in own if each.fault), ""):
                trial.quantities, trial.fault = None, f"The influence solver: {fault}"
                continue
            exact = np.array([each.quantities[0][0] for each in own], dtype=float)
            trial.shift = np.nan_to_num(exact - quick[sample])
            trial.shift[:, design.columns.index("line_contact")] = 0
            trial.confirmed = np.where(np.isnan(quick), exact, quick + trial.shift)
            trial.failed = tuple(dict.fromkeys(name for each in own for name in each.failed))
            self.confirmed += [trial] * (trial.point is not None)

    def expected(self, trial: Trial) -> Array | None:
        """A trial's quantities, corrected as the confirmed designs were, by weights of 1 /
        distance³."""
        if trial.confirmed is not None or trial.quantities is None or not self.confirmed:
            return trial.quantities if trial.confirmed is None else trial.confirmed
        weights = np.array([self.distance(trial, each) for each in self.confirmed]) ** -3.0
        shifts = np.array([each.shift for each in self.confirmed])
        return np.asarray(trial.quantities + np.tensordot(weights / weights.sum(), shifts, 1))

    def distance(self, first: Trial, second: Trial) -> float:
        """The distance between two designs, with each variable in shares of its range."""
        assert first.point is not None and second.point is not None
        return float(np.linalg.norm(np.subtract(first.point, second.point) / self._ranges))


def quantities_of(answer: Answer) -> Array | None:
    """An answer's quantities as (sample, torque, column), or None if it has a fault."""
    return None if answer.fault else np.array(answer.quantities, dtype=float)
