"""A warning's advice can be followed: the test takes the option at that size, or it names a job."""

import re

import numpy as np
import pytest

import unitroot
from tests.support.arma import arma
from tests.support.method_cases import generator
from unitroot import costs
from unitroot.data.frames import members_of
from unitroot.data.group import GroupOptions, prepare_group
from unitroot.data.series import OneSeriesOptions, prepare
from unitroot.inference.auto import diagnosis_for
from unitroot.inference.runner import Judge
from unitroot.inference.tables.store import LocalSource
from unitroot.methods.catalogue import TESTS, procedure_for
from unitroot.methods.groups import GROUP_TESTS
from unitroot_service.settings import Settings

# Such as "Set `trend` to `ct`" or "set `period` to 12".
ADVICE = re.compile(r"[Ss]et `(\w+)` to `?([\w]+)`?")
SOURCE, NOBS = LocalSource(), 96


def troubled(nobs, *labels):
    """Series that between them earn every general warning, with the dates to send."""
    rng, time = generator("advice", *labels), np.arange(nobs)
    shocks = rng.standard_normal(nobs)
    walk, months = shocks.cumsum(), [f"{2001 + t // 12}-{t % 12 + 1:02}" for t in range(nobs + 1)]
    return [
        (walk + 0.8 * time + 50, None),
        (walk + 30 * (time % 12 == 0) + 20 * (time % 12 == 1), None),
        (walk + 40 * (time == nobs // 2), months[:30] + months[31:] if nobs < 1000 else None),
        (100 + (shocks * np.where(time > nobs / 2, 5, 1)).cumsum() / 10, None),
        (arma(rng, 1, nobs, ma=[-0.8])[0].cumsum(), None),
        (arma(rng, 1, nobs, ar=[0.7])[0].cumsum(), None),
    ]


def advised(warnings):
    for warning in warnings:
        if found := ADVICE.findall(warning.message):
            yield warning, {name: int(word) if word.isdigit() else word for name, word in found}


def parted(kind, options):
    shared = {name: options[name] for name in OneSeriesOptions.model_fields if name in options}
    return shared, kind.options.parse({n: v for n, v in options.items() if n not in shared})


def seconds_of(test, values, dates, covariates, options):
    """Those of a request, which raises if the test does not take these options."""
    shared, spec = parted(test, options)
    series = prepare(values, OneSeriesOptions(**shared), dates, covariates)
    judge = Judge(procedure_for(spec, series.sample.shape), SOURCE)
    return judge.cost + judge.table_cost


def assert_can_be_followed(warning, seconds):
    assert seconds <= costs.DIRECT_SECONDS or "job" in warning.message, warning
    assert seconds <= costs.JOB_SECONDS, warning


@pytest.mark.parametrize("name", TESTS)
def test_each_test_takes_what_its_warnings_advise(name):
    test, run, followed = TESTS[name], getattr(unitroot, name.replace("-", "_")), set()
    covariates = [generator("covariate").standard_normal(NOBS)] if test.takes_covariates else None
    beside = {"covariates": covariates} if covariates else {}
    for model in test.models()[:2]:
        options = test.example | model
        for values, dates in troubled(NOBS):
            for warning, change in advised(run(values, dates=dates, **beside, **options).warnings):
                if (key := (str(model), str(change))) not in followed:
                    followed.add(key)
                    seconds = seconds_of(test, values, dates, covariates, options | change)
                    assert_can_be_followed(warning, seconds)
    assert followed


def bootstrap_advice(test, nobs):
    """By the diagnosis alone, since the tests themselves take long at these lengths."""
    shocks = generator("louder").standard_normal(nobs) * np.repeat([1, 5], nobs // 2)
    options, series = test.example | test.models()[0], prepare(shocks.cumsum(), OneSeriesOptions())
    procedure = procedure_for(test.options.parse(options), series.sample.shape)
    (warning,) = (w for w in diagnosis_for(procedure).of(series) if w.code == "variance_shift")
    for _, change in advised([warning]):
        seconds = seconds_of(test, shocks.cumsum(), None, None, options | change)
        assert_can_be_followed(warning, seconds)
    return "job" if "job" in warning.message else "direct" * ("bootstrap" in warning.message)


def test_a_bootstrap_that_is_too_dear_for_a_request_is_advised_as_a_job_or_not_at_all():
    alone = (test for test in TESTS.values() if not (test.takes_covariates or test.needs_period))
    assert {bootstrap_advice(test, 6000) for test in alone} == {"direct", "job", ""}
    assert [bootstrap_advice(TESTS[name], 400_000) for name in ("adf", "gsadf")] == ["job", ""]


def test_prices_that_grow_tenfold_are_advised_logarithms_and_a_job():
    returns = 0.01 * generator("prices").standard_normal(6000)
    prices = 20 * np.exp((returns - returns.mean() + np.log(10) / 6000).cumsum())
    (warning,) = (one for one in unitroot.gsadf(prices).warnings if one.code == "variance_shift")
    assert "set `transform` to `log`" in warning.message
    assert "a job of kind `batch`" in warning.message
    assert "variance_shift" not in {
        w.code for w in unitroot.gsadf(prices, transform="log").warnings
    }


@pytest.mark.parametrize("name", GROUP_TESTS)
def test_each_test_of_a_group_takes_what_its_warnings_advise(name):
    test, run, followed = GROUP_TESTS[name], getattr(unitroot, name.replace("-", "_")), set()
    for (first, dates), (second, _) in zip(troubled(NOBS), troubled(NOBS, "other"), strict=True):
        group = [np.where(np.arange(NOBS) < 3, np.nan, first), second]
        for warning, change in advised(run(group, dates=dates).warnings):
            if str(change) not in followed:
                followed.add(str(change))
                shared, spec = parted(test, change)
                members, requires = members_of(group, dates), test.requirements(spec)
                prepared = prepare_group(members, GroupOptions(**shared), requires)
                price = test.runner(procedure_for(spec, prepared.shape), SOURCE).price(prepared)
                assert_can_be_followed(warning, price.computing + price.tabulating)
    assert {"{'period': 12}", "{'outliers': 'replace'}"} <= followed


def test_advice_keeps_to_the_services_default_limits():
    limits = (Settings.model_fields[f"max_{one}_seconds"].default for one in ("request", "job"))
    assert tuple(limits) == (costs.DIRECT_SECONDS, costs.JOB_SECONDS)
