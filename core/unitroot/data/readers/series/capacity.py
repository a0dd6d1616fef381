"""How much a caller can use, so that a larger file is refused before all of it is read."""

import sys
from collections.abc import Callable
from dataclasses import dataclass

from unitroot.data.readers.notes import MAX_SERIES
from unitroot.errors import UnitRootError

# Among the candidates are dates, counters and the 366 days of a calendar, which are no series.
_NO_SERIES = 400


@dataclass(frozen=True)
class Capacity:
    series: int = MAX_SERIES
    length: int = sys.maxsize
    remedy: str = ""
    """What to do with a file that has too many series."""
    check_lengths: Callable[[list[int]], None] | None = None
    """Raises if series with at least so many values would cost too much."""

    def check_candidates(self, count: int) -> None:
        """`count` is of columns of numbers, or of their parts under each label."""
        if count > self.series + _NO_SERIES:
            detail = f"The file has about {count:,} series, and the limit is {self.series:,}."
            raise UnitRootError("too_large", f"{detail} {self.remedy}".strip())
