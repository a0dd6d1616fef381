"""The functions that `import unitroot` offers. They need no Redis."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any, cast

from unitroot.analysis import Analysis, analyze_series
from unitroot.analysis.root import RootOptions, estimate_root
from unitroot.api.calls import ENGINE, prepare_series, split_options
from unitroot.models import Input, Level
from unitroot.results.root import RootInterval
from unitroot.results.test import CriticalValuesResult
from unitroot.simulation.batches import Batch, BatchResult
from unitroot.simulation.critical_values import CriticalValuesQuery, look_up
from unitroot.simulation.envelope import EnvelopeResult, EnvelopeStudy
from unitroot.simulation.power import PowerResult, PowerStudy
from unitroot.simulation.quantiles import CriticalValuesStudy, QuantilesResult

_Dates = Sequence[object] | None


def _plain(value: Any) -> Any:
    """Tuples, ranges and arrays as the lists that the strict models ask for."""
    if isinstance(value, Mapping):
        return {name: _plain(item) for name, item in value.items()}
    if isinstance(value, list | tuple | range):
        return [_plain(item) for item in value]
    return value.tolist() if hasattr(value, "tolist") else value


def _spec(test: Any) -> Any:
    return {"test": test} if isinstance(test, str) else _plain(test)


class _AnalysisOptions(Input):
    level: Level = 0.05


def analyze(series: Any, *, dates: _Dates = None, **options: Any) -> Analysis:
    """The order of integration of a series, and whether to difference, detrend or leave it.

    Takes `level`, `missing`, `transform` and `difference`.
    """
    series_options, own = split_options(_AnalysisOptions, options)
    return analyze_series(ENGINE, prepare_series(series, series_options, dates), own.level)


def root_interval(series: Any, *, dates: _Dates = None, **options: Any) -> RootInterval:
    """A confidence interval and median-unbiased estimate for the largest root, and its half-life.

    Takes `trend`, `confidence`, the lag options, `missing`, `transform` and `difference`.
    """
    series_options, own = split_options(RootOptions, options)
    return estimate_root(prepare_series(series, series_options, dates), own)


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
