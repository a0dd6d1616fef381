"""What the seasonal tests add to the routes that all tests share."""

from tests.support.api import answer, problem, walk


def test_dates_give_the_period_and_its_absence_is_refused(client):
    dates = [f"{2000 + month // 12}-{month % 12 + 1:02}" for month in range(100)]
    result = answer(client.post("/v1/tests/hegy", json={"series": walk(), "dates": dates}))
    assert (result["settings"]["period"], len(result["forms"])) == (12, 9)
    refused = problem(
        client.post("/v1/tests/hegy", json={"series": walk()}), 422, "invalid_request"
    )
    assert "`period`" in refused["detail"]


def test_a_period_whose_table_would_take_minutes_is_refused_by_cost(client):
    response = client.post("/v1/tests/hegy", json={"series": walk(4000), "period": 1000})
    assert "core-seconds" in problem(response, 413, "too_large")["detail"]
