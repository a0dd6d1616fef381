"""The stretch of time that a label such as 1973-Q4 names, and the dates that lie in it."""

import re
from collections.abc import Sequence
from contextlib import suppress
from datetime import UTC, datetime, time
from typing import Any

import numpy as np

from unitroot.data.dates import moments_of

_PART_OF_YEAR = re.compile(r"(\d{4})[-/: ]?([QMHSW])(\d\d?)", re.IGNORECASE)
_YEAR_FIRST = re.compile(r"(\d{4})[-/](\d\d?)(?:[-/](\d\d?))?")
_MONTHS_IN = {"M": 1, "Q": 3, "H": 6, "S": 6}


def _months(year: int, month: int, count: int) -> tuple[Any, Any]:
    start = np.datetime64(datetime(year, month, 1), "M")
    return start, start + count


def _days(first: datetime, count: int) -> tuple[Any, Any]:
    start = np.datetime64(first, "D")
    return start, start + count


def _span(label: str) -> tuple[Any, Any]:
    """Its first moment, and the first after it. Raises `ValueError` if the label is no date."""
    if part := _PART_OF_YEAR.fullmatch(label):
        year, unit, number = int(part[1]), part[2].upper(), int(part[3])
        if unit == "W":
            return _days(datetime.fromisocalendar(year, number, 1), 7)
        return _months(year, 1 + (number - 1) * _MONTHS_IN[unit], _MONTHS_IN[unit])
    if written := _YEAR_FIRST.fullmatch(label):
        year, month = int(written[1]), int(written[2])
        if written[3]:
            return _days(datetime(year, month, int(written[3])), 1)
        return _months(year, month, 1)
    moment = datetime.fromisoformat(label)
    if moment.tzinfo and moment.time() != time.min:
        moment = moment.astimezone(UTC)
    start = np.datetime64(moment.replace(tzinfo=None), "us")
    return start, start + 1


def positions_within(dates: Sequence[object], label: str) -> list[int]:
    """Which of the dates are this one, or lie in the year, quarter, month or day that it names."""
    begins = re.compile(re.escape(label) + r"(?!\d)").match
    if found := [position for position, each in enumerate(dates) if begins(str(each))]:
        return found
    moments = moments_of(dates)
    if moments is not None and moments.dtype.kind == "M":
        with suppress(ValueError, OverflowError):
            start, end = _span(label.strip())
            found = np.flatnonzero((moments >= start) & (moments < end)).tolist()
    return found
