"""Lets the C library reuse the large arrays that a computation frees."""

from functools import cache

import numpy as np

# glibc adapts to freed blocks of up to 32 MiB, and then holds on to twice as much.
_LARGEST_ADAPTED_TO = 32 * 2**20 - 2**14


@cache
def keep_freed_memory() -> None:
    """Free one large array, never touched.

    Until glibc has seen that, it returns each temporary's pages to the system, and fetching them
    again takes many times longer than testing a long series, or a third of a simulation.
    """
    np.empty(_LARGEST_ADAPTED_TO, np.uint8)
