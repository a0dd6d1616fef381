"""/v1/files/parse and /v1/files/analysis."""

import gzip

import pandas as pd
import pytest
from starlette.testclient import TestClient

from tests.support.api import answer, pointers, problem
from tests.support.files import DATA, EXPECTED
from tests.support.processes import RedisServer
from unitroot_service.app import create_app
from unitroot_service.settings import Settings

PARSE, ANALYSIS = "/v1/files/parse", "/v1/files/analysis"
WORKBOOK = (DATA / "files/workbook.xlsx").read_bytes()
NELSON_PLOSSER = (DATA / "nelson_plosser.csv").read_bytes()


@pytest.fixture(scope="module")
def client(tmp_path_factory):
    limits = {"max_unpacked_bytes": 2**20, "max_batch_series": 20, "max_series_length": 500}
    with (
        RedisServer(tmp_path_factory.mktemp("redis")) as redis,
        TestClient(create_app(Settings(redis_url=redis.url, **limits))) as client,
    ):
        yield client


@pytest.mark.parametrize(
    "content_type", ["", "application/x-www-form-urlencoded", "text/csv", "application/json"]
)
def test_a_raw_body_of_any_content_type(client, content_type):
    response = client.post(PARSE, content=WORKBOOK, headers={"Content-Type": content_type})
    (series,) = answer(response)["series"]
    assert (series["id"], series["values"]) == ("GDP", EXPECTED["values"])
    assert (series["dates"][0], series["dates"][-1]) == ("1994-10-01", "2009-07-01")


@pytest.mark.parametrize("filename", ["any name.csv", None])
def test_the_multipart_field(client, filename):
    response = client.post(PARSE, files={"file": (filename, WORKBOOK)})
    assert answer(response) == answer(client.post(PARSE, content=WORKBOOK))


def test_forms_that_would_be_misread_are_refused(client):
    file = ("file", ("a.csv", b"1\n2\n"))
    cut = b'--b\r\nContent-Disposition: form-data; name="file"\r\n\r\n1\n2\n'
    for cause, request in {
        '"upload"': {"files": {"upload": b"1\n2\n"}},
        '"column"': {"files": [file], "data": {"column": "a"}},
        "more than one": {"files": [file, file]},
        "cut short": {
            "content": cut,
            "headers": {"Content-Type": "multipart/form-data; boundary=b"},
        },
        "malformed": {"content": cut, "headers": {"Content-Type": "multipart/form-data"}},
    }.items():
        assert cause in problem(client.post(PARSE, **request), 422, "invalid_request")["detail"]


def test_a_query_option_settles_an_ambiguous_file(client):
    text = "Bericht\nJahr;Wert\n2001;1.002\n2002;998\n"
    assert "line 3" in problem(client.post(PARSE, content=text), 422, "ambiguous_file")["detail"]
    settled = client.post(PARSE, content=text, params={"decimal": "comma", "skip_lines": 1})
    assert answer(settled) == {
        "series": [{"id": "Wert", "values": [1002, 998], "dates": ["2001", "2002"]}],
        "warnings": [],
    }


@pytest.mark.parametrize("option", ["decimal", "colum", "column", "level"])
def test_a_bad_option_is_refused_by_name(client, option):
    response = client.post(ANALYSIS, content=WORKBOOK, params={option: "nonsense"})
    assert pointers(problem(response, 422, "invalid_request")) == [f"/{option}"]


def test_nelson_plosser_gives_fourteen_analyses(client):
    frame = pd.read_csv(DATA / "nelson_plosser.csv", index_col=0)
    results = answer(client.post(f"{ANALYSIS}?transform=log", content=NELSON_PLOSSER))["results"]
    assert [result["id"] for result in results] == list(frame.columns)
    assert [result["error"] for result in results] == [None] * 14
    assert [result["analysis"]["nobs"] for result in results] == frame.count().tolist()

    column = frame["real_gnp"].dropna()
    body = {"series": column.tolist(), "dates": list(map(str, column.index))}
    direct = client.post("/v1/analysis", json=body | {"transform": "log", "missing": "drop"})
    assert results[0]["analysis"] == answer(direct)


def test_a_bad_series_fails_alone_and_gaps_are_dropped_by_default(client):
    cells = ["NA" if index == 30 else value for index, value in enumerate(EXPECTED["values"])]
    text = "gdp,short\n" + "".join(f"{cell},{5 if n < 3 else ''}\n" for n, cell in enumerate(cells))
    gdp, short = answer(client.post(f"{ANALYSIS}?level=0.1", content=text))["results"]
    assert (gdp["analysis"]["nobs"], gdp["analysis"]["level"]) == (59, 0.1)
    assert "missing_dropped" in [warning["code"] for warning in gdp["analysis"]["warnings"]]
    assert (short["analysis"], short["error"]["code"]) == (None, "series_too_short")
    (gdp,) = answer(client.post(f"{ANALYSIS}?missing=trim&column=gdp", content=text))["results"]
    assert gdp["error"]["code"] == "missing_values"


@pytest.mark.parametrize(
    ("content", "limit"),
    [
        (gzip.compress(b"1\n" * 2**20), "1,048,576 bytes"),
        (",".join(f"s{i}" for i in range(21)) + ("\n" + "1.5," * 21) * 30, "limit is 20"),
        (",".join(f"s{i}" for i in range(900)) + ("\n" + "1.5," * 900) * 12, "about 900 series"),
        ("1.5\n" * 501, "limit is 500"),
    ],
    ids=["unpacked", "series", "columns", "length"],
)
def test_limits_are_named(client, content, limit):
    assert limit in problem(client.post(ANALYSIS, content=content), 413, "too_large")["detail"]
