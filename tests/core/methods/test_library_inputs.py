"""What the library's functions take, refuse and return."""

import inspect
from decimal import Decimal

import numpy as np
import pandas as pd
import pydantic
import pytest

import unitroot
from tests.support.method_cases import (
    TESTS,
    covariates_for,
    every_test,
    option_sets,
    refusal,
    run,
    walk,
    warning_codes,
)
from unitroot.data.sample import Shape
from unitroot.methods.catalogue import procedure_for

WHOLE = np.round(5 * walk() + 120)
QUARTERS = pd.period_range("1990Q1", periods=100, freq="Q")
CONTAINERS = {
    "list": WHOLE.tolist(),
    "tuple": tuple(WHOLE),
    "ints": [int(value) for value in WHOLE],
    "decimals": [Decimal(value) for value in WHOLE],
    "int64": WHOLE.astype(np.int64),
    "uint8": WHOLE.astype(np.uint8),
    "float32": WHOLE.astype(np.float32),
    "big-endian": WHOLE.astype(">f8"),
    "objects": WHOLE.astype(object),
    "strided": np.repeat(WHOLE, 2)[::2],
    "read-only": np.frombuffer(WHOLE.tobytes()),
    "series": pd.Series(WHOLE),
    "nullable": pd.Series(WHOLE, dtype="Int64"),
    "dated": pd.Series(WHOLE, index=QUARTERS),
    "two-level index": pd.Series(WHOLE, index=[QUARTERS.year, QUARTERS.quarter]),
}


@every_test
def test_each_test_is_a_public_function(test):
    name = test.replace("-", "_")
    assert name in unitroot.__all__
    assert run(test, walk()).test == test


@pytest.mark.parametrize("container", CONTAINERS)
def test_the_container_does_not_matter(container):
    assert unitroot.adf(CONTAINERS[container]) == unitroot.adf(WHOLE)


@pytest.mark.parametrize(
    "padded",
    [
        pd.Series([pd.NA, *WHOLE], dtype="Float64"),
        pd.Series([pd.NA, *WHOLE], dtype="Int64"),
        pd.Series([pd.NA, *WHOLE], dtype=object),
        pd.Series([np.nan, *WHOLE]),
        [pd.NA, *WHOLE],
        np.ma.masked_equal([-999, *WHOLE], -999),
    ],
    ids=["Float64", "Int64", "object", "nan", "list", "masked"],
)
def test_every_mark_of_a_missing_value(padded):
    result = unitroot.adf(padded)
    assert (result.nobs, result.statistic) == (100, unitroot.adf(WHOLE).statistic)
    assert "missing_trimmed" in warning_codes(result)


@pytest.mark.parametrize(
    "series",
    [
        None,
        3.0,
        "1234567890123",
        dict(enumerate(WHOLE)),
        set(WHOLE),
        WHOLE.reshape(10, 10),
        WHOLE > 120,
        WHOLE + 0j,
        pd.DataFrame({"y": WHOLE, "z": WHOLE}),
        pd.Series(WHOLE.astype(str)),
        pd.Series(QUARTERS.to_timestamp()),
        QUARTERS.to_timestamp().to_numpy(),
    ],
    ids=lambda series: type(series).__name__,
)
def test_what_is_not_a_series_of_numbers_is_refused(series):
    with pytest.raises(unitroot.UnitRootError) as raised:
        unitroot.adf(series)
    assert (raised.value.code, raised.value.field[0]) == ("invalid_request", "series")


def test_errors_name_the_dates_of_a_pandas_index():
    y = pd.Series(walk(), index=QUARTERS)
    y.iloc[6] = np.nan
    assert "6 (1991Q3)" in refusal("adf", y).detail


@pytest.mark.parametrize("dates", [QUARTERS[:99], 5, iter(QUARTERS)], ids=["few", "int", "iter"])
def test_dates_must_be_a_list_as_long_as_the_series(dates):
    assert refusal("adf", walk(), dates=dates).field == ("dates",)


@pytest.mark.parametrize(
    "index",
    [QUARTERS, pd.date_range("2001-01-01", periods=100), pd.RangeIndex(1900, 2000)],
    ids=["quarters", "days", "years"],
)
def test_newest_first_is_warned_about(index):
    y = pd.Series(walk(), index=index)
    assert "dates_descending" not in warning_codes(unitroot.adf(y))
    assert "dates_descending" in warning_codes(unitroot.adf(y.iloc[::-1]))


@pytest.mark.parametrize("difference", [0, 1, 2])
def test_logarithms_come_before_differences(difference):
    logarithms = walk(100 + difference) / 10
    result = unitroot.adf(np.exp(logarithms), transform="log", difference=difference)
    assert result.nobs == 100
    assert result.statistic == pytest.approx(
        unitroot.adf(np.diff(logarithms, difference)).statistic
    )


def test_logarithms_name_the_nonpositive_values_by_their_place_in_the_input():
    error = refusal("adf", [None, *WHOLE[:20], 0, *WHOLE[:5], -1], transform="log")
    assert (error.code, error.field) == ("nonpositive_values", ("series", 21))
    assert "21, 27" in error.detail


def test_the_least_length_counts_what_is_left():
    assert unitroot.adf(walk(11), difference=1).nobs == 10
    assert refusal("adf", walk(11), difference=2).code == "series_too_short"
    assert refusal("adf", [None, *walk(9), None]).code == "series_too_short"
    assert refusal("adf", [None] * 20).code == "series_too_short"


@every_test
def test_the_input_is_left_as_it_was(test):
    y, covariates = 1000 * walk(), covariates_for(test, 100)
    run(test, y, **covariates)
    np.testing.assert_array_equal(y, 1000 * walk())
    np.testing.assert_equal(covariates, covariates_for(test, 100))


def test_results_are_frozen_and_share_nothing_that_can_change():
    result = unitroot.adf(walk())
    for owner, name in ((result, "p_value"), (result.critical_values[0], "value")):
        with pytest.raises(pydantic.ValidationError):
            setattr(owner, name, 0.5)
    result.settings["trend"] = "ct"
    assert unitroot.adf(walk()).settings["trend"] == "c"


@every_test
def test_none_means_the_default(test):
    options = dict.fromkeys(inspect.signature(getattr(unitroot, test.replace("-", "_"))).parameters)
    for name in ("series", "covariates", "unknown"):
        options.pop(name, None)
    assert run(test, walk(), **options) == run(test, walk())


@every_test
def test_options_that_a_test_lacks_are_refused_by_name(test):
    known = {name for kind in TESTS.values() for name in kind.options.model_fields}
    for name in (known | {"maxlag"}) - TESTS[test].options.model_fields.keys():
        error = refusal(test, walk(), **{name: 1})
        assert (error.code, error.field) == ("invalid_request", (name,))
        assert name in error.detail


@pytest.mark.parametrize(
    ("test", "options"),
    [
        ("adf", {"lags": 2, "lag_method": "bic"}),
        ("adf", {"lags": 2, "max_lags": 4}),
        ("adf", {"max_lags": 2, "min_lags": 3}),
        ("adf", {"seed": 1}),
        ("adf", {"replications": 999}),
        ("adf", {"inference": "bootstrap", "level": 0.01, "replications": 19}),
        ("adf", {"inference": "bootstrap", "seed": 2**53}),
        ("adf", {"lags": -1}),
        ("adf", {"lags": True}),
        ("adf", {"lags": 1.5}),
        ("adf", {"lags": [1]}),
        ("adf", {"level": 0.6}),
        ("adf", {"level": np.nan}),
        ("adf", {"trend": "linear"}),
        ("adf", {"difference": 3}),
        ("dfgls", {"trend": "n"}),
        ("dfgls", {"cbar": 0.0}),
        ("dfgls", {"cbar": -200.0}),
        ("dfgls", {"lags": 1, "lag_detrending": "own"}),
        ("pp", {"lags": 1}),
        ("pp", {"bandwidth": 3, "bandwidth_method": "andrews"}),
        ("kpss", {"long_run_variance": "none", "kernel": "parzen"}),
        ("kpss", {"inference": "bootstrap"}),
        ("ers", {"bandwidth": 3}),
        ("muller-elliott", {"kappa": -1.0}),
        ("ng-perron", {"detrending": "ols", "form": "mpt"}),
        ("schmidt-phillips", {"correction": "none", "lags": 1}),
        ("schmidt-phillips", {"degree": 5}),
        ("weighted-symmetric", {"cbar": -7.0}),
        ("elliott-jansson", {"trend": "c", "covariate_trend": "ct"}),
        ("zivot-andrews", {"trim": 0.5}),
        ("variance-ratio", {"horizon": 1}),
    ],
    ids=str,
)
def test_the_last_option_is_out_of_range_or_contradicts_the_rest(test, options):
    *_, culprit = options
    error = refusal(test, walk(), **options)
    assert (error.code, error.field) == ("invalid_request", (culprit,))
    assert culprit in error.detail


@every_test
def test_settings_can_be_sent_back(test):
    for inference in TESTS[test].options.choices("inference"):
        draws = {"replications": 39, "seed": 5} if inference == "bootstrap" else {}
        y = np.exp(walk(101) / 10)
        first = run(test, y, transform="log", difference=1, inference=inference, **draws)
        assert run(test, y, **first.settings) == first


@every_test
def test_settings_are_complete_and_valid_for_every_option(test):
    kind = TESTS[test]
    shape = Shape(100, int(kind.takes_covariates))
    for options in option_sets(test):
        settings = procedure_for(kind.options.parse(options), shape).options
        assert settings.items() >= options.items()
        assert kind.options.parse(settings).options() == settings
