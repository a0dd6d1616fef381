"""How kernels are compiled."""

from collections.abc import Callable
from typing import Any, TypeVar, cast

import numba
import numpy as np
from numpy.typing import NDArray

from unitroot.kernels.cache import KernelCache

Floats = NDArray[np.float64]
Integers = NDArray[np.int64]

_Function = TypeVar("_Function", bound=Callable[..., Any])

# Enough to vectorise sums, while NaN and infinity keep their meaning.
_FAST_MATH = {"reassoc", "contract", "nsz"}


def _compiled(function: _Function, **options: bool) -> _Function:
    jit = numba.njit(fastmath=_FAST_MATH, error_model="numpy", no_cfunc_wrapper=True, **options)
    dispatcher = jit(function)
    dispatcher._cache = KernelCache(function)
    return cast(_Function, dispatcher)


def kernel(function: _Function) -> _Function:
    """Compile a function that Python calls, and that lets other threads run meanwhile."""
    return _compiled(function, nogil=True)


def brief_kernel(function: _Function) -> _Function:
    """Compile a few passes over the data, which keep the interpreter lock.

    Getting the lock back from a busy thread would take far longer than they do.
    """
    return _compiled(function)


def helper(function: _Function) -> _Function:
    """Compile a function that kernels call and that allocates nothing.

    Without reference counts on its arrays, a short series is processed about twice as fast.
    """
    return _compiled(function, _nrt=False)
