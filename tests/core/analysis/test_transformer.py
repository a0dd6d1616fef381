import subprocess
import sys

import numpy as np
import pandas as pd
import pytest

import unitroot
from tests.support.method_cases import generator

NOISE, TIME = generator("transformer").standard_normal((3, 132)), np.arange(132)
FRAME = pd.DataFrame(
    {
        "walk": NOISE[0].cumsum(),
        "trend": 0.3 * TIME + NOISE[1] - 5,
        "seasons": np.exp(0.03 * NOISE[2].cumsum() + 0.02 * TIME + 0.3 * np.sin(np.pi * TIME / 6)),
    },
    pd.period_range("2001", periods=132, freq="M"),
)
PAST, FUTURE = FRAME[:120], FRAME[120:]


@pytest.mark.parametrize("data", [PAST, PAST.values, PAST["seasons"], PAST["trend"].tolist()])
def test_inverse_transform_gives_back_what_was_fitted(data):
    stationarizer = unitroot.Stationarizer()
    treated = stationarizer.fit_transform(data)
    assert np.shape(treated) == np.shape(data)
    assert type(treated) is (np.ndarray if isinstance(data, list) else type(data))
    np.testing.assert_allclose(stationarizer.inverse_transform(treated), data, atol=1e-9)


def test_what_follows_has_the_fitted_values_as_its_history():
    stationarizer = unitroot.Stationarizer().fit(PAST)
    treated = stationarizer.transform(FUTURE)
    for name, analysis in zip(FRAME, stationarizer.analyses_, strict=True):
        pd.testing.assert_series_equal(treated[name], analysis.recipe.apply(FRAME[name])[120:])
    pd.testing.assert_frame_equal(stationarizer.inverse_transform(treated), FUTURE)
    np.testing.assert_allclose(stationarizer.inverse_transform(treated.values), FUTURE)
    np.testing.assert_array_equal(stationarizer.transform(FUTURE.values, offset=120), treated)


def test_misuse_is_refused_by_name():
    stationarizer = unitroot.Stationarizer()
    with pytest.raises(unitroot.UnitRootError, match="not fitted"):
        stationarizer.transform(PAST)
    stationarizer.fit(PAST)
    for call, data, cause in (
        (stationarizer.transform, PAST[["trend", "walk", "seasons"]], "columns that were fitted"),
        (stationarizer.transform, FUTURE.values, "Column `0`.*cannot be placed"),
        (stationarizer.inverse_transform, FUTURE[3:], "values between"),
        (stationarizer.fit, PAST.assign(flat=1.0), "flat.*constant"),
    ):
        with pytest.raises(unitroot.UnitRootError, match=cause):
            call(data)


def test_it_has_the_parameters_of_an_estimator_and_imports_no_scikit_learn():
    stationarizer = unitroot.Stationarizer(period=12).set_params(scale="never")
    copy = unitroot.Stationarizer(**stationarizer.get_params()).fit(PAST["seasons"])
    assert copy.analyses_[0].suggested_transform == "none"
    code = "import sys, unitroot; unitroot.Stationarizer(); sys.exit('sklearn' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code], check=False).returncode == 0
