"""The tests of breaks and bubbles over HTTP and from the command line."""

import json

import pytest
from typer.testing import CliRunner

import unitroot
from tests.support.api import answer, problem, walk
from tests.support.breaks import DATA, NILE, NILE_YEARS
from unitroot_service.cli import app

STOCK_PRICES = [str(DATA / "nelson_plosser.csv"), "--column", "stock_prices", "--transform", "log"]


def test_a_break_by_its_date(client):
    body = {"series": NILE.tolist(), "dates": NILE_YEARS, "break_after_date": "1898"}
    result = answer(client.post("/v1/tests/perron", json=body))
    assert result["p_value"] == unitroot.perron(NILE, break_after=28).p_value
    undated = problem(
        client.post("/v1/tests/perron", json=body | {"dates": None}), 422, "invalid_request"
    )
    assert "`dates`" in undated["detail"]


@pytest.mark.parametrize(
    ("name", "nobs", "options"),
    [
        ("gsadf", 200_000, {}),
        ("gsadf", 5000, {"inference": "auto"}),
        ("lee-strazicich", 6000, {"breaks": 2}),
    ],
)
def test_quadratic_work_over_the_limit_is_sent_to_a_job(client, name, nobs, options):
    response = client.post(f"/v1/tests/{name}", json={"series": walk(nobs), **options})
    detail = problem(response, 413, "too_large")["detail"]
    assert "is 20." in detail
    assert "/v1/jobs" in detail


@pytest.mark.parametrize(
    ("name", "flags", "shown"),
    [
        ("perron", "--break-after-date 1929 --break-in both", {"break_after": 59}),
        ("lee-strazicich", "--breaks 2 --break-in both --lags 0", {"break_after": [56, 71]}),
        ("gsadf", "--path", {"peak_date": "1929"}),
    ],
)
def test_the_command_line(name, flags, shown):
    ran = CliRunner().invoke(app, ["test", name, *STOCK_PRICES, *flags.split(), "--json"])
    (row,) = json.loads(ran.stdout)["results"]
    assert shown.items() <= row["result"]["details"].items()


@pytest.mark.parametrize(
    ("name", "flags", "words"),
    [
        ("lee-strazicich", "--breaks 2 --break-in both --lags 0", "Breaks after: 1926 and 1941."),
        ("perron", "--break-after 59", "Breaks after: 1929."),
        ("gsadf", "--min-duration 2", "Episodes: 1928 to 1929"),
    ],
)
def test_the_command_line_names_the_dates(name, flags, words):
    printed = CliRunner().invoke(app, ["test", name, *STOCK_PRICES, *flags.split()]).stdout
    assert words in " ".join(printed.split())
