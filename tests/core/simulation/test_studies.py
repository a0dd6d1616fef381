import csv
from collections import Counter
from pathlib import Path
from statistics import NormalDist

import numpy as np
import pytest

import unitroot
from tests.support.arma import arma
from tests.support.method_cases import TESTS
from unitroot.api.calls import ENGINE
from unitroot.interrupt import interruptible
from unitroot.simulation.histogram import Bins, Histogram
from unitroot.simulation.studies import CriticalValuesStudy, PowerStudy

PUBLISHED = Path(__file__).parents[2] / "data" / "published"
DICKEY_FULLER = {"test": "adf", "lags": 0}


def envelope(**fields):
    return [row.power for row in unitroot.power_envelope(seed=1, **fields).rows]


@pytest.mark.parametrize(("trend", "c"), [("n", -7), ("c", -7), ("ct", -13.5)])
def test_the_envelope_is_one_half_where_elliott_rothenberg_and_stock_say(trend, c):
    assert envelope(trend=trend, c=[c, 0]) == pytest.approx([0.5, 0.05], abs=0.02)


@pytest.mark.parametrize("trend", ["c", "ct"])
def test_the_envelope_for_a_stationary_start_matches_leybourne_kim_and_newbold(trend):
    with (PUBLISHED / "leybourne_kim_newbold_tables_1_2.csv").open() as file:
        rows = [
            row for row in csv.DictReader(file) if (row["test"], row["trend"]) == ("ENV", trend)
        ]
    powers = envelope(trend=trend, kappa=1, c=[float(row["c"]) for row in rows])
    assert len(powers) == 4
    assert powers == pytest.approx([float(row["power"]) for row in rows], abs=0.02)


def test_the_envelope_with_a_covariate_matches_the_likelihood_ratio():
    """Haldrup and Jansson's equation 37, with the variances known, computed directly."""
    c, nobs, r_squared, rng = -4, 500, 0.5, np.random.default_rng(1)

    def likelihood_ratios(rho):
        level, total = np.zeros(40_000), 0.0
        for _ in range(nobs):
            seen, unseen = rng.standard_normal((2, len(level))) * np.sqrt(
                [[r_squared], [1 - r_squared]]
            )
            total += c / nobs * level * ((rho - 1) * level + unseen) - (c / nobs * level) ** 2 / 2
            level = rho * level + seen + unseen
        return total

    expected = np.mean(likelihood_ratios(1 + c / nobs) > np.quantile(likelihood_ratios(1), 0.95))
    with_covariate = envelope(trend="n", c=[c], r_squared=r_squared)
    assert with_covariate == pytest.approx([expected], abs=0.02)
    assert with_covariate == envelope(trend="n", c=[c], fisher_information=2)


def test_quantiles_match_fullers_table():
    result = unitroot.simulate_critical_values(DICKEY_FULLER, nobs=101, seed=1)
    # Fuller (1976), table 8.5.2, at 100 regression rows.
    assert [q.value for q in result.quantiles] == pytest.approx([-3.51, -2.89, -2.58], abs=0.035)


@pytest.mark.parametrize(
    "run",
    [
        lambda seed: [
            (q.value, q.standard_error)
            for q in unitroot.simulate_critical_values(
                DICKEY_FULLER, nobs=25, probabilities=[0.05], replications=2000, seed=seed
            ).quantiles
        ],
        *(
            lambda seed, adjusted=adjusted: [
                (row.rejection_rate, row.standard_error)
                for row in unitroot.power_study(
                    [DICKEY_FULLER],
                    nobs=25,
                    rho=[0.6],
                    size_adjusted=adjusted,
                    replications=2000,
                    seed=seed,
                ).rows
            ]
            for adjusted in (False, True)
        ),
    ],
    ids=["quantile", "power", "size-adjusted power"],
)
def test_standard_errors_match_the_spread_between_seeds(run):
    values, errors = np.array([run(seed)[0] for seed in range(200)]).T
    assert errors.mean() == pytest.approx(values.std(), rel=0.2)


def test_a_power_study_agrees_with_single_requests():
    block = arma(np.random.default_rng(1), 4000, 60, ar=[0.8], burn_in=0)
    tests = ["dfgls", "kpss", "bhargava", "variance-ratio", "rals"]
    rows = unitroot.power_study(tests, nobs=60, rho=[0.8], level=0.1, seed=1).rows
    for name, row in zip(tests, rows, strict=True):
        test = getattr(unitroot, name.replace("-", "_"))
        rate = np.mean([test(series, level=0.1).reject for series in block])
        assert row.rejection_rate == pytest.approx(rate, abs=0.035), name


def test_every_test_can_be_size_adjusted_under_errors_that_distort_it():
    process = {"ma": [-0.6], "covariate_r_squared": 0.3}
    rows = unitroot.power_study(
        TESTS, nobs=50, rho=[1, 0], process=process, size_adjusted=True, seed=1
    ).rows
    for index, (name, kind) in enumerate(TESTS.items()):
        null = rows[2 * index + (kind.hypothesis == "stationary")]
        assert null.rejection_rate == pytest.approx(0.05, abs=4 * null.standard_error), name


def test_tests_in_one_study_share_their_draws():
    same_statistic = [DICKEY_FULLER, {"test": "pp", "bandwidth": 0}]
    first, second = unitroot.power_study(
        same_statistic, nobs=50, c=[-10], size_adjusted=True, replications=2000, seed=1
    ).rows
    assert first.rejection_rate == second.rejection_rate
    assert (first.rho, first.c) == (0.8, -10)


def test_chunks_add_up_to_the_same_result_in_any_order():
    fields = {"test": {"test": "adf"}, "nobs": 250, "replications": 200_001, "seed": 7}
    study = CriticalValuesStudy.parse(fields)
    assert study.chunk_count() > 1
    total = Counter()
    for index in reversed(range(study.chunk_count())):
        total.update(study.run_chunk(index, ENGINE))
    assert total.total() == 200_001
    assert study.finish(total) == study.run(ENGINE)


def test_a_study_without_a_seed_reports_the_one_it_used():
    fields = {"nobs": 20, "replications": 1000}
    first, other = (unitroot.simulate_critical_values("kpss", **fields) for _ in range(2))
    assert first.seed != other.seed
    assert first == unitroot.simulate_critical_values("kpss", seed=first.seed, **fields)


def test_a_study_survives_being_stored_as_json():
    tests = [{"test": "ers", "lags": 2}, {"test": "pp", "inference": "bootstrap"}]
    study = PowerStudy.parse({"tests": tests, "nobs": 50, "rho": [1], "level": 0.1, "seed": 1})
    assert (
        PowerStudy.model_validate_json(study.model_dump_json()).model_dump() == study.model_dump()
    )


def test_a_study_can_be_interrupted():
    def stop():
        raise TimeoutError

    with interruptible(stop), pytest.raises(TimeoutError):
        unitroot.power_envelope(c=[-5], replications=10**9)


def test_histograms_give_the_quantiles_of_their_values():
    probabilities = (np.arange(200_000) + 0.5) / 200_000
    normal, bins = NormalDist(-1, 2), Bins(8)
    histogram = Histogram(bins, bins.count(np.array([normal.inv_cdf(p) for p in probabilities])))
    for probability in (0.001, 0.05, 0.5, normal.cdf(0), 0.99):
        assert histogram.quantile(probability) == pytest.approx(
            normal.inv_cdf(probability), abs=1e-3
        )


@pytest.mark.parametrize(
    ("study", "fields", "culprit"),
    [
        (unitroot.power_study, {"tests": ["adf"], "nobs": 50}, ("rho",)),
        (unitroot.power_study, {"tests": ["adf"], "nobs": 50, "rho": [1], "c": [0]}, ("rho",)),
        (unitroot.power_study, {"tests": ["adf"], "nobs": 500, "rho": [1, 1.5]}, ("rho", 1)),
        (
            unitroot.power_study,
            {"tests": ["pp", {"test": "adf", "lags": 30}], "nobs": 50, "c": [0]},
            ("tests", 1, "lags"),
        ),
        (unitroot.power_envelope, {"c": [-5], "trend": "n", "kappa": 1}, ("kappa",)),
        (unitroot.power_envelope, {"c": [-50], "nobs": 20}, ("c",)),
        (unitroot.simulate_critical_values, {"test": "cadf", "nobs": 50}, ("rho_squared",)),
        (
            unitroot.simulate_critical_values,
            {"test": "adf", "nobs": 50, "probabilities": [1e-6]},
            ("replications",),
        ),
    ],
)
def test_refusals_name_the_field(study, fields, culprit):
    with pytest.raises(unitroot.UnitRootError) as refusal:
        study(**fields)
    assert refusal.value.field == culprit
