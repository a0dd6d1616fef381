"""From the caller's values to a series that the kernels can trust."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Annotated, Any, Literal

import numpy as np
from pydantic import Field
from typing_extensions import TypeAliasType

from unitroot.data.arrays import Values, as_covariates, as_floats
from unitroot.data.sample import Sample
from unitroot.errors import UnitRootError
from unitroot.kernels.compiler import Floats, Integers
from unitroot.kernels.vectors import is_constant, rescale
from unitroot.models import Input, Notice

__all__ = ["MIN_LENGTH", "Series", "SeriesOptions", "Values", "prepare"]

MIN_LENGTH = 10
_POSITIONS_SHOWN = 10
_COLLINEAR = 1e-7
_YEAR_FIRST = re.compile(r"([12]\d{3})(?:[-/ ]?[-/QM](\d\d?)(?:[-/](\d\d?))?)?(?!\d)")

Missing = TypeAliasType("Missing", Literal["trim", "drop"])
Transform = TypeAliasType("Transform", Literal["none", "log"])


class SeriesOptions(Input):
    """How the values become the series that is tested."""

    missing: Missing = "trim"
    """`trim` drops missing values at the ends and refuses gaps inside; `drop` closes the gaps
    and warns."""
    transform: Transform = "none"
    """`log` takes natural logarithms first."""
    difference: Annotated[int, Field(ge=0, le=2)] = 0
    """How many times the series is differenced, after `transform`."""


@dataclass(slots=True)
class Series:
    """One prepared series, scaled so that rounding error has a known size."""

    sample: Sample
    options: SeriesOptions
    notices: list[Notice]
    kept: Integers | None = None
    """The positions of the input that were not missing; `None` for all of them."""
    dates: Sequence[object] | None = None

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
        options = self.options.model_copy(update={"difference": self.options.difference + times})
        return Series(
            Sample(np.diff(self.sample.values, times)), options, [], self.kept, self.dates
        )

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


def _sortable(date: object) -> tuple[int, ...]:
    """The year, and the month or quarter and the day if they follow it in that order."""
    found = _YEAR_FIRST.match(str(date))
    return tuple(int(part) for part in found.groups() if part) if found else ()


def date_notices(dates: Sequence[object], count: int) -> list[Notice]:
    if len(dates) != count:
        raise UnitRootError(
            "invalid_request",
            f"`dates` has {len(dates)} entries and the series {count}. Send one for each value.",
            ("dates",),
        )
    first, last = (_sortable(dates[0]), _sortable(dates[-1])) if count else ((), ())
    if last and first > last:
        message = "The dates run backwards, but the values are read oldest first. Reverse both."
        return [Notice(code="dates_descending", message=message)]
    return []


def prepare(
    values: Any,
    options: SeriesOptions,
    dates: Sequence[object] | None = None,
    covariates: Any = None,
) -> Series:
    """Check, trim, transform and scale. Covariates are trimmed to match but not transformed."""
    data, complete = as_floats(values, ("series",))
    given = len(data)
    notices = [] if dates is None else date_notices(dates, given)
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
    if others is None or kept is None:
        return Series(Sample(block), options, notices, kept, dates)
    aligned = _checked_covariates(others[:, kept[options.difference :]])
    return Series(Sample(block, aligned), options, notices, kept, dates)
