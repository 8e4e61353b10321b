"""Ending cleanly when asked to."""

import os
import signal
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager

_INTERRUPTED = 128 + signal.SIGINT


def exit_on_signals(*more: str) -> None:
    """Make SIGTERM, SIGHUP and the named signals raise SystemExit, so that clean-up stops
    CalculiX."""
    for name in "SIGTERM", "SIGHUP", *more:
        if hasattr(signal, name) and signal.getsignal(getattr(signal, name)) != signal.SIG_IGN:
            signal.signal(getattr(signal, name), lambda number, _: sys.exit(128 + number))


@contextmanager
def quiet_interrupts() -> Iterator[Callable[[], None]]:
    """Make Ctrl-C exit with 130 and no traceback, for the rest of this process's life.

    At first, and again after the block, it ends the process on the spot. Call the function that is
    yielded once there may be something to clean up: from then on it raises KeyboardInterrupt.
    """
    unwinding = interrupted = False

    def interrupt(*_: object) -> None:
        nonlocal interrupted
        if not unwinding:
            os._exit(_INTERRUPTED)
        interrupted = True
        raise KeyboardInterrupt

    def unwind_from_here() -> None:
        nonlocal unwinding
        unwinding = True

    if signal.getsignal(signal.SIGINT) != signal.SIG_IGN:  # as in a script's background job
        signal.signal(signal.SIGINT, interrupt)
    try:
        yield unwind_from_here
    except BaseException:
        # A library that is being imported may turn the interrupt into an error of its own.
        if interrupted:
            sys.exit(_INTERRUPTED)
        raise
    finally:
        unwinding = False
