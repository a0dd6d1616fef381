"""Johansen's test with seasonal terms."""

import json
from pathlib import Path

import numpy as np
import pytest
from scipy.linalg import eigh

import unitroot
from tests.support.groups import system
from unitroot.data.sample import Sample
from unitroot.methods.catalogue import procedure_for
from unitroot.methods.cointegration.johansen import JohansenSpec

REFERENCE = json.loads((Path(__file__).parents[2] / "data" / "relation_results.json").read_text())
CASES = [case for case in REFERENCE["cases"] if "period" in case["options"]]
LIMIT = {"inference": "asymptotic"}


@pytest.mark.parametrize("case", CASES, ids=lambda case: str(case["options"]))
def test_centred_dummies_match_urca(case):
    result = unitroot.johansen(REFERENCE["groups"][case["group"]], **case["options"], **LIMIT)
    assert result.statistic == pytest.approx(case["statistic"], rel=1e-6)


def twin(y, lags, first, seasons):
    """The trace statistic under `c`, and ln det of the errors, on the changes from `first` on."""
    changes = np.diff(y, axis=0)
    lagged = [changes[first - lag : len(changes) - lag] for lag in range(1, lags + 1)]
    free = np.hstack([*lagged, seasons[first + 1 :], np.ones((len(changes) - first, 1))])
    r0, r1 = (x - free @ np.linalg.lstsq(free, x)[0] for x in (changes[first:], y[first:-1]))
    roots = eigh(r1.T @ r0 @ np.linalg.solve(r0.T @ r0, r0.T @ r1), r1.T @ r1)[0]
    return -len(r0) * np.log1p(-roots).sum(), np.linalg.slogdet(r0.T @ r0)[1] + np.log1p(
        -roots
    ).sum()


@pytest.mark.parametrize("period", [4, 12, 7.5])
def test_the_lag_search_and_the_statistic_match_a_slow_twin(period):
    time = np.arange(90)[:, np.newaxis]
    seasons = time % period == np.arange(1, period)
    if period == 7.5:
        angles = 2 * np.pi * time * np.arange(1, 4) / period
        seasons = np.hstack([np.sin(angles), np.cos(angles)])
    groups = [np.asarray(system(2, 90, seed, momentum=0.1 * seed)) for seed in range(8)]
    groups = [y + 5 * seasons[:, :2] for y in groups]
    sample = Sample(np.array([y.T / 64 for y in groups]))
    outcome = procedure_for(JohansenSpec(period=period, max_lags=3), sample.shape).evaluate(sample)
    for y, lags, trace in zip(groups, outcome.lags, outcome.statistics["trace"], strict=True):
        assert lags == np.argmin([twin(y, k, 3, seasons)[1] + 2 * 4 * k / 86 for k in range(4)])
        assert trace == pytest.approx(twin(y, lags, lags, seasons)[0])
    assert len(set(outcome.lags)) > 1


def test_a_very_tight_spread_keeps_its_digits():
    y = np.asarray(system(2, 80, 1))
    tight = np.column_stack([y[:, 0], y[:, 0] + 1e-5 * y[:, 1]])
    found = (unitroot.johansen(one, period=4, lags=1, **LIMIT).statistic for one in (y, tight))
    assert next(found) == pytest.approx(next(found), rel=1e-6)


def test_the_bootstrap_resamples_the_errors_and_not_the_pattern():
    y = np.asarray(system(2, 80, 2))
    pattern = np.tile([[9.0, -4], [-7, 8], [1, 3], [-3, -7]], (20, 1))
    options = {"period": 4, "trend": "rc", "inference": "bootstrap", "replications": 199}
    assert (
        unitroot.johansen(y + pattern, **options).p_value == unitroot.johansen(y, **options).p_value
    )
