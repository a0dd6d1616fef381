"""Today's `serve` opens a data folder that a release made."""

import sys

import pytest

from tests.release.contract import choices, unknown_values
from tests.release.pinned import ASPECTS, RELEASES
from tests.release.stored_jobs import read_jobs, serving, submit

_SERIES = [
    {"id": name, "values": [(i * i * 7) % modulus + 1.0 for i in range(60)]}
    for name, modulus in (("a", 31), ("b", 37))
]
_BATCH = {"kind": "batch", "series": _SERIES, "tests": [{"test": "adf"}]}
# Jobs that 9df9ccd refuses. A kind that is added needs a line here.
NEWER_JOBS = [
    {"kind": "analysis", "series": _SERIES},
    {"kind": "pairs", "series": _SERIES},
    _BATCH | {"transform": "auto"},
    _BATCH | {"tests": [{"test": "adf", "inference": "auto"}]},
    _BATCH | {"tests": [{"test": "kpss", "inference": "bootstrap"}]},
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
    listed = {job["id"]: job for job in idle.get("/v1/jobs?all=true").json()["jobs"]}
    found = set()
    for stored in release.questions["jobs"].values():
        job = listed[stored["id"]]
        assert job["progress"]["fraction"] > 0
        found.add((job["kind"], job["status"]))
    kinds = release.document["components"]["schemas"]["JobKind"]["enum"]
    assert found == {(kind, status) for kind in kinds for status in ("running", "succeeded")}


def test_a_submission_repeated_after_the_upgrade_gives_the_same_job(release, idle):
    # The half-done analysis and screen were cut otherwise, which a fingerprint depends on.
    for name, stored in release.jobs("*/finished/*", "*/batch", "*/power*", "*_values").items():
        response = submit(idle, name, stored["request"])
        assert response.json().get("id") == stored["id"], f"{name}: {response.text}"


def test_the_released_list_shows_no_value_that_the_release_lacked(release, idle):
    """An old program may share its key with a new one, and cannot read the new one's jobs."""
    accepted = {job["kind"] for job in NEWER_JOBS if idle.post("/v1/jobs", json=job).is_success}
    kind = {"$ref": "#/components/schemas/JobKind"}
    before, now = (
        set(choices(document, kind)["string"]["enum"])
        for document in (release.document, idle.get("/openapi.json").json())
    )
    assert now - before <= accepted, "NEWER_JOBS lacks a valid job of a new kind"
    page = {"$ref": "#/components/schemas/JobPage"}
    assert unknown_values(release.document, page, idle.get("/v1/jobs").json()) == []
