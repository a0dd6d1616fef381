"""What studies return: quantiles, power curves and the power envelope."""

from collections.abc import Iterable
from typing import TYPE_CHECKING

from unitroot.models import Notice, Output
from unitroot.results import plots
from unitroot.results.report import Labelled, Report, Table, counted, frame, number

if TYPE_CHECKING:
    import pandas as pd
    from plotly.graph_objects import Figure

# More tests than this do not fit side by side.
_MOST_COLUMNS = 4


class StudyResult(Labelled):
    replications: int
    """The number of simulated series behind each figure."""
    seed: int
    """The seed that reproduces these figures."""
    warnings: list[Notice]
    """Reasons to read the figures with care."""

    def _title(self) -> str:
        raise NotImplementedError

    def _table(self) -> Table:
        raise NotImplementedError

    def _draws(self) -> str:
        return f"{self.replications:,} simulated series, seed {self.seed}"

    def _facts(self) -> list[tuple[str, str]]:
        return [("Draws", self._draws())]

    def _report(self) -> Report:
        return Report(self._title(), self._facts(), [self._table()], self.warnings)

    def _figure(self, x: str, y: str) -> "Figure":
        subtitle = f"{self._draws()}. Bars span two standard errors each way."
        return plots.figure(self._title(), x, y, subtitle)


def _curve(plot: "Figure", name: str, points: Iterable[tuple[float, float, float]]) -> None:
    """Each point has x, y and the standard error of y."""
    x, y, errors = zip(*sorted(points), strict=True)
    bars = {"array": [2 * error for error in errors], "thickness": 1}
    plot.add_scatter(x=x, y=y, error_y=bars, mode="lines+markers", name=plots.label(name))


class Quantile(Output):
    """One point of a null distribution."""

    probability: float
    """The chance of a statistic at most `value`."""
    value: float
    """The quantile."""
    standard_error: float
    """Its Monte Carlo standard error."""


class QuantilesResult(StudyResult):
    """The result of a `critical_values` job."""

    quantiles: list[Quantile]
    """In the order of `probabilities`."""

    def to_frame(self) -> "pd.DataFrame":
        """A pandas frame with a row for each quantile."""
        return frame(row.model_dump() for row in self.quantiles)

    def plot(self) -> "Figure":
        """A plotly figure of the quantiles against their probabilities."""
        plot = self._figure("Probability", "Quantile")
        points = ((row.probability, row.value, row.standard_error) for row in self.quantiles)
        _curve(plot, "Quantile", points)
        return plot

    def _title(self) -> str:
        return f"Quantiles of {self._label(0, 'the statistic')} under the null"

    def _table(self) -> Table:
        rows = [
            (number(row.probability, 8), number(row.value), number(row.standard_error, 2))
            for row in self.quantiles
        ]
        return Table(("Probability", "Quantile", "Standard error"), rows, labels=0)


class PowerRow(Output):
    """One test at one root."""

    test_index: int
    """The position of the test in `tests`, counting from 0."""
    rho: float
    """The autoregressive root."""
    c: float
    """The same root as T·(ρ − 1)."""
    rejection_rate: float
    """The share of simulated series for which the test rejects."""
    standard_error: float
    """The Monte Carlo standard error of that share."""


class PowerResult(StudyResult):
    """The result of a `power` job."""

    rows: list[PowerRow]
    """Each test in turn, and for each the roots in turn."""

    def to_frame(self) -> "pd.DataFrame":
        """A pandas frame with a row for each test and root."""
        return frame({"test": self._label(row.test_index)} | row.model_dump() for row in self.rows)

    def plot(self) -> "Figure":
        """A plotly figure of the power curves."""
        plot = self._figure("Root ρ", "Rejection rate")
        for index, rows in self._by_test().items():
            points = ((row.rho, row.rejection_rate, row.standard_error) for row in rows)
            _curve(plot, self._label(index), points)
        return plot.update_layout(showlegend=True, yaxis_range=[0, 1.02])

    def _by_test(self) -> dict[int, list[PowerRow]]:
        tests: dict[int, list[PowerRow]] = {}
        for row in self.rows:
            tests.setdefault(row.test_index, []).append(row)
        return tests

    def _title(self) -> str:
        tests = len(self._by_test())
        roots = counted(len(self.rows) // tests, "root")
        return f"Rejection rates of {counted(tests, 'test')} at {roots}"

    def _facts(self) -> list[tuple[str, str]]:
        error = max(row.standard_error for row in self.rows)
        return [*super()._facts(), ("Standard error", f"at most {number(error, 2)}")]

    def _table(self) -> Table:
        tests = self._by_test()
        if len(tests) > _MOST_COLUMNS:
            rows = [
                (self._label(row.test_index), *_root(row), f"{row.rejection_rate:.3f}")
                for row in self.rows
            ]
            return Table(("Test", "ρ", "c", "Rate"), rows)
        rows = [
            (*_root(at_root[0]), *(f"{row.rejection_rate:.3f}" for row in at_root))
            for at_root in zip(*tests.values(), strict=True)
        ]
        return Table(("ρ", "c", *map(self._label, tests)), rows, labels=0)


def _root(row: PowerRow) -> tuple[str, ...]:
    return number(row.rho, 6), number(row.c)


class EnvelopeRow(Output):
    """The envelope at one alternative."""

    c: float
    """The alternative ρ = 1 + c/T."""
    power: float
    """The power of the point-optimal test against it."""
    standard_error: float
    """The Monte Carlo standard error of that power."""


class EnvelopeResult(StudyResult):
    """The result of a `power_envelope` job."""

    rows: list[EnvelopeRow]
    """In the order of `c`."""

    def to_frame(self) -> "pd.DataFrame":
        """A pandas frame with a row for each alternative."""
        return frame(row.model_dump() for row in self.rows)

    def plot(self) -> "Figure":
        """A plotly figure of the envelope."""
        plot = self._figure("c = T·(ρ − 1)", "Power")
        _curve(plot, "Envelope", ((row.c, row.power, row.standard_error) for row in self.rows))
        return plot.update_yaxes(range=[0, 1.02])

    def _title(self) -> str:
        return f"The power envelope at {counted(len(self.rows), 'alternative')}"

    def _table(self) -> Table:
        rows = [
            (number(row.c), f"{row.power:.3f}", f"{row.standard_error:.4f}") for row in self.rows
        ]
        return Table(("c", "Power", "Standard error"), rows, labels=0)
