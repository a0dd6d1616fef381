"""Units, and the deterministic terms that a test fits, leave its statistic alone."""

import numpy as np
import pytest

from tests.support.method_cases import (
    TESTS,
    covariates_for,
    evaluate,
    every_test,
    option_sets,
    walk,
)

LENGTH = 100
TIME = np.arange(LENGTH) / LENGTH


def fitted_terms(test, options):
    """How many of 1, t, t², … the definition of the test removes."""
    if options.get("form") == "phi2":  # It tests the drift.
        return 1
    trend = options.get("trend", "c")
    if test == "schmidt-phillips":
        return options.get("degree", 1) + 1
    if test == "zivot-andrews":
        return 2
    if test == "variance-ratio":
        return {"n": 1, "c": 2}[trend]
    return {"n": 0, "c": 1, "ct": 2, "ctt": 3, "unknown": 1}[trend]


def statistic(test, y, options):
    outcome = evaluate(test, y, **covariates_for(test, LENGTH, count=2) | options)
    return outcome.statistics[TESTS[test].options.parse(options).chosen_form()].item()


@every_test
def test_scale_and_sign_do_not_matter(test):
    for options in option_sets(test):
        expected = pytest.approx(statistic(test, walk(), options), rel=1e-8)
        for factor in (-1.0, 3.7e-5, 1234.5):
            assert statistic(test, factor * walk(), options) == expected, options


@every_test
def test_fitted_terms_do_not_matter_and_the_next_one_does(test):
    for options in option_sets(test):
        terms = fitted_terms(test, options)
        expected = pytest.approx(statistic(test, walk(), options), rel=1e-7)
        # Equation 14 of Elliott, Rothenberg and Stock fits a constant and no slope.
        removed = min(terms, 1) if options.get("long_run_variance") == "ar_levels" else terms
        added = sum(300 * (-TIME) ** power for power in range(removed))
        assert statistic(test, walk() + added, options) == expected, options
        if options.get("trend", "unknown") != "unknown" or test != "union":
            assert statistic(test, walk() + 300 * TIME**terms, options) != expected, options


@pytest.mark.parametrize("test", [test for test, kind in TESTS.items() if kind.takes_covariates])
def test_the_units_order_and_fitted_terms_of_covariates_do_not_matter(test):
    first, second = covariates_for(test, LENGTH, count=2)["covariates"]
    for model in TESTS[test].models():
        terms = ("n", "c", "ct").index(model.get("covariate_trend", model["trend"]))
        added = sum(40 * TIME**power for power in range(terms))
        plain, moved = (
            evaluate(test, walk(), covariates, **model)
            for covariates in ([first, second], [-1e-9 * (second + added), 1e12 * first])
        )
        nuisance = TESTS[test].null.nuisance.name
        assert moved.statistics[None] == pytest.approx(plain.statistics[None], rel=1e-8)
        assert moved.details[nuisance] == pytest.approx(plain.details[nuisance], rel=1e-8)
