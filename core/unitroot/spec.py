"""What declaring a test means. Routes, jobs, tables and the catalogue all follow from a `Spec`."""

from dataclasses import dataclass
from typing import Annotated, Any, ClassVar, Literal, Self, get_args

import numpy as np
from pydantic import Field, SerializerFunctionWrapHandler, model_serializer, model_validator
from typing_extensions import TypeAliasType

from unitroot.errors import UnitRootError
from unitroot.kernels.compiler import Floats
from unitroot.models import Input, Level, Notice, Seed
from unitroot.sample import Outcome, Sample, Shape
from unitroot.series import Series

Inference = TypeAliasType("Inference", Literal["finite_sample", "asymptotic", "bootstrap"])
TableInference = TypeAliasType("TableInference", Literal["finite_sample", "asymptotic"])
NullHypothesis = TypeAliasType("NullHypothesis", Literal["unit_root", "stationary", "random_walk"])
Tail = TypeAliasType("Tail", Literal["lower", "upper", "both"])

Trend = TypeAliasType("Trend", Literal["c", "ct"])
OptionalTrend = TypeAliasType("OptionalTrend", Literal["c", "n", "ct"])
TauOrRho = TypeAliasType("TauOrRho", Literal["tau", "rho"])
TREND_HELP = "The deterministic terms: `n` none, `c` a constant, `ct` a linear trend too."
TrendField = Annotated[Trend, Field(description=TREND_HELP.replace("`n` none, ", ""))]
OptionalTrendField = Annotated[OptionalTrend, Field(description=TREND_HELP)]
FormField = Annotated[
    TauOrRho,
    Field(description="The statistic: the t-ratio `tau`, or the scaled coefficient `rho`."),
]
TERMS = {"n": 0, "c": 1, "ct": 2, "ctt": 3}

Options = dict[str, Any]
_DECISION_OPTIONS = {"test", "level", "inference", "replications", "seed"}


@dataclass(frozen=True)
class Nuisance:
    """A parameter that the null depends on, estimated as the entry `name` of the details."""

    name: Literal["rho_squared", "r_squared"]
    nodes: tuple[float, ...] = ()
    """The true values at which shipped tables are simulated."""


class Spec(Input):
    """A test with its options. Groups of options extend the hooks below through `super()`."""

    title: ClassVar[str]
    null_hypothesis: ClassVar[NullHypothesis] = "unit_root"
    tail: ClassVar[Tail] = "lower"
    takes_covariates: ClassVar[bool] = False
    nuisance: ClassVar[Nuisance | None] = None
    positive_forms: ClassVar[tuple[str | None, ...]] = ()
    """Forms that cannot be negative, whose lower tail is extrapolated as a power law."""
    longest_table: ClassVar[int] = 2203
    """Longer series interpolate between this length and the limit."""
    limit_length: ClassVar[int] = 5000
    """The length that stands for infinity."""
    needs_tables_of: ClassVar[tuple[str, ...]] = ()
    """Tests whose shipped tables this statistic reads."""
    corrections: ClassVar[frozenset[str]] = frozenset()
    """The options, declared by this class, that leave the limit distribution unchanged."""
    uncorrected: ClassVar[Options] = {}
    """The options that turn those corrections off."""

    test: str
    """The name of the test."""
    level: Level = 0.05
    """The significance level that `reject` is decided at."""
    inference: Inference = "finite_sample"
    """Where the p-value comes from: this very procedure on series of this length
    (`finite_sample`), its limit (`asymptotic`), or a sieve wild `bootstrap` of the series."""

    def compute(self, sample: Sample) -> Outcome:
        """Every form of the statistic, for every row of the sample."""
        raise NotImplementedError

    def cost(self, shape: Shape) -> float:
        """The estimated seconds that `compute` takes for one row."""
        raise NotImplementedError

    @property
    def terms(self) -> int:
        """How many of 1, t, t², … the statistic is invariant to."""
        return TERMS[self.__dict__["trend"]]

    @property
    def chosen_form(self) -> str | None:
        form: str | None = self.__dict__.get("form")
        return form

    @property
    def corrects_autocorrelation(self) -> bool:
        return not self.uncorrected or any(
            getattr(self, name) != value for name, value in self.uncorrected.items()
        )

    def unused(self) -> dict[str, str]:
        """Options that the others make meaningless, each with the reason."""
        return {}

    def resolved(self, shape: Shape) -> Options:
        """Defaults that depend on the length or on other options. Raises if options do not fit."""
        return {}

    def steps(self, shape: Shape) -> tuple[int, ...]:
        """Whole numbers, beyond the settings, at whose steps the null distribution jumps."""
        return ()

    def reach(self, shape: Shape) -> int:
        """The observations that lags or bandwidth span: the main cause of finite-sample bias."""
        return 0

    def scaled(self, shape: Shape, factor: float) -> Options:
        """The options that keep `reach` in proportion on a series `factor` times as long."""
        return {}

    def canonical(self, shape: Shape) -> Self:
        """The same procedure at this length, spelled so that it finds shipped tables."""
        return self

    def standardization(self, shape: Shape, nuisance: Any) -> tuple[Any, Any]:
        """The location and scale taken off the statistic before it is tabulated."""
        return 0.0, 1.0

    def covariate_r_squared(self, nuisance: float) -> float:
        """How much of the errors' variance a covariate explains when the nuisance is as given."""
        return nuisance

    def describe(self, outcome: Outcome, series: Series) -> dict[str, Any]:
        """The `details` of a result."""
        return {name: values.item() for name, values in outcome.details.items()}

    def notices(self, outcome: Outcome, series: Series) -> list[Notice]:
        """Warnings that only this test can give."""
        return []

    def nuisance_notices(self, nuisance: float | None) -> list[Notice]:
        """Warnings about the tables at this value of the nuisance."""
        return []

    def conclusion(self, reject: bool) -> str:
        verb = "is rejected" if reject else "cannot be ruled out"
        subject = {
            "unit_root": "A unit root",
            "stationary": "Stationarity",
            "random_walk": "A random walk with uncorrelated steps",
        }[self.null_hypothesis]
        return f"{subject} {verb} at the {100 * self.level:.6g}% level."

    def limit(self) -> "Spec":
        """The simplest spec whose statistic has the same limit distribution."""
        dropped = {
            name for base in type(self).__mro__ for name in vars(base).get("corrections", ())
        }
        kept = {name: value for name, value in self.options().items() if name not in dropped}
        return self.model_validate({**kept, **self.uncorrected, "inference": "asymptotic"})

    @classmethod
    def choices(cls, option: str) -> tuple[Any, ...]:
        """The values that a named enumeration allows; none if the test lacks the option."""
        field = cls.model_fields.get(option)
        return get_args(getattr(field.annotation, "__value__", None)) if field else ()

    @classmethod
    def models(cls) -> list[Options]:
        """One set of options for each deterministic model that the test offers."""
        return [{"trend": trend} for trend in cls.choices("trend")]

    @classmethod
    def shipped_corrections(cls) -> list[Options]:
        """The options that have shipped tables, in every model and form."""
        return [{}, cls.uncorrected]

    def options(self) -> Options:
        """The options that apply and that shape the statistic, as given."""
        skipped = _DECISION_OPTIONS | self.unused().keys()
        return {
            name: value
            for name, value in self.__dict__.items()
            if value is not None and name not in skipped
        }

    def settings(self, shape: Shape) -> Options:
        """`options`, with every default resolved."""
        if shape.covariates and not self.takes_covariates:
            raise UnitRootError(
                "invalid_request",
                f"`{self.test}` takes no covariates. Leave them out, or use `cadf`.",
                ("covariates",),
            )
        return self.options() | self.resolved(shape)

    def replace(self, **changes: Any) -> Self:
        """A copy with some options changed; `None` restores a default."""
        return self.parse(self.model_dump() | changes)

    @np.errstate(all="ignore")
    def evaluate(self, sample: Sample) -> Outcome:
        """`compute`, letting exact fits come out as NaN or infinity in silence."""
        return self.compute(sample)

    @np.errstate(all="ignore")
    def pivots(self, outcome: Outcome, shape: Shape) -> Floats:
        """The statistics as they are tabulated: nearly free of length and nuisance."""
        estimate = outcome.details[self.nuisance.name] if self.nuisance else None
        location, scale = self.standardization(shape, estimate)
        pivots: Floats = (outcome.statistics[self.chosen_form] - location) / scale
        return pivots

    @model_validator(mode="after")
    def _refuse_contradictions(self) -> Self:
        for name, reason in self.unused().items():
            if name in self.model_fields_set:
                raise UnitRootError(
                    "invalid_request", f"`{name}` has no effect {reason}. Leave one out.", (name,)
                )
        return self

    # Unannotated, because pydantic would put the annotation in place of the model's schema.
    @model_serializer(mode="wrap")
    def _applicable(self, handler: SerializerFunctionWrapHandler):  # type: ignore[no-untyped-def]
        unused = self.unused()
        return {
            name: value
            for name, value in handler(self).items()
            if value is not None and name not in unused
        }


class TableSpec(Spec):
    """A test that the bootstrap does not serve."""

    inference: TableInference = "finite_sample"
    """Where the p-value comes from: this very procedure on series of this length
    (`finite_sample`), or its limit (`asymptotic`)."""


class UnivariateSpec(Spec):
    """A test of one series whose null the bootstrap can imitate."""

    replications: Annotated[int, Field(ge=19, le=1_000_000)] = 1999
    """The number of bootstrap draws."""
    seed: Seed = 0
    """The seed of the bootstrap draws."""

    @property
    def smallest_bootstrap_p_value(self) -> float:
        return (2 if self.tail == "both" else 1) / (self.replications + 1)

    def unused(self) -> dict[str, str]:
        if self.inference == "bootstrap":
            return super().unused()
        reason = "unless `inference` is `bootstrap`"
        return super().unused() | {"replications": reason, "seed": reason}

    @model_validator(mode="after")
    def _refuse_too_few_draws(self) -> Self:
        if self.inference == "bootstrap" and self.smallest_bootstrap_p_value > self.level:
            raise UnitRootError(
                "invalid_request",
                f"With {self.replications} draws the p-value is never below "
                f"{self.smallest_bootstrap_p_value:.3g}, so the test could not reject at level "
                f"{self.level}. Raise `replications`.",
                ("replications",),
            )
        return self
