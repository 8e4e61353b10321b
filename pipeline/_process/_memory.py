"""Starting the numerical libraries under `ulimit -v`. Importing this imports none of them."""

import ctypes
import importlib
import mmap
import os
import sys
from contextlib import suppress

_BUFFERS = 4  # one for each thread that may call a library at once
_BUFFER, _LIBRARY = 35_000_000, 120_000_000  # bytes of addresses; a library's include its package
_M_ARENA_MAX = -8  # from malloc.h


def reserve_buffers() -> None:
    """Make numpy's and scipy's OpenBLAS map their work buffers now, or raise OSError.

    Each maps a buffer when it first needs it. If no addresses are left by then, it tries again for
    ever, deaf to Ctrl-C. Once it has its buffers, a lack of memory is an ordinary MemoryError.
    """
    if sys.platform != "linux":
        return
    import resource

    kinds = resource.RLIMIT_AS, resource.RLIMIT_DATA
    if all(resource.getrlimit(each)[0] == resource.RLIM_INFINITY for each in kinds):
        return
    from threadpoolctl import ThreadpoolController

    os.environ["OPENBLAS_NUM_THREADS"] = "1"  # each of its own threads would need a buffer too
    with suppress(AttributeError):  # glibc would set 64 MB aside for each thread's heap
        ctypes.CDLL(None).mallopt(_M_ARENA_MAX, 1)
    for package in "numpy", "scipy.linalg":
        _require(_LIBRARY)
        importlib.import_module(package)
    for each in ThreadpoolController().select(internal_api="openblas").lib_controllers:
        if hasattr(each.dynlib, "blas_memory_alloc"):
            _require(_BUFFERS * _BUFFER)
            each.dynlib.blas_memory_alloc.restype = ctypes.c_void_p
            for buffer in [each.dynlib.blas_memory_alloc(0) for _ in range(_BUFFERS)]:
                each.dynlib.blas_memory_free(ctypes.c_void_p(buffer))  # it stays mapped


def _require(size: int) -> None:
    mmap.mmap(-1, size, mmap.MAP_PRIVATE).close()
