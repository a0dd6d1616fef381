"""The shortcuts to a panel's null, against plain simulation of whole panels."""

from itertools import product

import numpy as np
import pytest

import unitroot
from tests.support.groups import codes
from tests.support.method_cases import generator
from unitroot.data.sample import Sample, Shape
from unitroot.inference.distributions import PROBABILITIES
from unitroot.inference.tables.build import tables_to_ship
from unitroot.inference.tables.null import TabulatedNull
from unitroot.inference.tables.plan import plan_tables
from unitroot.inference.tables.store import shipped_file
from unitroot.methods import panel
from unitroot.methods.catalogue import ALL_TESTS, procedure_for
from unitroot.methods.panel.simulation import RECOMBINED
from unitroot.simulation.decisions import table_rejections
from validation.markdown import DOCS
from validation.size.cells import measure

SHIPPED = [test.name for test in panel.TESTS if test.name != "fisher"]


def procedure(test, nobs, members, **options):
    return procedure_for(ALL_TESTS[test].options.parse(options), Shape(nobs, 0, members))


def five_percent(draws):
    """Within the band, allowing for the error of this many draws."""
    return pytest.approx(0.05, abs=0.003 + 3 * np.sqrt(0.0475 / draws))


@pytest.mark.parametrize("name", SHIPPED)
def test_shipped_tables_come_from_todays_code(name):
    tables = tables_to_ship(ALL_TESTS[name])
    shortest = min(reversed(tables), key=lambda table: table.procedure.shape.nobs)
    stored = shipped_file(name)[shortest.name]
    np.testing.assert_allclose(stored, shortest.simulate(None), rtol=1e-5, atol=1e-5)


@pytest.mark.parametrize("name", SHIPPED)
def test_the_defaults_never_simulate(name):
    lengths = (20, 26, 41, 99, 244) if name == "hadri" else (20, 26, 41, 99, 245, 9000)
    for model, nobs, members in product(ALL_TESTS[name].models(), lengths, (2, 7, 17, 150)):
        for inference in ("finite_sample", "asymptotic"):
            plan = plan_tables(procedure(name, nobs, members, inference=inference, **model))
            assert (plan.cost, plan.notices) == (0, ()), (model, nobs, members, inference)


@pytest.mark.parametrize("test", panel.TESTS, ids=lambda test: test.name)
def test_an_unshipped_null_is_quick_or_says_that_it_is_approximate(test):
    fixed = {"bandwidth": 3} if test.name == "hadri" else {"lags": 2}
    variants = [fixed, {"demean": True}] if "demean" in test.options.model_fields else [fixed]
    for options, nobs, members in product(variants, (15, 100, 900, 50_000), (2, 49, 300, 2000)):
        plan = plan_tables(procedure(test.name, nobs, members, **options))
        is_precise = all(table.replications >= 7000 for table, _ in plan.blend)
        assert plan.notices or (is_precise and plan.cost < 1.5), (options, nobs, members)
        assert plan.cost < 2.5


def test_the_manual_has_the_most_units_that_get_no_warning():
    page = (DOCS / "methods" / "panels.md").read_text()
    lines = page[page.index("| Test and options |") :].splitlines()[2:8]
    rows = [
        (("ips", "llc"), {}),
        (("ips", "llc"), {"trend": "ct"}),
        (("ips", "llc"), {"lags": 1}),
        (("fisher",), {}),
        (("hadri",), {}),
        (("cips", "cd"), {}),
    ]
    for line, (tests, options) in zip(lines, rows, strict=True):
        counts = [int(cell.replace(",", "")) for cell in line.split("|")[2:-1]]
        for test, (nobs, most) in product(tests, zip((25, 50, 100, 500), counts, strict=True)):
            assert not plan_tables(procedure(test, nobs, int(0.95 * most), **options)).notices, line
            more = procedure(test, nobs, min(int(1.05 * most), 2000), **options)
            assert bool(plan_tables(more).notices) == (most < 2000), (test, nobs, line)


def test_recombined_panels_are_as_precise_as_they_are_counted():
    own, draws, rng = procedure("ips", 25, 32, lags=0), 100, generator(1)
    truth = own.evaluate(own.draw(rng, 20_000)).statistics[None]
    tables = (RECOMBINED.tables([(own, draws)], rng)[0] for _ in range(60))
    sizes = [(truth <= np.interp(0.05, PROBABILITIES, table)).mean() for table in tables]
    counted = np.sqrt(0.05 * 0.95 / RECOMBINED.replications(draws))
    assert np.std(sizes) == pytest.approx(counted, rel=0.3)


def test_a_null_that_cannot_be_precise_says_so():
    result = unitroot.ips(generator("large").standard_normal((120, 2000)).cumsum(axis=0))
    assert "approximate_p_value" in codes(result)
    assert result.inference.replications < 7000


@pytest.mark.size
@pytest.mark.parametrize(
    ("test", "nobs", "members", "options"),
    [
        ("ips", 26, 12, {"trend": "ct"}),
        ("ips", 25, 3, {"demean": True}),
        ("llc", 32, 5, {"trend": "n"}),
        ("llc", 25, 20, {"lags": 1}),
        ("hadri", 52, 35, {"trend": "ct"}),
        ("hadri", 25, 4, {"variance": "pooled", "bandwidth": 0}),
        ("fisher", 25, 3, {"demean": True, "form": "z"}),
        ("fisher", 25, 60, {"lags": 0, "form": "pm", "demean": True}),
        ("cips", 25, 70, {"lags": 0, "trend": "n"}),
        ("cd", 28, 40, {}),
    ],
    ids=str,
)
def test_size_on_whole_panels(test, nobs, members, options):
    cell = measure(procedure(test, nobs, members, **options), 10_000)
    assert cell.rates[0.05] == five_percent(10_000)


def test_cips_holds_under_a_common_factor_where_ips_does_not():
    rng, draws = generator("factor"), 6000
    loadings = rng.uniform(0.5, 3, (draws, 20, 1))
    steps = loadings * rng.standard_normal((draws, 1, 30)) + rng.standard_normal((draws, 20, 30))
    sample, rates = Sample(steps.cumsum(axis=2)), {}
    for test in ("cips", "ips"):
        own = procedure(test, 30, 20)
        rates[test] = table_rejections(TabulatedNull(own), own.evaluate(sample), 0.05).mean()
    assert rates["cips"] == five_percent(draws)
    assert rates["ips"] > 0.15


def test_the_null_of_uneven_units_is_that_of_their_own_lengths():
    lengths, draws, rng = (12, 12, 15, 80), 30_000, generator("uneven null")
    group = {str(i): rng.standard_normal(n).cumsum() for i, n in enumerate(lengths)}
    critical = unitroot.ips(group).critical_values[1].value
    taus = [
        procedure_for(ALL_TESTS["adf"].options(), Shape(nobs))
        .evaluate(Sample(rng.standard_normal((draws, nobs)).cumsum(axis=1)))
        .statistics["tau"]
        for nobs in lengths
    ]
    assert (np.mean(taus, axis=0) <= critical).mean() == five_percent(draws)


@pytest.mark.parametrize("test", ["cips", "cd"])
def test_a_units_own_p_value_is_uniform(test):
    own = procedure(test, 30, 8)
    units = own.evaluate(own.draw(generator("units", test), 5000)).arrays["units"]
    p_values = TabulatedNull(own.test.unit_test(own)).null().p_values(units.statistics)
    assert (p_values <= 0.05).mean() == five_percent(20_000)
