"""What happened in a series: shifts in its level, a new trend, an explosive stretch, or jumps."""

import math
from typing import NamedTuple

from unitroot.analysis.jumps import LONGEST_JUMP, Jump, find_jumps, without_jumps
from unitroot.analysis.model import Model
from unitroot.data.diagnostics import features_of
from unitroot.data.members import in_words
from unitroot.data.series import Series
from unitroot.kernels.compiler import Floats
from unitroot.methods.bubbles.stretch import Stretch, explosive_stretch
from unitroot.models import Notice
from unitroot.results.findings import Event

_MOST_NAMED = 5
# A bubble and its collapse can look stationary, but not this plainly.
_PLAINLY_STATIONARY = 0.95


class Happenings(NamedTuple):
    events: list[Event]
    notices: list[Notice]
    doubt: str | None = None
    """An account of the series that no order of integration gives, and that so withdraws one."""


def _event(code: str, series: Series, first: int, last: int, size: float | None = None) -> Event:
    return Event(
        code=code,
        first=series.position(first),
        last=series.position(last),
        first_date=series.date(first),
        last_date=series.date(last),
        size=None if size is None else math.ldexp(size / 4, series.exponent) * 4,
    )


def _at(position: int, date: str | None) -> str:
    return f"position {position}" if date is None else date[:40]


def moves(events: list[Event]) -> str:
    """Such as "by -248 at 1899"."""
    named = [f"by {e.size:+.3g} at {_at(e.first, e.first_date)}" for e in events[:_MOST_NAMED]]
    more = len(events) - len(named)
    return in_words([*named, f"{more:,} more times"] if more else named)


def _shifts(model: Model) -> Happenings:
    pairs = zip(model.shifts.indices.tolist(), model.shifts.sizes.tolist(), strict=True)
    events = [_event("break", model.series, index, index, size) for index, size in pairs]
    message = (
        f"The level shifts {moves(events)}. The steps' p-values do not allow for the search for "
        "shifts, though the probabilities do. A forecast holds only until the level shifts again."
    )
    return Happenings(events, [Notice(code="likely_break", message=message)])


def _new_trend(series: Series, index: int) -> Happenings:
    event = _event("trend_break", series, index, index)
    finding = f"the series seems to follow a new trend from {_at(event.first, event.first_date)}"
    message = f"T{finding[1:]}. That mimics a unit root: analyse each side on its own."
    return Happenings([event], [Notice(code="likely_break", message=message)], finding)


def _explosion(series: Series, stretch: Stretch) -> Happenings:
    event = _event("explosive", series, stretch.first, stretch.last)
    first, last = _at(event.first, event.first_date), _at(event.last, event.last_date)
    finding = f"the series looks explosive from about {first} to {last}"
    message = (
        f"T{finding[1:]}: it moves ever faster away from where it was, and no differencing makes "
        "that stationary. `gsadf` with `inference: auto` tests and dates such stretches."
    )
    return Happenings([event], [Notice(code="likely_explosive", message=message)], finding)


def _jumps(series: Series, jumps: list[Jump]) -> Happenings:
    events = [_event("jump", series, jump.first, jump.last, jump.size) for jump in jumps]
    notices = []
    if lasting := [event for event, jump in zip(events, jumps, strict=True) if not jump.is_undone]:
        message = (
            f"The series jumps {moves(lasting)}, by far more than it moves elsewhere. Check for a "
            "break or an error in the data, and analyse each side on its own."
        )
        notices.append(Notice(code="likely_break", message=message))
    if undone := [event for event in events if event not in lasting]:
        message = (
            f"The series jumps {moves(undone)} and is soon back. Such values make any series look "
            "stationary, and these were not filled in. Check the data."
        )
        notices.append(Notice(code="outliers", message=message))
    return Happenings(events, notices)


def happenings(model: Model, unlogged: Floats | None) -> Happenings:
    """`unlogged` is the series before the analysis chose logarithms, which also straighten an
    explosive root."""
    series, evidence = model.remainder, model.evidence
    if len(model.shifts.indices):
        return _shifts(model)
    # The way back from a far start bends like a new trend, and large orders are no events.
    starts_far = model.order == 0 and features_of(series, 1).starts_far
    if evidence is None or evidence.features.intermittent or starts_far:
        return Happenings([], [])
    values = series.sample.values[0]
    jumps = find_jumps(values)
    growth = values if unlogged is None else unlogged
    stretch = explosive_stretch(growth) if model.probabilities[0] < _PLAINLY_STATIONARY else None
    # A fall over a few steps passes for a bubble, while a true one is there without its collapse.
    if stretch and jumps:
        is_longer = stretch.last - stretch.first > LONGEST_JUMP
        stretch = stretch if is_longer and explosive_stretch(without_jumps(growth, jumps)) else None
    if stretch:
        return _explosion(series, stretch)
    # The values on the way down a long jump pass for quick returns to a new trend.
    if evidence.new_trend is not None and all(len(jump.changes) == 1 for jump in jumps):
        return _new_trend(series, evidence.new_trend)
    return _jumps(series, jumps)
