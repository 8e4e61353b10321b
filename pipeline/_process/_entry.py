"""How each of gearfea's own processes starts: the command, and a worker."""

import json
import os
import pickle
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress

from ._memory import reserve_buffers
from ._notices import fail, machine_fault, show_notices
from ._signals import exit_on_signals


@contextmanager
def machine_guarded() -> Iterator[None]:
    """Turn a lack of memory or disk into a message and exit status 1. Enter it before importing
    numpy."""
    try:
        reserve_buffers()
        yield
    except Exception as error:
        if (fault := machine_fault(error)) is None:
            raise
        fail(fault, 1)


if __name__ == "__main__":  # a worker of `Pool`
    answers = os.fdopen(os.dup(1), "w")
    os.dup2(2, 1)  # short of memory, SuperLU prints a line that would pass for an answer
    exit_on_signals()
    show_notices()
    with machine_guarded(), suppress(EOFError):
        work = pickle.load(sys.stdin.buffer)
        while True:
            print(json.dumps(work(pickle.load(sys.stdin.buffer))), file=answers, flush=True)
