"""The null distributions: published values, size, and what is shipped."""

import csv
import json

import numpy as np
import pytest

import unitroot
from tests.support.breaks import DATA, REQUIRED, procedure
from tests.support.plans import rebuilt_and_shipped
from unitroot.inference.tables.null import TabulatedNull
from unitroot.inference.tables.plan import plan_tables
from unitroot.methods.catalogue import TESTS
from validation.size.cells import measure

with (DATA / "published" / "break_critical_values.csv").open() as file:
    PUBLISHED = list(csv.DictReader(file))


@pytest.mark.parametrize("test", REQUIRED)
def test_published_critical_values_within_seven_percent(test):
    rows = [row for row in PUBLISHED if row["test"] == test]
    assert len(rows) >= 8
    for row in rows:
        spec = {"test": test, **json.loads(row["options"])}
        nobs = 1000 if row["T"] == "inf" else int(row["T"])
        if row["T"] == "inf":
            spec["inference"] = "asymptotic"
        if "break_fraction" in spec:
            spec["break_after"] = round(spec.pop("break_fraction") * nobs)
        found = unitroot.look_up_critical_values(spec, nobs=nobs, levels=[float(row["level"])])
        assert found.critical_values[0].value == pytest.approx(float(row["value"]), rel=0.07), row


def is_shipped(test, nobs, **options):
    plan = plan_tables(procedure(test, nobs, **options))
    return (plan.cost, plan.notices) == (0, ())


@pytest.mark.parametrize("test", ["gsadf", "lee-strazicich", "leybourne-mccabe", "sadf"])
def test_defaults_come_from_shipped_tables(test):
    for model in TESTS[test].models():
        assert all(is_shipped(test, nobs, **model) for nobs in range(10, 501)), model


@pytest.mark.parametrize("lags", [0, 1])
def test_gsadf_has_rising_quantiles_from_shipped_tables_on_long_series(lags):
    for nobs in np.geomspace(500, 10**6, 40).astype(int).tolist():
        assert is_shipped("gsadf", nobs, lags=lags), nobs
        for null in TabulatedNull(procedure("gsadf", nobs, lags=lags)).nulls().values():
            cuts = null.critical_values(np.geomspace(0.999, 0.00011, 400).tolist())
            assert (np.diff([cut.value for cut in cuts]) >= 0).all(), nobs


@pytest.mark.parametrize("break_in", ["level", "trend", "both"])
def test_perrons_defaults_come_from_shipped_tables_at_every_date(break_in):
    for nobs in (*range(10, 24), 43, 58, 99, 101, 333, 500, 1200, 10**6):
        for after in {3, 4, 7, nobs // 3, nobs // 2, nobs - 4, nobs - 3}:
            model = {"break_in": break_in, "break_after": after}
            assert is_shipped("perron", nobs, **model), (nobs, after)
            assert is_shipped("perron", nobs, **model, lags=0), (nobs, after)


@pytest.mark.parametrize("test", REQUIRED)
def test_shipped_tables_come_from_todays_code_and_the_recorded_seed(test):
    where = {"break_after": 3} if test == "perron" else {}
    rebuilt, shipped = rebuilt_and_shipped(procedure(test, 12, **TESTS[test].models()[-1] | where))
    np.testing.assert_allclose(shipped, rebuilt, rtol=1e-4, atol=1e-6)


@pytest.mark.size
@pytest.mark.parametrize(
    ("test", "nobs", "options"),
    [
        ("sadf", 84, {}),
        ("gsadf", 49, {}),
        ("lee-strazicich", 62, {"break_in": "both"}),
        ("lee-strazicich", 22, {"breaks": 2}),
        ("perron", 37, {"break_in": "both", "break_after": 11}),
        ("leybourne-mccabe", 45, {}),
    ],
)
def test_size_between_shipped_tables(test, nobs, options):
    cell = measure(procedure(test, nobs, **options), 40_000)
    assert cell.holds, str(cell)
