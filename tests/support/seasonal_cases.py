"""Series and calls for the checks of the seasonal tests."""

import numpy as np
import pytest

import unitroot
from tests.support.method_cases import generator
from unitroot.data.series import SeriesOptions, prepare
from unitroot.methods import seasonal
from unitroot.methods.catalogue import procedure_for

TESTS = {test.name: test for test in seasonal.TESTS}
every_test = pytest.mark.parametrize("test", TESTS)


def seasonal_sums(shocks, period):
    """yₜ = yₜ₋ₛ + εₜ along the last axis."""
    sums = np.array(shocks)
    for season in range(period):
        sums[..., season::period] = sums[..., season::period].cumsum(axis=-1)
    return sums


def seasonal_walk(length=120, period=4):
    return seasonal_sums(generator("seasons", length, period).standard_normal(length), period)


def under_the_null(test, shocks, period):
    if test == "canova-hansen":
        return shocks
    return seasonal_sums(shocks.cumsum(axis=-1) if test == "ocsb" else shocks, period)


def run(test, series, **options):
    return getattr(unitroot, test.replace("-", "_"))(series, **options)


def refusal(test, series, **options):
    with pytest.raises(unitroot.UnitRootError) as raised:
        run(test, series, **options)
    return raised.value


def evaluate(test, series, **options):
    """The statistics alone, which need no null table."""
    sample = prepare(series, SeriesOptions()).sample
    return procedure_for(TESTS[test].options.parse(options), sample.shape).evaluate(sample)


def statistics(test, series, **options):
    outcome = evaluate(test, series, **options)
    return {form: values.item() for form, values in outcome.statistics.items()}
