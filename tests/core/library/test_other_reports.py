"""How batches, root intervals, critical values and studies print, tabulate and plot."""

import pickle

import numpy as np
import pytest

import unitroot
from tests.support.method_cases import walk

MARKUP = "<b>$1 & $2</b>\x1b[2J"
NOISE = np.diff(walk(101))
DRAWS = {"nobs": 100, "replications": 1000, "seed": 1}
TRENDING = {"test": "dfgls", "trend": "ct"}
RESULTS = {
    "batch": lambda: unitroot.batch({"a": walk(), "b": [1.0] * 20}, ["adf", "kpss"]),
    "failed batch": lambda: unitroot.batch({"b": [1.0] * 20}, ["adf"]),
    "large batch": lambda: unitroot.batch(np.tile(walk(), (500, 1)).T, ["adf"]),
    "root": lambda: unitroot.root_interval(walk()),
    "negative root": lambda: unitroot.root_interval(np.diff(NOISE), lags=0),
    "critical values": lambda: unitroot.look_up_critical_values("variance_ratio", nobs=100),
    "quantiles": lambda: unitroot.simulate_critical_values("adf", **DRAWS),
    "power": lambda: unitroot.power_study(["adf"] * 5, c=[0, -10], **DRAWS),
    "envelope": lambda: unitroot.power_envelope(c=[0, -10], **DRAWS),
}


def words(result):
    return [line.split() for line in str(result).splitlines()]


@pytest.mark.parametrize("make", RESULTS.values(), ids=RESULTS)
def test_every_result_is_short_and_survives_a_copy(make):
    made = make()
    copies = [
        type(made).model_validate_json(made.model_dump_json()),
        pickle.loads(pickle.dumps(made)),
    ]
    for result in (made, *copies):
        assert result == made
        assert len(result.summary().splitlines()) < 30
        assert max(map(len, [*str(result).splitlines(), repr(result)])) <= 120
        assert "<table>" in result._repr_html_()
        assert result.to_frame().shape == made.to_frame().shape
        assert result.plot().to_json()


def test_a_batch_counts_rejections_after_the_adjustment():
    near = np.convolve(NOISE, 0.85 ** np.arange(50))[:100]
    test = {"test": "adf", "level": 2 * unitroot.adf(near).p_value}
    series = {"near": near, "noise": NOISE, "flat": [1.0] * 20} | dict.fromkeys("xyz", walk())
    result = unitroot.batch(series, test, adjust="holm")
    frame = result.to_frame().set_index("id")
    assert frame.loc["near", ["reject", "adjusted_reject"]].tolist() == [True, False]
    assert frame["error_code"].dropna().to_dict() == {"flat": "constant_series"}
    assert frame["p_value"].isna().tolist() == [name == "flat" for name in series]
    name, _, rejected, kept, _, failed = words(result)[3]
    assert (name, rejected, kept, failed) == ("adf", "1", "4", "1")
    np.testing.assert_array_equal(result.plot().data[0].x, frame["adjusted_p_value"])


def test_ids_stay_text():
    result = unitroot.batch({MARKUP: walk(), "007": NOISE}, ["adf"])
    ticks = result.plot().layout.yaxis.ticktext
    assert ticks == ("&lt;b&gt;&#36;1 &amp; &#36;2&lt;/b&gt;\ufffd[2J", "007")
    assert "&lt;b&gt;$1 &amp; $2&lt;/b&gt;" in result._repr_html_()
    assert "\x1b" not in str(result)
    assert result.to_frame()["id"].tolist() == [MARKUP, "007"]


def test_a_batch_does_not_hoard_bootstrap_draws():
    test = {"test": "adf", "inference": "bootstrap", "replications": 99}
    (row,) = unitroot.batch({"a": walk()}, [test]).results
    assert not any(trace.fill for trace in row.result.plot().data)


def test_power_curves_are_named_and_run_in_order_of_the_root():
    result = unitroot.power_study(["adf", TRENDING], rho=[1, 0.8, 0.9], **DRAWS)
    rates = {(row.test_index, row.rho): row.rejection_rate for row in result.rows}
    curves = result.plot().data
    assert [curve.name for curve in curves] == ["adf", "dfgls (trend=ct)"]
    assert curves[1].x == (0.8, 0.9, 1)
    assert curves[1].y == tuple(rates[1, rho] for rho in curves[1].x)
    assert ["0.8", "-20", f"{rates[0, 0.8]:.3f}", f"{rates[1, 0.8]:.3f}"] in words(result)
    assert result.to_frame()["test"].tolist() == ["adf"] * 3 + ["dfgls (trend=ct)"] * 3


def test_a_shock_is_halved_at_the_half_life():
    result = unitroot.root_interval(np.convolve(NOISE, 0.8 ** np.arange(30))[:100], lags=0)
    curve = result.plot().data[1]
    assert np.interp(result.half_life.estimate, curve.x, curve.y) == pytest.approx(0.5, abs=0.01)
    assert f"{result.lower:.3f} to {result.upper:.3f}" in str(result)
    assert unitroot.root_interval(walk()).to_frame()["half_life_upper"].item() == np.inf
