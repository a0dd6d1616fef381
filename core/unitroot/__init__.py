"""Unit root tests whose p-values are true at the caller's own length and lag rule.

Each test is a function named after it: `unitroot.adf(y, trend="ct")`, `unitroot.ng_perron(y)`.
The names in `__all__` are the public interface; the submodules are private.
"""

import threading

import lazy_loader

from unitroot.spellings import hint_for_test as _hint_for_test

__version__ = "0.1.0"

# Importing every name takes longer than reading a large file, so each is imported on first use.
_import, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)
# Threads that import one package from different ends can see it half made.
_importing = threading.RLock()


def __getattr__(name: str) -> object:
    if name in __all__:
        with _importing:
            return _import(name)
    functions = [public for public in __all__ if public.islower()]
    hint = _hint_for_test(name, functions, "`unitroot.{}`".format, "Here, use {}.")
    raise AttributeError(f"module 'unitroot' has no attribute {name!r}{hint and '. '}{hint}")
