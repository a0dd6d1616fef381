"""Perron's test, with a break at a known date."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import product
from typing import Annotated, Any, Literal, Self

import numpy as np
from pydantic import Field, model_validator

from unitroot import costs
from unitroot.data.sample import Outcome, Sample, Shape
from unitroot.data.series import Series
from unitroot.data.spans import positions_within
from unitroot.errors import UnitRootError
from unitroot.inference import fields
from unitroot.inference.grid import (
    NO_LAGS,
    Axes,
    Draws,
    Grid,
    Limit,
    Point,
)
from unitroot.inference.nulls import RandomWalks
from unitroot.inference.options import BootstrapOptions, LagOptions, PeriodOption, RegressionOption
from unitroot.inference.runner import DeclarationWithFindings, Run
from unitroot.inference.tables.weights import linear
from unitroot.kernels.compiler import Floats
from unitroot.kernels.detrending import ols_detrend
from unitroot.methods.breaks.dummies import BREAK_WORDS, break_columns
from unitroot.methods.breaks.lengths import SEARCHED
from unitroot.methods.breaks.rivals import warnings_despite_breaks
from unitroot.methods.breaks.sides import sides_of_break
from unitroot.methods.breaks.zivot_andrews import BreakIn
from unitroot.models import Notice
from unitroot.parts.equation import Column, Equation
from unitroot.parts.lags import LagRule, default_max_lags, dickey_fuller_rows, lag_rule
from unitroot.parts.regression import Regression
from unitroot.parts.statistic import TERMS, Options, Part, Statistic

# The observations that each side of the break needs, beyond the lags.
_MARGIN = 3
_DUMMIES = {"level": 2, "trend": 1, "both": 3}

_LIMIT_LENGTH = 2000
_WITHOUT_LAGS = (10, 11, 12, 14, 17, 22, 30, 50, 120, _LIMIT_LENGTH)
# Where tables lie: from −1 at the earliest date, by 0 where it stops capping the lags, to 1.
_PLACES = (-1, -0.65, -0.3, 0, 0.04, 0.1, 0.2, 0.35, 0.5, 0.65, 0.8, 0.9, 0.96, 1)

_KNOWN_DATE = Notice(
    code="break_date_assumed_known",
    message="The p-value holds only if the break's date was known without looking at the series. "
    "Otherwise it is far too small: use `zivot-andrews`, which allows for the search.",
)


class PerronSpec(PeriodOption, LagOptions, BootstrapOptions, RegressionOption):
    """A unit root against a trend that breaks at a date known in advance (Perron 1989).

    The p-value is void if the date was picked by looking at the series: use `zivot-andrews`.
    """

    test: Literal["perron"] = "perron"
    lag_method: fields.PlainLagMethodField = "aic"
    break_in: BreakIn = "level"
    """What changes at the break: the `level`, the slope (`trend`) or `both`."""
    break_after: Annotated[int, Field(ge=_MARGIN, le=10**9)] | None = None
    """How many observations of the series as tested come before the break. This or
    `break_after_date` is required."""
    break_after_date: Annotated[str, Field(min_length=1, max_length=100)] | None = None
    """The date of the last observation before the break, as in `dates`. A year or a month stands
    for its last observation."""

    @model_validator(mode="after")
    def _refuse_no_break_or_two(self) -> Self:
        if (self.break_after is None) == (self.break_after_date is None):
            raise UnitRootError(
                "invalid_request",
                "Give the break once, as `break_after` or as `break_after_date`. If its date is "
                "not known in advance, use `zivot-andrews` or `lee-strazicich`.",
                ("break_after",),
            )
        return self


@dataclass(frozen=True)
class Perron(Statistic):
    """The t-ratio of γ in the ADF regression with a trend, 1(t > b) and 1(t = b + 1), and for
    `both` also (t − b)₊. For `trend`, it is that of the residuals of y on 1, t and (t − b)₊, with
    no terms (Perron and Vogelsang 1993)."""

    lags: LagRule
    break_in: str
    after: int

    @classmethod
    def of(cls, spec: PerronSpec, shape: Shape) -> Self:
        nobs, terms, after = shape.nobs, TERMS["ct"], spec.break_after
        if after is None:
            raise _bad_date("needs a series with `dates`. Give `break_after` instead")
        if after > nobs - _MARGIN:
            raise UnitRootError(
                "invalid_request",
                f"`break_after` is {after}, but {_MARGIN} of the {nobs} values must follow the "
                f"break. Give {nobs - _MARGIN} or less, or a date as `break_after_date`.",
                ("break_after",),
            )
        rows = dickey_fuller_rows(nobs, terms + _DUMMIES[spec.break_in])
        lags = lag_rule(spec, shape, terms, lambda k: min(rows(k), after - _MARGIN - k + 1))
        return cls(shape, terms, lags, spec.break_in, after)

    def parts(self) -> tuple[Part, ...]:
        return (self.lags,)

    def _dummies(self) -> Floats:
        """The ramp, the step and the impulse. Those on the shorter side of the break span the same
        space, and are further from the trend."""
        since = np.arange(1.0, self.shape.nobs + 1) - self.after
        side = since > 0 if 2 * self.after > self.shape.nobs else since <= 0
        return np.array([side * since / self.shape.nobs, side, since == 1])

    def _less_broken_trend(self, ols: Floats) -> Floats:
        ramp = ols_detrend(self._dummies()[:1], self.terms)[0]
        residuals: Floats = ols - np.outer(ols @ ramp / (ramp @ ramp), ramp)
        return residuals

    def compute(self, sample: Sample) -> Outcome:
        ols = ols_detrend(sample.values, self.terms)
        if self.break_in == "trend":
            fit = self.lags.regress(self._less_broken_trend(ols), 0)
        else:
            extras = np.tile(self._dummies()[-_DUMMIES[self.break_in] :, 1:], (len(ols), 1, 1))
            fit = Regression(ols, self.terms, self.lags.choose(ols, self.terms, extras), extras)
        return fit.outcome({None: fit.tau})

    def equation(self, sample: Sample, outcome: Outcome) -> Equation:
        lags = outcome.lag_count()
        if self.break_in == "trend":
            levels = Column("y", self._less_broken_trend(ols_detrend(sample.values, self.terms))[0])
            return self.lags.equation(levels, lags, 0).where(
                "y is the series less its broken trend."
            )
        dummies = break_columns(self.shape.nobs, self.after)[: _DUMMIES[self.break_in]]
        return self.lags.equation(Column("y", sample.values[0]), lags, self.terms, dummies).where(
            f"y is the series as tested. {BREAK_WORDS}"
        )

    def cost(self) -> float:
        extras = 0 if self.break_in == "trend" else _DUMMIES[self.break_in]
        return costs.passes(self.shape.nobs, 4 + 2 * extras) + self.lags.cost(extras=extras)

    def scaled(self, factor: float) -> Options:
        lags, nobs = self.lags.scaled(factor), round(self.shape.nobs * factor)
        after = max(round(self.after * factor), round(self.lags.most * factor) + _MARGIN)
        return lags | {"break_after": min(after, nobs - _MARGIN)}


def _bad_date(fault: str) -> UnitRootError:
    return UnitRootError("invalid_request", f"`break_after_date` {fault}.", ("break_after_date",))


def _with_position(spec: PerronSpec, series: Series) -> PerronSpec:
    if spec.break_after_date is None or series.dates is None:
        return spec
    positions = positions_within(series.dates, spec.break_after_date)
    if not positions:
        span = f"{str(series.dates[0])[:40]} to {str(series.dates[-1])[:40]}"
        raise _bad_date(f"is none of the dates, which run from {span}. Give one of them")
    if positions[-1] - positions[0] >= len(positions):
        raise _bad_date("fits several stretches of the dates. Give `break_after` instead")
    after = series.index(positions[-1] + 1)
    if not _MARGIN <= after <= series.nobs - _MARGIN:
        raise _bad_date(f"must leave {_MARGIN} values on each side. Give one further from the end")
    return spec.replace(break_after=after, break_after_date=None)


def _findings(run: Run[PerronSpec]) -> dict[str, Any]:
    after, fields = run.procedure.spec.break_after, run.fields
    assert after is not None, "A date has become a position by now."
    notices = warnings_despite_breaks(run, [after])
    return {
        "details": fields["details"] | {"break_after": after} | sides_of_break(run.series, after),
        "warnings": (*notices, _KNOWN_DATE) if fields["reject"] else notices,
    }


def _landmarks(nobs: int, searches: bool) -> tuple[int, int, int]:
    """The dates at places −1, 0 and 1."""
    return _MARGIN, _MARGIN + searches * default_max_lags(nobs), nobs - _MARGIN


def _dates(nobs: int, searches: bool) -> list[int]:
    dates = np.interp(_PLACES, (-1, 0, 1), _landmarks(nobs, searches))
    # The first lags that a later date allows move the distribution most.
    early = (_MARGIN + 1, _MARGIN + 2) if searches else ()
    return sorted({*early, *(round(date) for date in dates)})


def _points() -> Iterator[Point]:
    for model, (options, lengths) in product(_MODELS, (({}, SEARCHED), (NO_LAGS, _WITHOUT_LAGS))):
        for nobs in lengths:
            for after in _dates(nobs, searches=not options):
                yield Point(model | options | {"break_after": after}, Shape(nobs))


def _around(spec: PerronSpec, shape: Shape) -> list[Point]:
    """Linear in 1/T, and at each length in the date. Past the last length lies the limit."""
    searches, neighbours = spec.lags is None, []
    if spec.lags or (spec.lag_method, spec.min_lags, spec.max_lags) != ("aic", 0, None):
        return []
    place = np.interp(spec.break_after or 0, _landmarks(shape.nobs, searches), (-1, 0, 1))
    lengths = (*SEARCHED, _LIMIT_LENGTH) if searches else _WITHOUT_LAGS
    for nobs, weight in linear(lengths, min(shape.nobs, _LIMIT_LENGTH)):
        there = searches and nobs < _LIMIT_LENGTH
        date = float(np.interp(place, (-1, 0, 1), _landmarks(nobs, there)))
        for after, share in linear(_dates(nobs, there), date, float):
            changes = {"break_after": after} | ({} if there else _NO_SEARCH)
            neighbours.append(Point(changes, shape.at(nobs), weight * share))
    return neighbours


def _limit(spec: PerronSpec, shape: Shape) -> Point:
    after = round((spec.break_after or 0) / shape.nobs * _LIMIT_LENGTH)
    after = min(max(after, _MARGIN), _LIMIT_LENGTH - _MARGIN)
    return Point(
        {"break_in": spec.break_in, "break_after": after, **NO_LAGS}, shape.at(_LIMIT_LENGTH)
    )


_NO_SEARCH: Options = {"lag_method": None, "min_lags": None, "max_lags": None, **NO_LAGS}
_EXAMPLE: Options = {"break_after": 5}
_MODELS = [{"break_in": kind} | _EXAMPLE for kind in PerronSpec.choices("break_in")]

PERRON = DeclarationWithFindings(
    name="perron",
    title="Perron",
    citation="Perron (1989); Perron and Vogelsang (1993)",
    options=PerronSpec,
    statistic=Perron.of,
    null=RandomWalks(),
    grid=Grid(
        models=_MODELS,
        lengths=Axes(_points, _around),
        limit=Limit(finite=_limit),
        draws=Draws(shipped=40_000, fewest=20_000),
    ),
    example=_EXAMPLE,
    resolve_dates=_with_position,
    findings=_findings,
)
