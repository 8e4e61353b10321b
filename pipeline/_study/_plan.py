"""Check every variant, record it in the folder, and pack what is left to do into tasks."""

import json
import math
from collections.abc import Container
from contextlib import suppress
from importlib import metadata
from typing import Any

from ...post import MOST_POSITIONS
from ...solvers import DeckSolver, Progress
from ...surfaces import InputError
from .._case._load import with_overrides
from .._case._schema import Case
from .._files._folder import STUDY, make_folder, publish, remove_file, scratch, writing
from .._jobs._quick import is_quick
from .._model._setup import set_up
from .._model._solvers import FAST, chosen_solvers, deck_solver, only_critical, solver_named
from .._model._terms import naming_keys
from .._process._pool import LEAST_MEMORY, worker_memory
from ._overrides import layered
from ._spec import Spec
from ._store import CASE, FAILED, FORMAT, JOB, NO_INPUT, Claim, Store, Task, digest

LIGHT = 2  # the seconds of a variant that is worth no task of its own
# Generous seconds for one variant, and further for each of its positions.
_SECONDS = {"rate": (1, 0), "run": (20, 2), "root": (40, 2), "planet": (120, 0)}
_SILENT = 120.0  # seconds after which a scratch folder is abandoned, if no queued job can own it


@naming_keys()
def plan(
    spec: Spec,
    store: Store,
    here: bool,
    busy: Container[Claim],
    progress: Progress,
) -> list[Task]:
    """One task for each variant or position that is missing, failed or changed, and not `busy`
    on a cluster. Variants that share their gear bodies come together."""
    command, waiting = spec.file.command, {}
    version = metadata.version("gearfea")

    versions: dict[DeckSolver, str | None] = {}

    def program_version(solver: DeckSolver) -> str | None:
        if solver not in versions:
            try:
                versions[solver] = solver.versions()[solver.name]
            except InputError:
                if here:
                    raise
                versions[solver] = None
        return versions[solver]

    with writing(store.path, STUDY, JOB) as manifest:
        print(
            json.dumps(
                {"format": FORMAT, "title": spec.file.title, "command": command, "keys": spec.keys}
            ),
            file=manifest,
        )
        for index, (values, row) in enumerate(spec.variants()):
            progress(f"Checking variants: {10 * index // spec.count * 10} % of {spec.count}")
            line: dict[str, Any] = {"values": values}
            line |= {"name": row.name} if row.name else {}
            line |= {"warning": row.warning} if row.warning else {}
            where = "" if row.line is None else f"{spec.rows_file}, line {row.line}: "
            try:
                case = with_overrides(spec.base, layered(spec.file.set, values), spec.folder)
                outside = deck_solver(case) if command == "run" else None
            except InputError as error:
                print(json.dumps(line | {"invalid": f"{where}{error}"}, default=str), file=manifest)
                continue
            inputs = case.model_dump(exclude_none=True, exclude=NO_INPUT)
            key = digest(command, version, outside and program_version(outside), inputs)
            decks = _count(case) if outside and not only_critical(case) else 0
            try:
                if key not in waiting and store.result(key) is None:
                    tasks = _tasks(store, command, case, key, decks, outside)
                    waiting[key] = _bodies(case), _unclaimed(store, key, case, tasks, busy)
                line |= {"key": key, "decks": decks}
            except InputError as error:
                line |= {"invalid": f"{where}{error}"}
            print(json.dumps(line, default=str), file=manifest)
    return [
        task for _, tasks in sorted(waiting.values(), key=lambda each: each[0]) for task in tasks
    ]


def packed(tasks: list[Task], most: int) -> list[Task]:
    """The tasks regrouped: first CalculiX's positions and large variants, each alone, and then the
    cheap variants, up to `most` in a task."""
    cheap = [task for task in tasks if task.position is None and task.memory <= LEAST_MEMORY]
    packs = [cheap[start : start + most] for start in range(0, len(cheap), most)]
    return [task for task in tasks if task.position is not None or task.memory > LEAST_MEMORY] + [
        Task(
            tuple(key for task in pack for key in task.keys),
            None,
            LEAST_MEMORY,
            math.fsum(task.seconds for task in pack),
        )
        for pack in packs
    ]


@naming_keys()
def _tasks(
    store: Store, command: str, case: Case, key: str, decks: int, outside: DeckSolver | None
) -> list[Task]:
    """The tasks that finish one variant, with their memory and time. `outside` solves its decks."""
    if command == "run" and is_quick(case):  # making its gears would take as long as solving them
        return [Task((key,), None, LEAST_MEMORY, LIGHT)]
    setup = set_up(case, must_run=command in ("run", "rate"))
    fixed, each = _SECONDS[command]
    is_open = command == "run" and setup.problem.is_open
    seconds = fixed + each * (MOST_POSITIONS if is_open else _count(case))
    if outside is None:
        solvers = chosen_solvers(case) if command == "run" else []
        solvers += [solver_named(FAST, case)] if command == "root" and setup.runs else []
        needed = max((each.cost(setup.problem).memory for each in solvers), default=0)
        return [Task((key,), None, worker_memory(needed), seconds)]
    cost = outside.cost(setup.problem)
    memory, solving = LEAST_MEMORY + cost.memory, cost.seconds
    missing = [position for position in range(decks) if not store.is_solved(key, position)]
    if missing:
        return [Task((key,), position, memory, seconds + solving) for position in missing]
    if decks:  # all are solved, and only to be read
        return [Task((key,), None, LEAST_MEMORY, seconds)]
    return [Task((key,), None, memory, seconds + 3 * solving)]  # the critical ones


def _unclaimed(
    store: Store, key: str, case: Case, tasks: list[Task], busy: Container[Claim]
) -> list[Task]:
    """Make the variant's folder ready for those of its tasks that no cluster job has."""
    free = [task for task in tasks if (key, task.position) not in busy]
    if not free:
        return []
    folder = make_folder(store.path, f"variants/{key}")
    remove_file(folder, FAILED)
    text, stored = case.model_dump_json(exclude_none=True).encode(), None
    with suppress(OSError):
        stored = (folder / CASE).read_bytes()
    shared = any((key, position) in busy for position in (None, *range(_count(case))))
    with scratch(folder) if shared else scratch(folder, _SILENT) as stage:
        if stored != text:
            (stage / CASE).write_bytes(text)
            publish(stage, folder, JOB)
    return free


def _count(case: Case) -> int:
    """The number of positions that the case names. A fast solver may add its own."""
    positions = case.analysis.positions
    if isinstance(positions, str):
        return 1
    return len(positions) if isinstance(positions, list) else positions


def _bodies(case: Case) -> str:
    """A digest that is equal for variants whose gear bodies are the same."""
    members = (member.model_dump(exclude={"modifications"}) for member in (case.pinion, case.gear))
    return digest(case.pair.model_dump(exclude={"skew", "inclination", "axial_offset"}), *members)
