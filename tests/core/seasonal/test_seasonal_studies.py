"""Seasons in the process of a power study, and the seasonal tests in studies."""

import numpy as np
import pytest
from scipy.signal import lfilter

import unitroot
from tests.support.seasonal_cases import every_test
from unitroot.kernels.draws import generator
from unitroot.simulation.process import Process
from unitroot.simulation.seasons import SeasonalRoots

HEGY_PI = {"test": "hegy", "form": "pi"}
HEGY_PAIR = {"test": "hegy", "form": "pair", "harmonic": 1}


def rates(tests, rho, seasons, **fields):
    process = {"seasons": {"period": 4} | seasons} | fields.pop("process", {})
    fields = {"nobs": 60, "replications": 4000, "seed": 1} | fields
    rows = unitroot.power_study(tests, rho=rho, process=process, **fields).rows
    return np.reshape([row.rejection_rate for row in rows], (len(tests), len(rho)))


def level(rate):
    """Within four standard errors, when the critical value is simulated too."""
    return rate == pytest.approx(0.05, abs=0.02)


@pytest.mark.parametrize(
    ("seasons", "factor"),
    [
        ({"period": 4}, [1]),
        ({"period": 4, "root": 0.6}, [1, 0, 0, 0, -0.6]),
        ({"period": 3, "root": 1, "pattern": [5, -1, 2]}, [1, 0, 0, -1]),
        ({"period": 4, "root": 1 / 16, "harmonic": 1}, [1, 0, 0.25]),
        ({"period": 4, "root": 1 / 16, "harmonic": 2}, [1, 0.5]),
        ({"period": 12, "root": 1, "harmonic": 1}, [1, -np.sqrt(3), 1]),
    ],
)
def test_the_series_follows_its_equation(seasons, factor):
    process = Process.parse({"seasons": seasons, "ma": [0.3], "slope": 0.1})
    errors = process.draw_errors(generator(1), 1, 50, process.burn_in(), with_covariate=False)
    expected = lfilter([1], np.convolve([1, -0.5], factor), errors.values[0])
    expected += 0.1 * np.arange(1, 51) + np.resize(seasons.get("pattern", [0]), 50)
    (series,) = process.series(errors, 0.5)
    np.testing.assert_allclose(series / series[0], expected / expected[0], rtol=1e-9)


def test_one_root_can_be_taken_out_of_the_seasonal_difference():
    shocks = np.random.default_rng(1).standard_normal((1, 2000))
    seasonal_only = SeasonalRoots(168, 1.0).having(0, 0.0).applied(shocks)
    np.testing.assert_allclose(seasonal_only, lfilter([1], np.ones(168), shocks), atol=1e-9)


def test_each_test_holds_its_size_where_the_process_is_its_null():
    assert level(rates(["hegy"], [0], {"root": 1, "pattern": [9, 0, -4, 1]}).item())
    assert level(rates(["ocsb"], [1], {"root": 1}).item())
    assert level(rates(["canova-hansen"], [0], {"pattern": [9, 0, -4, 1]}).item())


def test_a_fixed_pattern_is_told_from_an_evolving_one():
    tests = ["hegy", {"test": "canova-hansen", "lagged_level": True}]
    hegy, stability = rates(tests, [1], {"pattern": [3, 0, -2, 1]}, nobs=100)[:, 0]
    assert hegy > 0.95
    assert stability < 0.1
    hegy, stability = rates(tests, [0], {"root": 1}, nobs=100)[:, 0]
    assert hegy < 0.1
    assert stability > 0.8


def test_ocsb_has_power_unless_the_pattern_is_strong():
    assert rates(["ocsb"], [1], {}).item() > 0.95
    assert rates(["ocsb"], [1], {"pattern": [90, 0, -60, 30]}).item() < 0.2


def test_a_root_at_one_frequency_shows_in_its_own_form():
    at_pi, at_the_pair = rates([HEGY_PI, HEGY_PAIR], [0], {"root": 1, "harmonic": 2})[:, 0]
    assert at_pi < 0.1
    assert at_the_pair > 0.8


@pytest.mark.parametrize(
    ("tests", "rho", "seasons"),
    [
        (["hegy", HEGY_PI, HEGY_PAIR, "ocsb"], [0, 0.7, 1], {"root": 1}),
        (
            [{"test": "hegy", "form": "all"}, {"test": "hegy", "form": "zero"}],
            [0, 0.7],
            {"root": 1},
        ),
        (["adf"], [0], {"root": 1}),
        (["adf", {"test": "hegy", "form": "zero"}], [1], {"root": 0.5}),
        ([HEGY_PAIR, {"test": "canova-hansen", "form": "pi"}], [0, 1], {"root": 1, "harmonic": 1}),
        (["canova-hansen"], [0, 0.9], {"pattern": [1, 2, 3, 0]}),
    ],
)
def test_size_adjustment_gives_the_level_wherever_the_null_is_true(tests, rho, seasons):
    found = rates(tests, rho, seasons, process={"ma": [0, 0, 0, -0.7]}, size_adjusted=True)
    assert all(level(rate) for rate in found.ravel()), found


def test_size_adjustment_leaves_power_where_the_null_is_false():
    tests = ["hegy", HEGY_PI, {"test": "hegy", "form": "all"}, "ocsb"]
    assert rates(tests, [0, 1], {"root": 0.1}, size_adjusted=True, nobs=100).min() > 0.6
    assert rates(["canova-hansen"], [0], {"root": 1}, size_adjusted=True, nobs=100).item() > 0.6


def test_a_process_without_seasons_is_written_as_before():
    assert "seasons" not in Process().model_dump()
    process = Process.parse({"seasons": {"period": 2, "pattern": [1, -1]}})
    assert Process.parse(process.model_dump()) == process


@pytest.mark.parametrize(
    ("test", "process", "culprit"),
    [
        ("hegy", {}, ("tests", 0, "period")),
        ("hegy", {"seasons": {"period": 4, "pattern": [1, 2]}}, ("seasons", "pattern")),
        ("hegy", {"seasons": {"period": 4, "harmonic": 1}}, ("seasons", "harmonic")),
        ("hegy", {"seasons": {"period": 5, "root": 1, "harmonic": 3}}, ("seasons", "harmonic")),
        ("hegy", {"seasons": {"period": 4, "root": 1.1}}, ("seasons", "root")),
        ("adf", {"seasons": {"period": 4, "root": 0.5}, "initial": "stationary"}, ("initial",)),
        ({"test": "hegy", "period": 2}, {"seasons": {"period": 4, "root": 1}}, (0, "period")),
    ],
)
def test_refusals_name_the_field(test, process, culprit):
    with pytest.raises(unitroot.UnitRootError) as refusal:
        unitroot.power_study([test], nobs=50, rho=[0], process=process, size_adjusted=True)
    assert refusal.value.field[-len(culprit) :] == culprit


@every_test
def test_a_job_gives_the_critical_values_of_the_tables(test):
    spec = {"test": test, "period": 7}
    job = unitroot.simulate_critical_values(spec, nobs=95, replications=20_000, seed=1)
    table = unitroot.look_up_critical_values(spec, nobs=95)
    five_percent = job.quantiles[1]
    assert five_percent.probability == (0.05 if test == "ocsb" else 0.95)
    assert table.critical_values[1].value == pytest.approx(
        five_percent.value, abs=5 * five_percent.standard_error
    )
