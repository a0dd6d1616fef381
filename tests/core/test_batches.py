import pickle

import numpy as np
import pandas as pd
import pytest

import unitroot
from unitroot.api.calls import ENGINE
from unitroot.methods.catalogue import TESTS
from unitroot.simulation.batches import Batch, adjust_p_values

RNG = np.random.default_rng(1)
WALKS = {f"walk {nobs}": RNG.standard_normal(nobs).cumsum() for nobs in (30, 75, 200)}


def test_rows_come_in_input_order_and_equal_single_calls():
    rows = unitroot.batch(WALKS, ["adf", {"test": "kpss", "trend": "ct"}], difference=1).results
    expected = [
        (name, index, test(walk, difference=1, **options))
        for name, walk in WALKS.items()
        for index, (test, options) in enumerate(
            [(unitroot.adf, {}), (unitroot.kpss, {"trend": "ct"})]
        )
    ]
    assert [(row.id, row.test_index, row.result) for row in rows] == expected


def test_a_data_frame_is_a_batch():
    frame = pd.DataFrame({name: pd.Series(walk) for name, walk in WALKS.items()})
    assert [row.result.nobs for row in unitroot.batch(frame, ["pp"]).results] == [30, 75, 200]


def test_bad_series_fail_alone_and_do_not_count_in_the_adjustment():
    good = WALKS["walk 75"].tolist()
    series = {
        "short": [1, 2],
        "good": np.diff(good),
        "flat": [5] * 40,
        "text": [*good, "x"],
        "infinite": [*good, float("inf")],
        "gap": [1.0, None, *good],
        "no list": 7,
    }
    rows = unitroot.batch(series, ["adf"], adjust="holm").results
    assert [row.error and row.error.code for row in rows] == [
        "series_too_short",
        None,
        "constant_series",
        "invalid_request",
        "invalid_request",
        "missing_values",
        "invalid_request",
    ]
    assert rows[1].adjusted_p_value == rows[1].result.p_value


def test_covariates_reach_only_the_tests_that_take_them():
    walk = WALKS["walk 75"]
    series = [
        {"id": "with", "values": walk, "covariates": [RNG.standard_normal(75)]},
        {"id": "short covariate", "values": walk, "covariates": [[1.0, 2.0]]},
        {"id": "without", "values": walk},
    ]
    rows = unitroot.batch(series, ["adf", "cadf"]).results
    assert [row.error is None for row in rows] == [True, True, True, False, True, False]


@pytest.mark.parametrize(
    ("method", "expected"),
    # Worked by hand from the definitions.
    [("holm", [0.09, 0.05, 0.09, 0.8, 0.06]), ("bh", [0.05, 0.0375, 0.05, 0.8, 0.0375])],
)
def test_adjustments(method, expected):
    p_values = np.array([0.03, 0.01, 0.04, 0.8, 0.015])
    np.testing.assert_allclose(adjust_p_values(p_values, method), expected)


def test_holm_finds_one_stationary_series_among_a_thousand_walks():
    series = dict(enumerate(RNG.standard_normal((1000, 150)).cumsum(axis=1)))
    series["noise"] = RNG.standard_normal(150)
    rows = unitroot.batch(series, [{"test": "adf", "lags": 0}], adjust="holm").results
    assert min(rows, key=lambda row: row.adjusted_p_value).id == "noise"
    assert rows[-1].adjusted_p_value == pytest.approx(1001 * rows[-1].result.p_value)
    assert rows[-1].adjusted_p_value < 0.05


@pytest.mark.parametrize(("replications", "codes"), [(39, ["too_few_replications"]), (99, [])])
def test_a_bootstrap_with_too_few_draws_to_reject_is_reported(replications, codes):
    test = {"test": "adf", "inference": "bootstrap", "replications": replications}
    assert [w.code for w in unitroot.batch(WALKS, [test], adjust="holm").warnings] == codes


def test_parts_cover_the_batch_and_add_up_to_it():
    walks = RNG.standard_normal((1200, 20)).cumsum(axis=1).tolist()
    series = [{"id": str(index), "values": walk} for index, walk in enumerate(walks)]
    batch = Batch.parse(
        {"series": series, "tests": [{"test": "adf"}, {"test": "pp"}], "adjust": "bh"}
    )
    parts = batch.parts(ENGINE)
    assert len(parts) > 1
    rows = [row for part in parts for row in batch.run_part(ENGINE, part)]
    assert batch.finish(rows) == batch.run(ENGINE)


def example_options(name):
    return dict(TESTS[name].example) | ({"period": 4} if TESTS[name].needs_period else {})


def _alone(name, values, options):
    try:
        return getattr(unitroot, name.replace("-", "_"))(values, **options)
    except unitroot.UnitRootError as error:
        return error.code


@pytest.mark.parametrize(
    ("name", "options"),
    [(name, example_options(name)) for name, test in TESTS.items() if not test.takes_covariates]
    + [
        ("adf", {"lag_method": "maic", "trend": "ct"}),
        ("pp", {"kernel": "quadratic_spectral", "inference": "asymptotic"}),
    ],
)
def test_a_block_of_equal_lengths_gives_what_single_calls_do(name, options):
    rng = np.random.default_rng(5)
    shocks = rng.standard_normal((40, 61))
    series = list((shocks[:, 1:] + rng.uniform(-0.8, 0.8, (40, 1)) * shocks[:, :-1]).cumsum(axis=1))
    series[3] = np.arange(60.0)
    series[7] = np.sin(np.arange(60.0)) + 1e-6 * shocks[7, 1:]
    request = {
        "series": [{"id": str(i), "values": list(values)} for i, values in enumerate(series)],
        "tests": [{"test": name, **options}],
    }
    rows = Batch.parse(request).run(ENGINE).results
    assert [row.result or row.error.code for row in rows] == [
        _alone(name, values, options) for values in series
    ]


def test_the_compact_answer_has_the_figures_of_the_full_one():
    walks = np.random.default_rng(6).standard_normal((300, 50)).cumsum(axis=1).tolist()
    walks[1], walks[2], walks[4][20] = [1, 2], list(range(50)), 80.0
    tests = [{"test": "adf", "level": 0.2}, {"test": "kpss"}, {"test": "pp", "period": 4}]
    series = [{"id": str(index), "values": values} for index, values in enumerate(walks)]
    batch = Batch.parse({"series": series, "tests": tests, "adjust": "bh"})
    compact, full = batch.run_compact(ENGINE).results, batch.run(ENGINE).results
    figures = ("statistic", "p_value", "reject", "lags", "bandwidth")
    assert "outliers" in compact[12].warnings
    assert [row.model_dump() for row in compact] == [
        row.model_dump(exclude={"result"})
        | {name: getattr(row.result, name, None) for name in figures}
        | {"warnings": tuple(notice.code for notice in getattr(row.result, "warnings", ()))}
        for row in full
    ]


@pytest.mark.parametrize("name", TESTS)
def test_results_made_without_validation_are_those_that_pydantic_would_make(name):
    options = example_options(name)
    if TESTS[name].takes_covariates:
        options["covariates"] = [np.random.default_rng(7).standard_normal(75)]
    result = _alone(name, WALKS["walk 75"], options)
    checked = unitroot.TestResult.model_validate(result.model_dump(), strict=True)
    assert result == checked
    assert result.model_dump_json() == checked.model_dump_json()
    assert list(map(type, vars(result).values())) == list(map(type, vars(checked).values()))
    assert pickle.loads(pickle.dumps(result)) == result.model_copy(deep=True) == checked
