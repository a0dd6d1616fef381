"""`reject`, `p_value` and `critical_values` come from one distribution."""

import numpy as np
import pytest

import unitroot
from tests.support.method_cases import TESTS, every_test, forms, generator, run

LENGTH = 100
TABLE_KINDS = ("finite_sample", "asymptotic")


def series_from_noise_to_explosive():
    noise = generator("decisions").standard_normal((2, LENGTH))
    responses = [root ** np.arange(LENGTH) for root in (0, 0.6, 0.8, 0.9, 1, 1.03)]
    series = [np.convolve(row, response)[:LENGTH] for row in noise for response in responses]
    return [*series, noise[0].cumsum().cumsum()]


def lies_beyond(statistic, tail, critical):
    if tail == "both":
        return not critical.value < statistic < critical.upper_value
    assert critical.upper_value is None
    return statistic <= critical.value if tail == "lower" else statistic >= critical.value


def look_up(test, options, **fields):
    nuisance = TESTS[test].null.nuisance
    fields = ({nuisance.name: 0.5} if nuisance else {}) | fields
    return unitroot.look_up_critical_values({"test": test, **options}, nobs=LENGTH, **fields)


@pytest.mark.parametrize(
    ("test", "inference"),
    [
        (test, inference)
        for test, kind in TESTS.items()
        for inference in kind.options.choices("inference")
    ],
)
def test_a_result_agrees_with_itself(test, inference):
    draws = {"replications": 199} if inference == "bootstrap" else {}
    methods = ("finite_sample", "bootstrap") if inference == "auto" else (inference,)
    decisions = set()
    for form in forms(test):
        for y in series_from_noise_to_explosive():
            result = run(test, y, level=0.2, inference=inference, **form, **draws)
            assert 0 < result.p_value <= 1
            assert result.inference.method in methods
            assert result.reject == (result.p_value <= 0.2)
            assert ("is rejected" in result.conclusion) == result.reject
            assert [critical.level for critical in result.critical_values] == [0.01, 0.05, 0.1, 0.2]
            for critical in result.critical_values:
                beyond = lies_beyond(result.statistic, result.tail, critical)
                assert beyond == (result.p_value <= critical.level)
            decisions.add(result.reject)
    assert decisions == {True, False}


@every_test
def test_the_evidence_points_the_right_way(test):
    noise = generator("direction").standard_normal(LENGTH)
    uncorrected = TESTS[test].grid.limit.uncorrected
    for form in forms(test):
        stationary, integrated = (
            run(test, y, **form, **uncorrected) for y in (noise, noise.cumsum())
        )
        if stationary.null_hypothesis == "stationary":
            stationary, integrated = integrated, stationary
        assert stationary.p_value < integrated.p_value, form


@every_test
@pytest.mark.parametrize("inference", TABLE_KINDS)
def test_a_look_up_gives_what_the_test_gave(test, inference):
    result = run(test, series_from_noise_to_explosive()[3], inference=inference)
    nuisance = TESTS[test].null.nuisance
    fields = {nuisance.name: result.details[nuisance.name]} if nuisance else {}
    found = look_up(test, {"inference": inference}, statistic=result.statistic, **fields)
    assert (found.p_value, found.critical_values) == (result.p_value, result.critical_values)


@every_test
@pytest.mark.parametrize("inference", TABLE_KINDS)
def test_the_p_value_of_a_critical_value_is_its_level(test, inference):
    for form in forms(test):
        options = {"inference": inference, **form}
        for critical in look_up(test, options, levels=[0.001, 0.037, 0.5]).critical_values:
            for value in {critical.value, critical.upper_value} - {None}:
                found = look_up(test, options, statistic=value)
                assert found.p_value == pytest.approx(critical.level, rel=1e-6)
                assert not found.p_value_extrapolated


@every_test
@pytest.mark.parametrize("inference", TABLE_KINDS)
def test_p_values_fall_steadily_into_the_tail_and_never_reach_zero(test, inference):
    for form in forms(test):
        options = {"inference": inference, **form}
        outer, inner = look_up(test, options, levels=[0.001, 0.5]).critical_values
        for side in ("value", "upper_value") if outer.upper_value is not None else ("value",):
            start, end = getattr(inner, side), getattr(outer, side)
            steps = np.concatenate([np.linspace(0, 3, 16), [10, 1e3, 1e12, 1e200]])
            found = [look_up(test, options, statistic=start + s * (end - start)) for s in steps]
            p_values = np.array([each.p_value for each in found])
            changes = np.diff(p_values)
            assert (changes <= 0).all(), form
            assert (changes[p_values[:-1] > 1e-100] < 0).all(), form
            assert 0 < p_values[-1] < 1e-12, form
            edge = 2e-4 if outer.upper_value is not None else 1e-4
            assert [each.p_value_extrapolated for each in found] == list(p_values < edge), form


@every_test
def test_the_far_side_of_the_null_is_flagged_too(test):
    far = {"lower": 1e12, "upper": -1e12, "both": 1e12}[look_up(test, {}).tail]
    found = look_up(test, {}, statistic=far)
    assert found.p_value_extrapolated
    assert 0 < found.p_value < 1e-12 if found.tail == "both" else 0.9999 < found.p_value <= 1
