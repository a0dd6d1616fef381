"""From the caller's values to a series that the kernels can trust."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Annotated, Any, Literal

import numpy as np
from pydantic import Field
from typing_extensions import TypeAliasType

from unitroot.data.arrays import Values, as_covariates, as_floats
from unitroot.data.dates import Calendar, read_calendar
from unitroot.data.memory import keep_freed_memory
from unitroot.data.sample import Sample
from unitroot.data.spikes import Spikes, find_spikes
from unitroot.errors import UnitRootError
from unitroot.kernels.compiler import Floats, Integers
from unitroot.kernels.vectors import is_constant, rescale
from unitroot.models import Input, Notice

__all__ = ["MIN_LENGTH", "OneSeriesOptions", "Series", "SeriesOptions", "Values", "prepare"]

MIN_LENGTH = 10
_LONG = 10_000
_POSITIONS_SHOWN = 10
_COLLINEAR = 1e-7
_NO_CALENDAR = Calendar()

Missing = TypeAliasType("Missing", Literal["trim", "drop"])
Transform = TypeAliasType("Transform", Literal["none", "log"])
Difference = Annotated[int, Field(ge=0, le=2)]
Outliers = TypeAliasType("Outliers", Literal["keep", "replace"])


class SeriesOptions(Input):
    """How the values become the series that is tested."""

    missing: Missing = "trim"
    """`trim` drops missing values at the ends and refuses gaps inside; `drop` closes the gaps
    and warns."""
    transform: Transform = "none"
    """`log` takes natural logarithms first."""
    difference: Difference = 0
    """How many times the series is differenced, after `transform`."""


class OneSeriesOptions(SeriesOptions):
    """The same, for a series that is tested on its own."""

    # Left out of stored requests at its default, so that theirs match those of older releases.
    outliers: Annotated[Outliers, Field(exclude_if=lambda choice: choice == "keep")] = "keep"
    """`replace` fills in isolated spikes from their neighbours and names them; `keep` warns."""


@dataclass(slots=True)
class Series:
    """One prepared series, scaled so that rounding error has a known size."""

    sample: Sample
    options: SeriesOptions
    notices: list[Notice]
    kept: Integers | None = None
    """The positions of the input that were not missing; `None` for all of them."""
    dates: Sequence[object] | None = None
    calendar_periods: tuple[float, ...] = ()
    """The cycles that the dates imply, shortest first."""
    replaced: tuple[int, ...] | None = None
    """The input positions of the spikes that were filled in; `None` if spikes are kept."""

    @property
    def nobs(self) -> int:
        return self.sample.shape.nobs

    @property
    def covariate_count(self) -> int:
        return self.sample.shape.covariates

    def settings(self) -> dict[str, Any]:
        options = self.options
        return {
            "missing": options.missing,
            "transform": options.transform,
            "difference": options.difference,
            "outliers": "keep" if self.replaced is None else "replace",
        }

    def position(self, index: int) -> int:
        """Where observation `index` stands in the caller's input, counting from 0."""
        index += self.options.difference
        return index if self.kept is None else int(self.kept[index])

    def index(self, position: int) -> int:
        """The inverse of `position`."""
        kept = position if self.kept is None else int(self.kept.searchsorted(position))
        return kept - self.options.difference

    def differenced(self, times: int) -> "Series":
        """The series differenced further, without the notices on how it was prepared."""
        options = self.options
        if times:
            options = options.model_copy(update={"difference": options.difference + times})
        return self._changed(Sample(np.diff(self.sample.values, times)), options, [])

    def with_values(self, values: Floats) -> "Series":
        sample = Sample(values[np.newaxis], self.sample.covariates)
        return self._changed(sample, self.options, self.notices)

    def _changed(self, sample: Sample, options: SeriesOptions, notices: list[Notice]) -> "Series":
        return Series(
            sample, options, notices, self.kept, self.dates, self.calendar_periods, self.replaced
        )

    def spikes(self, period: float | None = None) -> Spikes:
        """Without a `period`, the dates or else the data give it."""
        fitting = (cycle for cycle in self.calendar_periods if self.nobs > 2 * cycle)
        return find_spikes(self.sample.values[0], period or next(fitting, None))

    def without(self, spikes: Spikes) -> "Series":
        mended = self.with_values(spikes.mended)
        mended.replaced = tuple(self.position(index) for index in spikes.indices.tolist())
        return mended

    def listed(self, indices: Integers) -> str:
        """Some observations, by their positions in the input and their dates."""
        return _listed(np.array([self.position(index) for index in indices.tolist()]), self.dates)

    def date(self, index: int) -> str | None:
        return None if self.dates is None else str(self.dates[self.position(index)])


def _listed(positions: Integers, dates: Sequence[object] | None) -> str:
    shown = [
        str(position) if dates is None else f"{position} ({str(dates[position])[:40]})"
        for position in positions[:_POSITIONS_SHOWN].tolist()
    ]
    more = f" and {len(positions) - len(shown)} more" if len(positions) > len(shown) else ""
    noun = "position" if len(positions) == 1 else "positions"
    return f"{noun} {', '.join(shown)}{more}, counting from 0"


def _present(
    columns: Floats, options: SeriesOptions, dates: Sequence[object] | None, notices: list[Notice]
) -> Integers:
    """The positions at which the series and all covariates have values."""
    absent = np.isnan(columns)
    kept = np.flatnonzero(~absent.any(axis=0))
    if not len(kept):
        return kept
    first, last = int(kept[0]), int(kept[-1])
    gaps = first + np.flatnonzero(absent[:, first:last].any(axis=0))
    if len(gaps) and options.missing == "trim":
        column = int(absent[:, gaps[0]].argmax())
        raise UnitRootError(
            "missing_values",
            f"Values are missing inside {f'covariate {column - 1}' if column else 'the series'}, "
            f"at {_listed(gaps[absent[column, gaps]], dates)}. Fill them in, or set `missing` to "
            "`drop` to close the gaps.",
            ("covariates", column - 1, int(gaps[0])) if column else ("series", int(gaps[0])),
        )
    if (after := columns.shape[1] - 1 - last) or first:
        message = f"Missing values were trimmed: {first} at the start and {after} at the end."
        notices.append(Notice(code="missing_trimmed", message=message))
    if len(gaps):
        message = (
            f"Gaps were closed at {_listed(gaps, dates)}. The test treats the values on either "
            "side as neighbours, which matters if gaps are many or long."
        )
        notices.append(Notice(code="missing_dropped", message=message))
    return kept


def _logarithms(values: Floats, kept: Integers | None, dates: Sequence[object] | None) -> Floats:
    bad = np.flatnonzero(values <= 0)
    if len(bad):
        positions = bad if kept is None else kept[bad]
        raise UnitRootError(
            "nonpositive_values",
            "Logarithms need positive values, but the series is zero or negative at "
            f"{_listed(positions, dates)}. Set `transform` to `none`.",
            ("series", int(positions[0])),
        )
    return np.log(values)


def _refuse_too_few(count: int, given: int, differences: int) -> None:
    if count - differences >= MIN_LENGTH:
        return
    left = max(count - differences, 0)
    why = "" if left == given else f" (of {given}) once missing values and differences are taken"
    raise UnitRootError(
        "series_too_short",
        f"A series needs at least {MIN_LENGTH} values, and this one has {left}{why}. "
        "Send a longer one.",
        ("series",),
    )


def _checked_covariates(covariates: Floats) -> Floats:
    covariates = covariates.copy()
    rescale(covariates, True)
    for index, covariate in enumerate(covariates):
        if is_constant(covariate):
            raise UnitRootError(
                "constant_series",
                f"Covariate {index} is constant. Leave it out; `trend` sets the constant.",
                ("covariates", index),
            )
    if len(covariates) > 1:
        centred = covariates - covariates.mean(axis=1, keepdims=True)
        centred /= np.linalg.norm(centred, axis=1, keepdims=True)
        independent = np.abs(np.diagonal(np.linalg.qr(centred.T, mode="r"))) > _COLLINEAR
        if not independent.all():
            index = int(independent.argmin())
            raise UnitRootError(
                "deterministic_series",
                f"Covariate {index} is collinear with those before it. Leave it out.",
                ("covariates", index),
            )
    return covariates[np.newaxis]


def checked_calendar(dates: Sequence[object], count: int) -> Calendar:
    if len(dates) != count:
        raise UnitRootError(
            "invalid_request",
            f"`dates` has {len(dates)} entries and the series {count}. Send one for each value.",
            ("dates",),
        )
    return read_calendar(dates)


def prepare(
    values: Any,
    options: SeriesOptions,
    dates: Sequence[object] | None = None,
    covariates: Any = None,
    period: float | None = None,
) -> Series:
    """Check, trim, transform and scale. Covariates are trimmed to match but not transformed.

    `period` tells seasonal peaks from spikes, where those are to be replaced.
    """
    data, complete = as_floats(values, ("series",))
    given = len(data)
    if given > _LONG:
        keep_freed_memory()
    calendar = _NO_CALENDAR if dates is None else checked_calendar(dates, given)
    notices = list(calendar.notices)
    others = None if covariates is None else as_covariates(covariates, given)
    kept = None
    if not complete or others is not None:
        columns = data[np.newaxis] if others is None else np.vstack([data, others])
        kept = _present(columns, options, dates, notices)
        data = data[kept]
    _refuse_too_few(len(data), given, options.difference)
    if options.transform == "log":
        data = _logarithms(data, kept, dates)
    block = data[np.newaxis]
    # Before differencing, so that rounding error is judged against the size of the input.
    # A logarithm near zero still has the rounding error of a number near 1.
    rescale(block, options.transform != "log")
    if options.difference:
        block = np.diff(block, options.difference)
    if is_constant(block[0]):
        after = " after differencing" if options.difference else ""
        raise UnitRootError(
            "constant_series",
            f"The series is constant{after}, to within rounding error, so there is nothing to "
            "test. Send a series that varies.",
            ("series",),
        )
    sample = Sample(block)
    if others is not None and kept is not None:
        sample = Sample(block, _checked_covariates(others[:, kept[options.difference :]]))
    series = Series(sample, options, notices, kept, dates, calendar.periods)
    if isinstance(options, OneSeriesOptions) and options.outliers == "replace":
        return _mended(series, period)
    return series


def describe_replacement(series: Series, indices: Integers) -> str:
    return f"Spikes were filled in from their neighbours at {series.listed(indices)}."


def _mended(series: Series, period: float | None) -> Series:
    spikes = series.spikes(period)
    if len(spikes.indices):
        message = describe_replacement(series, spikes.indices)
        series.notices.append(Notice(code="outliers_replaced", message=message))
    return series.without(spikes)
