"""A batch job with shared dates, filled gaps and a series' own period."""

import unitroot
from tests.support.api import walk
from tests.support.jobs import result, submit

MONTHS = [f"{2001 + month // 12}-{month % 12 + 1:02}" for month in range(61) if month != 20]


def test_a_job_answers_as_the_library_does(one_worker):
    counts = [round(abs(value)) for value in walk(60)]
    series = [{"id": "a", "values": counts}, {"id": "b", "values": counts, "period": 4}]
    options = {"dates": MONTHS, "missing": "zero", "transform": "log1p"}
    request = {"kind": "batch", "series": series, "tests": [{"test": "hegy"}], **options}
    rows = result(one_worker.client, submit(one_worker.client, request)).json()["results"]
    assert [row["result"]["settings"]["period"] for row in rows] == [12, 4]
    assert rows == unitroot.batch(series, "hegy", **options).model_dump(mode="json")["results"]
