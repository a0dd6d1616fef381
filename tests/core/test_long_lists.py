"""Long lists are converted a slice at a time."""

import numpy as np
import pytest

import unitroot

WALK = np.random.default_rng(1).standard_normal(50_001).cumsum()


def test_a_long_list_gives_the_result_of_its_array():
    assert unitroot.adf(WALK.tolist()) == unitroot.adf(WALK)


def test_a_bad_value_in_a_later_slice_is_named_by_its_position():
    with pytest.raises(unitroot.UnitRootError) as refusal:
        unitroot.adf([*WALK.tolist(), "text"])
    assert refusal.value.field == ("series", 50_001)
