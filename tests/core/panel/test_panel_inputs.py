"""Panels as users bring them: hard, uneven, dependent and large."""

import json

import numpy as np
import pandas as pd
import pytest

import unitroot
from tests.support.groups import codes, walks
from tests.support.method_cases import generator
from tests.support.twins import panels as twins
from unitroot.methods import panel

NAMES = [test.name for test in panel.TESTS]
every_test = pytest.mark.parametrize("test", NAMES)
ASSUME_INDEPENDENCE = ("ips", "llc", "fisher", "hadri")


def run(test, series, **options):
    return getattr(unitroot, test)(series, **options)


def refusal(test, series, **options):
    with pytest.raises(unitroot.UnitRootError) as raised:
        run(test, series, **options)
    return raised.value


def under_the_null(test, members, nobs, *labels):
    noise = generator("null", *labels).standard_normal((nobs, members))
    return noise if test == "hadri" else noise.cumsum(axis=0)


def assert_finite(result):
    json.dumps(result.model_dump(), allow_nan=False)
    assert all(0 < item.p_value <= 1 for item in (result, *result.units))


@every_test
@pytest.mark.parametrize(
    ("odd", "code"),
    [([5.0] * 40, "constant_series"), (np.arange(1, 81, 2), "deterministic_series")],
    ids=["constant", "line"],
)
def test_a_series_without_a_random_part_is_named(test, odd, code):
    error = refusal(test, walks(3, 40) | {"odd": odd})
    assert (error.code, error.field) == (code, ("series", 3))
    assert "`odd`" in error.detail


@pytest.mark.parametrize("test", ["ips", "llc", "fisher", "cd"])
def test_a_repeating_pattern_is_named(test):
    error = refusal(test, {"week": [0, 0, 0, 0, 0, 1, 1] * 20} | walks(2, 140))
    assert (error.code, error.field) == ("deterministic_series", ("series", 0))
    assert "`week`" in error.detail
    assert "`a`" not in error.detail


def test_cips_refuses_units_that_were_demeaned_already():
    series = under_the_null("cips", 5, 40)
    assert "mean varies" in refusal("cips", series - series.mean(axis=1, keepdims=True)).detail


def test_a_unit_that_is_the_mean_of_the_others_is_named_under_demean():
    group = walks(2, 40)
    error = refusal("ips", group | {"middle": (group["a"] + group["b"]) / 2}, demean=True)
    assert error.field == ("series", 2)


@every_test
@pytest.mark.parametrize("odd", [[0] * 10 + [2], [0, 0, 0, 0, 0, 0, 1, 1, 0, 0]], ids=str)
def test_a_nearly_constant_series_is_warned_of_or_named(test, odd):
    try:
        result = run(test, walks(2, len(odd)) | {"odd": odd})
    except unitroot.UnitRootError as error:
        assert (error.code, error.field) == ("deterministic_series", ("series", 2))  # noqa: PT017
    else:
        assert_finite(result)
        assert "mostly_constant" in codes(result)


@every_test
@pytest.mark.parametrize(("scale", "shift"), [(1, 1e9), (1e-12, 0), (1e150, 0), (1e200, 0)])
def test_level_and_scale_change_nothing(test, scale, shift):
    series = under_the_null(test, 4, 50)
    moved = run(test, scale * series + shift)
    assert moved.statistic == pytest.approx(run(test, series).statistic, rel=1e-5)


@every_test
def test_a_steep_trend_changes_nothing_under_ct(test):
    series = under_the_null(test, 4, 50)
    steep = series + np.outer(np.arange(50), [1e6, -1e6, 0, 3e5])
    expected = run(test, series, trend="ct").statistic
    assert run(test, steep, trend="ct").statistic == pytest.approx(expected, rel=1e-5)


@pytest.mark.parametrize("test", ["ips", "llc", "fisher", "hadri", "cd"])
def test_each_unit_may_have_its_own_scale(test):
    series = under_the_null(test, 3, 50)
    scaled = run(test, series * [1e-100, 1, 1e150])
    assert scaled.statistic == pytest.approx(run(test, series).statistic)


@pytest.mark.parametrize("test", ["ips", "llc", "fisher", "cips", "cd"])
def test_too_many_lags_states_the_most_that_fit(test):
    error = refusal(test, walks(3, 12), lags=9)
    assert error.code == "too_many_lags"
    assert f"at most {2 if test == 'cips' else 4} lags" in error.detail


@every_test
def test_a_statistic_far_in_the_tail_keeps_a_p_value(test):
    noise = generator("far").standard_normal((100, 30))
    series = {"hadri": noise.cumsum(axis=0), "cd": noise + 9 * noise[:, :1]}.get(test, noise)
    result = run(test, series)
    assert_finite(result)
    assert result.p_value < 1e-6


def uneven():
    rng = generator("uneven")
    return {f"u{i}": rng.standard_normal(n).cumsum() for i, n in enumerate([30, 75, 26, 75, 48])}


def test_ips_takes_units_of_different_lengths():
    result, (expected, taus) = unitroot.ips(uneven()), twins.ips(list(uneven().values()), {})
    assert result.statistic == pytest.approx(expected)
    assert [unit.statistic for unit in result.units] == pytest.approx(taus)
    assert [unit.nobs for unit in result.units] == [30, 75, 26, 75, 48]


def test_fisher_takes_each_p_value_at_the_units_own_length():
    p_values = [unitroot.adf(y).p_value for y in uneven().values()]
    assert unitroot.fisher(uneven()).statistic == pytest.approx(-2 * np.log(p_values).sum())


@pytest.mark.parametrize("test", ["ips", "fisher"])
def test_a_frame_with_late_starts_keeps_every_value(test):
    frame = pd.DataFrame(
        {name: pd.Series(y, range(75 - len(y), 75)) for name, y in uneven().items()}
    )
    assert run(test, frame).statistic == pytest.approx(run(test, uneven()).statistic)


def test_lags_that_do_not_fit_the_shortest_unit_name_it():
    error = refusal("ips", uneven(), lags=13)
    assert error.code == "too_many_lags"
    assert "`u2`" in error.detail


@pytest.mark.parametrize("test", ["llc", "hadri", "cips", "cd"])
def test_the_others_refuse_different_lengths(test):
    assert "`u0` has 30" in refusal(test, uneven()).detail


def test_units_that_share_no_dates_are_tested_with_a_warning():
    series = [
        {"id": name, "values": list(y), "dates": [str(1800 + 50 * i + t) for t in range(40)]}
        for i, (name, y) in enumerate(walks(3, 40).items())
    ]
    result = unitroot.ips(series)
    assert "dependence_unchecked" in codes(result)
    assert result.statistic == pytest.approx(unitroot.ips(walks(3, 40)).statistic)


def test_many_lengths_with_unshipped_options_stay_within_the_budget_and_say_so():
    rng = generator("lengths")
    series = {str(n): rng.standard_normal(n).cumsum() for n in range(30, 2200, 70)}
    result = unitroot.fisher(series, lags=1)
    assert "approximate_p_value" in codes(result)
    assert result.units[1].p_value == pytest.approx(unitroot.adf(series["100"], lags=1).p_value)


@pytest.mark.parametrize("test", ASSUME_INDEPENDENCE)
def test_a_common_factor_is_warned_of(test):
    series = under_the_null(test, 9, 50)
    result = run(test, series[:, 1:] + series[:, :1])
    (warning,) = [note for note in result.warnings if note.code == "cross_section_dependence"]
    assert "`cips`" in warning.message
    assert result.details["cd"] == pytest.approx(
        unitroot.cd(series[:, 1:] + series[:, :1]).statistic
    )


@every_test
@pytest.mark.parametrize(("members", "nobs"), [(3, 25), (60, 25), (20, 100)])
def test_panels_from_the_null_are_seldom_warned_of(test, members, nobs):
    found = [codes(run(test, under_the_null(test, members, nobs, seed))) for seed in range(60)]
    assert sum(one == ["cross_section_dependence"] for one in found) <= 9
    assert sum(bool(set(one) - {"cross_section_dependence"}) for one in found) <= 2


def autoregressions(root, members=20, nobs=30):
    series = generator("ar", root).standard_normal((nobs, members))
    for t in range(1, nobs):
        series[t] += root * series[t - 1]
    return series


@pytest.mark.parametrize(
    ("test", "series", "options", "code"),
    [
        ("hadri", autoregressions(0.5), {}, "persistent_series"),
        ("cd", autoregressions(1), {"residuals": "levels"}, "persistent_series"),
        ("ips", autoregressions(1) + np.arange(30)[:, None], {}, "unmodelled_trend"),
        ("llc", autoregressions(1) + 50, {"trend": "n"}, "nonzero_start"),
        ("fisher", autoregressions(0.6).cumsum(axis=0), {"lags": 0}, "autocorrelated_errors"),
        ("fisher", autoregressions(0.8).cumsum(axis=0), {"max_lags": 1}, "lag_limit_reached"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_broken_assumption_is_warned_of(test, series, options, code):
    assert code in codes(run(test, series, **options))


@pytest.mark.parametrize("test", ["ips", "llc", "hadri", "cips", "cd"])
def test_two_thousand_units_need_no_stand_in(test):
    result = run(test, under_the_null(test, 2000, 25))
    assert_finite(result)
    assert len(result.units) == 2000
    assert "approximate_p_value" not in codes(result)
    assert refusal(test, under_the_null(test, 2001, 25)).code == "invalid_request"


def test_a_result_reports_its_units():
    result = unitroot.ips(walks(3, 40))
    assert list(result.to_frame()["id"]) == ["a", "b", "c"]
    assert f"{result.units[2].p_value:.4f}" in result.summary()
    assert result.plot().data


def test_hadri_reports_each_units_bandwidth():
    summary = unitroot.hadri(walks(3, 40), bandwidth=7, inference="asymptotic").summary()
    lines = [line.split() for line in summary.splitlines() if line.startswith(("Unit ", "c "))]
    assert [line[-1] for line in lines] == ["Bandwidth", "7"]
