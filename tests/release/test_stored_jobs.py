"""Today's `serve` opens a data folder that a release made."""

import sys

import pytest

from tests.release.contract import unknown_values
from tests.release.pinned import ASPECTS, RELEASES
from tests.release.record import request_schemas
from tests.release.stored_jobs import read_jobs, serving, submit
from unitroot_service.features.jobs.formats import released
from unitroot_service.features.jobs.kinds import KINDS
from unitroot_service.features.jobs.records import FORMAT

_SERIES = [
    {"id": name, "values": [(i * i * 7) % modulus + 1.0 for i in range(60)]}
    for name, modulus in (("a", 31), ("b", 37))
]
_BATCH = {"kind": "batch", "series": _SERIES, "tests": [{"test": "adf"}]}
# Jobs that 9df9ccd refuses. Each kind's example is sent too.
NEWER_JOBS = [
    {"kind": "analysis", "series": _SERIES},
    {"kind": "pairs", "series": _SERIES},
    _BATCH | {"outliers": "replace"},
    _BATCH | {"tests": [{"test": "adf", "inference": "auto"}]},
    _BATCH | {"tests": [{"test": "hegy", "period": 4}]},
    {"kind": "critical_values", "test": {"test": "sadf"}, "nobs": 60},
    {"kind": "power", "tests": [{"test": "leybourne-mccabe"}], "nobs": 60, "c": [0]},
]


@pytest.fixture(scope="module", params=RELEASES, ids=lambda release: release.name)
def release(request):
    return request.param


@pytest.fixture(scope="module")
def ended(release, tmp_path_factory):
    folder = tmp_path_factory.mktemp("ended")
    return read_jobs(release.jobs("*"), release.data_folder, sys.executable, folder)


@pytest.fixture(scope="module")
def idle(release, tmp_path_factory):
    """A service without workers, so the jobs stay as the release left them."""
    folder = tmp_path_factory.mktemp("idle")
    with serving(release.data_folder, sys.executable, folder, workers=0) as client:
        yield client


@pytest.mark.parametrize("aspect", ASPECTS)
@pytest.mark.parametrize("stage", ["finished", "half-done"])
def test_jobs_end_as_they_do_in_the_release(release, ended, stage, aspect):
    answers = {name: answer for name, answer in ended.items() if stage in name}
    assert {answer["job"]["status"] for answer in answers.values()} == {"succeeded"}
    release.assert_kept(answers, aspect)


def test_the_list_has_a_finished_and_a_half_done_job_of_each_kind(release, idle):
    listed = {job["id"]: job for job in idle.get("/v1/jobs?format=latest").json()["jobs"]}
    found = set()
    for stored in release.questions["jobs"].values():
        job = listed[stored["id"]]
        assert job["progress"]["fraction"] > 0
        found.add((job["kind"], job["status"]))
    kinds = release.document["components"]["schemas"]["JobKind"]["enum"]
    assert found == {(kind, status) for kind in kinds for status in ("running", "succeeded")}


def test_a_submission_repeated_after_the_upgrade_gives_the_same_job(release, idle):
    for name, stored in release.jobs("*").items():
        response = submit(idle, name, stored["request"])
        assert response.json().get("id") == stored["id"], f"{name}: {response.text}"


def test_another_request_under_a_stored_key_is_a_conflict(release, idle):
    for name, stored in release.jobs("*").items():
        request = stored["request"]
        changes = [{"seed": 99}]
        if series := request.get("series"):
            last = series[-1] | {"values": series[-1]["values"][::-1]}
            changes = [{"series": [*series[:-1], last]}, {"difference": 1}]
        for change in changes:
            assert submit(idle, name, request | change).status_code == 409, name


def test_stored_results_fit_todays_models(ended):
    """A field that is added to a result needs a default."""
    for answer in ended.values():
        KINDS[answer["job"]["kind"]].result_type.model_validate(answer["result"])


def test_the_released_lists_show_no_value_that_the_release_lacked(release, idle):
    """An old program may share its key with a new one, and cannot read the new one's jobs."""
    jobs = [*NEWER_JOBS, *(kind.example for kind in KINDS.values())]
    ids = {idle.post("/v1/jobs", json=job).raise_for_status().json()["id"] for job in jobs}
    page = {"$ref": "#/components/schemas/JobPage"}
    parameters = {one["name"] for one in release.document["paths"]["/v1/jobs"]["get"]["parameters"]}
    for query in ({}, {"all": True}, {"format": RELEASES.index(release) + 1}):
        if query.keys() <= parameters | {"format"}:
            listed = idle.get("/v1/jobs", params=query).json()
            assert unknown_values(release.document, page, listed) == []
    assert ids <= {job["id"] for job in idle.get("/v1/jobs?format=latest").json()["jobs"]}


def test_each_release_has_its_job_format_on_record(release):
    assert released(RELEASES.index(release) + 1).schemas == request_schemas(release.document)
    assert len(RELEASES) + 1 == FORMAT
