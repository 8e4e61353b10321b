"""The files that a job has read, which it must not remove even if gearfea wrote them."""

import os
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from pathlib import Path

from ._manifest import INPUT, Entry, Manifest, digest, opened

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
    """Add a file to the list of `noting_inputs`, if there is one."""
    _inputs.get([]).append(path)


def spare_inputs(folder: Path, read: Iterable[Path]) -> None:
    """Record the files in `folder` that a job has read. Even if gearfea wrote one, it counts as the
    user's from then on: it is never removed, nor replaced without a backup."""
    home = Path(os.path.realpath(folder))
    for path in (Path(os.path.realpath(each)) for each in read):
        is_own = path.is_relative_to(home) and Manifest(path.parent).owns(path.name)
        if is_own or (path.parent == home and path.is_file()):
            with opened(path.parent) as manifest:
                manifest.entries[path.name] = Entry(INPUT, digest(path))


def is_input(folder: Path, name: str) -> bool:
    """Whether the folder's manifest records the file as a job's input."""
    entry = Manifest(folder).entries.get(name)
    return entry is not None and entry.job == INPUT
