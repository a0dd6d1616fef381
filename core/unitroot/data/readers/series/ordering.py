"""Putting one series' values oldest first, and saying what was odd about its dates."""

from dataclasses import replace

import numpy as np

from unitroot.data.readers.cells.arrays import Floats, Indices
from unitroot.data.readers.cells.grid import Column
from unitroot.data.readers.models import DuplicateDates, FileOptions
from unitroot.data.readers.notes import Notes, ambiguous, quote
from unitroot.data.readers.parsed import Dates, ParsedSeries
from unitroot.data.readers.series.codes import blank_padding
from unitroot.data.readers.time.timeline import DAY, HOUR, Frequency, Timeline, odd_steps


def in_order(
    name: str,
    values: Floats,
    cells: Column,
    timeline: Timeline | None,
    options: FileOptions,
    notes: Notes,
) -> ParsedSeries | None:
    """The series without missing values at its ends, or `None` if it has no others."""
    if np.isnan(values).all():
        notes.add("empty_series", f"Left out for having no values: {quote(name)}.")
        return None
    zoned = timeline is not None and timeline.offsets is not None
    if timeline and not timeline.in_order:
        if not zoned and options.duplicates in ("refuse", "keep"):
            timeline = _with_clock_changes(values, timeline, notes)
        order = _without_repeats(name, values, timeline, options.duplicates, notes)
        values, cells, timeline = values[order], cells.take(order), timeline.take(order)
    if options.missing_mark is None:
        blank_padding(values, cells, notes)
    before, after = (int(np.isnan(each).argmin()) for each in (values, values[::-1]))
    if before or after:
        notes.add(
            "missing_trimmed",
            f"Missing values were trimmed from {quote(name)}: {before:,} at the start and "
            f"{after:,} at the end.",
        )
    kept = slice(before, len(values) - after)
    if timeline is None:
        return ParsedSeries(id=name, array=values[kept], axis=None)
    timeline = timeline.take(kept)
    in_utc = zoned and (timeline.times % DAY).any()
    times = timeline.instants if in_utc else timeline.times
    dates = Dates(times, Frequency(timeline.frequencies[0]), "Z" if in_utc else "")
    if len(odd := odd_steps(timeline.steps())):
        start, end = Dates(times[odd[0] : odd[0] + 2], dates.frequency, dates.zone)
        notes.add(
            "uneven_dates",
            f"The dates of {quote(name)} are unevenly spaced at {len(odd):,} of "
            f"{len(times) - 1:,} steps, first from {start} to {end}. Tests treat every "
            "step as equal.",
        )
    return ParsedSeries(id=name, array=values[kept], axis=dates)


def _with_clock_changes(values: Floats, timeline: Timeline, notes: Notes) -> Timeline:
    """Local times that repeat only in one hour of the night, which then follows its first run."""
    times, hours = timeline.times, timeline.times // HOUR
    direction = -1 if np.median(np.diff(times)) < 0 else 1
    order = np.lexsort((direction * np.arange(len(times)), times))
    steps = np.diff(times[order])
    first, again = order[:-1][steps == 0], order[1:][steps == 0]
    twice = np.unique(hours[again])
    whole_hours = len(again) * np.median(steps) == len(twice) * HOUR > 0
    at_night = ((twice + 1) % 24 <= 4).all() and (np.diff(twice) > 300 * 24).all()
    # A row that was written twice is likelier, unless it is a Sunday, when clocks are changed.
    likely = (values[first] != values[again]).any() or (twice // 24 % 7 == 3).all()
    if timeline.frequencies[0] != Frequency.DATED or not (whole_hours and at_night and likely):
        return timeline
    notes.add(
        "duplicate_dates",
        f"An hour comes twice at {timeline.source.cite(again[0])}, as when the clocks go back, "
        "so all its values were kept in order. To keep one for each time, set `duplicates=first`.",
    )
    changes = np.searchsorted(twice, hours)
    changes[again] += 1
    return replace(timeline, offsets=-HOUR * changes)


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
    name: str, values: Floats, timeline: Timeline, duplicates: DuplicateDates, notes: Notes
) -> Indices:
    """The positions to keep, oldest first."""
    order = _sorted(timeline, duplicates, notes)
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
