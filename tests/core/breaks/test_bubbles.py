"""What `sadf` and `gsadf` find, and what they must not."""

import numpy as np
import pytest

import unitroot
from tests.support.breaks import procedure, with_bubbles
from tests.support.method_cases import generator, walk, warning_codes
from tests.support.over_time import explodes_from, noise
from unitroot.data.sample import Sample
from unitroot.data.series import SeriesOptions, prepare
from unitroot.methods.bubbles.dating import episodes

STRETCHES = [(61, 80), (141, 160)]


def test_two_bubbles_are_dated():
    rng, found = generator("dated"), 0
    for _ in range(50):
        result = unitroot.gsadf(with_bubbles(rng, 200, STRETCHES[:1]))
        assert result.reject
        found += any(55 <= each.first <= 67 and each.last in (80, 81) for each in result.episodes)
    assert found >= 45
    days = [f"day {day}" for day in range(1, 201)]
    result = unitroot.gsadf(with_bubbles(rng, 200, STRETCHES), dates=days)
    for first, last in STRETCHES:
        (episode,) = (each for each in result.episodes if first <= each.peak <= last)
        assert (episode.first_date, episode.last_date) == (
            f"day {episode.first}",
            f"day {episode.last}",
        )
        assert episode.peak_statistic == result.details["bsadf"][episode.peak - 27]


def test_episodes_are_the_long_enough_runs_above_the_threshold():
    series = prepare(walk(20), SeriesOptions())
    path = np.array([2, 3, 0, 4, np.nan, 2, 0, 1, 2, 5, 3])
    found = episodes(series, path, np.ones(11), shortest=2)
    assert [(each.first, each.last, each.peak) for each in found] == [(10, 11, 11), (18, 20, 19)]


def test_the_path_comes_only_when_asked_for_and_changes_nothing_else():
    y = with_bubbles(generator("path"), 120, [(101, 120)])
    plain, result = unitroot.gsadf(y), unitroot.gsadf(y, path=True, min_duration=2)
    assert plain.path is None
    assert plain.forms == result.forms
    assert [point.position for point in result.path] == list(range(20, 121))
    assert [point.statistic for point in result.path] == plain.details["bsadf"]
    now = unitroot.gsadf(y, form="bsadf")
    assert result.path[-1].threshold == pytest.approx(now.critical_values[1].value)
    assert [form.form for form in now.forms] == ["gsadf", "bsadf"]
    assert (now.reject, now.episodes[-1].last) == (True, 120)


@pytest.mark.parametrize(("nobs", "lags", "level"), [(84, 0, 0.05), (62, 1, 0.1)])
def test_each_threshold_holds_its_level(nobs, lags, level):
    result = unitroot.gsadf(walk(nobs), lags=lags, level=level, path=True)
    walks = generator("thresholds").standard_normal((20_000, nobs)).cumsum(axis=1)
    paths = procedure("gsadf", nobs, lags=lags).evaluate(Sample(walks)).arrays["path"]
    rates = (paths > [point.threshold for point in result.path]).mean(axis=0)
    np.testing.assert_allclose(rates, level, rtol=0.2)


def test_episodes_without_a_rejection_are_doubted():
    walks = generator("chance").standard_normal((100, 200)).cumsum(axis=1)
    results = [unitroot.gsadf(y) for y in walks]
    doubted = ["unconfirmed_episodes" in warning_codes(result) for result in results]
    assert doubted == [bool(result.episodes) and not result.reject for result in results]
    assert any(doubted)


@pytest.mark.size
@pytest.mark.parametrize("test", [unitroot.sadf, unitroot.gsadf])
def test_auto_is_not_fooled_by_shifting_volatility(test):
    shocks = generator("volatility").standard_normal((400, 80)) * np.repeat([1, 3], 40)
    walks = shocks.cumsum(axis=1)
    assert np.mean([test(y).reject for y in walks]) > 0.25
    results = [test(y, inference="auto", replications=99, seed=i) for i, y in enumerate(walks)]
    assert np.mean([result.reject for result in results]) <= 0.10
    assert results[0].inference.method == "bootstrap"


def test_auto_still_finds_a_bubble_and_its_thresholds_follow_the_volatility():
    assert unitroot.gsadf(with_bubbles(generator("b"), 120, [(61, 85)]), inference="auto").reject
    y = (generator("follow").standard_normal(120) * np.repeat([1, 5], 60)).cumsum()
    path = unitroot.gsadf(y, inference="bootstrap", path=True).path
    before, after = ([p.threshold for p in path if at < p.position <= at + 15] for at in (45, 60))
    assert np.mean(after) > np.mean(before) + 1


def test_a_flat_start_has_no_statistic_and_still_a_bootstrap():
    y = np.concatenate([np.zeros(30), walk(60)])
    for inference in ("finite_sample", "auto"):
        result = unitroot.gsadf(y, path=True, inference=inference)
        assert result.path[0].statistic is result.details["bsadf"][0] is None
        assert np.isfinite([point.threshold for point in result.path]).all()


@pytest.mark.parametrize(
    ("code", "drift", "momentum"), [("drift", 0.6, 0.0), ("autocorrelated_errors", 0.0, 0.9)]
)
def test_a_rejection_that_has_another_cause_is_doubted(code, drift, momentum):
    shocks = generator(code).standard_normal((300, 201))
    walks = (drift + shocks[:, 1:] + momentum * shocks[:, :-1]).cumsum(axis=1)
    rejections = [result for result in map(unitroot.gsadf, walks) if result.reject]
    assert len(rejections) > 30
    assert np.mean([code in warning_codes(result) for result in rejections]) > 0.9


def test_the_report_and_the_plot_show_the_episodes():
    days = [f"<b>{day}" for day in range(1, 201)]
    y = with_bubbles(generator("plot"), 200, STRETCHES)
    result = unitroot.gsadf(y, dates=days, path=True)
    assert all(each.last_date in str(result) for each in result.episodes)
    without_path = unitroot.TestResult.model_validate_json(unitroot.gsadf(y).model_dump_json())
    for plot in (result.plot(), without_path.plot()):
        statistic, threshold = plot.data
        assert list(statistic.x) == [point.position for point in result.path]
        assert list(statistic.y) == [point.statistic for point in result.path]
        assert list(threshold.y) == [point.threshold for point in result.path]
        shaded = [(shape.x0 + 0.5, shape.x1 - 0.5) for shape in plot.layout.shapes]
        assert shaded == [(each.first, each.last) for each in result.episodes]
    assert result.plot().layout.xaxis.ticktext[0] == "&lt;b&gt;27"


@pytest.mark.parametrize(("sign", "direction"), [(1, "up"), (-1, "down")])
def test_an_episode_says_which_way_it_goes(sign, direction):
    y = explodes_from(80, 120, 9, sign)
    y = np.concatenate([y, y[-1] + noise(30, 10).cumsum()])
    result = unitroot.gsadf(y)
    assert [each.direction for each in result.episodes if each.last > 100] == [direction]
    assert direction in str(result).split()
