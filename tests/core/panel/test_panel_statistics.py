"""The panel statistics against other programs, slow twins and published tables."""

import math

import numpy as np
import pytest
from scipy import stats

import unitroot
from tests.support.groups import GROUPS, published_cells, published_point, reference_cases
from tests.support.method_cases import generator
from tests.support.twins.panels import TWINS
from unitroot.data.sample import Sample, Shape
from unitroot.methods.catalogue import ALL_TESTS, procedure_for
from unitroot.methods.panel.fisher import terms_of
from validation.groups import ALLOWANCES


def procedure(test, nobs, members, **options):
    return procedure_for(ALL_TESTS[test].options.parse(options), Shape(nobs, 0, members))


def panel(members, nobs, *labels):
    """Units of unlike sizes, with autocorrelated steps and a common factor."""
    rng = generator("panel", members, nobs, *labels)
    shocks = rng.standard_normal((members, nobs + 1)) + 0.5 * rng.standard_normal(nobs + 1)
    steps = shocks[:, 1:] + rng.uniform(-0.7, 0.9, (members, 1)) * shocks[:, :-1]
    return steps.cumsum(axis=1) * rng.uniform(0.2, 30, (members, 1))


@pytest.mark.parametrize("case", reference_cases(*TWINS, "fisher"), ids=lambda case: case["test"])
def test_statistics_match_other_programs(case):
    result = getattr(unitroot, case["test"])(GROUPS[case["group"]], **case["options"])
    assert result.statistic == pytest.approx(case["statistic"], abs=case.get("tolerance", 1e-6))


@pytest.mark.parametrize("case", [c for c in reference_cases("fisher") if "unit_p_values" in c])
def test_another_programs_p_values_combine_to_its_statistic(case):
    p_values = np.array(case["unit_p_values"])
    fisher = procedure("fisher", 20, len(p_values)).statistic
    means = terms_of(p_values).mean(axis=1)
    combined = fisher.combine(means, len(p_values))[case["options"]["form"]]
    assert combined == pytest.approx(case["statistic"], abs=1e-6)


SEARCHES = [{}, {"lags": 2, "trend": "ct"}, {"lag_method": "maic"}, {"lag_method": "t_stat"}]
SEARCHES += [{"lag_method": "hq"}]
TWIN_CASES = [
    *((test, options) for test in ("ips", "llc", "cd") for options in SEARCHES),
    *((test, {"demean": True, "trend": "ct"}) for test in ("ips", "llc", "hadri")),
    ("llc", {"trend": "n", "min_lags": 1}),
    ("cd", {"residuals": "levels", "trend": "ct"}),
    ("hadri", {}),
    ("hadri", {"variance": "pooled", "bandwidth": 0}),
    ("hadri", {"variance": "pooled", "bandwidth_method": "andrews", "kernel": "parzen"}),
    ("cips", {}),
    ("cips", {"trend": "n", "lags": 0}),
    ("cips", {"trend": "ct", "lags": 4, "truncated": True}),
]


@pytest.mark.parametrize(("members", "nobs"), [(2, 22), (7, 61)])
@pytest.mark.parametrize(("test", "options"), TWIN_CASES, ids=str)
def test_a_block_of_panels_matches_the_twin(test, options, members, nobs):
    panels = np.array([panel(members, nobs, row) for row in range(3)])
    outcome = procedure(test, nobs, members, **options).evaluate(Sample(panels))
    expected, units = zip(*(TWINS[test](one, options) for one in panels), strict=True)
    np.testing.assert_allclose(outcome.statistics[None], expected, rtol=1e-8)
    np.testing.assert_allclose(outcome.arrays["units"].statistics, np.ravel(units), rtol=1e-8)


@pytest.mark.parametrize("test", ["ips", "llc", "fisher"])
def test_units_are_their_own_adf_tests(test):
    series = panel(5, 44)
    for unit, y in zip(getattr(unitroot, test)(series.T).units, series, strict=True):
        alone = unitroot.adf(y)
        assert (unit.statistic, unit.p_value) == pytest.approx((alone.statistic, alone.p_value))
        assert unit.lags == alone.lags


def test_the_units_of_hadri_are_their_own_kpss_tests():
    series = np.diff(panel(4, 31))
    result = unitroot.hadri(series.T)
    assert result.bandwidth == 7
    for unit, y in zip(result.units, series, strict=True):
        assert unit.p_value == pytest.approx(unitroot.kpss(y, bandwidth=7).p_value)


@pytest.mark.parametrize("inference", ["finite_sample", "asymptotic"])
def test_fisher_lists_every_form_with_its_textbook_p_value(inference):
    result = unitroot.fisher(panel(6, 50).T, inference=inference)
    p_values = [unit.p_value for unit in result.units]
    p, z = (stats.combine_pvalues(p_values, method) for method in ("fisher", "stouffer"))
    logit = stats.combine_pvalues(p_values, "mudholkar_george")
    pm = (p.statistic - 12) / (2 * math.sqrt(6))
    forms = {form.form: (form.statistic, form.p_value) for form in result.forms}
    assert forms["p"] == pytest.approx((p.statistic, p.pvalue))
    assert forms["z"] == pytest.approx((-z.statistic, z.pvalue))
    assert forms["logit"][1] == pytest.approx(logit.pvalue)
    chance = stats.norm.sf(pm) if inference == "asymptotic" else p.pvalue
    assert forms["pm"] == pytest.approx((pm, chance))


def test_w_uses_the_moments_of_the_papers_table():
    # Im, Pesaran and Shin's mean and variance of one unit's t-ratio, for 25 rows and no lags.
    result = unitroot.ips(panel(9, 26).T, lags=0)
    expected = 3 * (result.statistic + 1.520) / math.sqrt(0.809)
    assert result.details["w"] == pytest.approx(expected, abs=0.05)


@pytest.mark.parametrize("test", ["ips", "cips"])
def test_a_sample_of_the_published_five_percent_points_is_reproduced(test):
    cells = [cell for cell in published_cells(test) if cell[3] == 0.05 and cell[2] <= 51]
    for cell in cells[::7]:
        assert published_point(test, cell) == pytest.approx(cell[4], rel=ALLOWANCES[test]), cell
