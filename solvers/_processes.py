"""The environment and the lifetime of child processes."""

import ctypes
import signal
import sys
from collections.abc import Callable

# Threaded SPOOLES is reported to give wrong answers now and then, with exit status 0.
ONE_THREAD = dict.fromkeys(
    [
        "OMP_NUM_THREADS",
        "OPENBLAS_NUM_THREADS",
        "MKL_NUM_THREADS",
        "CCX_NPROC_EQUATION_SOLVER",
        "CCX_NPROC_STIFFNESS",
        "CCX_NPROC_RESULTS",
    ],
    "1",
)
_PR_SET_PDEATHSIG = 1  # from linux/prctl.h


def dying_with_parent() -> Callable[[], object] | None:
    """A `preexec_fn` that ends the child even if its parent is killed outright. Linux only: it is
    None elsewhere."""
    if sys.platform != "linux":
        return None
    prctl = ctypes.CDLL(None).prctl
    return lambda: prctl(_PR_SET_PDEATHSIG, signal.SIGKILL)
