"""`period`, `outliers` and `overlap: own` on groups, and the warnings that point to them."""

import json
from itertools import combinations

import numpy as np
import pandas as pd
import pytest

import unitroot
from tests.support.groups import codes, walks
from tests.support.method_cases import generator

PANEL_TESTS = ("ips", "llc", "fisher", "hadri", "cips", "cd")
TAKE_OVERLAP = ("llc", "hadri", "cips", "cd")
EVERY = (*PANEL_TESTS, "engle_granger", "phillips_ouliaris", "johansen")
HOURS = np.arange(120)
# The limit's tables are shipped, and do not depend on `period`.
LIMIT = {"inference": "asymptotic"}


def run(test, series, **options):
    return getattr(unitroot, test)(series, **options)


def message(result, code):
    (found,) = (warning.message for warning in result.warnings if warning.code == code)
    return found


def frame(members, nobs, *labels):
    values = generator("remedies", *labels).standard_normal((nobs, members)).cumsum(axis=0)
    return pd.DataFrame(values, columns=[f"u{place}" for place in range(members)])


def size_for(test, many):
    return many if test in PANEL_TESTS else 3


@pytest.mark.parametrize("test", EVERY)
def test_a_daily_wave_is_named_and_period_takes_it_out(test):
    plain = frame(size_for(test, 20), 120, "waves")
    wavy = plain.copy()
    for shift, name in enumerate(["u0", "u2"]):
        wavy[name] += 10 * np.sin(2 * np.pi * HOURS / 24 + shift)
    words = message(run(test, wavy), "seasonality")
    assert "Each of `u0` and `u2` repeats" in words
    assert "Set `period` to 24" in words
    if test not in ("ips", "llc"):  # These differ from `fisher` only in tables, which take long.
        result = run(test, wavy, period=24, **LIMIT)
        assert result.statistic == pytest.approx(run(test, plain, period=24, **LIMIT).statistic)
        assert result.settings["period"] == 24
        assert not {"seasonality", "second_unit_root"} & {*codes(result)}


def test_each_unit_is_tested_as_one_series_with_that_period_is():
    group = frame(2, 48, "units")
    group.loc[:7, "u1"] = np.nan
    for unit in unitroot.fisher(group, period=4, lags=0).units:
        alone = unitroot.adf(group[unit.id], period=4, lags=0)
        assert (unit.statistic, unit.p_value) == pytest.approx((alone.statistic, alone.p_value))


@pytest.mark.parametrize("test", EVERY)
def test_a_reading_of_zero_is_named_and_outliers_replaces_it(test):
    group = frame(size_for(test, 15), 80, "zero") + 80
    mended = group.copy()
    group.loc[30, "u1"], mended.loc[30, "u1"] = 0, group.loc[[29, 31], "u1"].mean()
    assert "Series `u1` has isolated spikes" in message(run(test, group), "outliers")
    result = run(test, group, outliers="replace")
    assert result.details["replaced_outliers"] == {"u1": [30]}
    assert result.statistic == pytest.approx(run(test, mended).statistic)
    assert "outliers" not in codes(result)


def test_a_vast_spike_in_one_unit_does_not_flatten_the_others():
    group = frame(5, 60, "vast")
    expected = unitroot.cips(group.mask((group == group.loc[30, "u1"]), 99), outliers="replace")
    group.loc[30, "u1"] = 9.97e36
    assert unitroot.cips(group, outliers="replace").statistic == pytest.approx(expected.statistic)
    with pytest.raises(unitroot.UnitRootError, match=r"`u1`.*`outliers`"):
        unitroot.cips(group)
    group.loc[30] = 9.97e36
    with pytest.raises(unitroot.UnitRootError, match=r"collinear.*spikes at position 30"):
        unitroot.ips(group)


def test_members_with_two_unit_roots_are_named():
    def named(series, test, **options):
        found = (one for one in run(test, series, **options).warnings if one.code == code)
        return [name for one in found for name in series if f"`{name}`" in one.message]

    code, groups = "second_unit_root", [frame(3, 100, "twice", seed) for seed in range(50)]
    twice = [group.assign(u0=group.u0.cumsum(), u2=group.u2.cumsum()) for group in groups]
    assert np.mean([named(one, "johansen", trend="rct") == ["u0", "u2"] for one in twice]) > 0.9
    assert np.mean([named(one, "ips") == ["u0", "u2"] for one in twice]) > 0.9
    assert not any(named(one, "johansen", trend="rct") for one in groups)


def staggered(members=4, nobs=40):
    group = frame(members, nobs, "staggered")
    for place, name in enumerate(group):
        group.loc[: 3 * place - 1, name] = np.nan
    return group


@pytest.mark.parametrize("test", TAKE_OVERLAP)
@pytest.mark.parametrize("dated", [False, True])
def test_a_cut_names_the_latest_series_and_the_option_that_avoids_it(test, dated):
    group = staggered().set_axis(range(1980, 2020))
    series = {name: own.dropna() for name, own in group.items()} if dated else group
    words = message(run(test, series), "series_aligned" if dated else "missing_trimmed")
    assert "`u3`" in words.rpartition("start")[2]
    assert "`u2`" not in words.rpartition("start")[2]
    assert "Set `overlap` to `own`" in words


@pytest.mark.parametrize("test", TAKE_OVERLAP)
def test_own_spans_keep_every_value_and_change_nothing_where_all_are_the_same(test):
    lags = {} if test == "hadri" else {"lags": 0}
    result = run(test, staggered(), overlap="own", **lags)
    assert [unit.nobs for unit in result.units] == [40, 37, 34, 31]
    assert result.settings["overlap"] == "own"
    json.dumps(result.model_dump(), allow_nan=False)
    common, own = (run(test, walks(4, 40), overlap=way) for way in ("common", "own"))
    assert (own.statistic, own.p_value, own.units) == (
        common.statistic,
        common.p_value,
        common.units,
    )


def fitted(response, *regressors):
    """The residuals, and the first regressor's t-ratio, beside a constant."""
    design = np.column_stack([*regressors, np.ones(len(response))])
    slopes = np.linalg.lstsq(design, response)[0]
    errors = response - design @ slopes
    variance = errors @ errors / (len(errors) - design.shape[1])
    return errors, slopes[0] / np.sqrt(variance * np.linalg.inv(design.T @ design)[0, 0])


def test_cips_on_own_spans_regresses_on_the_summed_mean_change():
    group = staggered()
    factor, taus = group.diff().mean(axis=1).fillna(0).cumsum(), []
    for _, own in group.items():
        y, f = own.dropna().to_numpy(), factor[own.notna()].to_numpy()
        taus.append(fitted(np.diff(y), y[:-1], f[:-1], np.diff(f))[1])
    result = unitroot.cips(group + np.array([0, 50, -900, 7]), overlap="own", lags=0)
    assert [unit.statistic for unit in result.units] == pytest.approx(taus)
    assert result.statistic == pytest.approx(np.mean(taus))


def test_cd_on_own_spans_takes_each_pair_on_the_dates_that_it_shares():
    errors = []
    for _, own in staggered().items():
        y, changes = own.dropna().to_numpy(), own.dropna().diff().to_numpy()
        errors.append(
            pd.Series(fitted(changes[2:], y[1:-1], changes[1:-1])[0], own.dropna().index[2:])
        )
    terms = [np.sqrt((a + b).count()) * a.corr(b) for a, b in combinations(errors, 2)]
    result = unitroot.cd(staggered(), overlap="own", lags=1, **LIMIT)
    assert result.statistic == pytest.approx(sum(terms) / np.sqrt(6))


def test_hadri_and_llc_on_own_spans_pool_each_units_own_regression():
    series = [own.dropna().to_numpy() for _, own in staggered().items()]
    kpss = np.mean([unitroot.kpss(y, bandwidth=2, **LIMIT).statistic for y in series])
    hadri = unitroot.hadri(staggered(), overlap="own", bandwidth=2, **LIMIT)
    assert hadri.statistic == pytest.approx(np.sqrt(4 * 45) * (kpss - 1 / 6))
    scaled = [y / fitted(np.diff(y), y[:-1])[0].std() for y in series]
    levels = np.concatenate([y[:-1] - y[:-1].mean() for y in scaled])
    changes = np.concatenate([np.diff(y) - np.diff(y).mean() for y in scaled])
    llc = unitroot.llc(staggered(), overlap="own", lags=0)
    assert llc.details["rho"] == pytest.approx(1 + levels @ changes / (levels @ levels))


@pytest.mark.parametrize(
    ("test", "options", "why"),
    [
        ("llc", {"demean": True}, "jumps"),
        ("hadri", {"demean": True}, "jumps"),
        ("llc", LIMIT, "lengths"),
        ("cips", LIMIT, "overlap"),
        ("cips", {"trend": "n"}, "constant"),
    ],
)
def test_own_spans_are_refused_where_they_are_unsound(test, options, why):
    with pytest.raises(unitroot.UnitRootError, match=f"unsound.*{why}") as refusal:
        run(test, staggered(), overlap="own", **options)
    assert refusal.value.field == ("overlap",)


@pytest.mark.parametrize("test", ["cips", "cd"])
def test_a_unit_that_shares_no_dates_cannot_be_related_to_the_others(test):
    group = {name: own.set_axis(range(1980, 2020)) for name, own in frame(3, 40).items()}
    group["u1"] = group["u1"].set_axis(range(1900, 1940))
    with pytest.raises(unitroot.UnitRootError, match="`u1`") as refusal:
        run(test, group, overlap="own")
    assert (refusal.value.code, refusal.value.field) == ("series_too_short", ("series", 1))


def test_a_screen_of_pairs_takes_both_remedies_and_is_never_advised_a_bootstrap():
    plain = frame(3, 120, "pairs") + 80
    flawed = plain.assign(u0=plain.u0 + 10 * np.sin(2 * np.pi * HOURS / 24))
    flawed.loc[30, "u1"] = 0
    flawed["u2"] = (plain.u2.diff().fillna(0) * np.where(HOURS > 60, 5, 1)).cumsum()
    warned = unitroot.pairs(flawed, test={"test": "johansen"})
    assert "Series `u0` repeats" in message(warned, "seasonality")
    assert "Series `u1` has" in message(warned, "outliers")
    assert "Set `inference`" not in message(warned, "variance_shift")
    mended = unitroot.pairs(
        flawed, period=24, outliers="replace", test={"test": "johansen"} | LIMIT
    )
    assert not {"seasonality", "outliers"} & {*codes(mended)}
