"""Errors and warnings for a terminal. Any of their text may come from a file."""

import errno
import logging
import re
import sys
import warnings
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any, NoReturn

# C0 and C1 controls can drive a terminal, and the bidirectional ones reorder what it shows.
_CONTROLS = re.compile("[\x00-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069]")
_BREAKS = re.compile("\r\n|[\t\n\u2028\u2029]")
# How the loader, a thread and C++ libraries say that they got no memory.
_NO_MEMORY = re.compile(
    "failed to map segment|cannot allocate memory|can't start new thread|bad_alloc", re.IGNORECASE
)


def one_line(text: object) -> str:
    """The text with line breaks and tabs as spaces, and other controls spelled out, as `\\x1b`."""
    return _CONTROLS.sub(lambda found: ascii(found[0])[1:-1], _BREAKS.sub(" ", str(text)))


def lines(text: object) -> str:
    """The text with its line breaks kept, and other control characters made harmless."""
    return "\n".join(map(one_line, re.split("\r?\n", str(text))))


def fail(message: object, status: int) -> NoReturn:
    """Print an error on standard error, and exit with `status`."""
    print(f"error: {lines(message)}", file=sys.stderr)
    sys.exit(status)


def machine_fault(error: Exception) -> str | None:
    """The message for an error that is the machine's, and neither the input's nor gearfea's."""
    reason = str(error).strip().rpartition("\n")[2]
    if (
        isinstance(error, MemoryError)
        or (isinstance(error, OSError) and error.errno == errno.ENOMEM)
        or (isinstance(error, ImportError | RuntimeError) and _NO_MEMORY.search(str(error)))
    ):
        return (
            f"the machine ran out of memory{f' ({reason})' if reason else ''}. Use a coarser mesh, "
            "fewer positions or fewer jobs, or give gearfea more memory."
        )
    if isinstance(error, OSError):
        return f"the machine could not finish the job: {reason or type(error).__name__}"
    return None


def _to_standard_error(line: str) -> None:
    print(line, file=sys.stderr, flush=True)


class _Notices(logging.Handler):
    """Prints each distinct notice once, since a study may meet the same one in every variant."""

    def __init__(self) -> None:
        super().__init__(logging.INFO)
        self.write: Callable[[str], None] = _to_standard_error
        self._said: set[str] = set()

    def emit(self, record: logging.LogRecord) -> None:
        try:
            line = "warning: " * (record.levelno > logging.INFO) + one_line(record.getMessage())
            if line not in self._said:
                self._said.add(line)
                self.write(line)
        except Exception:  # a closed pipe must not stop the job
            self.handleError(record)


_HANDLER = _Notices()
_FORMAT_WARNING = warnings.formatwarning


def show_notices() -> None:
    """Print the "gearfea" logger's notices on standard error. Only for gearfea's own processes."""
    logging.getLogger("gearfea").setLevel(logging.INFO)
    logging.getLogger("gearfea").addHandler(_HANDLER)

    # A library's warning may quote a file's text too.
    def formatted(*arguments: Any, **options: Any) -> str:
        return lines(_FORMAT_WARNING(*arguments, **options))

    warnings.formatwarning = formatted


@contextmanager
def notices_through(write: Callable[[str], None]) -> Iterator[None]:
    """Hand each notice's line to `write`, while something else holds the terminal."""
    before, _HANDLER.write = _HANDLER.write, write
    try:
        yield
    finally:
        _HANDLER.write = before
