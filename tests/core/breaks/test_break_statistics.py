"""The statistics, against other programs and slow twins."""

from itertools import product

import numpy as np
import pytest

from tests.support.breaks import REFERENCE, REQUIRED, evaluate, procedure
from tests.support.method_cases import generator, walk
from tests.support.twins import breaks as twins
from unitroot.data.sample import Sample
from unitroot.interrupt import interruptible
from unitroot.kernels.arma import fit_by_likelihood, theta_grid
from unitroot.methods.breaks import lee_strazicich
from unitroot.methods.bubbles import windows

LAG_RULES = [{}, {"lags": 0}, {"lags": 3}, {"lag_method": "t_stat"}, {"lag_method": "bic"}]
LAG_RULES += [{"lag_method": "hq"}]


def series(length, *labels):
    rng = generator("breaks", length, *labels)
    shocks = rng.standard_t(5, length + 1)
    errors = shocks[1:] + rng.choice([0, -0.6, 0.6]) * shocks[:-1]
    return (errors, errors.cumsum(), errors.cumsum() + 0.3 * np.arange(length))[rng.integers(3)]


def ill_conditioned(length):
    t, noise = np.arange(length), generator("ill").standard_normal(length)
    return [
        noise.cumsum() + 1e7 * (t > length // 2),
        noise.cumsum() + 1e5 * np.maximum(t - length // 3, 0),
        np.sin(t / 3) + 1e-5 * noise,
        1.5**t + noise,
    ]


@pytest.mark.parametrize("case", REFERENCE["cases"], ids=lambda case: case["test"])
def test_other_programs_agree(case):
    y = REFERENCE["series"][case["series"]]
    outcome, statistic = evaluate(case["test"], y, **case["options"])
    assert statistic == pytest.approx(case["statistic"], abs=case.get("tolerance", 1e-6))
    for name, expected in case.get("details", {}).items():
        found = outcome.arrays["path" if name == "bsadf" else name][0]
        np.testing.assert_allclose(found, expected, rtol=0, atol=1e-6)


@pytest.mark.parametrize(
    ("length", "options"),
    [
        (10, {}),
        (45, {}),
        (45, {"lags": 1}),
        (40, {"lags": 4, "min_window": 13}),
        (30, {"min_window": 30}),
    ],
)
def test_windows_equal_their_twin(length, options):
    y = series(length, options)
    outcome, statistic = evaluate("gsadf", y, **options)
    path = twins.bsadf_path(y, **options)
    np.testing.assert_allclose(outcome.arrays["path"][0], path, rtol=1e-8)
    assert (statistic, outcome.statistics["bsadf"].item()) == pytest.approx((path.max(), path[-1]))
    assert evaluate("sadf", y, **options)[1] == pytest.approx(twins.sadf(y, **options))


@pytest.mark.parametrize("lags", [0, 2])
def test_more_starts_than_fit_side_by_side(lags):
    y = walk(330)
    path = evaluate("gsadf", y, lags=lags, min_window=20)[0].arrays["path"][0]
    for end in (147, 148, 276, 330):
        expected = max(twins.window_tau(y[start:end], lags) for start in range(end - 19))
        assert path[end - 20] == pytest.approx(expected)


@pytest.mark.parametrize("lags", [0, 1])
def test_windows_keep_their_digits_and_skip_flat_stretches(lags):
    flat = np.concatenate([np.full(16, 3.0), 3 + walk(20)])
    for y in (*ill_conditioned(36), flat):
        expected = twins.bsadf_path(y, lags)
        path = evaluate("gsadf", y, lags=lags)[0].arrays["path"][0]
        np.testing.assert_allclose(np.nan_to_num(path, nan=-np.inf), expected, rtol=1e-6)


def test_the_default_window_is_exact_where_rounding_would_move_it():
    assert [windows.default_window(nobs) for nobs in (100, 400, 900, 2500)] == [19, 40, 63, 115]
    assert all(windows.default_window(n) == twins.default_window(n) for n in range(10, 5000))


def assert_finds_the_twins_breaks(y, tolerance=1e-8, **options):
    outcome, statistic = evaluate("lee-strazicich", y, **options)
    twin = twins.lee_strazicich(y, **options)
    assert statistic == pytest.approx(twin.statistics[None], rel=tolerance), options
    assert outcome.arrays["break_after"][0].tolist() == twin.details["break_after"], options
    assert (outcome.lags.item(), outcome.nobs_used.item()) == (twin.lags, twin.nobs_used)


@pytest.mark.parametrize(("breaks", "break_in"), list(product((1, 2), ("level", "both"))))
def test_lee_strazicich_equals_its_twin(breaks, break_in):
    model = {"breaks": breaks, "break_in": break_in}
    for options in (*LAG_RULES, {"lags": 6, "trim": 0.0}, {"lags": 0, "trim": 0.0}, {"trim": 0.4}):
        assert_finds_the_twins_breaks(series(170 // breaks**2, model, options), **model, **options)
    assert_finds_the_twins_breaks(series(10, model), **model, lags=0)
    for y in ill_conditioned(30):
        assert_finds_the_twins_breaks(y, 1e-6, **model, lags=2)


@pytest.mark.parametrize("break_in", ["level", "trend", "both"])
def test_perron_equals_its_twin(break_in):
    cases = [(series(60, after, rule), after, rule) for after in (6, 31, 57) for rule in LAG_RULES]
    cases += [(y, 20, {"lags": 2}) for y in ill_conditioned(40)] + [(series(10), 3, {})]
    for y, after, options in cases:
        outcome, statistic = evaluate("perron", y, break_after=after, break_in=break_in, **options)
        twin = twins.perron(y, after, break_in, **options)
        assert statistic == pytest.approx(twin.statistics[None], rel=1e-6), (after, options)
        assert (outcome.lags.item(), outcome.nobs_used.item()) == (twin.lags, twin.nobs_used)


@pytest.mark.parametrize(("trend", "lags"), list(product(("c", "ct"), (0, 1, 3))))
def test_leybourne_mccabe_in_two_stages_equals_its_twin(trend, lags):
    options = {"trend": trend, "lags": lags} | ({"estimator": "two_stage"} if lags else {})
    y = series(50, options)
    twin = twins.leybourne_mccabe(y, **options)
    assert evaluate("leybourne-mccabe", y, **options)[1] == pytest.approx(twin.statistics[None])


@pytest.mark.parametrize(("has_mean", "lags"), list(product((False, True), (1, 2))))
def test_no_optimiser_finds_a_greater_likelihood(has_mean, lags):
    for length in (12, 25, 40):
        changes = np.diff(series(length, has_mean, lags))
        *ar, ma = fit_by_likelihood(changes[None], lags, has_mean, theta_grid(length - 1))[0]
        best, _ = twins.arma_by_likelihood(changes, lags, has_mean)
        assert twins.arma_deviance(changes, np.array(ar), ma, has_mean) < best + 1e-6


@pytest.mark.parametrize("test", REQUIRED)
def test_a_block_equals_its_rows_one_by_one(test):
    walks = generator("blocks").standard_normal((4, 60)).cumsum(axis=1)
    block = np.array([walks[0], np.arange(60), *ill_conditioned(60)[:2], *walks[1:]])
    block /= np.abs(block).max(axis=1, keepdims=True)
    made = procedure(test, 60)
    together = made.evaluate(Sample(block)).statistics[made.form]
    alone = [made.evaluate(Sample(row[None])).statistics[made.form].item() for row in block]
    assert np.isfinite(together).tolist() == [True, False] + [True] * 5
    np.testing.assert_allclose(together, alone, rtol=1e-9)


@pytest.mark.parametrize(
    ("test", "module", "options"),
    [("gsadf", windows, {}), ("lee-strazicich", lee_strazicich, {"breaks": 2})],
)
def test_a_long_search_stops_between_pieces_and_gives_the_same(monkeypatch, test, module, options):
    y, stops = walk(450), []
    whole = evaluate(test, y, **options)
    monkeypatch.setattr(module, "_PIECE_SECONDS", 1e-5)
    with interruptible(lambda: stops.append(1)):
        pieces = evaluate(test, y, **options)
    assert len(stops) > 3
    assert pieces[1] == pytest.approx(whole[1], rel=1e-12)
    for name, expected in whole[0].arrays.items():
        np.testing.assert_allclose(pieces[0].arrays[name], expected, rtol=1e-12)
