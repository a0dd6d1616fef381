"""How kernels are compiled."""

from collections.abc import Callable
from typing import Any, TypeVar, cast

import numba
import numpy as np
from numpy.typing import NDArray

from unitroot.kernels.dispatchers import Helper, Kernel

Floats = NDArray[np.float64]
Integers = NDArray[np.int64]

_Function = TypeVar("_Function", bound=Callable[..., Any])

# Enough to vectorise sums, while NaN and infinity keep their meaning.
_FAST_MATH = {"reassoc", "contract", "nsz"}
_OPTIONS = {
    "nopython": True,
    "fastmath": _FAST_MATH,
    "error_model": "numpy",
    "no_cfunc_wrapper": True,
}


def _compiled(kind: type[Kernel | Helper], function: _Function, **options: bool) -> _Function:
    if numba.config.DISABLE_JIT:
        return function
    return cast(_Function, kind(function, _OPTIONS | options))


def kernel(function: _Function) -> _Function:
    """Compile a function that Python calls, and that lets other threads run meanwhile."""
    return _compiled(Kernel, function, nogil=True)


def brief_kernel(function: _Function) -> _Function:
    """Compile a few passes over the data, which keep the interpreter lock.

    Getting the lock back from a busy thread would take far longer than they do.
    """
    return _compiled(Kernel, function)


def helper(function: _Function) -> _Function:
    """Compile a function that only kernels call and that allocates nothing.

    Without reference counts on its arrays, a short series is processed about twice as fast.
    """
    return _compiled(Helper, function, _nrt=False)
