"""Testing from two unit roots down (Dickey and Pantula 1987), with KPSS as a second opinion."""

from functools import lru_cache
from typing import NamedTuple

from unitroot import costs
from unitroot.analysis.breaks import jump, trend_break
from unitroot.analysis.report import Analysis, AnalysisStep, Verdict, summarize
from unitroot.data.diagnostics import features_of
from unitroot.data.sample import exact_fit
from unitroot.data.series import Series
from unitroot.errors import UnitRootError
from unitroot.inference.spec import Spec
from unitroot.kernels.vectors import is_constant
from unitroot.methods.catalogue import TESTS
from unitroot.methods.engine import Engine
from unitroot.models import Notice
from unitroot.parts.lags import schwert
from unitroot.results.test import TestResult

# A t-ratio beyond this, two-sided 1%, is evidence of a drift or a trend.
_TREND_T = 2.58
# Trying both a constant and a trend multiplies the chance of a false rejection by about 1/this.
_SHARE_OF_LEVEL = 0.6
# A p-value below this share of the level outweighs a mere rejection by the opposite test.
_OVERWHELMING = 0.04
# Without a verdict, stationarity is the better guess only if the unit root's p-value is this low.
_LEANING = 0.1
_PASSED_ON = ("seasonality", "variance_shift", "mostly_constant", "low_power")


class _Judgement(NamedTuple):
    is_stationary: bool
    doubt: str | None = None


@lru_cache(maxsize=256)
def _spec(test: str, **options: object) -> Spec:
    kind: type[Spec] = TESTS[test].options
    return kind.parse(options)


def _codes(result: TestResult) -> set[str]:
    return {notice.code for notice in result.warnings}


def _judge(unit_root: TestResult, kpss: TestResult, subject: str) -> _Judgement:
    if unit_root.reject != kpss.reject:
        return _Judgement(unit_root.reject)
    clear = _OVERWHELMING * kpss.level
    if unit_root.reject and unit_root.p_value <= clear:
        if kpss.p_value > clear or "persistent_series" in _codes(kpss):
            return _Judgement(is_stationary=True)
        return _Judgement(True, f"the tests reject both a unit root and stationarity {subject}")
    leans_stationary = unit_root.p_value <= min(_LEANING, kpss.p_value / 4)
    which = "both a unit root and" if kpss.reject else "neither a unit root nor"
    return _Judgement(leans_stationary, f"the tests reject {which} stationarity {subject}")


class _Inquiry:
    """Runs tests on the series or its changes, and keeps them as steps."""

    def __init__(self, engine: Engine, series: Series, level: float) -> None:
        self._engine, self._level = engine, level
        self._series = [series.differenced(0), series.differenced(1)]
        self.steps: list[AnalysisStep] = []
        if is_constant(self._series[1].sample.values[0]):
            raise exact_fit(series.sample)

    def _ask(self, question: str, differences: int, spec: Spec) -> TestResult:
        result = self._engine.test(self._series[differences], spec)
        self.steps.append(AnalysisStep(question=question, differences=differences, result=result))
        return result

    def _unit_root(self, subject: str, differences: int, trend: str, level: float) -> TestResult:
        question = f"Is there a unit root in {subject}?"
        spec = _spec("weighted-symmetric", trend=trend, lag_method="bic", level=level)
        result = self._ask(question, differences, spec)
        # BIC has the most power, but takes too few lags for moving-average errors.
        if result.reject and not differences and "negative_moving_average" in _codes(result):
            spec = _spec("weighted-symmetric", trend=trend, lag_method="mbic", level=level)
            return self._ask(f"{question[:-1]}, allowing for a moving average?", 0, spec)
        return result

    def _kpss(self, question: str, differences: int, trend: str) -> TestResult:
        return self._ask(question, differences, _spec("kpss", trend=trend, level=self._level))

    def changes(self) -> _Judgement:
        unit_root = self._unit_root("the changes", 1, "c", self._level)
        kpss = self._kpss("Are the changes stationary?", 1, "c")
        return _judge(unit_root, kpss, "in its changes")

    def levels(self, drifts: bool, trend_t: float) -> tuple[_Judgement, bool]:
        """The judgement on the series itself, and whether it was made around a trend."""
        level = self._level if drifts else max(round(self._level * _SHARE_OF_LEVEL, 6), 0.001)
        unit_root = self._unit_root("the series, around a trend", 0, "ct", level)
        trends = drifts
        if not drifts:
            around_mean = self._unit_root("the series, around a mean", 0, "c", level)
            fits_better = unit_root.reject or unit_root.p_value < around_mean.p_value
            trends = fits_better and trend_t > _TREND_T
            unit_root = unit_root if trends else around_mean
        question = f"Is the series stationary around a {'trend' if trends else 'mean'}?"
        kpss = self._kpss(question, 0, "ct" if trends else "c")
        return _judge(unit_root, kpss, "in its level"), trends

    def trend_break(self) -> Notice | None:
        spec = _spec("zivot-andrews", break_in="both", level=self._level)
        try:
            result = self._ask("Is there a unit root, allowing for one break?", 0, spec)
        except UnitRootError:
            return None  # This check is an extra: the verdict stands without it.
        return trend_break(self._series[0], result)


def _passed_on(steps: list[AnalysisStep]) -> list[Notice]:
    """Warnings about the data, from the last tests on the most relevant form of the series."""
    differences = min(step.differences for step in steps)
    found = {
        notice.code: notice
        for step in steps
        if step.differences == differences and step.result.test == "kpss"
        for notice in step.result.warnings
    }
    return [found[code] for code in _PASSED_ON if code in found]


def analyze_series(engine: Engine, series: Series, level: float = 0.05) -> Analysis:
    inquiry, features = _Inquiry(engine, series, level), features_of(series, 1)
    changes = inquiry.changes()
    finding: Verdict = "two_unit_roots"
    order, doubt, has_trend, likely_break = 2, changes.doubt, False, None
    if changes.is_stationary:
        drifts = abs(features.drift_t) > _TREND_T
        levels, around_trend = inquiry.levels(drifts, features.trend_t)
        order, doubt = int(not levels.is_stationary), levels.doubt
        if levels.is_stationary:
            finding, has_trend = "trend_stationary" if around_trend else "stationary", around_trend
        else:
            finding, has_trend, doubt = "unit_root", drifts, doubt or changes.doubt
        likely_break = inquiry.trend_break()
    likely_break = likely_break or jump(series)
    return Analysis(
        order_of_integration=order,
        verdict="inconclusive" if doubt else finding,
        summary=summarize(finding, doubt),
        has_trend=has_trend,
        nobs=series.nobs,
        level=level,
        steps=tuple(inquiry.steps),
        warnings=(*series.notices, *_passed_on(inquiry.steps), *filter(None, [likely_break])),
    )


def analysis_cost(nobs: int) -> float:
    """The estimated seconds of one core."""
    return 1e-3 + 6 * costs.regression(nobs, schwert(nobs)) + costs.passes(nobs, 250)
