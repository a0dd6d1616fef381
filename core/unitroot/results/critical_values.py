"""What a look-up of critical values returns."""

from typing import TYPE_CHECKING, Any

from unitroot.models import Notice
from unitroot.results import plots
from unitroot.results.null_plot import draw_null
from unitroot.results.report import Report, frame, probability
from unitroot.results.test import (
    CriticalValue,
    InferenceSummary,
    Tail,
    WithNull,
    chosen,
    listed_cuts,
)

if TYPE_CHECKING:
    import pandas as pd
    from plotly.graph_objects import Figure


class CriticalValuesResult(WithNull):
    """Critical values of a procedure at a length, without data."""

    critical_values: tuple[CriticalValue, ...]
    """One for each level asked for."""
    tail: Tail
    """The side on which the test rejects."""
    p_value: float | None
    """The p-value of `statistic`, if one was given."""
    p_value_extrapolated: bool
    """Whether `statistic` lies past the simulated range."""
    inference: InferenceSummary
    """Where the figures come from."""
    settings: dict[str, Any]
    """Every option that applies, as resolved."""
    warnings: tuple[Notice, ...]
    """Says so when the distribution is approximate."""

    def to_frame(self) -> "pd.DataFrame":
        """A pandas frame with a row for each level."""
        return frame(cut.model_dump(exclude_none=True) for cut in self.critical_values)

    def plot(self) -> "Figure":
        """A plotly figure of the critical values on the null distribution."""
        plot = plots.figure("Critical values", "Statistic", "Density", self.inference.described())
        level = self.settings.get("level")
        return draw_null(plot, self._null(), self.tail, self.critical_values, level=level)

    def _report(self) -> Report:
        facts = [
            ("P-value", "" if self.p_value is None else probability(self.p_value)),
            ("Settings", chosen(self.settings, ("level", "inference"))),
            ("Inference", self.inference.described()),
        ]
        return Report(f"Critical values: {self._brief()}", facts, warnings=self.warnings)

    def _brief(self) -> str:
        return listed_cuts(self.critical_values, self.tail)
