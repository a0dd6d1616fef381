"""Putting one series' values oldest first, and saying what was odd about its dates."""

import numpy as np

from unitroot_service.files.grid import Floats, Indices
from unitroot_service.files.models import DuplicateDates, ParsedSeries
from unitroot_service.files.notes import Notes, ambiguous, quote
from unitroot_service.files.timeline import Timeline, odd_steps


class SeriesBuilder:
    """Makes the series of one table, which mostly share their dates."""

    def __init__(self, duplicates: DuplicateDates, notes: Notes) -> None:
        self._duplicates = duplicates
        self._notes = notes
        self._labelled: tuple[bytes, list[str]] = b"", []

    def build(self, name: str, values: Floats, timeline: Timeline | None) -> ParsedSeries:
        """`values` must hold at least one number."""
        order = np.arange(len(values))
        if timeline is not None:
            order = self._without_repeats(name, values, timeline, self._sorted(timeline))
        present = np.flatnonzero(~np.isnan(values[order]))
        before, after = int(present[0]), len(order) - 1 - int(present[-1])
        if before or after:
            self._notes.add(
                "missing_trimmed",
                f"Missing values were trimmed from {quote(name)}: {before:,} at the start and "
                f"{after:,} at the end.",
            )
        order = order[before : len(order) - after]
        dates = None
        if timeline is not None:
            timeline = timeline.take(order)
            dates = self._labels(timeline)
            self._check_spacing(name, timeline, dates)
        numbers = values[order].tolist()
        for position in np.flatnonzero(np.isnan(values[order])).tolist():
            numbers[position] = None
        return ParsedSeries.model_construct(id=name, values=numbers, dates=dates)

    def _labels(self, timeline: Timeline) -> list[str]:
        key = timeline.instants.tobytes() + timeline.frequencies[:1].tobytes()
        if key != self._labelled[0]:
            self._labelled = key, timeline.labels()
        return self._labelled[1]

    def _sorted(self, timeline: Timeline) -> Indices:
        steps = np.diff(timeline.instants)
        if (steps >= 0).all():
            return np.arange(len(steps) + 1)
        if (steps <= 0).all():
            self._notes.add("newest_first", "The file runs newest first, so it was reversed.")
        else:
            against = steps < 0 if np.mean(steps < 0) <= 0.5 else steps > 0
            self._notes.add(
                "rows_sorted",
                f"Dates are out of order, first at {timeline.source.cite(against.argmax() + 1)}, "
                "so the values were sorted oldest first.",
            )
        if (steps <= 0).all() and self._duplicates == "keep":
            return np.arange(len(steps), -1, -1)
        return np.argsort(timeline.instants, kind="stable")

    def _without_repeats(
        self, name: str, values: Floats, timeline: Timeline, order: Indices
    ) -> Indices:
        repeats = np.flatnonzero(np.diff(timeline.instants[order]) == 0)
        if not len(repeats):
            return order
        cite = timeline.source.cite
        example = f"{cite(order[repeats[0] + 1])} repeats a date of {quote(name)}"
        if self._duplicates == "keep":
            self._notes.add("duplicate_dates", f"{example}; all values were kept.")
            return order
        # A number goes before a missing value of the same date.
        missing = np.isnan(values[order])
        filled = order[~missing]
        same_date = np.diff(timeline.instants[filled]) == 0
        conflicts = np.flatnonzero(same_date & (values[filled][1:] != values[filled][:-1]))
        if len(conflicts) and self._duplicates == "refuse":
            one, other = filled[conflicts[0]], filled[conflicts[0] + 1]
            raise ambiguous(
                f"{quote(name)} has two values for one date: {values[one]:.15g} at {cite(one)} and "
                f"{values[other]:.15g} at {cite(other)}. Set `duplicates` to `first`, `last` or "
                "`keep`, or name the column that tells the series apart with `id_column`."
            )
        which = "last" if self._duplicates == "last" else "first"
        self._notes.add(
            "duplicate_dates",
            f"{example} ({len(repeats):,} in all); the {which} value of each date was kept.",
        )
        ranked = order[
            np.lexsort((-order if which == "last" else order, missing, timeline.instants[order]))
        ]
        return ranked[np.unique(timeline.instants[ranked], return_index=True)[1]]

    def _check_spacing(self, name: str, timeline: Timeline, dates: list[str]) -> None:
        odd = odd_steps(timeline.steps())
        if len(odd):
            self._notes.add(
                "uneven_dates",
                f"The dates of {quote(name)} are unevenly spaced at {len(odd):,} of "
                f"{len(dates) - 1:,} steps, first from {dates[odd[0]]} to {dates[odd[0] + 1]}. "
                "Tests treat every step as equal.",
            )
