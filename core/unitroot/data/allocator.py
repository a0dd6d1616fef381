"""Lets the C library reuse the large arrays that a computation frees."""

import ctypes
import os
import platform
from functools import cache

# From glibc's malloc.h.
_TRIM_THRESHOLD, _MMAP_THRESHOLD = -1, -3
_LARGEST_REUSED_BYTES = 32 * 2**20
# The temporaries of any test on a million values.
_KEPT_BYTES = 160 * 2**20


@cache
def keep_freed_memory() -> None:
    """Unless the user has tuned glibc's allocator.

    By itself it returns large temporaries' pages to the system, and fetching them again takes
    longer than testing a long series, or a third of a simulation.
    """
    is_tuned = any(name.startswith(("MALLOC_TRIM", "MALLOC_MMAP", "GLIBC_")) for name in os.environ)
    if platform.libc_ver()[0] == "glibc" and not is_tuned:
        library = ctypes.CDLL(None)
        library.mallopt(_MMAP_THRESHOLD, _LARGEST_REUSED_BYTES)
        library.mallopt(_TRIM_THRESHOLD, _KEPT_BYTES)
