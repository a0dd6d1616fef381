"""The statistics and critical values against other programs and published tables."""

import pytest

import unitroot
from tests.support.groups import GROUPS, published_cells, published_point, reference_cases
from validation.groups import ALLOWANCES

TESTS = ("engle-granger", "johansen", "phillips-ouliaris")


@pytest.mark.parametrize("case", reference_cases(*TESTS), ids=str)
def test_statistics_match_other_programs(case):
    # The statistic does not depend on the tables, so the shipped limit spares a simulation.
    run = getattr(unitroot, case["test"].replace("-", "_"))
    result = run(GROUPS[case["group"]], inference="asymptotic", **case["options"])
    assert result.statistic == pytest.approx(case["statistic"], rel=1e-6)


@pytest.mark.parametrize("name", ["ardl-bounds", "gregory-hansen"])
def test_the_limits_of_the_tests_of_a_relation_match_the_published_ones(name):
    cells = published_cells(name)
    assert len(cells) >= 24
    for cell in cells:
        assert published_point(name, cell) == pytest.approx(cell[4], rel=ALLOWANCES[name]), cell


@pytest.mark.parametrize("name", TESTS)
def test_five_percent_points_match_the_published_ones(name):
    cells = [cell for cell in published_cells(name) if cell[3] == 0.05]
    assert len(cells) >= 40
    for cell in cells:
        assert published_point(name, cell) == pytest.approx(cell[4], rel=ALLOWANCES[name]), cell
