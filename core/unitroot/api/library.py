"""The functions that `import unitroot` offers. They need no Redis."""

import inspect
from collections.abc import Iterable, Mapping, Sequence
from functools import lru_cache
from typing import Any, Protocol, cast

from unitroot.analysis import Analysis, analyze_series
from unitroot.analysis.root import RootOptions, estimate_root
from unitroot.data.series import OneSeriesOptions, Series, prepare
from unitroot.errors import UnitRootError
from unitroot.inference.spec import Spec
from unitroot.inference.tables import LocalTables
from unitroot.methods.catalogue import TESTS
from unitroot.methods.engine import Engine
from unitroot.models import Input, Level
from unitroot.results.root import RootInterval
from unitroot.results.test import CriticalValuesResult, TestResult
from unitroot.simulation.batches import Batch, BatchResult
from unitroot.simulation.critical_values import CriticalValuesQuery, look_up
from unitroot.simulation.envelope import EnvelopeResult, EnvelopeStudy
from unitroot.simulation.power import PowerResult, PowerStudy
from unitroot.simulation.quantiles import CriticalValuesStudy, QuantilesResult

ENGINE = Engine(LocalTables())

_Dates = Sequence[object] | None


class TestFunction(Protocol):
    def __call__(
        self, series: Any, *, dates: _Dates = None, covariates: Any = None, **options: Any
    ) -> TestResult: ...


def _split(options: dict[str, Any]) -> tuple[OneSeriesOptions, dict[str, Any]]:
    """The options that prepare the series, and the rest."""
    rest = dict(options)
    own = {name: rest.pop(name) for name in OneSeriesOptions.model_fields if name in rest}
    return OneSeriesOptions.parse(own), rest


def _labels(series: Any, dates: _Dates) -> _Dates:
    """The dates as something to look up by position. A pandas index serves, unless it counts."""
    if dates is None:
        index = getattr(series, "index", None) if hasattr(series, "iloc") else None
        counts = (getattr(index, "start", None), getattr(index, "step", None)) == (0, 1)
        return None if counts else index
    if hasattr(dates, "iloc"):
        return list(dates)
    if isinstance(dates, list | tuple | range) or getattr(dates, "ndim", None) == 1:
        return dates
    raise UnitRootError(
        "invalid_request", "`dates` must be a list, one for each value.", ("dates",)
    )


def _prepare(
    series: Any,
    options: OneSeriesOptions,
    dates: _Dates,
    covariates: Any = None,
    period: float | None = None,
) -> Series:
    if covariates is not None and hasattr(series, "iloc"):
        for covariate in covariates if isinstance(covariates, list | tuple) else [covariates]:
            if hasattr(covariate, "iloc") and not covariate.index.equals(series.index):
                raise UnitRootError(
                    "invalid_request",
                    "A covariate's index differs from the series'. Align them first.",
                    ("covariates",),
                )
    return prepare(series, options, _labels(series, dates), covariates, period)


def _plain(value: Any) -> Any:
    """Tuples, ranges and arrays as the lists that the strict models ask for."""
    if isinstance(value, Mapping):
        return {name: _plain(item) for name, item in value.items()}
    if isinstance(value, list | tuple | range):
        return [_plain(item) for item in value]
    return value.tolist() if hasattr(value, "tolist") else value


def _spec(test: Any) -> Any:
    return {"test": test} if isinstance(test, str) else _plain(test)


def _signature(kind: type[Spec]) -> inspect.Signature:
    defaults: dict[str, Any] = (
        {"covariates": None} if TESTS[kind.model_fields["test"].default].takes_covariates else {}
    )
    for model in cast(tuple[type[Input], ...], (kind, OneSeriesOptions)):
        defaults |= {name: field.default for name, field in model.model_fields.items()}
    defaults["dates"] = None
    del defaults["test"]
    keywords = (
        inspect.Parameter(name, inspect.Parameter.KEYWORD_ONLY, default=default)
        for name, default in defaults.items()
    )
    series = inspect.Parameter("series", inspect.Parameter.POSITIONAL_OR_KEYWORD)
    return inspect.Signature([series, *keywords], return_annotation=TestResult)


def _function_for(kind: type[Spec], name: str) -> TestFunction:
    """The library function of one test, documented from its declaration."""

    def parse(**options: Any) -> tuple[OneSeriesOptions, Spec]:
        series_options, rest = _split(options)
        return series_options, kind.parse(rest)

    # Validating the options takes longer than a short test does.
    remembered = lru_cache(maxsize=256, typed=True)(parse)

    def run(
        series: Any, *, dates: _Dates = None, covariates: Any = None, **options: Any
    ) -> TestResult:
        try:
            series_options, spec = remembered(**options)
        except TypeError:  # An option that cannot be hashed, which `parse` refuses by name.
            series_options, spec = parse(**options)
        return ENGINE.test(
            _prepare(series, series_options, dates, covariates, spec.get("period")), spec
        )

    fields = {**kind.model_fields, **OneSeriesOptions.model_fields}
    described = [
        f"{option}: {field.description}" for option, field in fields.items() if option != "test"
    ]
    run.__doc__ = "\n\n".join([inspect.cleandoc(kind.__doc__ or ""), *described])
    run.__name__ = run.__qualname__ = name
    run.__module__ = "unitroot"
    vars(run)["__signature__"] = _signature(kind)
    return run


TEST_FUNCTIONS = {
    name: _function_for(kind, name)
    for name, kind in (
        (test.replace("-", "_"), declared.options) for test, declared in TESTS.items()
    )
}


class _AnalysisOptions(Input):
    level: Level = 0.05


def analyze(series: Any, *, dates: _Dates = None, **options: Any) -> Analysis:
    """The order of integration of a series, and whether to difference, detrend or leave it.

    Takes `level`, `missing`, `transform` and `difference`.
    """
    series_options, rest = _split(options)
    level = _AnalysisOptions.parse(rest).level
    return analyze_series(ENGINE, _prepare(series, series_options, dates), level)


def root_interval(series: Any, *, dates: _Dates = None, **options: Any) -> RootInterval:
    """A confidence interval and median-unbiased estimate for the largest root, and its half-life.

    Takes `trend`, `confidence`, the lag options, `missing`, `transform` and `difference`.
    """
    series_options, rest = _split(options)
    return estimate_root(_prepare(series, series_options, dates), RootOptions.parse(rest))


def look_up_critical_values(test: str | Mapping[str, Any], **fields: Any) -> CriticalValuesResult:
    """Critical values from the tables, for a test's name or spec and `nobs`.

    Also takes `levels`, a `statistic` to give the p-value of, and the nuisance parameter.
    """
    return look_up(ENGINE, CriticalValuesQuery.parse({"test": _spec(test), **_plain(fields)}))


def batch(series: Any, tests: Iterable[str | Mapping[str, Any]], **options: Any) -> BatchResult:
    """Run each test on each series. One bad series fails alone.

    `series` maps names to values (a data frame does), or lists `{"id", "values", …}` entries.
    Takes `adjust`, `missing`, `transform` and `difference`.
    """
    if hasattr(series, "items"):
        series = [{"id": str(name), "values": values} for name, values in series.items()]
    specs = [_spec(test) for test in tests]
    return Batch.parse({"series": list(series), "tests": specs, **options}).run(ENGINE)


def simulate_critical_values(test: str | Mapping[str, Any], **fields: Any) -> QuantilesResult:
    """Simulate a null distribution. Takes the fields of a `critical_values` job."""
    study = CriticalValuesStudy.parse({"test": _spec(test), **_plain(fields)})
    return cast(QuantilesResult, study.run(ENGINE))


def power_study(tests: Iterable[str | Mapping[str, Any]], **fields: Any) -> PowerResult:
    """Simulate rejection rates. Takes the fields of a `power` job."""
    study = PowerStudy.parse({"tests": [_spec(test) for test in tests], **_plain(fields)})
    return cast(PowerResult, study.run(ENGINE))


def power_envelope(**fields: Any) -> EnvelopeResult:
    """Simulate the most power a test can have. Takes the fields of a `power_envelope` job."""
    return cast(EnvelopeResult, EnvelopeStudy.parse(_plain(fields)).run(ENGINE))
