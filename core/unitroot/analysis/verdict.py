"""The analysis of one series, from its values to the advice."""

from collections.abc import Sequence
from typing import Any

from unitroot import costs
from unitroot.analysis.advice import arima_for, finding_of, summarize
from unitroot.analysis.breaks import other_account
from unitroot.analysis.cleaning import Cleaned, clean, logarithms_if_simpler
from unitroot.analysis.inquiry import LONGEST_BOOTSTRAPPED, Inquiry, first_draws
from unitroot.analysis.notes import adjustments_of, warnings_of
from unitroot.analysis.options import AnalysisOptions
from unitroot.analysis.order import Order, find_order
from unitroot.analysis.seasonal import Seasons, describe_seasons
from unitroot.data.series import prepare
from unitroot.errors import UnitRootError
from unitroot.methods.engine import Engine
from unitroot.parts.lags import schwert
from unitroot.results.analysis import Analysis


class _Study:
    """The tests of one cleaned series, on one scale."""

    def __init__(self, engine: Engine, cleaned: Cleaned, options: AnalysisOptions) -> None:
        self.cleaned, self.inquiry = cleaned, Inquiry(engine, options.level)
        self.seasons: Seasons = describe_seasons(cleaned, options.difference)
        self.found: Order = find_order(self.inquiry, self.seasons)


def _tested(
    engine: Engine, cleaned: Cleaned, logarithms: Cleaned | None, options: AnalysisOptions
) -> _Study:
    if logarithms and options.transform == "auto":
        return _Study(engine, logarithms, options)
    study = _Study(engine, cleaned, options)
    if logarithms and study.found.order == 2:
        # Steady growth curves upward like a second unit root, and logarithms straighten it.
        try:
            logged = _Study(engine, logarithms, options)
        except UnitRootError:
            return study
        return logged if logged.found.order < 2 else study
    return study


def analyze_series(
    engine: Engine,
    values: Any,
    dates: Sequence[object] | None,
    options: AnalysisOptions,
    keeps_steps: bool = True,
) -> Analysis:
    given = prepare(values, options.preparation(options.difference), dates)
    # A spike is one value, and logarithms need a level, only before differencing.
    levels = prepare(values, options.preparation(0), dates) if options.difference else given
    cleaned = clean(levels, options)
    is_logged = options.transform == "log"
    logarithms = None if is_logged else logarithms_if_simpler(levels, cleaned, options)
    study = _tested(engine, cleaned, logarithms, options)
    found, seasons, inquiry = study.found, study.seasons, study.inquiry
    took_logarithms = study.cleaned is not cleaned
    arima = arima_for(seasons.given, found.order, seasons.seasonality)
    adjustments = adjustments_of(study.cleaned, took_logarithms, seasons, inquiry)
    warnings = [*given.notices, *warnings_of(study.cleaned, seasons)]
    needs_logarithms = logarithms is not None and options.transform == "none"
    summary = summarize(found, seasons.seasonality, arima, adjustments, needs_logarithms)
    unlogged = cleaned.series if took_logarithms and not options.difference else None
    if account := other_account(inquiry, seasons.adjusted, found.order, unlogged):
        if all(warning.code != account.notice.code for warning in warnings):
            warnings.append(account.notice)
        summary = f"{account.sentence} {summary}".lstrip()
    return Analysis(
        order_of_integration=found.order,
        verdict="inconclusive" if found.doubt else finding_of(found),
        summary=summary,
        has_trend=found.has_trend,
        nobs=given.nobs,
        level=options.level,
        steps=tuple(answer.step() for answer in inquiry.answers) if keeps_steps else (),
        warnings=tuple(warnings),
        seasonality=seasons.seasonality,
        arima=arima,
        suggested_transform="log" if logarithms else "none",
        adjustments=tuple(adjustments),
        events=(account.event,) if account else (),
        tested_around="trend" if found.around_trend else "mean",
        settings=options.settings(),
    )


def analysis_cost(nobs: int, level: float = 0.05) -> float:
    """The estimated seconds of one core, with the bootstrap that one series in ten needs."""
    test = costs.regression(nobs, schwert(nobs))
    draws = first_draws(level) if nobs <= LONGEST_BOOTSTRAPPED else 0
    return 1e-3 + (6 + draws // 4) * test + costs.passes(nobs, 700)
