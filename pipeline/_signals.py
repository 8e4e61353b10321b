"""Ending cleanly when asked to."""

import signal
import sys


def exit_on_signals(*more: str) -> None:
    """A scheduler's or a closed terminal's signal must stop CalculiX as Ctrl-C does."""
    for name in "SIGTERM", "SIGHUP", *more:
        if hasattr(signal, name) and signal.getsignal(getattr(signal, name)) != signal.SIG_IGN:
            signal.signal(getattr(signal, name), lambda number, _: sys.exit(128 + number))
