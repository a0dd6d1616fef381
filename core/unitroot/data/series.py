"""From the caller's values to a series that the kernels can trust."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Annotated, Any, Literal

import numpy as np
from pydantic import Field
from typing_extensions import TypeAliasType

from unitroot.data.arrays import Values, as_covariates
from unitroot.data.columns import Column, Path, listed, present, read_column
from unitroot.data.sample import Sample
from unitroot.data.spikes import Spikes, find_spikes
from unitroot.errors import UnitRootError
from unitroot.kernels.compiler import Floats, Integers
from unitroot.kernels.scaling import scale
from unitroot.kernels.vectors import is_constant, rescale
from unitroot.models import Input, Notice

__all__ = ["MIN_LENGTH", "OneSeriesOptions", "Series", "SeriesOptions", "Values", "prepare"]

MIN_LENGTH = 10
_COLLINEAR = 1e-7
# Undoing a smaller power of two would take a factor that no 64-bit float holds.
_LEAST_EXPONENT = -1022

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

    def settings(self) -> dict[str, Any]:
        return {"missing": self.missing, "transform": self.transform, "difference": self.difference}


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
    exponent: int = 0
    """The values were divided by 2 to this power."""
    replaced: tuple[int, ...] | None = None
    """The input positions of the spikes that were filled in; `None` if spikes are kept."""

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
        return listed(np.array([self.position(index) for index in indices.tolist()]), self.dates)

    def date(self, index: int) -> str | None:
        return None if self.dates is None else str(self.dates[self.position(index)])


def series_of(
    column: Column, kept: Integers | None, options: SeriesOptions, notices: list[Notice]
) -> Series:
    """The values at `kept`, or all of them, transformed, scaled and differenced."""
    values = column.values if kept is None else column.values[kept]
    least = _LEAST_EXPONENT
    if options.transform == "log":
        if len(bad := np.flatnonzero(values <= 0)):
            raise column.refusal(
                "nonpositive_values",
                "Logarithms need positive values, but {name} is zero or negative at {where}. Set "
                "`transform` to `none`.",
                bad if kept is None else kept[bad],
            )
        # A logarithm near zero still has the rounding error of a number near 1.
        values, least = np.log(values), 0
    # Before differencing, so that rounding error is judged against the size of the input.
    exponent = scale(values, least)
    if options.difference:
        values = np.diff(values, options.difference)
    sample = Sample(values[np.newaxis])
    return Series(sample, options, notices, kept, column.dates, column.calendar.periods, exponent)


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
    column = read_column(values, dates, "the series", ("series",), None)
    given, notices, kept = len(column.values), list(column.calendar.notices), None
    others = None if covariates is None else as_covariates(covariates, given)
    if not column.is_complete or others is not None:
        columns = [column] + [
            Column(row, False, f"covariate {index}", ("covariates", index), dates)
            for index, row in enumerate(() if others is None else others)
        ]
        kept = present(columns, [np.arange(given)] * len(columns), options.missing, notices)[0]
    _refuse_too_few(given if kept is None else len(kept), given, options.difference)
    series = series_of(column, kept, options, notices)
    if is_constant(series.sample.values[0]):
        raise constant("The series", options, "Send a series that varies.", ("series",))
    if others is not None and kept is not None:
        checked = _checked_covariates(others[:, kept[options.difference :]])
        series.sample = Sample(series.sample.values, checked)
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
