"""Carrying out a task, the same way on every machine."""

import json
from collections.abc import Iterator
from contextlib import contextmanager
from importlib import metadata
from pathlib import Path

from ...solvers import DeckSolver, SolverError, silent
from ...surfaces import InputError
from .._case._load import load_case
from .._files._folder import RESULT, publish, remove_file, scratch, write_file
from .._jobs._deliver import deliver
from .._jobs._planet import planet
from .._jobs._quick import is_quick, quick_result
from .._jobs._rate import rate, rated
from .._jobs._root import root
from .._jobs._run import prepare_solve
from .._model._setup import Setup, set_up
from .._model._solvers import chosen_solvers, deck_solver
from .._model._terms import naming_keys
from .._process._notices import machine_fault
from .._process._signals import exit_on_signals
from ._store import CASE, Store, Task


def run_job(
    folder: str, command: str, version: str, work: list[tuple[str, int | None, str | None]]
) -> None:
    """Carry out a Slurm job's `work`: keys, each with any position and its inputs' digest.

    It takes nothing from study.jsonl, which may have changed since the job was submitted. A variant
    fails if its inputs or gearfea's version have changed.
    """
    # submitit would ignore a cancellation until Slurm kills the task.
    exit_on_signals("SIGUSR2")
    store, installed = Store(Path(folder), command), metadata.version("gearfea")
    for key, position, inputs in work:
        if installed != version:
            changed = f"gearfea went from {version} to {installed}"
        elif store.inputs(key) != inputs:
            changed = f"Its {CASE} was changed"
        else:
            carry_out(store, Task((key,), position))
            continue
        store.fail(key, f"{changed} while the job was queued. Run the study again.")


def carry_out(store: Store, task: Task) -> None:
    """Store a result, or a reason for failing, for each of the task's variants that has no
    result."""
    for key in task.keys:
        if store.result(key) is None:
            with _recorded(store, key):
                if task.position is None:
                    _whole(store, key)
                else:
                    _position(store, key, task.position)


def collect_decks(store: Store, key: str, count: int) -> None:
    """Finish a variant whose decks were solved elsewhere, or note that one of them failed."""
    with _recorded(store, key):
        missing = [position for position in range(count) if not store.is_solved(key, position)]
        for position in missing:
            store.solver.check_deck(store.deck(key, position))
        if not missing:
            _whole(store, key)


def deck_job(position: int) -> str:
    """The writer's name for one position's files, so that the variant's result does not remove
    them."""
    return f"result of position {position}"


def stored_setup(store: Store, key: str) -> Setup:
    """The gears and the contact problem of a variant's stored case."""
    return set_up(load_case(store.folder(key) / CASE))


@contextmanager
def _recorded(store: Store, key: str) -> Iterator[None]:
    """Store any error in the block as the variant's reason for failing, so that the rest go on."""
    try:
        with naming_keys():
            yield
    except (InputError, SolverError) as error:
        store.fail(key, str(error))
    except Exception as error:
        store.fail(key, machine_fault(error) or f"{type(error).__name__}: {error}")


def _whole(store: Store, key: str) -> None:
    """Run the study's command on one variant."""
    folder, command = store.folder(key), store.command
    case = folder / CASE
    if command == "rate":
        write_file(folder, RESULT, json.dumps(rate(case)), "result")
    elif command != "run":
        {"root": root, "planet": planet}[command](case, folder, report=False)
    else:
        _run(store, key)


def _run(store: Store, key: str) -> None:
    """Solve a variant's contact. If its decks are all solved, they are only read."""
    setup, folder = stored_setup(store, key), store.folder(key)
    if is_quick(setup.case):
        write_file(folder, RESULT, json.dumps(quick_result(setup)), "result")
        return
    decks = [store.deck(key, position) for position in range(len(setup.problem.angles))]
    solved = all(map(store.solver.is_solved, decks))
    solvers = [
        each.from_decks(decks) if solved and isinstance(each, DeckSolver) else each
        for each in chosen_solvers(setup.case)
    ]
    try:
        deliver(setup, folder, False, prepare_solve(setup, rated(setup), solvers))
    except (InputError, SolverError):
        for deck in decks if solved else ():
            _discard_if_unusable(setup, folder, deck)
        raise


def solver_of(setup: Setup) -> DeckSolver:
    """The deck solver of a variant that has decks."""
    solver = deck_solver(setup.case)
    assert solver is not None
    return solver


def _position(store: Store, key: str, position: int) -> None:
    """Solve one of a variant's decks."""
    setup, folder = stored_setup(store, key), store.folder(key)
    if not store.is_solved(key, position):
        solver = solver_of(setup)
        with scratch(folder) as stage, scratch(folder) as last:
            for _ in solver.solve(setup.problem, [position], stage / solver.name, silent):
                pass
            # This file marks the position as solved, so it comes last.
            mark = solver.results_file(store.deck(key, position)).relative_to(folder)
            (last / mark).parent.mkdir(parents=True)
            (stage / mark).rename(last / mark)
            for each in stage, last:
                publish(each, folder, deck_job(position))
    # The task that solves the last position finishes the variant.
    if all(store.is_solved(key, each) for each in range(len(setup.problem.angles))):
        _whole(store, key)


def _discard_if_unusable(setup: Setup, folder: Path, deck: Path) -> None:
    """Remove a deck's results if they cannot be read, so that the next run solves it again."""
    solver = solver_of(setup)
    try:
        solver.read_deck(setup.problem, deck)
    except (InputError, SolverError):
        remove_file(folder, solver.results_file(deck).relative_to(folder).as_posix())
