"""Groups of options that many tests share. A test's `Spec` inherits those that it takes."""

from typing import Annotated, Any, Self

from pydantic import Field, field_validator, model_validator

from unitroot.data.sample import Form
from unitroot.errors import UnitRootError
from unitroot.inference import fields
from unitroot.inference.spec import Spec
from unitroot.spellings import option_hint


class BootstrapOptions(Spec):
    replications: fields.ReplicationsField = 1999
    seed: fields.SeedField = 0

    @property
    def may_bootstrap(self) -> bool:
        return self.inference in ("bootstrap", "auto")

    @property
    def least_bootstrap_p_value(self) -> float:
        return self.tails() / (self.replications + 1)

    @model_validator(mode="after")
    def _refuse_too_few_draws(self) -> Self:
        if self.may_bootstrap and self.least_bootstrap_p_value > self.level:
            raise UnitRootError(
                "invalid_request",
                f"With {self.replications} draws the p-value is never below "
                f"{self.least_bootstrap_p_value:.3g}, so the test could not reject at level "
                f"{self.level}. Raise `replications`.",
                ("replications",),
            )
        return self


class LagOptions(Spec):
    lags: fields.LagsField = None
    lag_method: fields.LagMethodField = "aic"
    min_lags: fields.MinLagsField = 0
    max_lags: fields.MaxLagsField = None

    @model_validator(mode="after")
    def _refuse_an_empty_search(self) -> Self:
        if self.max_lags is not None and self.min_lags > self.max_lags:
            raise UnitRootError(
                "invalid_request",
                f"`min_lags` ({self.min_lags}) is above `max_lags` ({self.max_lags}). Lower it.",
                ("min_lags",),
            )
        return self


class DetrendedLagOptions(LagOptions):
    """For a test that detrends in its own way, and so can choose its lags on either series."""

    lag_detrending: fields.LagDetrendingField = None


class KernelOptions(Spec):
    kernel: fields.KernelField = "bartlett"
    bandwidth: fields.BandwidthField = None
    bandwidth_method: fields.BandwidthMethodField = "schwert"


class VarianceOptions(KernelOptions, DetrendedLagOptions):
    long_run_variance: fields.LongRunVarianceField = "ar"


class PeriodOption(Spec):
    period: fields.PeriodField = None

    def given_period(self) -> float | None:
        return self.period


class RegressionOption(Spec):
    """For a test whose statistic is read from one regression, which its `equation` writes out."""

    # Left out of stored requests at its default, so that theirs match those of older releases.
    regression: Annotated[bool, Field(exclude_if=lambda shown: not shown)] = False
    """Whether the result adds the test regression: its terms in the series' own units, its fit,
    a test of its residuals, and the criterion at each count of lags."""

    def shows_regression(self) -> bool:
        return self.regression

    @field_validator("regression", mode="before")
    @classmethod
    def _refuse_deterministic_terms(cls, given: Any) -> Any:
        """Which is what the name means in statsmodels."""
        hint = isinstance(given, str) and option_hint("regression", cls.model_fields)
        if hint and set(given) <= set("nct"):
            raise UnitRootError(
                "invalid_request",
                f"`regression` is true or false. If it was to set the deterministic terms, {hint}",
            )
        return given


class FormOption(Spec):
    """For a test of several statistics, which gives `form` its own values and default."""

    form: str

    def chosen_form(self) -> Form:
        return self.form
