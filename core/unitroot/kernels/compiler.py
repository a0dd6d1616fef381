"""How kernels are compiled and where the machine code is kept."""

import hashlib
import os
import tempfile
from collections.abc import Callable, Iterable
from functools import cache
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Integers = NDArray[np.int64]

_Function = TypeVar("_Function", bound=Callable[..., Any])

# Enough to vectorise sums, while NaN and infinity keep their meaning.
_FAST_MATH = {"reassoc", "contract", "nsz"}


def digest(files: Iterable[Path]) -> str:
    """A short name for the contents of some files."""
    return hashlib.sha256(b"".join(file.read_bytes() for file in sorted(files))).hexdigest()[:16]


def _cache_roots() -> list[Path]:
    chosen = os.environ.get("NUMBA_CACHE_DIR")
    personal = os.environ.get("XDG_CACHE_HOME") or os.path.expanduser("~/.cache")
    return [Path(root) for root in (chosen, personal) if root and not root.startswith("~")]


@cache
def cache_folder() -> Path:
    """Named after all kernel sources, because numba misses edits to a callee in another file."""
    name = digest(Path(__file__).parent.glob("*.py"))
    for root in _cache_roots():
        folder = root / "unitroot" / name
        try:
            folder.mkdir(parents=True, exist_ok=True)
        except OSError:
            continue
        if os.access(folder, os.W_OK):
            return folder
    # A predictable name in the shared temporary folder would let other users plant code.
    return Path(tempfile.mkdtemp(prefix="unitroot-"))


def _compiled(function: _Function, **options: bool) -> _Function:
    # numba reads the folder while decorating, so other libraries' kernels are not redirected.
    previous = numba.config.CACHE_DIR
    numba.config.CACHE_DIR = str(cache_folder())
    try:
        jit = numba.njit(
            cache=True,
            fastmath=_FAST_MATH,
            error_model="numpy",
            no_cfunc_wrapper=True,
            **options,
        )
        return cast(_Function, jit(function))
    finally:
        numba.config.CACHE_DIR = previous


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
