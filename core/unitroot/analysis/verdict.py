"""The analysis of one series: one straight line, from its values to the advice."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from unitroot import costs
from unitroot.analysis.advice import advise
from unitroot.analysis.cleaning import Cleaned, clean
from unitroot.analysis.cycles import cycle_length
from unitroot.analysis.events import happenings
from unitroot.analysis.gaps import place
from unitroot.analysis.inquiry import Inquiry
from unitroot.analysis.model import Model, model_of
from unitroot.analysis.notes import adjustments_of, warnings_of
from unitroot.analysis.options import AnalysisOptions
from unitroot.analysis.order import doubt_about
from unitroot.analysis.summary import action, finding_of, summarize
from unitroot.kernels.compiler import Floats
from unitroot.methods.engine import Engine
from unitroot.parts.lags import schwert
from unitroot.results.analysis import Analysis
from unitroot.results.findings import Cycle, Probabilities


def _cycle(cleaned: Cleaned, model: Model) -> Cycle | None:
    if model.evidence is None:
        return None
    length = cycle_length(np.diff(model.remainder.sample.values[0], model.order))
    length = length or cleaned.periods.swing
    return Cycle(length=round(length, 1)) if length else None


def _unlogged(cleaned: Cleaned, model: Model) -> Floats | None:
    if not cleaned.took_logarithms or model.series.options.difference:
        return None
    logarithms = model.remainder.sample.values[0]
    return np.asarray(np.exp(np.ldexp(logarithms - logarithms.max(), model.series.exponent)))


def analyze_series(
    engine: Engine,
    values: Any,
    dates: Sequence[object] | None,
    options: AnalysisOptions,
    keeps_steps: bool = True,
) -> Analysis:
    placed = place(values, dates, options)
    cleaned = clean(placed, options)
    model = model_of(cleaned, options.difference)
    inquiry = Inquiry(engine, options.level)
    doubt = doubt_about(inquiry, model)
    events, notices, other_account = happenings(model, _unlogged(cleaned, model))
    doubt, cycle = other_account or doubt, _cycle(cleaned, model)
    advice = advise(placed, cleaned, model)
    stationary, unit_root, two_unit_roots = model.probabilities
    return Analysis(
        order_of_integration=model.order,
        verdict="inconclusive" if doubt else finding_of(model),
        summary=summarize(cleaned, model, doubt, events, cycle, advice),
        has_trend=model.has_trend,
        nobs=model.series.nobs,
        level=options.level,
        steps=tuple(answer.step() for answer in inquiry.answers) if keeps_steps else (),
        warnings=tuple(warnings_of(placed, cleaned, model, notices)),
        seasonality=model.seasons.seasonality,
        arima=advice.arima,
        suggested_transform="log" if cleaned.took_logarithms else "none",
        adjustments=tuple(adjustments_of(cleaned, model, events, inquiry)),
        events=tuple(events),
        tested_around="trend" if model.has_trend else "mean",
        settings=options.settings(),
        probabilities=Probabilities(
            stationary=stationary, unit_root=unit_root, two_unit_roots=two_unit_roots
        ),
        cycle=cycle,
        intermittent=cleaned.excess is not None,
        recipe=advice.recipe,
        advice=action(advice, model),
    )


def analysis_cost(nobs: int) -> float:
    """The estimated seconds of one core, whatever the data: nothing in an analysis is simulated."""
    return 1e-3 + 6 * costs.regression(nobs, schwert(nobs)) + costs.passes(nobs, 2200)
