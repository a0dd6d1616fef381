"""The statistics and critical values against other programs and published tables."""

import pytest

import unitroot
from tests.support.groups import GROUPS, published_cells, reference_cases

# The published values have Monte Carlo error too, and Phillips and Ouliaris's are for T = 500.
ALLOWANCES = {"engle-granger": 0.03, "johansen": 0.03, "phillips-ouliaris": 0.06}


@pytest.mark.parametrize("case", reference_cases(*ALLOWANCES), ids=str)
def test_statistics_match_other_programs(case):
    # The statistic does not depend on the tables, so the shipped limit spares a simulation.
    run = getattr(unitroot, case["test"].replace("-", "_"))
    result = run(GROUPS[case["group"]], inference="asymptotic", **case["options"])
    assert result.statistic == pytest.approx(case["statistic"], rel=1e-6)


@pytest.mark.parametrize("name", ALLOWANCES)
def test_five_percent_points_match_the_published_ones(name):
    cells, misses = [cell for cell in published_cells(name) if cell[3] == 0.05], []
    for options, series, nobs, level, value in cells:
        if series == 1:  # One walk is the last rank of any larger system.
            options, series = options | {"rank": 1}, 2
        spec = {"test": name, **options, "inference": None if nobs else "asymptotic"}
        result = unitroot.look_up_critical_values(
            spec, nobs=nobs or 500, series_count=series, levels=[level]
        )
        if result.critical_values[0].value != pytest.approx(value, rel=ALLOWANCES[name]):
            misses.append((options, series, nobs, value, result.critical_values[0].value))
    assert len(cells) >= 40
    assert misses == []
