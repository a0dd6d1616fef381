"""What a statistic is: a formula at one shape, holding its parts, with every default resolved."""

from abc import ABC, abstractmethod
from dataclasses import dataclass
from typing import Any

from unitroot.data.sample import Form, Outcome, Sample, Shape
from unitroot.data.series import Series
from unitroot.models import Notice
from unitroot.parts.equation import Equation

Options = dict[str, Any]

# How many of 1, t, t² each `trend` stands for.
TERMS = {"n": 0, "c": 1, "ct": 2, "ctt": 3}


class Part:
    """A statistic, or a piece of one. By default it answers for the parts that it holds."""

    def parts(self) -> tuple["Part", ...]:
        return ()

    def defaults(self) -> Options:
        """The options that were resolved from the length or from other options."""
        return {name: value for part in self.parts() for name, value in part.defaults().items()}

    def lag_span(self) -> int:
        """The observations that lags or bandwidth span: the main cause of finite-sample bias."""
        return max((part.lag_span() for part in self.parts()), default=0)

    def steps(self) -> tuple[int, ...]:
        """Whole numbers, beyond the options, at whose steps the null distribution jumps."""
        return tuple(step for part in self.parts() for step in part.steps())

    def scaled(self, factor: float) -> Options:
        """The options that keep `lag_span` in proportion on a series `factor` times as long."""
        return {name: value for part in self.parts() for name, value in part.scaled(factor).items()}

    def corrects_autocorrelation(self) -> bool:
        return any(part.corrects_autocorrelation() for part in self.parts())

    def notices(self, outcome: Outcome, series: Series) -> list[Notice]:
        """Warnings that this part did not suit the series."""
        notices = []
        for part in self.parts():
            notices += part.notices(outcome, series)
        return notices


@dataclass(frozen=True)
class Statistic(Part, ABC):
    shape: Shape
    terms: int
    """How many of 1, t, t², … the statistic is invariant to."""

    @abstractmethod
    def compute(self, sample: Sample) -> Outcome:
        """Every form of the statistic, for every row of the sample."""

    @abstractmethod
    def cost(self) -> float:
        """The estimated seconds that `compute` takes for one row."""

    def equation(self, sample: Sample, outcome: Outcome) -> Equation:
        """The regression behind the outcome of one row. Only tests that offer it are asked."""
        raise NotImplementedError

    def shortest_stand_in(self) -> int:
        """The shortest series whose null may stand in for a longer one's, or for the limit."""
        return 0

    def estimates_nuisance_poorly(self) -> bool:
        """Whether its tables must be calibrated to allow for that."""
        return False

    def cost_at_most(self) -> float:
        """For one series of any kind, where that can take far longer than the null's draws do."""
        return self.cost()

    def unlisted_forms(self) -> tuple[Form, ...]:
        """Forms that are tabulated beside the listed ones, for the declaration's `findings`."""
        return ()

    def listed_forms(self) -> tuple[Form, ...]:
        """The forms that a result lists, each with its p-value. None: only the one asked for."""
        return ()
