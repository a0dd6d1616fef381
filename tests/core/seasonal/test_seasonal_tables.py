"""Where the p-values come from, and that they are true."""

import math
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import unitroot
from tests.support.method_cases import generator
from tests.support.plans import rebuilt_and_shipped
from tests.support.seasonal_cases import TESTS, every_test, run, seasonal_walk, under_the_null
from unitroot.data.sample import Sample, Shape
from unitroot.inference.tables.null import TabulatedNull
from unitroot.inference.tables.plan import plan_tables
from unitroot.methods.catalogue import procedure_for

PUBLISHED = pd.read_csv(
    Path(__file__).parents[2] / "data" / "published" / "seasonal_critical_values.csv",
    dtype={"nobs": str},
)


def procedure(test, nobs, **options):
    return procedure_for(TESTS[test].options.parse(options), Shape(nobs))


@every_test
def test_shipped_periods_never_simulate(test):
    lengths = (*range(39, 130, 7), 317, 1007, 1008, 1009, 4200, 4201, 1_000_000)
    settings = [{}, {"inference": "asymptotic"}] + [{"lags": 0}] * (test != "canova-hansen")
    assert {model["period"] for model in TESTS[test].models()} == {4, 7, 12}
    for model in TESTS[test].models():
        for nobs in lengths:
            for options in settings:
                plan = plan_tables(procedure(test, nobs, **model, **options))
                assert (plan.cost, plan.notices) == (0, ()), (model, options, nobs)


@every_test
def test_shipped_tables_come_from_todays_code_and_the_recorded_seed(test):
    rebuilt, shipped = rebuilt_and_shipped(procedure(test, 20, period=4))
    np.testing.assert_allclose(shipped, rebuilt, rtol=1e-5, atol=1e-7)


@every_test
@pytest.mark.parametrize("nobs", [61, 150, 3000])
def test_the_settings_of_a_result_give_the_same_result(test, nobs):
    y = seasonal_walk(nobs)
    result = run(test, y, period=4)
    assert run(test, y, **result.settings) == result


@pytest.mark.parametrize(
    ("test", "nobs", "options"),
    [
        ("hegy", 58, {"period": 12}),
        ("hegy", 119, {"period": 4, "trend": "ct"}),
        ("hegy", 41, {"period": 5, "lags": 1, "seasonal_dummies": False}),
        ("canova-hansen", 96, {"period": 12, "trend": "ct"}),
        ("canova-hansen", 40, {"period": 3, "lagged_level": True}),
        ("ocsb", 90, {"period": 7}),
    ],
)
def test_every_form_holds_its_size_on_a_null_drawn_apart(test, nobs, options):
    shocks = generator("size", test, nobs).standard_normal((40_000, nobs))
    tested = procedure(test, nobs, **options)
    outcome = tested.evaluate(Sample(under_the_null(test, shocks, options["period"])))
    for form, null in TabulatedNull(tested).nulls().items():
        (critical,) = null.critical_values([0.05])
        below = np.mean(outcome.statistics[form] <= critical.value)
        assert 0.044 <= (below if null.tail == "lower" else 1 - below) <= 0.056, form


def _cases(test):
    """The published rows of each procedure, with its options."""
    table = PUBLISHED[PUBLISHED.test == test].drop(columns="test").dropna(axis=1, how="all")
    names = [name for name in table if name not in ("level", "value")]
    for values, rows in table.groupby(names, dropna=False):
        given = {name: value for name, value in zip(names, values, strict=True) if pd.notna(value)}
        counts = {name: int(given[name]) for name in given.keys() & {"period", "lags", "harmonic"}}
        yield {"test": test} | given | counts, rows


def critical_values(spec, nobs, rows):
    found = unitroot.look_up_critical_values(spec, nobs=nobs, levels=list(rows.level))
    by_level = {critical.level: critical.value for critical in found.critical_values}
    return [by_level[level] for level in rows.level]


def test_hegy_matches_the_published_tables_but_for_one_cell():
    checked, missed = 0, []
    for spec, rows in _cases("hegy"):
        nobs = spec.pop("nobs")
        if nobs == "inf":
            nobs, spec["inference"] = 100, "asymptotic"
        # The paper's t values at T = 48 are too extreme, by up to 12%.
        allowed = 0.12 if nobs == "48" and spec["form"] in ("zero", "pi") else 0.07
        errors = abs(critical_values(spec, int(nobs), rows) / rows.value - 1)
        missed += [(spec["form"], nobs, value) for value in rows.value[errors > allowed]]
        checked += len(rows)
    # Its neighbours are 6.05 at T = 100 and 6.09 with a trend, so it may be a misprint.
    assert (checked, missed) == (520, [("seasonal", "48", 6.6)])


@pytest.mark.parametrize("period", [2, 4, 7, 12])
def test_the_limit_of_canova_hansen_matches_the_paper(period):
    ((spec, rows),) = [case for case in _cases("canova-hansen") if case[0]["period"] == period]
    assert spec.pop("nobs") == "inf"
    found = critical_values(spec | {"inference": "asymptotic"}, 100, rows)
    assert found == pytest.approx(list(rows.value), rel=0.07)


def test_canova_hansen_is_far_from_its_limit_on_twelve_years_of_months():
    found = unitroot.look_up_critical_values({"test": "canova-hansen", "period": 12}, nobs=144)
    assert found.critical_values[1].value == pytest.approx(1.72, abs=0.02)


def test_ocsb_matches_the_simulation_in_r():
    for spec, rows in _cases("ocsb"):
        del spec["nobs"]
        found = critical_values(spec | {"lags": 0}, 10 * spec["period"] + 100, rows)
        assert found == pytest.approx(list(rows.value), rel=0.07), spec


@every_test
@pytest.mark.parametrize(("period", "nobs"), [(24, 336), (48, 4032), (52, 260), (168, 2016)])
def test_a_long_period_is_simulated_at_its_own_length_in_seconds(test, period, nobs):
    plan = plan_tables(procedure(test, nobs, period=period))
    ((table, _),) = plan.blend
    assert (table.procedure.shape.nobs, plan.notices) == (nobs, ())
    assert plan.cost < 5


@every_test
@pytest.mark.parametrize("inference", ["finite_sample", "asymptotic"])
def test_few_cycles_never_stand_in_for_many(test, inference):
    plan = plan_tables(procedure(test, 1_000_000, period=168, inference=inference))
    assert all(table.procedure.shape.nobs >= 100 * 168 for table, _ in plan.blend)
    assert plan.cost < 10


def test_fewer_draws_show_in_the_standard_error():
    result = unitroot.hegy(seasonal_walk(300, 52), period=52)
    draws, p_value = result.inference.replications, result.p_value
    assert 1000 <= draws < 50_000
    assert result.inference.standard_error == pytest.approx(
        math.sqrt(p_value * (1 - p_value) / draws)
    )
    assert len(result.forms) == 29


@every_test
def test_a_million_values_need_no_simulation(test):
    result = run(test, generator("long").standard_normal(1_000_000), period=12)
    assert math.isfinite(result.statistic)
    assert result.inference.replications == 50_000
    assert result.reject == (test != "canova-hansen")
