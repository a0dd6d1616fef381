"""A Redis that is there, but set wrongly, is told apart from one that is not."""

import re
from pathlib import Path

import pytest

from tests.support.api import problem
from tests.support.jobs import finished, study_of, submit
from tests.support.processes import Service, Worker, free_port, run_command, wait_for

MANUAL = Path(__file__).parents[3] / "docs/deployment.md"


def url_of(redis, user="", database=0):
    return f"redis://{user}127.0.0.1:{redis.port}/{database}"


@pytest.mark.parametrize(
    ("rules", "user", "database", "cause"),
    [
        ("", "", 99, "no database with the number"),
        ("", "someone:hunter3@", 0, "refused the user name or password"),
        ("~* +@all", "someone:hunter2@", 0, "channels"),
        ("~* &unitroot:* +@all", "someone:hunter2@", 0, "channels"),
        ("~other:* &* +@all", "someone:hunter2@", 0, "ACL"),
        ("~* &* +@all -@scripting", "someone:hunter2@", 0, "ACL"),
    ],
)
def test_check_worker_names_the_cause(redis, rules, user, database, cause):
    redis.client.execute_command(*f"ACL SETUSER someone reset on >hunter2 {rules}".split())
    check = run_command("check-worker", redis_url=url_of(redis, user, database))
    assert check.returncode == 1
    assert cause in check.stderr
    assert not re.search("Traceback|hunter", check.stderr)


def test_a_redis_that_is_not_there_cannot_be_reached():
    check = run_command("check-worker", redis_url=f"redis://127.0.0.1:{free_port()}/0")
    assert "cannot be reached" in check.stderr


def test_the_api_names_a_wrong_database(client_with, redis, caplog):
    client = client_with(redis_url=url_of(redis, database=99))
    assert "no database with the number" in caplog.text
    assert "no database" in problem(client.get("/v1/jobs"), 503, "unavailable")["detail"]


def test_jobs_are_accepted_without_the_info_command(client_with, redis, caplog):
    rules = "reset on >secret ~unitroot:* &* +@all -@dangerous"
    redis.client.execute_command(*f"ACL SETUSER modest {rules}".split())
    client = client_with(redis_url=url_of(redis, "modest:secret@", database=1))
    submit(client, study_of(0.01))
    assert "Jobs are in trouble" not in caplog.text


def test_a_user_without_channels_is_named_and_the_manuals_acl_mends_it(tmp_path, redis):
    redis.client.execute_command(*["ACL", "SETUSER", "unitroot", "on", ">PASSWORD", "~*", "+@all"])
    url = url_of(redis, "unitroot:PASSWORD@")
    worker = Worker(tmp_path, url).launch()
    try:
        with Service(tmp_path, redis_url=url) as api:
            job_id = submit(api.client, study_of(0.01))
            wait_for(lambda: "may not use the queue's channels" in worker.log())
            assert "may not use the queue's channels" in api.log()
            assert api.client.get("/readyz").json()["status"] == "degraded"

            rules = re.search(r"^ACL SETUSER unitroot (.*)", MANUAL.read_text(), re.MULTILINE)[1]
            redis.client.execute_command(*f"ACL SETUSER unitroot reset {rules}".split())
            assert finished(api.client, job_id)["status"] == "succeeded"
            redis.client.acl_log_reset()
            assert finished(api.client, submit(api.client, study_of(0.01)))["status"] == "succeeded"
            assert redis.client.acl_log() == []
    finally:
        assert worker.stop() == 0
