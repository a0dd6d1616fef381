"""The estimates of d, their interval, and the series that could break them."""

import json

import numpy as np
import pytest
from scipy import stats

import unitroot
from tests.support.groups import GROUPS, codes, reference_cases
from tests.support.method_cases import generator, walk
from tests.support.twins import long_memory as twin
from unitroot.data.sample import Sample, Shape
from unitroot.inference.tables.build import tables_to_ship
from unitroot.inference.tables.plan import plan_tables
from unitroot.inference.tables.store import shipped_file
from unitroot.methods.catalogue import procedure_for
from unitroot.methods.memory.long_memory import LONG_MEMORY, LongMemorySpec
from validation.coverage import coverage
from validation.size.cells import measure


def procedure(nobs, **options):
    return procedure_for(LongMemorySpec.parse(options), Shape(nobs))


def fractional(order, nobs, *labels):
    return twin.difference(generator(order, nobs, *labels).standard_normal(nobs), -order)


def refusal(series, **options):
    with pytest.raises(unitroot.UnitRootError) as raised:
        unitroot.long_memory(series, **options)
    return raised.value


@pytest.mark.parametrize("case", reference_cases("long-memory"), ids=lambda case: case["group"])
def test_estimates_match_other_programs(case):
    (series,) = GROUPS[case["group"]]
    result = unitroot.long_memory(series["values"], inference="asymptotic", **case["options"])
    assert result.statistic == pytest.approx(case["statistic"], abs=1e-6)


def test_the_lower_of_two_minima_is_taken():
    result = unitroot.long_memory(GROUPS["nile"][0]["values"])
    assert result.statistic == pytest.approx(0.6086, abs=5e-5)


@pytest.mark.parametrize(
    ("nobs", "options"),
    [
        (10, {}),
        (41, {"bandwidth": 20, "trend": "ct"}),
        (100, {}),
        (150, {"bandwidth": 4}),
        (733, {"trend": "ct"}),
        (900, {"bandwidth": 6}),
    ],
    ids=str,
)
def test_a_block_of_series_matches_the_twin(nobs, options):
    block = np.array([fractional(order, nobs) for order in (-0.9, 0, 0.45, 0.6, 0.7, 1, 1.6, 2.5)])
    found = procedure(nobs, **options).evaluate(Sample(block)).statistics
    for row, series in enumerate(block):
        estimates = {form: values[row] for form, values in found.items()}
        assert estimates == pytest.approx(twin.estimates(series, options), abs=1e-6), row


def test_shipped_tables_come_from_todays_code():
    table = tables_to_ship(LONG_MEMORY)[6]
    np.testing.assert_allclose(shipped_file("long-memory")[table.name], table.simulate(), atol=1e-4)


@pytest.mark.parametrize("nobs", [10, 25, 101, 5000, 1_000_000])
def test_defaults_are_shipped_and_other_options_are_quick(nobs):
    assert plan_tables(procedure(nobs, trend="ct", null_d=0, form="gph")).cost == 0
    for options in ({"bandwidth": 4}, {"bandwidth": (nobs - 1) // 2}, {"period": 4}):
        assert plan_tables(procedure(nobs, **options)).cost <= 1.6


@pytest.mark.parametrize("order", [0, 0.45, 0.65, 1, 1.3])
def test_the_interval_covers_as_stated_at_a_hundred_values(order):
    assert coverage(procedure(100), order, 3000) == pytest.approx(0.95, abs=0.015)


def test_the_manuals_width_and_longest_exact_series():
    details = [unitroot.long_memory(fractional(1, 100, seed)).details for seed in range(30)]
    assert np.mean([one["upper"] - one["lower"] for one in details]) == pytest.approx(0.6, abs=0.05)
    assert not plan_tables(procedure(300, period=12)).notices
    assert plan_tables(procedure(400, period=12)).notices


def test_the_conclusion_states_the_interval():
    result = unitroot.long_memory(fractional(0.4, 100), level=0.1)
    lower, upper = result.details["lower"], result.details["upper"]
    assert result.conclusion.endswith(f"The 90% interval for d is {lower:.3f} to {upper:.3f}.")


def test_the_asymptotic_interval_does_not():
    assert coverage(procedure(100, inference="asymptotic"), 0.3, 1500) < 0.9


@pytest.mark.parametrize(
    ("nobs", "options"),
    [(25, {"null_d": 0, "trend": "ct"}), (70, {"form": "lw"}), (48, {"period": 4, "form": "gph"})],
    ids=str,
)
def test_size(nobs, options):
    assert measure(procedure(nobs, **options), 10_000).rates[0.05] == pytest.approx(0.05, abs=0.009)


@pytest.mark.parametrize("null_d", [0, 1])
def test_the_test_rejects_just_when_the_interval_leaves_out_the_null(null_d):
    orders = np.linspace(-0.1, 1.1, 40)
    results = [unitroot.long_memory(fractional(d, 80), null_d=null_d, level=0.1) for d in orders]
    assert 5 < sum(result.reject for result in results) < 35
    for result in results:
        assert result.reject != (result.details["lower"] <= null_d <= result.details["upper"])
        assert result.details["confidence"] == 0.9
        assert result.null_hypothesis == ("unit_root" if null_d else "stationary")


def test_asymptotic_inference_is_the_textbooks():
    result = unitroot.long_memory(walk(), inference="asymptotic", bandwidth=25)
    assert result.details["standard_error"] == 0.1
    assert result.p_value == pytest.approx(2 * stats.norm.sf(abs(result.statistic - 1) / 0.1))
    assert result.details["upper"] - result.statistic == pytest.approx(0.196, abs=1e-4)


@pytest.mark.parametrize(
    ("series", "options", "code"),
    [
        ([5.0] * 8, {}, "series_too_short"),
        ([5.0] * 80, {}, "constant_series"),
        (range(1, 199, 2), {"trend": "ct"}, "deterministic_series"),
        ([0, 0, 0, 0, 0, 1, 1] * 20, {}, "deterministic_series"),
        (list(walk(13)) * 12, {}, "deterministic_series"),
        (walk(), {"bandwidth": 50}, "too_many_lags"),
        (walk(), {"bandwidth": 3}, "invalid_request"),
        (walk(), {"null_d": 2}, "invalid_request"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_what_has_no_answer_is_refused(series, options, code):
    assert refusal(series, **options).code == code


@pytest.mark.parametrize("form", ["elw", "lw", "gph"])
@pytest.mark.parametrize(
    "series",
    [[0] * 10 + [2], [0, 0, 0, 0, 0, 0, 1, 1, 0, 0], range(1, 199, 2), 1.3 ** np.arange(60)],
    ids=["last", "blip", "line", "explosive"],
)
def test_an_odd_series_has_a_finite_result_and_a_warning(series, form):
    result = unitroot.long_memory(series, form=form)
    json.dumps(result.model_dump(), allow_nan=False)
    assert 0 < result.p_value <= 1
    assert result.details["lower"] <= result.details["upper"]
    assert result.warnings


def test_level_scale_and_slope_change_nothing():
    expected = unitroot.long_memory(walk(), trend="ct").statistic
    for moved in (walk() + 1e9, walk() * 1e-12, walk() * 1e200, walk() + 1e6 * np.arange(100)):
        assert unitroot.long_memory(moved, trend="ct").statistic == pytest.approx(
            expected, abs=1e-5
        )


def test_a_fixed_seasonal_pattern_changes_nothing_with_period():
    plain = unitroot.long_memory(walk(48), period=4, form="gph")
    seasonal = unitroot.long_memory(walk(48) + np.tile([9, -3, 0, 5], 12), period=4, form="gph")
    assert seasonal.statistic == pytest.approx(plain.statistic)


def test_an_estimate_at_a_bound_is_warned_of():
    result = unitroot.long_memory(fractional(3.5, 200))
    assert "estimate_at_bound" in codes(result)
    assert result.statistic == 2.2


def test_estimators_that_fail_above_one_say_so():
    result = unitroot.long_memory(fractional(1.6, 200), form="lw")
    assert "inconsistent_estimator" in codes(result)
    assert result.details["upper"] > 1.6
