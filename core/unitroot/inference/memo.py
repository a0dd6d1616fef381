"""A small cache that can be asked what it holds, which `functools.lru_cache` cannot."""

import threading
from typing import TypeVar

_Key = TypeVar("_Key")
_Value = TypeVar("_Value")


class Memo(dict[_Key, _Value]):
    """Forgets its oldest entry when full. Reading takes no lock."""

    def __init__(self, capacity: int) -> None:
        self._capacity = capacity
        self._lock = threading.Lock()

    def keep(self, key: _Key, value: _Value) -> _Value:
        with self._lock:
            if len(self) >= self._capacity:
                del self[next(iter(self))]
            return self.setdefault(key, value)
