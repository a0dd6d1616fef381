"""Putting one series' values oldest first, and saying what was odd about its dates."""

from dataclasses import dataclass, replace

import numpy as np

from unitroot.data.readers.cells.grid import Column, Floats, Indices
from unitroot.data.readers.models import DuplicateDates, FileOptions, ParsedSeries
from unitroot.data.readers.notes import Notes, ambiguous, quote
from unitroot.data.readers.series.codes import blank_padding
from unitroot.data.readers.time.timeline import DAY, HOUR, Frequency, Timeline, labels, odd_steps


@dataclass(frozen=True)
class Series:
    """A series that has been read, and no longer needs its cells."""

    name: str
    values: Floats
    times: Indices | None = None
    frequency: Frequency = Frequency.COUNTED
    zone: str = ""


def in_order(
    name: str,
    values: Floats,
    cells: Column,
    timeline: Timeline | None,
    options: FileOptions,
    notes: Notes,
) -> Series | None:
    """The series without missing values at its ends, or `None` if it has no others."""
    zoned = timeline is not None and timeline.offsets is not None
    if (
        timeline is not None
        and not (np.diff(timeline.instants) > 0).all()
        and not np.isnan(values).all()
    ):
        if not zoned and options.duplicates in ("refuse", "keep"):
            timeline = _with_clock_changes(timeline, notes)
        order = _sorted(timeline, options.duplicates, notes)
        order = _without_repeats(name, values, timeline, order, options.duplicates, notes)
        values, cells, timeline = values[order], cells.take(order), timeline.take(order)
    if options.missing_mark is None:
        blank_padding(values, cells.cite, notes)
    if np.isnan(values).all():
        notes.add("empty_series", f"Left out for having no values: {quote(name)}.")
        return None
    before, after = (int(np.isnan(each).argmin()) for each in (values, values[::-1]))
    if before or after:
        notes.add(
            "missing_trimmed",
            f"Missing values were trimmed from {quote(name)}: {before:,} at the start and "
            f"{after:,} at the end.",
        )
    kept = slice(before, len(values) - after)
    if timeline is None:
        return Series(name, values[kept])
    timeline = timeline.take(kept)
    in_utc = zoned and (timeline.times % DAY).any()
    times, frequency = timeline.instants if in_utc else timeline.times, timeline.frequencies[0]
    series = Series(name, values[kept], times, Frequency(frequency), "Z" if in_utc else "")
    if len(odd := odd_steps(timeline.steps())):
        start, end = labels(times[odd[0] : odd[0] + 2], series.frequency, series.zone)
        notes.add(
            "uneven_dates",
            f"The dates of {quote(name)} are unevenly spaced at {len(odd):,} of "
            f"{len(times) - 1:,} steps, first from {start} to {end}. Tests treat every "
            "step as equal.",
        )
    return series


def spelled_out(found: list[Series]) -> list[ParsedSeries]:
    """With plain lists. Series in a row that have the same dates share one list of them."""
    parsed: list[ParsedSeries] = []
    for series, before in zip(found, [None, *found], strict=False):
        dates = None
        if series.times is not None:
            alike = before and (before.frequency, before.zone) == (series.frequency, series.zone)
            if (
                before
                and alike
                and before.times is not None
                and np.array_equal(before.times, series.times)
            ):
                dates = parsed[-1].dates
            dates = dates or labels(series.times, series.frequency, series.zone)
        values = series.values.tolist()
        for position in np.flatnonzero(np.isnan(series.values)).tolist():
            values[position] = None
        parsed.append(ParsedSeries.model_construct(id=series.name, values=values, dates=dates))
    return parsed


def _with_clock_changes(timeline: Timeline, notes: Notes) -> Timeline:
    """Local times that run in order but for an hour of the night that comes twice."""
    steps = np.diff(timeline.times)
    direction = int(np.sign(usual := np.median(steps)))
    back = np.flatnonzero(steps * direction <= 0)
    if timeline.frequencies[0] != Frequency.DATED or not (0 < abs(usual) <= HOUR and len(back)):
        return timeline
    at_night = (timeline.times[back] // HOUR + 1) % 24 <= 4
    seldom = (abs(np.diff(timeline.times[back])) > 300 * DAY).all()
    if not (at_night.all() and seldom and (steps[back] == usual - direction * HOUR).all()):
        return timeline
    notes.add(
        "duplicate_dates",
        f"An hour comes twice at {timeline.source.cite(back[0] + 1)}, as when the clocks go back, "
        "so all its values were kept in order. To keep one for each time, set `duplicates=first`.",
    )
    changes = np.searchsorted(back, np.arange(len(timeline.times)))
    return replace(timeline, offsets=-direction * HOUR * changes)


def _sorted(timeline: Timeline, duplicates: DuplicateDates, notes: Notes) -> Indices:
    steps = np.diff(timeline.instants)
    if (steps < 0).any() and (steps <= 0).all():
        notes.add("newest_first", "The file runs newest first, so it was reversed.")
        if duplicates == "keep":
            return np.arange(len(steps), -1, -1)
    elif (steps < 0).any():
        against = steps < 0 if np.mean(steps < 0) <= 0.5 else steps > 0
        notes.add(
            "rows_sorted",
            f"Dates are out of order, first at {timeline.source.cite(against.argmax() + 1)}, so "
            "the values were sorted oldest first.",
        )
    return np.argsort(timeline.instants, kind="stable")


def _without_repeats(
    name: str,
    values: Floats,
    timeline: Timeline,
    order: Indices,
    duplicates: DuplicateDates,
    notes: Notes,
) -> Indices:
    instants, cite = timeline.instants, timeline.source.cite
    if not len(repeats := np.flatnonzero(np.diff(instants[order]) == 0)):
        return order
    example = f"{cite(order[repeats[0] + 1])} repeats a date of {quote(name)}"
    if duplicates == "keep":
        notes.add("duplicate_dates", f"{example}; all values were kept.")
        return order
    # A number goes before a missing value of the same date.
    missing = np.isnan(values[order])
    filled = order[~missing]
    differ = values[filled][1:] != values[filled][:-1]
    conflicts = np.flatnonzero((np.diff(instants[filled]) == 0) & differ)
    if len(conflicts) and duplicates == "refuse":
        one, other = filled[conflicts[0]], filled[conflicts[0] + 1]
        raise ambiguous(
            f"{quote(name)} has two values for one date: {values[one]:.15g} at {cite(one)} and "
            f"{values[other]:.15g} at {cite(other)}. Set `duplicates` to `first`, `last` or "
            "`keep`, or name the column that tells the series apart with `id_column`."
        )
    which = "last" if duplicates == "last" else "first"
    kept = f"the {which} value of each date was kept"
    notes.add("duplicate_dates", f"{example} ({len(repeats):,} in all); {kept}.")
    ranked = order[np.lexsort((-order if which == "last" else order, missing, instants[order]))]
    return ranked[np.unique(instants[ranked], return_index=True)[1]]
