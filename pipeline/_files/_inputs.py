"""The files that a job has read, which it must not remove even if gearfea wrote them."""

import os
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import replace
from pathlib import Path

from ._ledger import INPUT, Ledger, opened

_inputs: ContextVar[list[Path]] = ContextVar("inputs")


@contextmanager
def noting_inputs() -> Iterator[list[Path]]:
    """Yield the list of the files that the block reads."""
    token = _inputs.set([])
    try:
        yield _inputs.get()
    finally:
        _inputs.reset(token)


def note_input(path: Path) -> None:
    _inputs.get([]).append(path)


def spare_inputs(folder: Path, read: Iterable[Path]) -> None:
    """Those of gearfea's own files in `folder` that a job has read count as the user's, so that
    none is removed, or replaced without a backup."""
    home = Path(os.path.realpath(folder))
    inside = (Path(os.path.realpath(each)) for each in read)
    for path in (each for each in inside if each.is_relative_to(home)):
        if Ledger(path.parent).owns(path.name):
            with opened(path.parent) as ledger:
                ledger.entries[path.name] = replace(ledger.entries[path.name], job=INPUT)
