"""Keeps machine code between runs: one file, with a checksum, for each function and signature.

numba's own cache passes over a folder that it cannot write to, and hands a damaged file to LLVM,
which ends the process.
"""

import hashlib
import os
import pickle
import sys
import uuid
from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Any

import numba
import numpy as np
from numba.core.caching import NullCache
from numba.core.compiler import CompileResult
from numba.core.serialize import dumps

from unitroot.kernels.sources import source_name
from unitroot.kernels.terminal import is_interactive

_CHECKSUM_BYTES = hashlib.sha256().digest_size


class KernelCache(NullCache):  # type: ignore[misc]
    """The cache of one function. numba loads and saves, holding its compiler's lock."""

    def __init__(self, function: Callable[..., Any]) -> None:
        self._name = function.__name__
        # Named now, because the source may be edited between the import and the first call.
        self._folder = source_name(function.__module__)

    def holds(self, signature: Any, codegen: Any) -> bool:
        """Unlike the others, this needs no lock."""
        return any(os.path.exists(file) for file in self._files(signature, codegen))

    def load_overload(self, signature: Any, context: Any) -> Any:
        context.refresh()
        for file in self._files(signature, context.codegen()):
            if (content := _read(file)) is not None:
                return CompileResult._rebuild(context, *pickle.loads(content))
        _announce_compiling()
        return None

    def save_overload(self, signature: Any, compiled: Any) -> None:
        # Such code holds addresses, of a large global array say, that only this process has.
        if compiled.library.has_dynamic_globals:
            return
        content = dumps(compiled._reduce())
        for file in self._files(signature, compiled.codegen):
            _write(file, content)

    def _files(self, signature: Any, codegen: Any) -> Iterator[Path]:
        """The function's file under each root, as far as the first that can be written to."""
        versions = (sys.implementation.cache_tag, numba.__version__, np.__version__)
        settings = (numba.config.OPT, numba.config.BOUNDSCHECK)
        key = repr((signature, codegen.magic_tuple(), versions, settings))
        name = f"{self._name}-{hashlib.sha256(key.encode()).hexdigest()[:16]}.nbc"
        for root in _roots():
            folder = root / "unitroot" / self._folder
            yield folder / name
            with suppress(OSError):
                folder.mkdir(parents=True, exist_ok=True)
                if os.access(folder, os.W_OK):
                    return


def _roots() -> list[Path]:
    # Never the shared temporary folder, where other users could plant code.
    chosen = os.environ.get("NUMBA_CACHE_DIR")
    personal = os.environ.get("XDG_CACHE_HOME") or os.path.expanduser("~/.cache")
    return [Path(root) for root in (chosen, personal) if root and not root.startswith("~")]


def _read(file: Path) -> bytes | None:
    """None if the file is missing or damaged. Compiling then replaces it."""
    try:
        stored = file.read_bytes()
    except OSError:
        return None
    checksum, content = stored[:_CHECKSUM_BYTES], stored[_CHECKSUM_BYTES:]
    return content if checksum == _checksum(file, content) else None


def _write(file: Path, content: bytes) -> None:
    """All at once, as other processes may be reading. A full or read-only disk is no error."""
    partial = file.with_suffix(f".{uuid.uuid4().hex}.partial")
    try:
        partial.write_bytes(_checksum(file, content) + content)
        partial.replace(file)
    except OSError:
        with suppress(OSError):
            partial.unlink()


def _checksum(file: Path, content: bytes) -> bytes:
    return hashlib.sha256(file.name.encode() + content).digest()


@cache
def _announce_compiling() -> None:
    if is_interactive():
        print(
            "unitroot is compiling kernels for this machine. Each takes a few seconds on its "
            "first use, and is kept for later runs.",
            file=sys.stderr,
            flush=True,
        )
