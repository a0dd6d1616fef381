"""Size and power at T = 100 when the errors are not Gaussian white noise."""

import pytest

import unitroot

ROBUST_ADF = {"test": "adf", "lag_method": "maic", "inference": "bootstrap", "replications": 199}
MOVING_AVERAGE = {"ma": [-0.8]}
VARIANCE_SHIFT = {"variance_break": {"fraction": 0.2, "ratio": 0.2}}


def rejection_rates(tests, rho, process, replications):
    result = unitroot.power_study(
        tests, nobs=100, rho=[rho], process=process, replications=replications, seed=1
    )
    return [row.rejection_rate for row in result.rows]


@pytest.mark.size
@pytest.mark.parametrize(
    ("process", "most"), [(MOVING_AVERAGE, 0.12), (VARIANCE_SHIFT, 0.10)], ids=["ma", "variance"]
)
def test_maic_with_the_bootstrap_holds_its_size_where_default_adf_fails(process, most):
    default, robust = rejection_rates(["adf", ROBUST_ADF], 1.0, process, 2000)
    assert default > 0.3
    assert robust <= most


@pytest.mark.size
def test_maic_with_the_bootstrap_keeps_its_power():
    (power,) = rejection_rates([ROBUST_ADF], 0.8, {}, 3000)
    assert power >= 0.55


@pytest.mark.parametrize("test", ["cadf", "elliott-jansson"])
def test_a_covariate_multiplies_power_and_leaves_size_alone(test):
    process = {"covariate_r_squared": 0.5}
    (size,) = rejection_rates([test], 1.0, process, 10_000)
    plain, with_covariate = rejection_rates(["adf", test], 0.95, process, 40_000)
    assert 0.035 <= size <= 0.07
    assert plain == pytest.approx(0.12, abs=0.015)
    assert with_covariate >= 2.5 * plain


def test_rals_beats_adf_under_skewed_errors_without_rejecting_too_often():
    process = {"innovations": "chi2", "df": 1.0}
    (size,) = rejection_rates(["rals"], 1.0, process, 10_000)
    plain, augmented = rejection_rates(["adf", "rals"], 0.9, process, 10_000)
    assert size <= 0.056
    assert augmented > 2 * plain
