"""What the functions that test one series share: from their arguments to a result."""

from collections.abc import Callable, Mapping
from functools import lru_cache
from typing import Any, NamedTuple, TypeVar

import numpy as np

from unitroot.data.frames import one_series
from unitroot.data.series import OneSeriesOptions, Series, prepare
from unitroot.errors import UnitRootError
from unitroot.inference.tables.store import LocalSource
from unitroot.methods.catalogue import TESTS
from unitroot.methods.engine import Engine, Runners
from unitroot.models import Input
from unitroot.results.test import TestResult

ENGINE = Engine(LocalSource())

_BESIDE = ("dates", *OneSeriesOptions.model_fields)
_Model = TypeVar("_Model", bound=Input)
_Parsed = TypeVar("_Parsed")


class _Options(NamedTuple):
    series: OneSeriesOptions
    period: float | None
    runners: Runners


def run_test(name: str, arguments: dict[str, Any]) -> TestResult:
    """Run a test on the `locals()` of its function: `series`, `dates`, options and `unknown`."""
    series, dates = arguments.pop("series"), arguments.pop("dates")
    if unknown := arguments.pop("unknown"):
        arguments |= unknown
    covariates = arguments.pop("covariates", None)
    options = parsed_once(_parsed, name, arguments)
    prepared = prepare_series(series, options.series, dates, covariates, options.period)
    return options.runners.of(prepared).run(prepared)


def parsed_once(
    parse: Callable[[str, dict[str, Any]], _Parsed], name: str, given: dict[str, Any]
) -> _Parsed:
    """`parse(name, given)`, remembered: validating takes longer than a short test does."""
    try:
        parsed: _Parsed = _remembered(parse, name, tuple(given), *given.values())
    except TypeError:  # An option that cannot be hashed.
        return parse(name, given)
    return parsed


# With the types, because `True` and 1.0 equal 1 but are refused as a count.
@lru_cache(maxsize=512, typed=True)
def _remembered(
    parse: Callable[..., Any], name: str, keywords: tuple[str, ...], *values: Any
) -> Any:
    return parse(name, dict(zip(keywords, values, strict=True)))


def _parsed(name: str, given: dict[str, Any]) -> _Options:
    series, spec = split_options(TESTS[name].options, given)
    return _Options(series, spec.given_period(), Runners(ENGINE, spec))


def split_options(model: type[_Model], given: Mapping[str, Any]) -> tuple[OneSeriesOptions, _Model]:
    """The options that prepare the series, and the rest as a `model`."""
    # Dates are compared as text, so an option may name one as the index has it: 1898, a Timestamp.
    dates = {
        name: str(at) for name, at in given.items() if name.endswith("_date") and at is not None
    }
    rest = {**given, **dates}
    own = {name: rest.pop(name) for name in OneSeriesOptions.model_fields if name in rest}
    return OneSeriesOptions.parse(own), model.parse(without_defaults(model, rest), _BESIDE)


def without_defaults(model: type[Input], given: Mapping[str, Any]) -> dict[str, Any]:
    """A default that the signature shows counts as not given, and so contradicts nothing.

    Signatures show `lag_method=None`, because `inference="auto"` keeps a method that was named.
    """
    fields = model.model_fields

    def is_default(name: str, value: Any) -> bool:
        default = fields[name].default
        value = value.item() if isinstance(value, np.generic) else value
        return name != "lag_method" and type(value) is type(default) and value == default

    return {
        name: value
        for name, value in given.items()
        if name not in fields or not is_default(name, value)
    }


def prepare_series(
    series: Any,
    options: OneSeriesOptions,
    dates: Any,
    covariates: Any = None,
    period: float | None = None,
) -> Series:
    values, dates = one_series(series, dates)
    if covariates is not None and hasattr(series, "iloc"):
        for covariate in covariates if isinstance(covariates, list | tuple) else [covariates]:
            if hasattr(covariate, "iloc") and not covariate.index.equals(series.index):
                raise UnitRootError(
                    "invalid_request",
                    "A covariate's index differs from the series'. Align them first.",
                    ("covariates",),
                )
    return prepare(values, options, dates, covariates, period)
