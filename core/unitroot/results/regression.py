"""The regression behind a test, as a paper reports it."""

from typing import TYPE_CHECKING

from unitroot.models import Output
from unitroot.results.report import Report, Summarized, Table, frame, number, probability

if TYPE_CHECKING:
    import pandas as pd


class RegressionTerm(Output):
    """One regressor."""

    name: str
    """`y(-1)` is the last level and `dy(-2)` the change two observations back. `trend` counts
    the regression's rows from 1."""
    estimate: float
    """The least-squares coefficient, in the series' own units."""
    standard_error: float
    """Its usual standard error."""
    t: float
    """Their ratio. Under a unit root, those of levels and deterministic terms are not Student's."""


class LjungBox(Output):
    """The test that the residuals are uncorrelated (Ljung and Box 1978)."""

    lags: int
    """How many autocorrelations are summed."""
    degrees_of_freedom: int
    """That count, less the regression's own lags."""
    statistic: float
    """The value of Q."""
    p_value: float
    """From the chi-squared distribution. If it is small, the regression needs more lags."""


class LagCriterion(Output):
    """How one count of lags fared in the search."""

    lags: int
    """The count that was tried."""
    value: float
    """The criterion, of which the least wins; for `t_stat`, the t-ratio of the last lag."""


class TestRegression(Summarized):
    """The regression that a statistic is read from."""

    __test__ = False  # Keeps pytest from collecting the class.

    response: str
    """The name of the variable on the left."""
    definition: str
    """What the names stand for."""
    terms: tuple[RegressionTerm, ...]
    """The tested terms first, then the lags, then the rest."""
    nobs: int
    """The rows of the regression."""
    residual_standard_deviation: float
    """Corrected for degrees of freedom, in the series' own units."""
    r_squared: float
    """The share of the response's variation that is explained: around its mean if there is a
    constant, and otherwise around zero."""
    ljung_box: LjungBox
    """Whether autocorrelation is left in the residuals."""
    criterion: str | None
    """The `lag_method` behind `criteria`; null if there are none."""
    criteria: tuple[LagCriterion, ...]
    """Each count of lags that the search compared, on the rows that all of them share."""

    def to_frame(self) -> "pd.DataFrame":
        """A pandas frame with a row for each term, indexed by name."""
        return frame(term.model_dump() for term in self.terms).set_index("name")

    def _facts(self) -> list[tuple[str, str]]:
        box = self.ljung_box
        return [
            ("Regression", f"Of {self.response}, on {self.nobs:,} rows. {self.definition}"),
            ("Residual s.d.", number(self.residual_standard_deviation)),
            ("R-squared", number(self.r_squared)),
            (
                "Ljung-Box",
                f"Q({box.lags}) = {number(box.statistic)}, p-value {probability(box.p_value)}",
            ),
        ]

    def _tables(self) -> list[Table]:
        terms = [
            (term.name, number(term.estimate, 6), number(term.standard_error, 6), f"{term.t:.3f}")
            for term in self.terms
        ]
        tables = [Table(("Term", "Estimate", "Std. error", "t"), terms, shown=len(terms))]
        if self.criterion:
            rows = [(str(tried.lags), f"{tried.value:.4f}") for tried in self.criteria]
            tables.append(Table(("Lags", self.criterion), rows, labels=0, shown=len(rows)))
        return tables

    def _report(self) -> Report:
        return Report("The test regression", self._facts(), self._tables())

    def _brief(self) -> str:
        return f"{self.response} on {len(self.terms):,} terms"
