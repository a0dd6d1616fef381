"""A test's options. They know what contradicts what, and nothing of arrays."""

from collections.abc import Iterable
from typing import Any, Literal, Self, get_args

from pydantic import SerializerFunctionWrapHandler, model_serializer, model_validator
from typing_extensions import TypeAliasType

from unitroot.data.sample import Form
from unitroot.errors import UnitRootError
from unitroot.models import Input, Level
from unitroot.parts.statistic import Options

InferenceChoice = TypeAliasType(
    "InferenceChoice", Literal["finite_sample", "asymptotic", "bootstrap", "auto"]
)

SEARCH_OPTIONS = ("lag_method", "min_lags", "max_lags", "lag_detrending")
LAG_OPTIONS = ("lags", *SEARCH_OPTIONS)
KERNEL_OPTIONS = ("kernel", "bandwidth", "bandwidth_method")
BOOTSTRAP_OPTIONS = ("replications", "seed")
_DECISION_OPTIONS = {"test", "level", "inference", "regression", *BOOTSTRAP_OPTIONS}

# All tests share one vocabulary, so one set of rules says when an option has no effect.
# The last options of a row apply only while the first has one of the values between.
_ABSENT = (None,)
_SWITCHES: tuple[tuple[str, tuple[str | None, ...], tuple[str, ...]], ...] = (
    ("long_run_variance", ("ar", "ar_levels"), LAG_OPTIONS),
    ("correction", ("augmented",), LAG_OPTIONS),
    ("lags", _ABSENT, SEARCH_OPTIONS),
    ("long_run_variance", ("kernel",), KERNEL_OPTIONS),
    ("correction", ("kernel",), KERNEL_OPTIONS),
    ("bandwidth", _ABSENT, ("bandwidth_method",)),
    ("detrending", ("gls", "gls_u"), ("cbar",)),
)


class Spec(Input):
    """A test's name and options. Each test adds the groups of `options.py` and its own fields."""

    test: str
    """The name of the test."""
    level: Level = 0.05
    """The significance level that `reject` is decided at."""
    inference: InferenceChoice = "finite_sample"
    """Where the p-value comes from: this very procedure on series of this length
    (`finite_sample`), its limit (`asymptotic`), or a sieve wild `bootstrap` of the series.
    `auto` takes the first or the last, as the series' own diagnostics call for."""

    @classmethod
    def choices(cls, option: str) -> tuple[Any, ...]:
        """The values that a named enumeration allows; none if the test lacks the option."""
        field = cls.model_fields.get(option)
        return get_args(getattr(field.annotation, "__value__", None)) if field else ()

    @classmethod
    def methods(cls) -> list[Any]:
        """The values of `inference` that name a kind of p-value, which `auto` does not."""
        return [kind for kind in cls.choices("inference") if kind != "auto"]

    @property
    def may_bootstrap(self) -> bool:
        return False

    def given_period(self) -> float | None:
        """`period`, if the test takes it."""
        return None

    def chosen_form(self) -> Form:
        """Which of the test's statistics was asked for; `None` if it has only one."""
        return None

    def shows_regression(self) -> bool:
        return False

    def leaves_lag_method_open(self) -> bool:
        """Whether `inference: auto` may change how lags are chosen."""
        if self.inference != "auto" or "lag_method" in self.model_fields_set:
            return False
        return "maic" in self.choices("lag_method") and "lag_method" not in self.unused()

    def unused(self) -> dict[str, str]:
        """Options that the others make meaningless, each with the reason."""
        values, unused = dict(self), dict[str, str]()

        def mark(names: Iterable[str], reason: str) -> None:
            for name in names:
                if name in values:
                    unused.setdefault(name, reason)

        if not self.may_bootstrap:
            way = "bootstrap" if "bootstrap" in self.choices("inference") else "auto"
            mark(BOOTSTRAP_OPTIONS, f"unless `inference` is `{way}`")
        for switch, positions, others in _SWITCHES:
            if switch in values and values[switch] not in positions:
                state = "fixed" if positions is _ABSENT else f"`{values[switch]}`"
                mark(others, f"when `{switch}` is {state}")
        return unused

    def options(self) -> Options:
        """The options that apply and that shape the statistic, as given."""
        skipped = _DECISION_OPTIONS | self.unused().keys()
        return {name: value for name, value in self if value is not None and name not in skipped}

    def replace(self, **changes: Any) -> Self:
        """A copy with some options changed; `None` restores a default."""
        return self.parse(self.model_dump() | changes)

    def tails(self) -> int:
        """On how many sides the test rejects."""
        return 1

    @model_validator(mode="after")
    def _refuse_contradictions(self) -> Self:
        for name, reason in self.unused().items():
            if name in self.model_fields_set:
                # Other programs call a kernel's bandwidth its lags.
                is_bandwidth = name == "lags" and "`kernel`" in reason
                remedy = "The kernel's lags are `bandwidth`" if is_bandwidth else "Leave one out"
                raise UnitRootError(
                    "invalid_request", f"`{name}` has no effect {reason}. {remedy}.", (name,)
                )
        return self

    # Unannotated, because pydantic would put the annotation in place of the model's schema.
    @model_serializer(mode="wrap")
    def _applicable(self, handler: SerializerFunctionWrapHandler):  # type: ignore[no-untyped-def]
        skipped = {*self.unused(), *(["lag_method"] if self.leaves_lag_method_open() else [])}
        return {
            name: value
            for name, value in handler(self).items()
            if value is not None and name not in skipped
        }
