"""A screen's two directions, and series that cover different dates."""

import numpy as np
import pandas as pd
import pytest
from scipy.stats import false_discovery_control

import unitroot
from tests.support.groups import codes, planted_pairs, walks
from tests.support.relations import days
from unitroot.simulation.pairs import screen as screening


def decisions(screen):
    return [(frozenset(row.ids), row.reject) for row in screen.rows]


@pytest.mark.parametrize("test", ["engle-granger", "phillips-ouliaris", "johansen"])
def test_the_order_of_the_columns_changes_nothing(test):
    series, _ = planted_pairs(30, 200, 5, seed=3, noise=2.0)
    shuffled = {name: series[name] for name in np.random.default_rng(0).permutation([*series])}
    one, other = unitroot.pairs(series, test), unitroot.pairs(shuffled, test)
    assert one.rejected > 0
    assert decisions(one) == decisions(other)
    adjusted = [[row.adjusted_p_value for row in screen.rows] for screen in (one, other)]
    assert adjusted[0] == pytest.approx(adjusted[1])


def test_first_tests_one_way_only():
    series, _ = planted_pairs(8, 150, 2, seed=4)
    screen = unitroot.pairs(series, direction="first")
    assert {row.reverse_p_value for row in screen.rows} == {None}
    expected = false_discovery_control([row.p_value for row in screen.rows])
    assert [row.adjusted_p_value for row in screen.rows] == pytest.approx(expected)


def test_noisy_spreads_give_few_false_pairs():
    def counts(direction):
        for seed in range(12):
            series, planted = planted_pairs(60, 300, 8, seed, noise=2.0, root=0.3)
            listed = {
                r.ids for r in unitroot.pairs(series, top=99, direction=direction).rows if r.reject
            }
            yield len(listed - planted) / max(len(listed), 1), len(listed & planted)

    (false, found), (false_one_way, _) = (np.mean([*counts(d)], axis=0) for d in ("both", "first"))
    assert false <= 0.05 < false_one_way
    assert found > 6


def prices(late):
    """Fifteen series that share one walk, and one that is listed `late` days before the end."""
    rng = np.random.default_rng(5)
    common = rng.standard_normal((400, 1)).cumsum(axis=0)
    frame = pd.DataFrame(
        100 + common + rng.standard_normal((400, 16)) / 2, pd.to_datetime(days(400))
    )
    frame.iloc[:-late, 3] = np.nan
    return frame.add_prefix("p")


def test_a_late_listing_that_cuts_the_others_names_itself_and_the_option():
    screen = unitroot.pairs(prices(21))
    assert screen.nobs == 21
    assert any("`p3`" in w.message and "`pairwise`" in w.message for w in screen.warnings)


@pytest.mark.parametrize(("late", "tested"), [(3, 105), (21, 105), (150, 120)])
def test_pairwise_a_late_listing_shortens_nobody(late, tested):
    screen = unitroot.pairs(prices(late), overlap="pairwise")
    assert screen.tested == tested
    assert all(row.nobs == (late if "p3" in row.ids else 400) for row in screen.rows)
    assert all(row.reject for row in screen.rows if "p3" not in row.ids)
    left_out = [notice.message for notice in screen.warnings if notice.code == "short_series"]
    assert ["`p3`" in message for message in left_out] == [True] * (tested < 120)


def staggered():
    """Dated series with their own starts, ends and holidays; `e` hardly meets `a`."""
    dates, values = np.array(days(300)), walks(5, 300, 6)
    spans = {"a": (0, 160), "b": (20, 300), "c": (90, 280), "d": (0, 300), "e": (140, 300)}
    kept = {name: np.arange(*span) for name, span in spans.items()}
    kept["d"] = kept["d"][kept["d"] % 37 != 5]
    return {
        name: {"id": name, "values": values[name][own] * 9.0**place, "dates": dates[own].tolist()}
        for place, (name, own) in enumerate(kept.items())
    }


def test_pairwise_each_row_is_the_test_of_those_two(monkeypatch):
    series = staggered()
    screen = unitroot.pairs([*series.values()], overlap="pairwise")
    assert screen.tested == 9
    (message,) = (notice.message for notice in screen.warnings if notice.code == "short_overlap")
    assert "`a` with `e`" in message
    for row in screen.rows:
        pair = [series[name] for name in row.ids]
        alone, reverse = unitroot.engle_granger(pair), unitroot.engle_granger(pair[::-1])
        expected = alone.nobs, alone.p_value, reverse.p_value, -alone.vectors[0][row.ids[1]]
        assert (row.nobs, row.p_value, row.reverse_p_value, row.hedge_ratio) == pytest.approx(
            expected
        )
    expected = false_discovery_control([max(r.p_value, r.reverse_p_value) for r in screen.rows])
    assert [row.adjusted_p_value for row in screen.rows] == pytest.approx(expected)
    assert unitroot.pairs([*series.values()], overlap="pairwise", min_overlap=15).tested == 10
    monkeypatch.setattr(screening, "_TILE_SECONDS", 2e-5)
    assert unitroot.pairs([*series.values()], overlap="pairwise") == screen


def test_pairwise_pairs_too_short_for_the_options_are_left_out():
    test = {"test": "engle-granger", "lags": 40, "inference": "asymptotic"}
    screen = unitroot.pairs([*staggered().values()], test, overlap="pairwise")
    assert min(row.nobs for row in screen.rows) > 82
    assert (screen.tested, "short_overlap" in codes(screen)) == (8, True)


def test_a_period_is_taken_out_of_each_pair():
    series = {name: own + 9 * (np.arange(60) % 4 == 0) for name, own in walks(3, 60).items()}
    test = {"test": "engle-granger", "inference": "asymptotic"}
    for row in unitroot.pairs(series, test, period=4).rows:
        pair = {name: series[name] for name in row.ids}
        alone = unitroot.engle_granger(pair, period=4, inference="asymptotic")
        assert (row.statistic, row.half_life) == pytest.approx((alone.statistic, alone.half_life))


LONG, SHORT = walks(3, 100), np.r_[[np.nan] * 95, 1, 3, 2, 5, 4]
BACKWARD = [{"id": n, "values": LONG[n], "dates": [f"d{t}" for t in range(100)][::s]}
            for n, s in (("a", 1), ("b", -1))]  # fmt: skip


@pytest.mark.parametrize(
    ("series", "options", "field"),
    [
        (LONG, {"overlap": "common", "min_overlap": 30}, ("min_overlap",)),
        (LONG, {"min_overlap": 101}, ("min_overlap",)),
        (LONG | {"d": LONG["a"][:70] ** 2}, {}, ("series", 3, "values")),
        ({"short": SHORT} | LONG | {"flat": np.ones(100)}, {}, ("series", 4)),
        (BACKWARD, {}, ("series",)),
    ],
)
def test_refusals(series, options, field):
    with pytest.raises(unitroot.UnitRootError) as refusal:
        unitroot.pairs(series, **{"overlap": "pairwise"} | options)
    assert refusal.value.field == field
