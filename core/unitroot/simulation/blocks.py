"""Runs a batch's tests, computing short series of one length as one block."""

from collections import defaultdict
from collections.abc import Callable
from typing import Generic, NamedTuple, TypeVar

from unitroot.data.sample import Outcome
from unitroot.data.series import Series
from unitroot.errors import UnitRootError
from unitroot.inference.runner import Runner
from unitroot.interrupt import checkpoint

Answer = TypeVar("Answer")
Ask = Callable[[Runner, Series, Outcome | None], Answer]
"""`Runner.run` or `Runner.run_briefly`."""

# Few enough for the series to be still in the processor's cache when their turn comes.
_MOST_WAITING = 256


class _Waiting(NamedTuple):
    place: int
    series: Series


class Blocks(Generic[Answer]):
    """Collects answers in the order asked for, whenever they are computed."""

    def __init__(self, ask: Ask[Answer]) -> None:
        self._ask = ask
        self._answers: dict[int, Answer | UnitRootError] = {}
        self._waiting: dict[Runner, list[_Waiting]] = defaultdict(list)
        self._count = 0

    def add(self, runner: Runner, series: Series) -> None:
        place, self._count = self._count, self._count + 1
        if not runner.takes_blocks:
            self._answer(place, runner, series, None)
            return
        self._waiting[runner].append(_Waiting(place, series))
        if len(self._waiting[runner]) == _MOST_WAITING:
            self._compute(runner)

    def add_error(self, error: UnitRootError) -> None:
        self._answers[self._count] = error.with_traceback(None)
        self._count += 1

    def answers(self) -> list[Answer | UnitRootError]:
        for runner in list(self._waiting):
            self._compute(runner)
        return [self._answers[place] for place in range(self._count)]

    def _compute(self, runner: Runner) -> None:
        checkpoint()
        waiting = self._waiting.pop(runner)
        outcomes = runner.outcomes([each.series for each in waiting])
        for (place, series), outcome in zip(waiting, outcomes, strict=True):
            self._answer(place, runner, series, outcome)

    def _answer(self, place: int, runner: Runner, series: Series, outcome: Outcome | None) -> None:
        try:
            self._answers[place] = self._ask(runner, series, outcome)
        except UnitRootError as error:
            self._answers[place] = error.with_traceback(None)
