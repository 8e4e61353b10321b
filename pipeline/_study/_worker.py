"""Carrying out a task, the same way on every machine."""

import json
import shutil
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from ...solvers import SolverError, calculix
from ...surfaces import InputError
from .. import _ccx
from .._folder import RESULT, staged, write_atomically
from .._load import load_case
from .._planet import planet
from .._rate import rate
from .._root import root
from .._run import solve
from .._setup import Setup, set_up
from .._signals import exit_on_signals
from ._store import Store, Task


def serve(folder: str) -> None:
    """A local worker: a task on each line of standard input, and an empty line when it is done."""
    exit_on_signals()
    answers, sys.stdout = sys.stdout, sys.stderr
    for line in sys.stdin:
        carry_out(Store(Path(folder)), Task(*json.loads(line)))
        print(file=answers, flush=True)


def on_cluster(folder: str, keys: tuple[str, ...], position: int | None) -> None:
    # submitit would ignore a cancellation until Slurm kills the task.
    exit_on_signals("SIGUSR2")
    carry_out(Store(Path(folder)), Task(keys, position))


def carry_out(store: Store, task: Task) -> None:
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
        for log in (store.deck(key, position).with_suffix(".log") for position in missing):
            if log.exists() and "*ERROR" in log.read_text(errors="replace"):
                calculix.check_log(log)
        if not missing:
            _whole(store, key)


def stored_setup(store: Store, key: str) -> Setup:
    return set_up(load_case(store.folder(key) / "case.json"))


@contextmanager
def _recorded(store: Store, key: str) -> Iterator[None]:
    """Whatever goes wrong with one variant, the rest go on."""
    try:
        yield
    except (InputError, SolverError) as error:
        store.fail(key, str(error))
    except Exception as error:
        store.fail(key, f"{type(error).__name__}: {error}")


def _whole(store: Store, key: str) -> None:
    folder, command = store.folder(key), store.header()["command"]
    case = folder / "case.json"
    if command == "rate":
        write_atomically(folder / RESULT, json.dumps(rate(case)))
    elif command != "run":
        {"root": root, "planet": planet}[command](case, folder, report=False)
    else:
        setup = stored_setup(store, key)
        positions = range(len(setup.angles))
        if not all(store.is_solved(key, position) for position in positions):
            solve(setup, folder)
            return
        decks = [store.deck(key, position) for position in positions]
        try:
            solve(setup, folder, decks=decks)
        except (InputError, SolverError):
            for deck in decks:
                _discard_if_unusable(setup, deck)
            raise


def _position(store: Store, key: str, position: int) -> None:
    setup, target = stored_setup(store, key), store.deck(key, position).parent
    if not store.is_solved(key, position):
        program = calculix.find_ccx(setup.case.ccx.executable)
        with staged(store.folder(key)) as stage:
            for _ in _ccx.solve(setup, program, [position], stage, _ccx.silent, len(setup.angles)):
                pass
            shutil.rmtree(target, ignore_errors=True)
            target.parent.mkdir(exist_ok=True)
            _ccx.deck_path(stage, position).parent.rename(target)
    # The task that solves the last position finishes the variant.
    if all(store.is_solved(key, each) for each in range(len(setup.angles))):
        _whole(store, key)


def _discard_if_unusable(setup: Setup, deck: Path) -> None:
    """So that the next run solves it again."""
    try:
        _ccx.read_deck(setup, deck)
    except (InputError, SolverError):
        deck.with_suffix(".frd").unlink(missing_ok=True)
