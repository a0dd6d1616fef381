"""Puts questions to the tests, choosing each as the series calls for."""

from functools import lru_cache
from typing import Any, NamedTuple

from unitroot.data.diagnostics import features_of
from unitroot.data.sample import Outcome
from unitroot.data.series import Series
from unitroot.inference.runner import Reference, Runner
from unitroot.inference.spec import Spec
from unitroot.methods.catalogue import TESTS
from unitroot.methods.engine import Engine
from unitroot.parts.statistic import TERMS
from unitroot.results.findings import AnalysisStep

# No shift in variance alone brings a true unit root's p-value this low.
_BEYOND_DOUBT = 1e-6
# Changes that undo each other this much, in a series with this much memory, suggest a negative
# moving average. Less is asked than for a warning, since a second look costs only some power.
_REVERSAL, _MEMORY = -0.28, 1.2


class Subject:
    """The series or its changes, around a mean (`c`) or a trend (`ct`)."""

    def __init__(self, series: Series, differences: int, trend: str, shifts: int = 0) -> None:
        self.series, self.differences, self.trend = series, differences, trend
        self.features = features_of(series, TERMS[trend])
        self.starts_far = not differences and self.features.starts_far
        self.reverses = not differences and self.features.change_autocorrelation < _REVERSAL
        self.around = "a trend" if trend == "ct" else "a mean"
        if shifts:
            self.around += " that shifts"
        self.name = "the changes" if differences else f"the series, around {self.around}"


class Answer(NamedTuple):
    """A test's decision. Its full result takes longer to write than this does to compute."""

    p_value: float
    reject: bool
    question: str
    differences: int
    series: Series
    runner: Runner
    outcome: Outcome
    reference: Reference

    def step(self) -> AnalysisStep:
        result = self.runner.result(self.series, self.outcome, self.reference)
        return AnalysisStep(question=self.question, differences=self.differences, result=result)


@lru_cache(maxsize=1024)
def _spec(test: str, **options: object) -> Spec:
    kind: type[Spec] = TESTS[test].options
    return kind.parse(options)


class Inquiry:
    def __init__(self, engine: Engine, level: float) -> None:
        self._engine, self._level = engine, level
        self.answers: list[Answer] = []
        """One for each question: that of the test which was believed."""
        self.remedied: set[str] = set()
        """The codes of the warnings that were met with another test, or by the probabilities."""

    def _ask(self, question: str, subject: Subject, test: str, **options: Any) -> Answer:
        series, level = subject.series, self._level
        spec, sample = _spec(test, level=level, trend=subject.trend, **options), series.sample
        runner = self._engine.runner(spec, sample.shape)
        outcome, form = runner.judge.evaluate(sample), runner.procedure.form
        reference = runner.judge.reference(sample, outcome)
        p_value = reference.nulls[form].p_value(outcome.statistics[form].item())
        return Answer(
            p_value,
            p_value <= level,
            question,
            subject.differences,
            series,
            runner,
            outcome,
            reference,
        )

    def stationarity(self, subject: Subject) -> Answer:
        question = f"Is the series stationary around {subject.around}?"
        if subject.differences:
            question = "Are the changes stationary?"
        self.answers.append(self._ask(question, subject, "kpss"))
        return self.answers[-1]

    def unit_root(self, subject: Subject) -> Answer:
        """With BIC, which has the most power. What misleads it causes false rejections, so only a
        rejection gets a second look."""
        answer = self._unit_root(subject, "", "bic")
        if answer.reject and subject.reverses and subject.features.excess_memory > _MEMORY:
            self.remedied.add("negative_moving_average")
            modified = "maic" if subject.starts_far else "mbic"
            answer = self._unit_root(subject, "a moving average", modified)
        if answer.reject and answer.p_value > _BEYOND_DOUBT and subject.features.shifts:
            self.remedied.add("variance_shift")
        self.answers.append(answer)
        return answer

    def _unit_root(self, subject: Subject, allowing_for: str, lag_method: str) -> Answer:
        """By the most powerful test that the start allows."""
        if subject.starts_far:
            self.remedied.add("far_start")
        allowance = f", allowing for {allowing_for}" if allowing_for else ""
        question = f"Is there a unit root in {subject.name}{allowance}?"
        test = "adf" if subject.starts_far else "weighted-symmetric"
        return self._ask(question, subject, test, lag_method=lag_method)
