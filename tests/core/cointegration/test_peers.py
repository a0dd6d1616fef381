"""The statistics against other programs' on real series."""

import pytest

import unitroot
from tests.support.groups import GROUPS, reference_cases


@pytest.mark.parametrize("case", reference_cases("engle-granger"), ids=str)
def test_statistics_match_other_programs(case):
    run = getattr(unitroot, case["test"].replace("-", "_"))
    result = run(GROUPS[case["group"]], **case["options"])
    assert result.statistic == pytest.approx(case["statistic"], rel=1e-6)
