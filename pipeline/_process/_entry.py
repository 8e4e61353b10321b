"""How each of gearfea's own processes starts: the command, and a worker."""

import importlib
import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager

from ._memory import reserve_buffers
from ._notices import fail, machine_fault


@contextmanager
def machine_guarded() -> Iterator[None]:
    """A lack of memory or disk ends the process with a message. Enter it before importing numpy."""
    try:
        reserve_buffers()
        yield
    except Exception as error:
        if (fault := machine_fault(error)) is None:
            raise
        fail(fault, 1)


def worker_command(module: str, *arguments: str) -> list[str]:
    """The command of a process that calls that module's `serve` with a file for its answers."""
    return [sys.executable, "-P", "-m", __name__, module, *arguments]


if __name__ == "__main__":
    answers = os.fdopen(os.dup(1), "w")
    os.dup2(2, 1)  # short of memory, SuperLU prints a line that would pass for an answer
    with machine_guarded():
        importlib.import_module(sys.argv[1]).serve(answers, *sys.argv[2:])
