"""The shipped tables, the plans for other nulls, and the far tail."""

from itertools import product

import numpy as np
import pytest

import unitroot
from tests.support.groups import codes
from unitroot.data.sample import Shape
from unitroot.inference.tables.build import tables_to_ship
from unitroot.inference.tables.null import TabulatedNull
from unitroot.inference.tables.plan import plan_tables
from unitroot.inference.tables.store import shipped_file
from unitroot.kernels.draws import generator
from unitroot.methods.catalogue import procedure_for
from unitroot.methods.cointegration import TESTS
from unitroot.simulation.pairs.options import TESTS as SCREENED
from validation import far_tail
from validation.size.cells import measure

BY_NAME = {test.name: test for test in TESTS}


def procedure(name, nobs, members, **options):
    return procedure_for(BY_NAME[name].options.parse(options), Shape(nobs, 0, members))


def nulls_of(name, members):
    """The options of each null that one request needs."""
    ranks = [{"rank": rank} for rank in range(members)]
    bounds = [{"others": "walks"}, {"others": "stationary"}]
    return {"johansen": ranks, "ardl-bounds": bounds}.get(name, [{}])


@pytest.mark.parametrize("name", BY_NAME)
def test_the_defaults_of_a_few_series_never_simulate(name):
    shortest = {"ardl-bounds": 30, "gregory-hansen": 55}.get(name, 25)
    for members in range(2, 6 if name == "gregory-hansen" else 7):
        for trend, variant in product(BY_NAME[name].models(), nulls_of(name, members)):
            model = trend | variant
            for nobs in (shortest, shortest + 8, 61, 100, 101, 777, 10**6):
                plan = plan_tables(procedure(name, nobs, members, **model))
                assert (plan.cost, plan.notices) == (0, ()), (model, members, nobs)
            limit = plan_tables(procedure(name, 50, members, inference="asymptotic", **model))
            assert limit.cost == 0


@pytest.mark.parametrize("name", BY_NAME)
def test_shipped_tables_come_from_todays_code(name):
    tables = tables_to_ship(BY_NAME[name])
    table = min(tables, key=lambda one: one.replications * one.procedure.replication_cost())
    np.testing.assert_allclose(shipped_file(name)[table.key(None)], table.simulate(None), rtol=1e-4)


@pytest.mark.parametrize(
    ("name", "nobs", "members", "options"),
    [
        ("engle-granger", 35, 3, {"trend": "ct"}),
        ("phillips-ouliaris", 28, 4, {"form": "pz"}),
        ("phillips-ouliaris", 139, 2, {"form": "pu", "trend": "ct"}),
        ("johansen", 43, 4, {}),
        ("johansen", 33, 3, {"trend": "rct", "rank": 1, "form": "max_eigenvalue"}),
    ],
)
def test_size_between_shipped_lengths(name, nobs, members, options):
    cell = measure(procedure(name, nobs, members, **options), 60_000)
    assert cell.holds, str(cell)


@pytest.mark.parametrize("name", BY_NAME)
@pytest.mark.parametrize("members", [2, 6, 12])
@pytest.mark.parametrize("nobs", [150, 1000, 100_000])
def test_an_unshipped_null_is_quick_and_precise_or_says_that_it_is_approximate(name, members, nobs):
    unusual = {"phillips-ouliaris": {"kernel": "parzen"}, "ardl-bounds": {"orders": [2] * members}}
    options, ranks = unusual.get(name, {"lags": 2}), nulls_of(name, members)
    plans = [plan_tables(procedure(name, nobs, members, **options, **rank)) for rank in ranks]
    assert sum(plan.cost for plan in plans) < 10
    exact = [plan for plan in plans if not plan.notices]
    assert sum(plan.cost for plan in exact) <= 2
    assert all(plan.blend[0][0].replications >= 20_000 for plan in exact)


def test_an_approximate_null_warns_and_is_close_to_a_job():
    spec, shape = {"test": "johansen", "lags": 1, "trend": "rc"}, {"nobs": 600, "series_count": 8}
    result = unitroot.look_up_critical_values(spec, levels=[0.05], **shape)
    assert codes(result) == ["approximate_p_value"]
    study = unitroot.simulate_critical_values(
        spec, probabilities=[0.95], replications=2000, seed=1, **shape
    )
    assert result.critical_values[0].value == pytest.approx(study.quantiles[0].value, rel=0.025)


@pytest.mark.parametrize("name", [test.name for test in SCREENED])
def test_p_values_fall_steadily_through_the_edge_of_the_table(name):
    null = TabulatedNull(procedure(name, 120, 2)).null()
    (start,) = (critical.value for critical in null.critical_values([0.4]))
    statistics = start * np.geomspace(1, 12, 2000)
    p_values = np.array([null.p_value(statistic) for statistic in statistics])
    assert (0.7 * p_values[:-1] < p_values[1:]).all()
    assert (p_values[1:] < p_values[:-1]).all()
    np.testing.assert_allclose(null.p_values(statistics), p_values, rtol=1e-9)


def test_the_far_tail_of_a_screen_is_true():
    chances = far_tail.split(procedure("engle-granger", 250, 2), generator(1), 1000)
    ratios = (chances / far_tail.LEVELS)[:-1]
    assert (np.abs(np.log(ratios)) < np.log(far_tail.ALLOWANCE)).all(), ratios
