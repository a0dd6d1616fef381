"""An analysis is priced by its length alone, so no series or level may set off a simulation."""

import numpy as np
import pytest
from scipy.signal import lfilter

from unitroot.analysis.options import AnalysisOptions
from unitroot.analysis.verdict import analysis_cost, analyze_series
from unitroot.costs import DIRECT_SECONDS
from unitroot.inference.tables.store import shipped_table
from unitroot.methods.engine import Engine


class ShippedOnly:
    def load(self, key, build):
        table = shipped_table(key)
        assert table is not None, key
        return table


@pytest.mark.parametrize(
    ("root", "nobs", "late_volatility", "level"), [(0.96, 500, 5, 0.05), (0.95, 1000, 1, 0.001)]
)
def test_no_remedy_simulates(root, nobs, late_volatility, level):
    shocks = np.random.default_rng(0).standard_normal((20, nobs))
    shocks[:, nobs // 2 :] *= late_volatility
    engine, options = Engine(ShippedOnly()), AnalysisOptions(level=level)
    for series in lfilter([1], [1, -root], shocks):
        steps = analyze_series(engine, series, None, options).steps
        assert {step.result.inference.method for step in steps} == {"finite_sample"}


def test_a_request_takes_ten_thousand_series_of_250_values_but_not_of_500():
    # They were timed at 19 and 27 s.
    assert 10_000 * analysis_cost(250) < DIRECT_SECONDS < 10_000 * analysis_cost(500)
