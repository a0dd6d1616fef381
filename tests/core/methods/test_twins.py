"""Every statistic equals its slow twin, which shares no code with it."""

import re
from functools import partial
from pathlib import Path

import numpy as np
import pytest

import unitroot
from tests.support.method_cases import (
    TESTS,
    covariates_for,
    evaluate,
    every_test,
    generator,
    option_sets,
    walk,
)
from tests.support.twins import catalogue
from tests.support.twins.catalogue import TWINS
from unitroot.data.sample import Sample
from unitroot.kernels.long_run_variance import MOST_DIRECT_LAGS
from unitroot.methods.catalogue import procedure_for


def union_weight(options, nobs, test, trend):
    """The weights come from the nearest lag rule that has shipped tables."""
    method = options.get("lag_method", "aic")
    rule = {"lag_method": {"mbic": "maic", "t_stat": "aic", "hq": "aic"}.get(method, method)}
    spec = {"test": test, "trend": trend, **({"lags": 0} if "lags" in options else rule)}
    return unitroot.look_up_critical_values(spec, nobs=nobs, levels=[0.05]).critical_values[0].value


def assert_equals_twin(test, y, options, tolerance=1e-7):
    outcome = evaluate(test, y, **options)
    # Every form comes at once, but for the joint ones of `adf`.
    given = {name: value for name, value in options.items() if name != "form" or test == "adf"}
    if test == "union":
        given["critical_value"] = partial(union_weight, options, len(y))
    twin = TWINS[test](y, **given)
    case = len(y), {name: value for name, value in options.items() if name != "covariates"}

    counts = [outcome.nobs_used, outcome.lags, outcome.bandwidth]
    expected = [twin.nobs_used, twin.lags, twin.bandwidth]
    assert [np.asarray(count).item() for count in counts] == expected, case
    assert options.get("form", TESTS[test].options().chosen_form()) in twin.statistics, case
    statistics = {form: outcome.statistics[form].item() for form in twin.statistics}
    assert statistics == pytest.approx(twin.statistics, rel=tolerance, abs=1e-9), case
    details = {name: values.item() for name, values in outcome.details.items()}
    assert details == pytest.approx(twin.details, rel=tolerance, abs=tolerance), case


def draw(test, length, rng, most_covariates=3):
    """A series of a random kind, and covariates that explain part of its errors."""
    shocks = rng.standard_t(rng.choice([4, 100]), length + 1)
    errors = shocks[1:] + rng.choice([0, -0.7, 0.6]) * shocks[:-1]
    levels = errors.cumsum()
    y = (errors, levels, levels + 5 + 0.3 * np.arange(length), levels.cumsum())[rng.integers(4)]
    if not TESTS[test].takes_covariates:
        return y, {}
    noise = rng.standard_normal((rng.integers(most_covariates) + 1, length))
    return y, {"covariates": 1 + shocks[1:] + 2 * noise}


def ill_conditioned(length=120):
    """Series whose cross-products lose most of their digits."""
    t, noise = np.arange(length), generator("ill").standard_normal(length)
    return [
        np.sin(t / 3) + 1e-6 * noise,
        np.resize([1.0, 5, 2, 7], length) + 1e-6 * noise,
        t**3 + 0.01 * noise,
        noise.cumsum().cumsum().cumsum(),
        1.08**t + noise,
        noise.cumsum() + 1e6 * (t == length // 2),
        noise.cumsum() + 1e4 * (t == 0),
    ]


def test_every_test_has_a_twin():
    assert TWINS.keys() == TESTS.keys()


def test_the_twins_import_nothing_from_the_library():
    sources = [path.read_text() for path in Path(catalogue.__file__).parent.glob("*.py")]
    assert len(sources) > 1
    assert not re.search(r"^\s*(from|import) unitroot", "".join(sources), re.MULTILINE)


@every_test
def test_every_option(test):
    rng = generator("twins", test)
    for options in option_sets(test, repeats=2):
        y, covariates = draw(test, int(rng.choice([41, 60, 100])), rng)
        assert_equals_twin(test, y, options | covariates)


@every_test
def test_short_and_long_series(test):
    rng = generator("lengths", test)
    # At ten values, the default search is cut to what each regression's rows allow.
    shortest = {"max_lags": 1} if "lag_method" in TESTS[test].options().options() else {}
    for model in TESTS[test].models():
        for length, options in ((10, shortest), (15, {}), (23, {}), (400, {})):
            y, covariates = draw(test, length, rng, most_covariates=1)
            assert_equals_twin(test, y, model | options | covariates)


@every_test
def test_ill_conditioned_series(test):
    for y in ill_conditioned():
        options = TESTS[test].models()[-1] | covariates_for(test, len(y), count=2)
        assert_equals_twin(test, y, options, tolerance=1e-6)


@pytest.mark.parametrize("span", [MOST_DIRECT_LAGS, MOST_DIRECT_LAGS + 1, 325, 326, 698])
def test_spans_on_both_sides_of_the_switch_to_fourier_transforms(span):
    # With 700 values, 325 and 326 straddle a doubling of the transform's length.
    y = walk(700)
    assert_equals_twin("variance-ratio", y, {"horizon": span})
    for kernel in TESTS["kpss"].options.choices("kernel"):
        for test in ("kpss", "pp"):
            assert_equals_twin(test, y, {"bandwidth": span, "kernel": kernel})


@every_test
def test_a_block_equals_its_rows_one_by_one(test):
    """Tables and bootstraps pass blocks. An exact fit in one row must not spoil the next."""
    kind, length, rng = TESTS[test], 120, generator("blocks")
    walks = rng.standard_normal((4, length)).cumsum(axis=1)
    block = np.array([walks[0], np.arange(length), *ill_conditioned(length)[:3], *walks[1:]])
    block /= np.abs(block).max(axis=1, keepdims=True)
    parts = [block, rng.standard_normal((len(block), 2, length))][: 1 + kind.takes_covariates]
    for options in option_sets(test):
        procedure = procedure_for(kind.options.parse(options), Sample(*parts).shape)
        together = procedure.evaluate(Sample(*parts)).statistics[procedure.form]
        alone = [
            procedure.evaluate(Sample(*(part[[row]] for part in parts))).statistics[procedure.form][
                0
            ]
            for row in range(len(block))
        ]
        assert np.isfinite(together[-3:]).all(), options
        np.testing.assert_allclose(together, alone, rtol=1e-9, err_msg=str(options))
