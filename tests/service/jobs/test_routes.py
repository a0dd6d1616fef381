"""The job routes on two replicas with no workers, so that jobs stay as they are put."""

import signal
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack

import httpx
import pytest

from tests.support.jobs import state, study_of, submit
from tests.support.processes import Service, wait_for

KEYS = ("first-key-0123456789", "second-key-0123456789")
QUEUE_LIMIT = 8
SMALL = study_of(0.1)
BATCH = {
    "kind": "batch",
    "series": [{"id": "a", "values": [1, 3, 2] * 9}],
    "tests": [{"test": "adf"}],
}


@pytest.fixture(scope="module")
def replicas(tmp_path_factory, redis):
    """The second keeps finished jobs for one second only."""
    settings = {
        "redis_url": redis.url,
        "api_keys": ",".join(KEYS),
        "max_queued_jobs": QUEUE_LIMIT,
        "max_job_results": 5,
    }
    folder = tmp_path_factory.mktemp("replicas")
    with Service(folder, **settings) as one, Service(folder, job_ttl_seconds=1, **settings) as two:
        yield one, two


@pytest.fixture
def connect(replicas, redis):
    def connect(replica=0, key=0):
        headers = {"Authorization": f"Bearer {KEYS[key]}"}
        url = replicas[replica].url
        return stack.enter_context(
            httpx.Client(base_url=url, headers=headers, timeout=30, trust_env=False)
        )

    for pattern in ("unitroot:job*", "unitroot:owner:*"):
        for name in redis.client.keys(pattern):
            redis.client.delete(name)
    with ExitStack() as stack:
        yield connect


@pytest.fixture
def client(connect):
    return connect()


def problem(response):
    assert response.headers["content-type"] == "application/problem+json"
    return response.status_code, response.json()["code"]


def listed(client, **query):
    return [job["id"] for job in client.get("/v1/jobs", params=query).json()["jobs"]]


def post_once(client, request, key="once"):
    return client.post("/v1/jobs", json=request, headers={"Idempotency-Key": key})


def test_an_accepted_job_is_queued_at_its_location(client):
    response = client.post("/v1/jobs", json=SMALL)
    job = response.json()
    assert response.status_code == 202
    assert client.get(response.headers["Location"]).json() == job
    assert (job["kind"], job["status"], job["error"]) == ("critical_values", "queued", None)
    assert job["progress"] == {"fraction": 0, "eta_seconds": None}
    assert job["started_at"] is job["finished_at"] is job["expires_at"] is None
    assert job["request"]["seed"] == SMALL["seed"]
    assert job["request"]["test"]["trend"] == "c", "defaults are filled in"
    assert problem(client.get(f"/v1/jobs/{job['id']}/result")) == (409, "job_not_finished")


def test_each_job_without_a_seed_gets_its_own(client):
    ids = [submit(client, SMALL | {"seed": None}) for _ in range(2)]
    seeds = {state(client, job_id)["request"]["seed"] for job_id in ids}
    assert len(seeds) == 2
    assert all(0 <= seed < 2**53 for seed in seeds)


def test_polling_costs_nothing_until_the_job_changes(client):
    path = f"/v1/jobs/{submit(client, SMALL)}"
    etag = client.get(path).headers["ETag"]
    for known in (etag, f'"other", W/{etag}'):
        unchanged = client.get(path, headers={"If-None-Match": known})
        assert (unchanged.status_code, unchanged.content) == (304, b"")
        assert unchanged.headers["ETag"] == etag
        assert int(unchanged.headers["Retry-After"]) >= 1
    client.post(f"{path}/cancel")
    changed = client.get(path, headers={"If-None-Match": etag})
    assert changed.status_code == 200
    assert changed.headers["ETag"] != etag
    assert "Retry-After" not in changed.headers


def test_polling_and_listing_a_batch_leave_its_series_out(client):
    large = BATCH | {"series": [{"id": "long", "values": list(range(300_000))}]}
    job_id = submit(client, large)
    assert state(client, job_id)["request"]["series_count"] == 1
    assert len(client.get(f"/v1/jobs/{job_id}").content) < 2000
    assert len(client.get("/v1/jobs").content) < 2000


def test_cancelling_is_final_and_can_be_repeated(client):
    path = f"/v1/jobs/{submit(client, SMALL)}"
    job = client.post(f"{path}/cancel").json()
    assert job["status"] == "canceled"
    assert job["created_at"] <= job["finished_at"] < job["expires_at"]
    assert client.post(f"{path}/cancel").json() == job
    assert problem(client.get(f"{path}/result")) == (409, "job_canceled")


def test_a_deleted_job_is_gone(client):
    path = f"/v1/jobs/{submit(client, SMALL)}"
    assert client.delete(path).status_code == 204
    assert problem(client.get(path)) == problem(client.delete(path)) == (404, "not_found")
    assert listed(client) == []


def test_an_id_cannot_name_another_key_in_redis(client):
    job_id = submit(client, SMALL)
    for wrong in (f"{job_id}:open", job_id[:-1], "0" * 32, "é" * 32):
        assert problem(client.get(f"/v1/jobs/{wrong}")) == (404, "not_found")


def test_only_finished_jobs_expire(connect):
    client = connect(replica=1)
    kept = submit(client, SMALL)
    ended = post_once(client, SMALL).json()["id"]
    client.post(f"/v1/jobs/{ended}/cancel")
    wait_for(lambda: client.get(f"/v1/jobs/{ended}").status_code == 404)
    assert listed(client) == [kept]
    assert post_once(client, SMALL).json()["id"] != ended


def test_pages_hold_each_job_once_while_others_come_and_go(client):
    ids = [submit(client, SMALL) for _ in range(5)][::-1]
    first = client.get("/v1/jobs", params={"limit": 2}).json()
    assert [job["id"] for job in first["jobs"]] == ids[:2]
    submit(client, SMALL)
    client.delete(f"/v1/jobs/{ids[1]}")
    last = client.get("/v1/jobs", params={"limit": 3, "cursor": first["next_cursor"]}).json()
    assert [job["id"] for job in last["jobs"]] == ids[2:]
    assert last["next_cursor"] is None


def test_listing_filters_by_status(client):
    queued, canceled = submit(client, SMALL), submit(client, SMALL)
    client.post(f"/v1/jobs/{canceled}/cancel")
    assert listed(client, status="queued") == [queued]
    assert listed(client, status="canceled") == [canceled]
    assert listed(client, status="running") == []


def test_jobs_of_a_newer_format_are_listed_only_on_request(client, redis):
    ids = [submit(client, SMALL) for _ in range(7)][::-1]
    for job_id in (ids[0], *ids[2:5], ids[6]):
        redis.client.hset(f"unitroot:job:{job_id}", "format", 2)
    redis.client.hset(f"unitroot:job:{ids[3]}", "format", 3)
    assert listed(client, all=True) == listed(client, format=2) == [*ids[:3], *ids[4:]]
    for newest in (3, 99, "latest"):
        assert listed(client, format=newest) == ids
    first = client.get("/v1/jobs", params={"limit": 1}).json()
    last = client.get("/v1/jobs", params={"limit": 1, "cursor": first["next_cursor"]}).json()
    assert [job["id"] for job in first["jobs"] + last["jobs"]] == [ids[1], ids[5]]
    assert last["next_cursor"] is None
    assert state(client, ids[0])["status"] == "queued"


@pytest.mark.parametrize(
    "query", [{"status": "done"}, {"cursor": "x"}, {"limit": 0}, {"format": 0}]
)
def test_a_bad_listing_query_is_refused(client, query):
    assert problem(client.get("/v1/jobs", params=query)) == (422, "invalid_request")


def test_one_idempotency_key_makes_one_job_across_replicas(connect):
    clients = [connect(replica) for replica in (0, 1) * 4]
    with ThreadPoolExecutor(len(clients)) as pool:
        jobs = list(pool.map(lambda c: post_once(c, SMALL | {"seed": None}).json(), clients))
    assert all(job == jobs[0] for job in jobs)
    assert listed(clients[0]) == [jobs[0]["id"]]


@pytest.mark.parametrize(
    ("first", "second"),
    [
        (SMALL, SMALL | {"seed": 8}),
        (BATCH, BATCH | {"series": [{"id": "a", "values": [2, 3] * 9}]}),
    ],
)
def test_an_idempotency_key_does_not_cover_another_request(client, first, second):
    assert post_once(client, first).status_code == 202
    assert problem(post_once(client, second)) == (409, "idempotency_conflict")


def test_a_key_sees_only_its_own_jobs(connect):
    mine, theirs = connect(key=0), connect(key=1)
    job_id = post_once(mine, SMALL).json()["id"]
    path = f"/v1/jobs/{job_id}"
    attempts = [("GET", ""), ("GET", "/result"), ("POST", "/cancel"), ("DELETE", "")]
    for method, suffix in attempts:
        assert problem(theirs.request(method, path + suffix)) == (404, "not_found")
    assert listed(theirs) == []
    assert post_once(theirs, SMALL).json()["id"] != job_id
    assert state(mine, job_id)["status"] == "queued"


def test_replicas_see_the_same_jobs(connect):
    one, two = connect(replica=0), connect(replica=1)
    path = f"/v1/jobs/{submit(one, SMALL)}"
    assert two.get(path).headers["ETag"] == one.get(path).headers["ETag"]
    assert two.get("/v1/jobs").json() == one.get("/v1/jobs").json()
    two.post(f"{path}/cancel")
    assert one.get(path).json()["status"] == "canceled"


@pytest.mark.parametrize(
    ("request_body", "limit"),
    [(study_of(8000), "7200"), (BATCH | {"series": BATCH["series"] * 6}, "is 5")],
)
def test_a_job_over_a_limit_is_refused_with_the_limit(client, request_body, limit):
    response = client.post("/v1/jobs", json=request_body)
    assert problem(response) == (413, "too_large")
    assert limit in response.json()["detail"]
    assert listed(client) == []


@pytest.mark.parametrize(
    ("change", "pointer"),
    [({"kind": "other"}, "/kind"), ({"sead": 1}, "/sead"), ({"seed": 2**53}, "/seed")],
)
def test_a_bad_field_is_refused_by_name(client, change, pointer):
    response = client.post("/v1/jobs", json=SMALL | change)
    assert problem(response) == (422, "invalid_request")
    assert response.json()["errors"][0]["pointer"] == pointer


def test_a_full_queue_refuses_new_jobs_but_not_repeats(client):
    first = post_once(client, SMALL).json()["id"]
    for _ in range(QUEUE_LIMIT - 1):
        submit(client, SMALL)
    refused = client.post("/v1/jobs", json=SMALL)
    assert problem(refused) == (429, "busy")
    assert f"limit of {QUEUE_LIMIT}" in refused.json()["detail"]
    assert "Retry-After" in refused.headers
    assert post_once(client, SMALL).json()["id"] == first
    client.post(f"/v1/jobs/{first}/cancel")
    submit(client, SMALL)


def test_a_full_redis_refuses_new_jobs_and_lets_old_ones_be_deleted(client, redis):
    job_id = submit(client, SMALL)
    redis.client.config_set("maxmemory", 1)
    try:
        refused = client.post("/v1/jobs", json=SMALL)
        assert problem(refused) == (503, "unavailable")
        assert "full" in refused.json()["detail"]
        assert listed(client) == [job_id]
        assert client.delete(f"/v1/jobs/{job_id}").status_code == 204
    finally:
        redis.client.config_set("maxmemory", 0)


def test_without_redis_every_route_answers_503_and_then_recovers(client, redis):
    job_id = submit(client, SMALL)
    path = f"/v1/jobs/{job_id}"
    redis.kill()
    try:
        responses = [
            client.post("/v1/jobs", json=SMALL),
            client.get("/v1/jobs"),
            client.get(path),
            client.get(f"{path}/result"),
            client.post(f"{path}/cancel"),
            client.delete(path),
        ]
    finally:
        redis.start()
    for response in responses:
        assert problem(response) == (503, "unavailable")
        assert int(response.headers["Retry-After"]) >= 1
    assert client.get(path).json()["status"] == "queued"


def test_a_redis_that_hangs_is_given_up_on(client, redis):
    redis.popen.send_signal(signal.SIGSTOP)
    try:
        assert problem(client.get("/v1/jobs")) == (503, "unavailable")
    finally:
        redis.popen.send_signal(signal.SIGCONT)
    assert listed(client) == []
