"""The functions that `import unitroot` offers. They need no Redis."""

from collections.abc import Sequence
from typing import Any

from unitroot.analysis import Analysis, analyze_series
from unitroot.api.calls import ENGINE, prepare_series, split_options
from unitroot.models import Input, Level

_Dates = Sequence[object] | None


class _AnalysisOptions(Input):
    level: Level = 0.05


def analyze(series: Any, *, dates: _Dates = None, **options: Any) -> Analysis:
    """The order of integration of a series, and whether to difference, detrend or leave it.

    Takes `level`, `missing`, `transform` and `difference`.
    """
    series_options, own = split_options(_AnalysisOptions, options)
    return analyze_series(ENGINE, prepare_series(series, series_options, dates), own.level)
