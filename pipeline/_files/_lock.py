"""Claims on a folder that need no flock, which many cluster file systems lack.

A claim is an empty or scratch folder whose name says which process made it. No name is used
twice, so clearing a dead process's claim cannot hit a live one, nor any file of a user's. The
libraries' soft locks have one fixed name, and so have both faults.
"""

import hashlib
import os
import random
import re
import shutil
import socket
import threading
import time
import uuid
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from functools import cache
from pathlib import Path

import psutil

_HOLDER = re.compile(r".*-(?P<host>[0-9a-f]{8})-(?P<pid>\d+)-(?P<born>\d+)-[0-9a-f]{8}")
_BEAT = 10.0  # seconds between the signs of life that other machines go by
_PATIENCE = 120.0  # without one; twice the time for which NFS may cache a folder's attributes
_claims: set[Path] = set()
_held: set[tuple[int, Path, str]] = set()


@contextmanager
def claimed(folder: Path, prefix: str) -> Iterator[Path]:
    """A new folder within `folder`, which is removed after the block."""
    path = folder / f"{prefix}-{_this_process(os.getpid())}-{uuid.uuid4().hex[:8]}"
    try:
        _claims.add(path)
        path.mkdir(parents=True)
        yield path
    finally:
        _claims.discard(path)
        shutil.rmtree(path, ignore_errors=True)


def live_rivals(mine: Path, prefix: str, patience: float) -> list[Path]:
    """The other claims beside `mine` whose holders live. Dead ones are removed.

    A holder on another machine counts as dead after `patience` seconds without a sign of life.
    """
    now, live = mine.stat().st_mtime, []  # by the file server's clock
    for path in mine.parent.glob(f"{prefix}-*"):
        holder = _HOLDER.fullmatch(path.name)
        if holder is None or path == mine:
            continue
        with suppress(FileNotFoundError):
            if _lives(holder, silent=now - path.stat().st_mtime > patience):
                live.append(path)
            else:
                shutil.rmtree(path, ignore_errors=True)
    return live


@contextmanager
def locked(
    folder: Path, name: str = "files", progress: Callable[[str], None] | None = None
) -> Iterator[None]:
    """Wait until no other thread, process or machine holds the lock `name` on `folder`.

    Each contender makes its claim and then looks for others, so of two at least one sees the
    other, and steps back. The holder may take the lock again.
    """
    key, prefix = (threading.get_ident(), folder.resolve(), name), f".lock-{name}"
    if key in _held:
        yield
        return
    pause = 0.005
    while True:
        with claimed(folder, prefix) as mine:
            if not live_rivals(mine, prefix, _PATIENCE):
                try:
                    _held.add(key)
                    yield
                    return
                finally:
                    _held.discard(key)
        if progress and pause > 0.1:
            progress(f"Waiting for another run in {folder}")
        pause = min(1.5 * pause, 1.0)
        time.sleep(pause * random.SystemRandom().uniform(0.5, 1))


def _lives(holder: re.Match[str], silent: bool) -> bool:
    if holder["host"] != _this_host():
        return not silent
    try:
        process = psutil.Process(int(holder["pid"]))
        # A suspended holder is silent too. Only a process of another age has inherited its id.
        inherited = silent and abs(process.create_time() - int(holder["born"])) > 60
        return process.status() != psutil.STATUS_ZOMBIE and not inherited
    except psutil.NoSuchProcess:
        # /proc may hide other users' processes.
        return psutil.pid_exists(int(holder["pid"]))
    except psutil.AccessDenied:
        return not silent


@cache
def _this_host() -> str:
    """Containers may share a host's name and yet number their processes apart."""
    name = socket.gethostname()
    with suppress(OSError):
        name += str(Path("/proc/self/ns/pid").readlink())
    return hashlib.sha256(name.encode()).hexdigest()[:8]


@cache
def _this_process(pid: int) -> str:
    """The holder's part of a claim's name. A process's first call starts its signs of life."""
    threading.Thread(target=_show_life, daemon=True).start()
    return f"{_this_host()}-{pid}-{int(psutil.Process(pid).create_time())}"


def _show_life() -> None:
    while True:
        time.sleep(_BEAT)
        for path in list(_claims):
            with suppress(OSError):
                os.utime(path)
