"""Each kind of hard group gets its finding, and the remedy that it called for is named."""

import numpy as np
import pandas as pd
import pytest

import unitroot
from tests.support.groups import codes
from tests.support.hard_groups import KINDS, autoregressions, framed, pair, waves, with_factor
from unitroot import analyze_cointegration, analyze_panel

DRAWS = 8


def drawn(name, seed=2):
    return KINDS[name].draw(np.random.default_rng(seed))


def done(analysis):
    return {adjustment.code: adjustment for adjustment in analysis.adjustments}


def message(analysis, code):
    (notice,) = (notice for notice in analysis.warnings if notice.code == code)
    return notice.message


@pytest.mark.parametrize("name", KINDS)
def test_most_draws_of_a_kind_get_the_right_finding(name):
    """A kind that is right 9 times in 10 fails this once in 200. `validation/` has the rates."""
    kind, rng = KINDS[name], np.random.default_rng(2)
    findings = [kind.analyze(kind.draw(rng)).finding for _ in range(DRAWS)]
    wrong = [found for found in findings if found not in (*kind.right, "inconclusive")]
    assert len(wrong) <= 2, findings
    assert findings.count("inconclusive") <= DRAWS / 2 or name == "one_shared_walk", findings


def test_a_daily_wave_is_found_and_the_p_value_allows_for_it():
    analysis = analyze_panel(drawn("daily_waves"))
    assert analysis.period == 24
    assert len(done(analysis)["seasons_removed"].ids) == 20
    assert analysis.steps[-1].result.settings["period"] == 24


def test_a_wave_that_the_caller_rules_out_is_warned_of():
    analysis = analyze_panel(drawn("daily_waves"), period=1)
    assert analysis.period is None
    assert "seasonality" in codes(analysis)


def test_a_bad_reading_is_named_by_series_and_position():
    frame = framed(80 + autoregressions(np.random.default_rng(3), 15, 100))
    frame.loc[41, "s6"] = 0
    analysis = analyze_panel(frame)
    assert "s6" in done(analysis)["outliers_replaced"].ids
    assert analysis.members[6].replaced_outliers == (41,)
    assert "`s6`" in message(analyze_panel(frame, outliers="keep"), "outliers")


def test_a_zero_does_not_keep_growing_prices_from_their_logarithms():
    frame = drawn("growing_prices")
    frame.loc[3000, "s0"] = 0
    analysis = analyze_cointegration(frame)
    assert (analysis.finding, analysis.transform, analysis.trend) == ("cointegrated", "log", "ct")
    assert analysis.vectors[0] == pytest.approx({"s0": 1, "s1": -1}, abs=0.05)
    assert analysis.formula.startswith("log `s0` − ")


def test_series_with_two_unit_roots_are_named_and_the_advice_can_be_followed():
    frame = framed(pair(np.random.default_rng(3), 300).cumsum(axis=1))
    analysis = analyze_cointegration(frame)
    assert analysis.finding == "inconclusive"
    assert "`s0` and `s1`" in message(analysis, "second_unit_root")
    assert "Raise `difference` by 1" in analysis.summary
    assert analyze_cointegration(frame, difference=1).finding == "cointegrated"


def test_a_shift_is_dated_and_measured():
    frame = framed(pair(np.random.default_rng(3), 300, 0.5), "D")
    frame.iloc[120:, 0] += 10
    analysis = analyze_cointegration(frame)
    assert (analysis.finding, analysis.rank) == ("cointegrated_with_break", 1)
    assert (analysis.shift.position, analysis.shift.date) == (120, str(frame.index[120]))
    assert analysis.shift.size == pytest.approx(10, abs=1)
    assert analysis.spread.standard_deviation == pytest.approx(1 / np.sqrt(0.75), rel=0.2)


def test_the_spread_is_the_weighted_sum_and_has_the_true_half_life():
    frame = framed(pair(np.random.default_rng(3), 2000, 0.8) * [[3], [1]] + 500)
    analysis = analyze_cointegration(frame, outliers="keep")
    total = frame @ pd.Series(analysis.vectors[0])
    assert analysis.vectors[0]["s1"] == pytest.approx(-3, abs=0.1)
    assert analysis.spread.values == pytest.approx(total - total.mean(), abs=1e-8)
    assert analysis.spread.half_life.estimate == pytest.approx(np.log(0.5) / np.log(0.8), rel=0.2)


def test_a_stationary_series_is_set_aside_and_the_pair_beside_it_is_found():
    rng = np.random.default_rng(3)
    analysis = analyze_cointegration(framed([rng.standard_normal(300), *pair(rng, 300)]))
    assert (analysis.finding, analysis.rank) == ("cointegrated", 1)
    assert [member.order_of_integration for member in analysis.members] == [0, 1, 1]
    assert list(analysis.vectors[0]) == ["s1", "s2"]
    assert "`s0`" in message(analysis, "stationary_series")


def test_three_series_on_one_walk_have_rank_two():
    rng = np.random.default_rng(3)
    analysis = analyze_cointegration(framed(with_factor(rng, autoregressions(rng, 3, 400, 0.5))))
    assert (analysis.finding, analysis.rank, len(analysis.vectors)) == ("cointegrated", 2, 2)


def test_a_shifting_variance_gets_the_bootstrap():
    steps = np.random.default_rng(3).standard_normal((2, 200)) * np.repeat([5, 1], 100)
    analysis = analyze_cointegration(framed(steps.cumsum(axis=1)))
    assert analysis.steps[0].result.inference.method == "bootstrap"
    assert "bootstrap_used" in done(analysis)


def test_a_late_listing_shortens_no_other():
    analysis = analyze_cointegration(drawn("late_listing_beside_a_pair"))
    assert [member.nobs for member in analysis.members] == [500, 500, 500, 0]
    assert "`s3`" in message(analysis, "series_left_out")
    assert "`overlap: pairwise`" in message(analysis, "series_left_out")
    panel = analyze_panel(drawn("late_listing_in_a_panel"))
    assert [member.nobs for member in panel.members] == [500] * 15 + [21]


def test_units_that_start_in_different_years_keep_their_spans_under_cips():
    step = analyze_panel(drawn("staggered_walks")).steps[-1].result
    assert (step.test, step.settings["overlap"]) == ("cips", "own")
    assert [unit.nobs for unit in step.units] == [100, 88, 76, 64] * 3


def test_the_stationary_units_are_listed():
    rng = np.random.default_rng(3)
    frame = framed([*autoregressions(rng, 12, 200), *autoregressions(rng, 3, 200, 0.4)])
    analysis = analyze_panel(frame)
    assert analysis.finding == "some_stationary"
    assert {unit.id for unit in analysis.units} == {"s12", "s13", "s14"}


def test_a_factor_that_moves_units_against_each_other_is_warned_of():
    rng = np.random.default_rng(3)
    loadings = np.tile([[1.5], [-1.5]], (3, 1))
    rows = autoregressions(rng, 6, 100) + loadings * autoregressions(rng, 1, 100)
    analysis = analyze_panel(framed(rows))
    assert analysis.steps[0].result.reject or "cross_section_dependence" in codes(analysis)


def test_skipped_hours_are_filled_so_that_the_wave_keeps_its_place():
    rng = np.random.default_rng(3)
    frame = framed(pair(rng, 600) + waves(rng, 2, 600, 24, 10), "h")
    analysis = analyze_cointegration(frame.drop(frame.index[[100, 101, 102, 350, 351]]))
    assert (analysis.finding, analysis.period, analysis.nobs) == ("cointegrated", 24, 600)
    assert analysis.spread.standard_deviation < 2


def test_a_dead_unit_is_left_out():
    frame = drawn("all_stationary").assign(dead=1.0)
    analysis = analyze_panel(frame)
    assert "constant" in analysis.members[-1].left_out
    assert "without `dead`" in analysis.summary


@pytest.mark.parametrize("analyze", [analyze_cointegration, analyze_panel])
@pytest.mark.parametrize(
    ("spoil", "options", "code", "field"),
    [
        (lambda f: f[["s0"]], {}, "invalid_request", ("series",)),
        (lambda f: f.assign(s1=2.0), {}, "constant_series", ("series", 1)),
        (lambda f: f[:8], {}, "series_too_short", ("series", 0)),
        (lambda f: f.mask(f == f.s1[7]), {}, "missing_values", ("series", 1, "values", 7)),
        (lambda f: f - f.min(), {"transform": "log"}, "nonpositive_values", None),
        (
            lambda f: pd.concat([0 * f.s0.rename("dead"), f.s0, 2 * f.s0.rename("copy")], axis=1),
            {},
            "deterministic_series",
            ("series", 2),
        ),
        (lambda f: f, {"trend": "n"}, "invalid_request", ("trend",)),
    ],
)
def test_what_no_remedy_mends_is_refused_at_its_place(analyze, spoil, options, code, field):
    with pytest.raises(unitroot.UnitRootError) as refusal:
        analyze(spoil(drawn("plain_pair")), **options)
    assert refusal.value.code == code
    assert field in (None, refusal.value.field)


def test_too_many_series_for_a_system_are_sent_to_pairs():
    with pytest.raises(unitroot.UnitRootError, match=r"`pairs`.*`overlap: pairwise`"):
        analyze_cointegration(drawn("late_listing_in_a_panel"))
