"""The cores and the memory that this process may use."""

import gc
import math
import os
import sys
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path

from ..surfaces import InputError


class TooLittleMemory(InputError):
    """A model does not fit this machine's memory, though it may fit another's."""


def core_count() -> int:
    """The number of cores that this process may run on."""
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1


def own_memory() -> float:
    """Bytes that this process holds."""
    import psutil

    return float(psutil.Process().memory_info().rss)


def release_memory() -> None:
    """Give freed memory back to the system, which glibc does not do by itself."""
    import ctypes

    gc.collect()
    if sys.platform == "linux":
        with suppress(AttributeError, OSError):  # other C libraries have no such call
            ctypes.CDLL(None).malloc_trim(0)


def usable_memory() -> float:
    """Bytes that a job may take: what is free within every limit, less a tenth for safety."""
    import psutil

    used = own_memory()
    free = psutil.virtual_memory().available, _free_addresses(), *(n - used for n in _limits())
    return 0.9 * max(min(free), 0.0)


def _free_addresses() -> float:
    """Bytes that `ulimit -v` leaves. It counts all that is mapped, in use or not."""
    if sys.platform != "linux":
        return math.inf
    import resource

    import psutil

    limit = resource.getrlimit(resource.RLIMIT_AS)[0]
    return limit - float(psutil.Process().memory_info().vms) if limit > 0 else math.inf


def require_memory(size: float, what: str, otherwise: str) -> None:
    """Raise TooLittleMemory if `what` needs more bytes than are usable. `otherwise` is a remedy."""
    free = usable_memory()
    if size > free:
        raise TooLittleMemory(
            f"⟨mesh⟩: {what} would need about {size / 1e9:.1f} GB, and {free / 1e9:.1f} GB "
            f"is free. Use a coarser mesh, {otherwise}."
        )


def _limits() -> Iterator[int]:
    """Limits in bytes of a container or a Slurm job. Free memory hides them."""
    with suppress(OSError):
        for line in Path("/proc/self/cgroup").read_text().splitlines():
            _, controllers, group = line.split(":", 2)
            if controllers in ("", "memory"):
                name = "memory.limit_in_bytes" if controllers else "memory.max"
                for folder in Path(f"./{group}"), *Path(f"./{group}").parents:
                    with suppress(OSError, ValueError):  # "max" is no limit
                        yield int(Path("/sys/fs/cgroup", controllers, folder, name).read_text())
