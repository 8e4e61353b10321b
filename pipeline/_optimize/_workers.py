"""A search's jobs on this machine. Each is done once: its answer is stored in the folder."""

import json
from collections import deque
from collections.abc import Sequence
from contextlib import suppress
from functools import partial
from importlib import metadata
from pathlib import Path

from ...solvers import SolverError, release_memory
from .._files._folder import make_folder
from .._model._setup import set_up
from .._model._solvers import FAST, solver_named
from .._process._pool import Died, Pool, worker_memory
from .._study._store import NO_INPUT, digest
from ._design import Design
from ._evaluate import Answer, Evaluator, Job

KEPT = ".gearfea-designs"


class Workers(Pool[Job]):
    """A pool that stores its answers. A search is seeded, so a second run finds its jobs done."""

    def __init__(self, design: Design, folder: Path, count: int) -> None:
        memory = design_memory(design)
        super().__init__(partial(_answer, Evaluator(design)), count, lambda _: memory, grace=0)
        self.cycles = 0  # that this run has solved in the search's model
        self._path = make_folder(folder, KEPT) / f"{_meaning(design)}.jsonl"
        self._known = dict(_read(self._path))

    def answers(self, jobs: Sequence[Job]) -> list[Answer]:
        """The answer to each job, in order. Raises SolverError if the machine fails."""
        names = {job: digest(job) for job in jobs}
        new = deque(job for job, name in names.items() if name not in self._known)
        with self._path.open("a", encoding="ascii") as file:
            for job, given in self.completed(new):
                if isinstance(given, Died):
                    raise SolverError(
                        f"A worker process died with status {given.status}, perhaps for lack of "
                        "memory. The finished designs are kept: run again, with fewer --jobs."
                    )
                answer = self._known[names[job]] = Answer(*given)
                if answer.ends_search:
                    raise SolverError(f"{answer.fault} The finished designs are kept.")
                if job.model != "exact":
                    self.cycles += sum(map(len, answer.quantities))
                if answer.is_lasting:
                    # The line break comes first, so that a line that was cut short spoils no other.
                    print(f"\n{json.dumps([names[job], *answer])}", end="", file=file, flush=True)
        return [self._known[names[job]] for job in jobs]


def design_memory(design: Design) -> float:
    """The bytes to set aside for each worker of a search."""
    return worker_memory(solver_named(FAST, design.case).cost(set_up(design.case).problem).memory)


def _answer(evaluator: Evaluator, job: Job) -> Answer:
    if job.model == "exact":  # its arrays are too large for the holes that others left
        release_memory()
    return evaluator.answer(job)


def _meaning(design: Design) -> str:
    """A digest of all that an answer depends on, but for its job. Bounds, limits and the seed are
    not among it, so a search with other ones starts from what is known."""
    return digest(
        metadata.version("gearfea"),
        design.case.model_dump(exclude_none=True, exclude=NO_INPUT),
        design.file.model_dump(include={"fillet", "positions", "solver"}),
        [each.keys for each in design.variables],
        [each.keys for each in design.scatters],
        [each.column for each in (*design.aims, *design.limits)],
        design.fixed,
    )


def _read(path: Path) -> list[tuple[str, Answer]]:
    found = []
    with suppress(FileNotFoundError), path.open(encoding="ascii", errors="replace") as file:
        for line in file:
            with suppress(ValueError, TypeError):
                name, *answer = json.loads(line)
                found.append((name, Answer(*answer)))
    return found
