import math
from statistics import NormalDist

import numpy as np
import pytest

import unitroot
from tests.support.method_cases import TESTS
from tests.support.plans import rebuilt_and_shipped
from unitroot.data.sample import Shape
from unitroot.data.series import SeriesOptions, prepare
from unitroot.inference.roots.tables import batches
from unitroot.inference.tables.build import shipped_specs
from unitroot.inference.tables.plan import plan_tables
from unitroot.inference.tables.store import TABLE_FOLDER, LocalSource, shipped_table
from unitroot.methods.catalogue import procedure_for
from unitroot.methods.engine import Engine

WALK = np.random.default_rng(1).standard_normal(30_000).cumsum()


def tables_of(name, nobs, **options):
    kind = TESTS[name]
    plan = plan_tables(procedure_for(kind.options.parse(options), kind.shape(nobs)))
    return [table for table, _ in plan.blend]


def codes(result):
    return [notice.code for notice in result.warnings]


@pytest.mark.parametrize("name", TESTS)
def test_shipped_procedures_never_simulate(name):
    kind = TESTS[name]
    for spec in shipped_specs(kind):
        for nobs in (10, 40, 41, 49, 100, 101, 317, 999, 2203, 2204, 1_000_000):
            for inference in ("finite_sample", "asymptotic"):
                plan = plan_tables(
                    procedure_for(spec.replace(inference=inference), kind.shape(nobs))
                )
                assert (plan.cost, plan.notices) == (0, ()), (spec, nobs, inference)


@pytest.mark.parametrize("name", TESTS)
def test_shipped_tables_come_from_todays_code_and_the_recorded_seed(name):
    kind = TESTS[name]
    rebuilt, shipped = rebuilt_and_shipped(
        procedure_for(kind.options.parse(kind.models()[-1]), kind.shape(20))
    )
    np.testing.assert_allclose(shipped, rebuilt, rtol=1e-5, atol=1e-7)


def test_root_tables_come_from_todays_code_and_the_recorded_seed():
    keys, simulate = next(one for one in batches(TESTS["adf"]) if one[0][0].endswith("|25|2"))
    for key, rebuilt in zip(keys, simulate(), strict=True):
        np.testing.assert_allclose(shipped_table(key), rebuilt, rtol=1e-5, atol=1e-6)


def test_the_tables_stay_under_20_megabytes():
    assert 0 < sum(path.stat().st_size for path in TABLE_FOLDER.iterdir()) < 20e6


def test_interpolation_never_crosses_a_step_in_the_default_lags():
    def default_lags(nobs):
        return min(math.ceil(12 * (nobs / 100) ** 0.25), nobs // 5)

    for nobs in range(10, 2204, 3):
        assert {default_lags(table.procedure.shape.nobs) for table in tables_of("adf", nobs)} == {
            default_lags(nobs)
        }


def test_interpolation_never_crosses_a_step_in_the_pilot_lag():
    for nobs in range(10, 2204, 3):
        pilots = {int(table.procedure.shape.nobs ** (2 / 9)) for table in tables_of("kpss", nobs)}
        assert pilots == {int(nobs ** (2 / 9))}


@pytest.mark.parametrize("inference", ["finite_sample", "asymptotic"])
@pytest.mark.parametrize("nobs", [30, 150, 1500, 100_000])
@pytest.mark.parametrize(
    ("name", "option", "value"),
    [
        ("dfgls", "cbar", -20.0),
        ("muller-elliott", "kappa", 3.0),
        ("zivot-andrews", "trim", 0.05),
        ("weighted-symmetric", "detrending", "recursive"),
    ],
)
def test_no_table_is_borrowed_across_options_that_change_the_limit(
    name, option, value, nobs, inference
):
    used = tables_of(name, nobs, inference=inference, **{option: value})
    assert {getattr(table.procedure.spec, option) for table in used} == {value}


def test_a_procedure_too_dear_to_simulate_is_scaled_down_with_a_warning():
    result = unitroot.kpss(np.diff(WALK), bandwidth=5999)
    (stand_in,) = tables_of("kpss", len(WALK) - 1, bandwidth=5999)
    assert "approximate_p_value" in codes(result)
    assert (stand_in.procedure.spec.bandwidth + 1) / stand_in.procedure.shape.nobs == pytest.approx(
        0.2, abs=0.002
    )
    # A bandwidth of T/5 pulls the 5% point well below the textbook's 0.463.
    assert result.critical_values[1].value < 0.42


def test_on_demand_tables_are_simulated_once_and_alike_everywhere():
    class Counting(LocalSource):
        def __init__(self):
            self.keys = []

        def load(self, key, build):
            self.keys.append(key)
            return super().load(key, build)

    spec, source = TESTS["adf"].options(lags=2), Counting()
    engine, series = Engine(source), prepare(WALK[:60], SeriesOptions())
    assert not engine.runner(spec, Shape(60)).judge.is_warm
    result = engine.test(series, spec)
    assert engine.runner(spec, Shape(60)).judge.is_warm
    engine.test(prepare(WALK[:61], SeriesOptions()), spec)
    assert len(source.keys) == len(set(source.keys)) == 2
    assert result.inference.replications == 50_000
    assert result == Engine(LocalSource()).test(series, spec)


@pytest.mark.parametrize("statistic", [-3.0, -1.96, 0.4, 2.58])
def test_the_variance_ratio_has_a_normal_limit(statistic):
    spec = {"test": "variance-ratio", "inference": "asymptotic", "horizon": 6}
    result = unitroot.look_up_critical_values(spec, nobs=100, statistic=statistic)
    exact = 2 * NormalDist().cdf(-abs(statistic))
    assert result.p_value == pytest.approx(exact, abs=4 * result.inference.standard_error)


def test_critical_values_without_data_are_those_of_a_test():
    result = unitroot.adf(WALK[:77], trend="ct")
    spec = {"test": "adf", "trend": "ct"}
    looked_up = unitroot.look_up_critical_values(spec, nobs=77, statistic=result.statistic)
    assert looked_up.critical_values == result.critical_values
    assert looked_up.p_value == result.p_value


@pytest.mark.parametrize(
    ("test", "fields", "culprit"),
    [
        ("cadf", {}, "rho_squared"),
        ("elliott-jansson", {"rho_squared": 0.5}, "rho_squared"),
        ("adf", {"r_squared": 0.5}, "r_squared"),
        ({"test": "adf", "inference": "bootstrap"}, {}, "inference"),
        ({"test": "adf", "lags": 40}, {}, "lags"),
    ],
)
def test_critical_values_refuse_by_name(test, fields, culprit):
    with pytest.raises(unitroot.UnitRootError) as refusal:
        unitroot.look_up_critical_values(test, nobs=50, **fields)
    assert refusal.value.field[-1] == culprit
