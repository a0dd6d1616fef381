"""The screen of all pairs."""

from itertools import combinations

import numpy as np
import pytest
from scipy.stats import false_discovery_control

import unitroot
from tests.support.groups import codes, planted_pairs, walks
from unitroot.simulation.pairs import screen as screening

SERIES, _ = planted_pairs(9, 120, 2, seed=1)
SERIES = {name: values * 7.0**place for place, (name, values) in enumerate(SERIES.items())}


@pytest.mark.parametrize(
    "spec",
    [
        {"test": "engle-granger"},
        {"test": "phillips-ouliaris", "form": "pz", "trend": "ct"},
        {"test": "johansen", "trend": "rc"},
    ],
)
def test_each_row_is_the_test_of_that_pair(spec):
    screen = unitroot.pairs(SERIES, spec)
    options = {name: value for name, value in spec.items() if name != "test"}
    assert sorted(row.ids for row in screen.rows) == sorted(combinations(SERIES, 2))
    for row in screen.rows:
        pair = {name: SERIES[name] for name in row.ids}
        run = getattr(unitroot, spec["test"].replace("-", "_"))
        alone = run(pair, **options)
        expected = alone.statistic, alone.p_value, -alone.vectors[0][row.ids[1]], alone.half_life
        assert (row.statistic, row.p_value, row.hedge_ratio, row.half_life) == pytest.approx(
            expected
        )
        reverse = run(dict(reversed(pair.items())), **options)
        assert (row.reverse_p_value, row.nobs) == (pytest.approx(reverse.p_value), 120)
    p_values = [max(row.p_value, row.reverse_p_value) for row in screen.rows]
    assert p_values == sorted(p_values)
    adjusted = [row.adjusted_p_value for row in screen.rows]
    assert adjusted == pytest.approx(false_discovery_control(p_values))


@pytest.mark.parametrize("adjust", ["bh", "holm", "none"])
def test_neither_top_nor_the_tiles_change_the_adjustment(adjust, monkeypatch):
    whole = unitroot.pairs(SERIES, adjust=adjust)
    monkeypatch.setattr(screening, "_TILE_SECONDS", 2e-5)
    tiled = unitroot.pairs(SERIES, adjust=adjust, top=7)
    assert tiled.rows == whole.rows[:7]
    assert (tiled.tested, tiled.rejected) == (36, sum(row.reject for row in whole.rows))


def test_ten_planted_pairs_are_found_among_300_series():
    series, planted = planted_pairs(300, 500, 10, seed=2)
    screen = unitroot.pairs(series, top=50)
    assert screen.tested == 44_850
    assert {row.ids for row in screen.rows[:10] if row.reject} == planted
    assert screen.rejected <= 13


def test_independent_walks_seldom_give_any_pair():
    found = [
        unitroot.pairs(walks(20, 100, seed), top=1, direction="first").rejected > 0
        for seed in range(400)
    ]
    assert 0.01 < np.mean(found) < 0.075


def test_pairs_without_a_statistic_are_left_out_and_named():
    group = walks(3, 80)
    screen = unitroot.pairs(group | {"d": np.append(0, group["a"][:-1])}, "johansen")
    assert screen.tested == len(screen.rows) == 5
    (message,) = (notice.message for notice in screen.warnings if notice.code == "untested_pairs")
    assert "`a` with `d`" in message


def test_partners_that_are_no_pair_themselves_are_pointed_out():
    (a, b), noise = walks(2, 400, seed=4).values(), np.random.default_rng(4).normal(size=(3, 400))
    family = unitroot.pairs({"a": a, "b": b, "c": a + noise[0] / 4, "d": a + noise[1] / 4})
    assert (family.rejected, codes(family)) == (3, [])
    # Without lags, so much noise makes any spread look stationary.
    screen = unitroot.pairs(
        {"noisy": a + 8 * noise[2], "a": a, "b": b},
        {"test": "engle-granger", "lags": 0},
        direction="first",
    )
    (message,) = (one.message for one in screen.warnings if one.code == "inconsistent_pairs")
    assert "found for `noisy` are" in message


def test_a_stationary_series_is_pointed_out():
    noise = np.random.default_rng(3).standard_normal(120)
    assert "stationary_series" in codes(unitroot.pairs(SERIES | {"noise": noise}))


@pytest.mark.parametrize(
    ("series", "test", "field"),
    [
        (SERIES, "adf", ("test",)),
        (SERIES, {"test": "johansen", "inference": "bootstrap"}, ("test", "inference")),
        (SERIES, {"test": "johansen", "inference": "auto"}, ("test", "inference")),
        (SERIES, {"test": "johansen", "rank": 1}, ("test", "rank")),
        (SERIES, {"test": "engle-granger", "spread": True}, ("test", "spread")),
        (SERIES, "gregory-hansen", ("test",)),
        (SERIES, {"test": "engle-granger", "lags": 100}, ("test", "lags")),
        (SERIES | {"again": 2 * SERIES["s3"]}, "engle-granger", ("series", 9)),
        (np.zeros((20, 2001)), "engle-granger", ("series",)),
    ],
)
def test_refusals(series, test, field):
    with pytest.raises(unitroot.UnitRootError) as refusal:
        unitroot.pairs(series, test)
    assert refusal.value.field == field


@pytest.mark.parametrize(
    ("keyword", "words"),
    [("lags", "goes inside `test`"), ("maxlag", "called `max_lags`"), ("ajust", "mean `adjust`")],
)
def test_a_stray_keyword_is_told_its_place(keyword, words):
    with pytest.raises(unitroot.UnitRootError, match=words):
        unitroot.pairs(SERIES, **{keyword: 1})


def test_a_screen_prints_tabulates_and_plots():
    screen = unitroot.pairs(SERIES)
    best = screen.rows[0]
    assert "36 pairs" in str(screen)
    assert best.ids[1] in screen._repr_html_()
    first = screen.to_frame().iloc[0]
    assert (first["first_id"], first["second_id"], first["p_value"]) == (*best.ids, best.p_value)
    assert sum(len(trace.x) for trace in screen.plot().data if trace.mode == "markers") == 36
