"""Puts questions to the tests, with the inference that the errors call for."""

import math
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
from unitroot.results.analysis import AnalysisStep

# Past this length a bootstrap is dear, so a shift in variance is only warned of.
LONGEST_BOOTSTRAPPED = 10_000
# No shift in variance alone brings a true unit root's p-value this low.
_BEYOND_DOUBT = 1e-6
# Changes that undo each other this much, in a series with this much memory, suggest a negative
# moving average. Less is asked than for a warning, since a second look costs only some power.
_REVERSAL, _MEMORY = -0.28, 1.2


class Subject:
    """The series or its changes, around a mean (`c`) or a trend (`ct`)."""

    def __init__(self, series: Series, differences: int, trend: str) -> None:
        self.series, self.differences, self.trend = series, differences, trend
        self.features = features_of(series, TERMS[trend])
        self.starts_far = not differences and self.features.starts_far
        self.reverses = not differences and self.features.change_autocorrelation < _REVERSAL
        self.around = "a trend" if trend == "ct" else "a mean"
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

    def details(self) -> dict[str, Any]:
        return self.runner.procedure.test.details(self.outcome, self.series)

    def step(self) -> AnalysisStep:
        result = self.runner.result(self.series, self.outcome, self.reference)
        return AnalysisStep(question=self.question, differences=self.differences, result=result)


@lru_cache(maxsize=1024)
def _spec(test: str, **options: object) -> Spec:
    kind: type[Spec] = TESTS[test].options
    return kind.parse(options)


def first_draws(level: float) -> int:
    """Enough that a true null at the border would put five of them in the tail."""
    return max(math.ceil(5 / level), 20) - 1


class Inquiry:
    def __init__(self, engine: Engine, level: float) -> None:
        self._engine, self.level = engine, level
        self.answers: list[Answer] = []
        self.remedied: set[str] = set()
        """The codes of the warnings that were met with another test or other inference."""

    def ask(
        self, question: str, series: Series, differences: int, test: str, **options: Any
    ) -> Answer:
        """`series` has been differenced `differences` times already."""
        level, sample = options.setdefault("level", self.level), series.sample
        runner = self._engine.runner(_spec(test, **options), sample.shape)
        outcome, form = runner.judge.evaluate(sample), runner.procedure.form
        reference = runner.judge.reference(sample, outcome)
        p_value = reference.nulls[form].p_value(outcome.statistics[form].item())
        answer = Answer(
            p_value, p_value <= level, question, differences, series, runner, outcome, reference
        )
        self.answers.append(answer)
        return answer

    def stationarity(self, subject: Subject) -> Answer:
        question = f"Is the series stationary around {subject.around}?"
        if subject.differences:
            question = "Are the changes stationary?"
        return self.ask(question, subject.series, subject.differences, "kpss", trend=subject.trend)

    def unit_root(self, subject: Subject, level: float) -> Answer:
        """With BIC, which has the most power. What misleads it causes false rejections, so only a
        rejection gets a second look."""
        answer = self._unit_root(subject, "", level=level, lag_method="bic")
        if answer.reject and subject.reverses and subject.features.excess_memory > _MEMORY:
            return self.despite_moving_average(subject, level)
        return self._despite_shifts(subject, answer, level, "bic")

    def despite_moving_average(self, subject: Subject, level: float) -> Answer:
        self.remedied.add("negative_moving_average")
        modified = "maic" if subject.starts_far else "mbic"
        answer = self._unit_root(subject, "a moving average", level=level, lag_method=modified)
        return self._despite_shifts(subject, answer, level, modified)

    def _unit_root(self, subject: Subject, allowing_for: str, **options: Any) -> Answer:
        """By the most powerful test that the start allows."""
        if subject.starts_far:
            self.remedied.add("far_start")
        test = "adf" if subject.starts_far else "weighted-symmetric"
        allowance = f", allowing for {allowing_for}" if allowing_for else ""
        question = f"Is there a unit root in {subject.name}{allowance}?"
        options["trend"] = subject.trend
        return self.ask(question, subject.series, subject.differences, test, **options)

    def _despite_shifts(
        self, subject: Subject, answer: Answer, level: float, lag_method: str
    ) -> Answer:
        """By a few bootstrap draws, and ten times as many only if they leave the decision open."""
        is_doubtful = answer.reject and answer.p_value > _BEYOND_DOUBT and subject.features.shifts
        if not is_doubtful or subject.series.nobs > LONGEST_BOOTSTRAPPED:
            return answer
        self.remedied.add("variance_shift")
        options = {"level": level, "lag_method": lag_method, "inference": "bootstrap"}
        draws = first_draws(level)
        answer = self._unit_root(subject, "its shifting variance", **options, replications=draws)
        beyond = round(answer.p_value * (draws + 1)) - 1
        if beyond <= 1 or beyond >= 11:
            return answer
        self.answers.pop()
        draws = 10 * (draws + 1) - 1
        return self._unit_root(subject, "its shifting variance", **options, replications=draws)
