"""Naming a break by the observations on either side of it."""

from typing import Any

from unitroot.data.series import Series


def sides_of_break(series: Series, after: int) -> dict[str, Any]:
    """Their positions in the input and their dates, for a break after this many observations."""
    sides: dict[str, Any] = {}
    for name, index in (("last_before_break", after - 1), ("first_after_break", after)):
        sides |= {name: series.position(index), f"{name}_date": series.date(index)}
    return sides
