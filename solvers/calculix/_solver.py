"""CalculiX behind the solvers' protocol: decks out, processes, positions back."""

from collections.abc import Iterator, Sequence
from contextlib import closing, contextmanager
from dataclasses import dataclass, replace
from pathlib import Path

from ...mesh import PRESETS, affordable, estimated_mixed_nodes, estimated_supports
from ...surfaces import InputError
from .._machine import core_count, own_memory, release_memory, usable_memory
from .._problem import Problem
from .._protocol import Cost, DeckSolver, Lasting, Progress, Solver, silent
from .._solution import FlankLoad, Position, SolverError
from ..influence import Influence
from ._archive import load_archive, save_archive
from ._build import Build, threads_each, tried
from ._checkpoints import Checkpoints, discard_results
from ._cost import USUAL_TRIAL, expected_memory, expected_trials, forecast, require_room, rough_cost
from ._deck import deck_text
from ._model import ContactModel
from ._process import Job, check_log, run_jobs
from ._program import ccx_version, find_ccx, solved_by
from ._results import read_position
from ._sizing import contact_model, planned

_WORTH_A_GUESS = 4500  # nodes; with fewer, the guess takes longer than the iterations it saves
_LONG = 3e8  # bytes; a smaller position is solved in seconds


@dataclass(frozen=True)
class CalculiX(DeckSolver):
    """The full solver: nonlinear contact on a solid mesh, with a job for each position."""

    executable: str | None = None
    contact: str = "mortar"
    penalty: float | None = None  # N/mm³; None suits it to the contact
    time_limit: float = 7200.0  # seconds for one position
    jobs: int | None = None  # positions at once; None is one for each core
    elements: str = "mixed"  # or "C3D8"
    checkpoints: Path | None = None  # the folder that keeps finished positions until the run ends

    name = "ccx"
    title = "CalculiX"
    has_friction = True

    @property
    def is_mixed(self) -> bool:
        return self.elements == "mixed"

    def solve(
        self, problem: Problem, indices: Sequence[int], folder: Path, progress: Progress
    ) -> Iterator[tuple[int, Position]]:
        jobs = {}
        for number, index in enumerate(indices, 1):
            progress(f"Meshing position {number} of {len(indices)}")
            job = self._job(problem, index, self.deck(folder, index))
            require_room(job.memory)
            jobs[job] = index
        program, workers = find_ccx(self.executable), self.jobs or core_count()
        checkpoints = None
        if self.checkpoints and len(jobs) > 1:
            checkpoints = Checkpoints(self.checkpoints, f"{program} {ccx_version(program)}")
            for job in [each for each in jobs if checkpoints.take(each.deck)]:
                try:
                    position = self.read_deck(problem, job.deck)
                except SolverError:
                    discard_results(job.deck)
                    continue
                index = jobs.pop(job)
                progress(f"{self.title}: position {index + 1} is kept from an unfinished run")
                yield index, position
        environment = _prepared(program, list(jobs), workers, progress)
        limits = workers, usable_memory(), self.time_limit
        ended = run_jobs(program, list(jobs), *limits, progress, environment)
        with closing(ended):
            for job in ended:
                if checkpoints:
                    checkpoints.put(job.deck)
                yield jobs[job], self.read_deck(problem, job.deck)

    @contextmanager
    def resumable(self, folder: Path) -> Iterator[Solver]:
        yield replace(self, checkpoints=folder)
        Checkpoints(folder).clear()

    def check(self, problem: Problem) -> None:
        find_ccx(self.executable)
        _, expected, nodes = planned(problem, problem.angles[0])
        plan, neighbors = (problem.pair, expected.patches), problem.neighbor_teeth
        if self.is_mixed:
            density = affordable(*plan, problem.density, neighbors)
            nodes = estimated_mixed_nodes(*plan, density, neighbors)
        size = nodes, len(expected.patches), self.is_mixed
        support = estimated_supports(*plan, problem.density, neighbors)
        halves = len(problem.pair.halves)
        require_room(expected_memory(*size, self._is_symmetric(problem), support, halves))

    def versions(self) -> dict[str, str | None]:
        return {self.name: ccx_version(find_ccx(self.executable))}

    def cost(self, problem: Problem) -> Cost:
        return rough_cost(problem, self.is_mixed)

    def model(self, problem: Problem, index: int) -> ContactModel:
        """Mesh the position of the given index."""
        angle = problem.angles[index]
        return contact_model(problem, angle, self.contact, self.penalty, self.is_mixed)

    def deck(self, folder: Path, index: int) -> Path:
        return folder / f"position-{index:03d}" / "job.inp"

    def write_deck(self, problem: Problem, index: int, deck: Path) -> None:
        self._job(problem, index, deck)

    def read_deck(self, problem: Problem, deck: Path) -> Position:
        mesh, notes = load_archive(deck)
        load = problem.gear_torque, notes["penalty"], problem.friction
        model = ContactModel(problem.pair, mesh, *load, self.contact, problem.running)
        return read_position(deck, model)

    def shell_command(self, deck: Path) -> str:
        settings = "PASTIX_MIXED_PRECISION=0 OMP_NUM_THREADS=1 CCX_NPROC_EQUATION_SOLVER=1"
        return f"{settings} ccx {deck.stem} > {deck.stem}.log"

    def is_solved(self, deck: Path) -> bool:
        try:
            with self.results_file(deck).open("rb") as file:
                file.seek(-16, 2)
                return file.read().rstrip().endswith(b" 9999")  # the record that ends the file
        except OSError:
            return False

    def check_deck(self, deck: Path) -> None:
        log = deck.with_suffix(".log")
        if log.exists() and "*ERROR" in log.read_text(errors="replace"):
            check_log(log)

    def results_file(self, deck: Path) -> Path:
        return deck.with_suffix(".frd")

    def written_by_program(self, deck: Path) -> list[Path]:
        suffixes = ".log", ".frd", ".dat", ".sta", ".cvg", ".12d"
        return [*map(deck.with_suffix, suffixes), deck.with_name("spooles.out")]

    def from_decks(self, decks: Sequence[Path]) -> Solver:
        return _Solved(self.executable, self.contact, decks=tuple(decks))

    def _job(self, problem: Problem, index: int, deck: Path) -> Job:
        """Write a deck and, beside it, all that is needed to read its results."""
        model = self.model(problem, index)
        if model.mesh.node_count > _WORTH_A_GUESS:
            model = replace(model, guess=self._guess(problem, index))
        deck.parent.mkdir(parents=True, exist_ok=True)
        deck.write_text(deck_text(model), "ascii", newline="\n")
        count = len(problem.angles)
        notes = {"case": problem.origin, "penalty": model.penalty, "index": index, "count": count}
        save_archive(deck, model.mesh, notes)
        mesh, support = model.mesh, model.mesh.support_node_count
        size = mesh.node_count - support, len(mesh.contacts), mesh.pinion.is_mixed
        rest = support, len(problem.pair.halves)
        trials = expected_trials(*size, bool(problem.friction), *rest)
        return Job(deck, expected_memory(*size, self._is_symmetric(problem), *rest), trials)

    def _is_symmetric(self, problem: Problem) -> bool:
        return self.contact != "mortar" and not problem.friction

    def _guess(self, problem: Problem, index: int) -> tuple[FlankLoad, ...]:
        """The influence solver's loads, from which mortar contact starts. The penalty methods get
        none: they take their normals from the gear, so a guess would bend them."""
        if self.contact != "mortar":
            return ()
        quick = replace(problem, density=PRESETS["standard"], with_fields=False, next_fineness=None)
        try:
            Influence().check(quick)
            return dict(Influence().solve(quick, [index], Path(), silent))[index].loads
        except (InputError, SolverError):  # CalculiX only takes longer without it
            return ()


def _prepared(
    program: Path, jobs: Sequence[Job], workers: int, progress: Progress
) -> dict[str, str]:
    """The jobs' environment variables. Before long jobs, time the program and report their cost."""
    sizes, build = [job.memory for job in jobs], Build()
    fitting = int(usable_memory() // max(sizes, default=1))
    at_once = max(1, min(workers, len(jobs), fitting))
    if max(sizes, default=0) > _LONG:
        from ..compliance import forget_bodies  # slow, and a rating needs none of it

        forget_bodies()
        release_memory()
        # The longer the jobs, the more trials are worth their time.
        build = tried(program, 6 if sum(job.trials for job in jobs) > 200 else 2)
        seconds = [job.trials * (build.trial_seconds or USUAL_TRIAL) for job in jobs]
        progress(Lasting(forecast(seconds, sizes, at_once, own_memory())))
    return build.environment(threads_each(at_once))


@dataclass(frozen=True)
class _Solved(CalculiX):
    """A solver that reads decks which were solved elsewhere, and so needs no CalculiX here."""

    decks: tuple[Path, ...] = ()

    def solve(
        self, problem: Problem, indices: Sequence[int], folder: Path, progress: Progress
    ) -> Iterator[tuple[int, Position]]:
        return ((index, self.read_deck(problem, self.decks[index])) for index in indices)

    def check(self, problem: Problem) -> None:
        pass

    def versions(self) -> dict[str, str | None]:
        return {self.name: solved_by(self.decks[0])}
