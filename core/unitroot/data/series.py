"""From the caller's values to a series that the kernels can trust."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from unitroot.data.arrays import Values, as_covariates
from unitroot.data.columns import LOGARITHMS, Column, Path, listed, present, read_column
from unitroot.data.dates import spelled_moment
from unitroot.data.gaps import FILLING, completed, filling_notices, refuse_too_sparse
from unitroot.data.options import (
    Difference,
    Missing,
    OneSeriesOptions,
    Outliers,
    SeriesOptions,
    Transform,
)
from unitroot.data.sample import Sample
from unitroot.data.spikes import Spikes, find_spikes
from unitroot.data.wordings import warning
from unitroot.errors import UnitRootError
from unitroot.kernels.compiler import Floats, Integers
from unitroot.kernels.scaling import LEAST_EXPONENT, scale
from unitroot.kernels.vectors import is_constant
from unitroot.models import Notice

__all__ = [
    "MIN_LENGTH",
    "Difference",
    "Missing",
    "OneSeriesOptions",
    "Outliers",
    "Series",
    "SeriesOptions",
    "Transform",
    "Values",
    "prepare",
]

MIN_LENGTH = 10
_COLLINEAR = 1e-7
# A series that shrinks by more than this without its spikes is scaled anew.
_DWARFED = 2.0**-20


@dataclass(slots=True)
class Series:
    """One prepared series, scaled so that rounding error has a known size."""

    sample: Sample
    options: SeriesOptions
    notices: list[Notice]
    kept: Integers | None = None
    """Each value's position in the input, before differencing; `None` for all of them. One that
    stands for a skipped date has the position before it."""
    dates: Sequence[object] | None = None
    calendar_periods: tuple[float, ...] = ()
    """The cycles that the dates imply, shortest first."""
    exponent: int = 0
    """The values were divided by 2 to this power."""
    covariate_exponents: Sequence[int] = field(default=(), kw_only=True)
    replaced: tuple[int, ...] | None = None
    """The input positions of the spikes that were filled in; `None` if spikes are kept."""
    made_up: Integers | None = None
    """Which of `kept` had no value in the input; `None` unless gaps are filled."""
    skipped: tuple[Integers, Any] | None = None
    """Which of `kept` stand for skipped dates, and the moments of those."""
    seasonal: Sample | None = None
    """The sample before a pattern was taken out, which spreads a spike over its season."""

    @property
    def filled(self) -> Integers:
        """The observations that `missing: fill` or `zero` made up."""
        if self.made_up is None:
            return np.empty(0, np.int64)
        indices = self.made_up - self.options.difference
        return indices[indices >= 0]

    def remedies(self) -> dict[str, Any]:
        """For a result's `details`: the positions of the values that are not the caller's."""
        details = {}
        if self.replaced is not None:
            details["replaced_outliers"] = list(self.replaced)
        if self.made_up is not None and self.kept is not None:
            details["filled"] = self.kept[self.made_up].tolist()
        return details

    @property
    def nobs(self) -> int:
        return self.sample.shape.nobs

    @property
    def covariate_count(self) -> int:
        return self.sample.shape.covariates

    def settings(self) -> dict[str, Any]:
        settings = self.options.settings()
        settings["outliers"] = "keep" if self.replaced is None else "replace"
        return settings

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
        return replace(
            self, sample=Sample(np.diff(self.sample.values, times)), options=options, notices=[]
        )

    def with_values(self, values: Floats) -> "Series":
        return replace(self, sample=Sample(values[np.newaxis], self.sample.covariates))

    def adjusted(self, sample: Sample) -> "Series":
        """Given the sample without its seasonal pattern."""
        return replace(self, sample=sample, seasonal=self.sample)

    def spikes(self, period: float | None = None) -> Spikes:
        """Without a `period`, the dates or else the data give it."""
        fitting = (cycle for cycle in self.calendar_periods if self.nobs > 2 * cycle)
        return find_spikes((self.seasonal or self.sample).values[0], period or next(fitting, None))

    def with_spikes_named(self, refusal: UnitRootError, period: float | None) -> UnitRootError:
        """Beside a vast spike, all other values are lost in rounding, and a fit can be exact."""
        if self.replaced is not None or not len(spikes := self.spikes(period).indices):
            return refusal
        words = warning("outliers", f" at {self.listed(spikes)}").message
        return UnitRootError(refusal.code, f"{refusal.detail} {words}", refusal.field)

    def without(self, spikes: Spikes) -> "Series":
        mended, given = self.with_values(spikes.mended), self.sample.values
        if len(spikes.indices) and np.abs(spikes.mended).max() < _DWARFED * np.abs(given).max():
            mended = self.with_values(spikes.mended.copy())
            mended.exponent += scale(mended.sample.values[0], LEAST_EXPONENT)
        mended.replaced = tuple(self.position(index) for index in spikes.indices.tolist())
        return mended

    def listed(self, indices: Integers) -> str:
        """Some observations, by their positions in the input and their dates."""
        return listed(np.array([self.position(index) for index in indices.tolist()]), self.dates)

    def date(self, index: int) -> str | None:
        if self.skipped:
            (entries, moments), entry = self.skipped, index + self.options.difference
            at = min(int(entries.searchsorted(entry)), len(entries) - 1)
            if entries[at] == entry and (label := spelled_moment(moments[at])):
                return label
        return None if self.dates is None else str(self.dates[self.position(index)])


def series_of(
    column: Column, kept: Integers | None, options: SeriesOptions, notices: list[Notice]
) -> Series:
    """The values at `kept`, or all of them, transformed, scaled and differenced."""
    values = column.values if kept is None else column.values[kept]
    if logarithm := LOGARITHMS.get(options.transform):
        column.refuse_outside(options.transform, kept)
        values = logarithm.take(values)
    # A logarithm near zero still has the rounding error of a number near 1.
    least = 0 if options.transform == "log" else LEAST_EXPONENT
    # Before differencing, so that rounding error is judged against the size of the input.
    exponent = scale(values, least)
    if options.difference:
        values = np.diff(values, options.difference)
    sample = Sample(values[np.newaxis])
    series = Series(sample, options, notices, kept, column.dates, column.calendar.periods, exponent)
    if column.made_up is not None:
        entries = np.arange(len(column.values)) if kept is None else kept
        series.kept = column.positions(entries)
        series.made_up = np.flatnonzero(column.made_up[entries])
        skipped = np.flatnonzero(column.is_skipped(entries))
        if len(skipped) and column.moments is not None:
            series.skipped = skipped, column.moments[entries[skipped]]
        notices += filling_notices(column, kept, options.missing)
    return series


def constant(subject: str, options: SeriesOptions, remedy: str, field: Path) -> UnitRootError:
    after = " after differencing" if options.difference else ""
    return UnitRootError(
        "constant_series",
        f"{subject} is constant{after}, to within rounding error, so there is nothing to test. "
        f"{remedy}",
        field,
    )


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


def prepare(
    values: Any,
    options: SeriesOptions,
    dates: Sequence[object] | None = None,
    covariates: Any = None,
    period: float | None = None,
) -> Series:
    """Check, trim, transform and scale. Covariates are trimmed to match but not transformed.

    `period` tells seasonal peaks from spikes, and gives filled gaps their season.
    """
    columns = [read_column(values, dates, "the series", ("series",), None)]
    given, kept = len(columns[0].values), None
    if covariates is not None and (others := as_covariates(covariates, given)) is not None:
        columns += [
            Column(row, False, f"covariate {index}", ("covariates", index), dates)
            for index, row in enumerate(others)
        ]
    if options.missing in FILLING:
        columns = _completed(columns, options, period)
    column, *beside = columns
    notices = list(column.calendar.notices)
    if beside or not column.is_complete:
        every = [np.arange(len(column.values))] * len(columns)
        kept = present(columns, every, options.missing, notices)[0]
    _refuse_too_few(len(column.values if kept is None else kept), given, options.difference)
    series = series_of(column, kept, options, notices)
    if is_constant(series.sample.values[0]):
        raise constant("The series", options, "Send a series that varies.", ("series",))
    if beside and kept is not None:
        rows = np.array([other.values[kept[options.difference :]] for other in beside])
        series.covariate_exponents = [scale(row, LEAST_EXPONENT) for row in rows]
        series.sample = Sample(series.sample.values, _checked_covariates(rows))
        for other in beside:
            notices += filling_notices(other, kept, options.missing)
    return mended(series, period)


def _completed(columns: list[Column], options: SeriesOptions, period: float | None) -> list[Column]:
    series, calendar, numbers = columns[0], columns[0].calendar, None
    if calendar.slots:
        refuse_too_sparse([series], [numbers := calendar.slots.numbers])
    transforms = [options.transform] + ["none"] * len(columns[1:])
    return [
        completed(column, numbers, calendar.unbroken, options.missing, transform, period)
        for column, transform in zip(columns, transforms, strict=True)
    ]


def describe_replacement(series: Series, indices: Integers) -> str:
    return f"Spikes were filled in from their neighbours at {series.listed(indices)}."


def mended(series: Series, period: float | None) -> Series:
    """Without its spikes, if its options ask for that."""
    if not (isinstance(series.options, OneSeriesOptions) and series.options.outliers == "replace"):
        return series
    spikes = series.spikes(period)
    if len(spikes.indices):
        message = describe_replacement(series, spikes.indices)
        series.notices.append(Notice(code="outliers_replaced", message=message))
    return series.without(spikes)
