"""Chunks that go wrong, on a worker whose studies are patched to make them."""

import signal

import pytest

from tests.support import troubled_worker as trouble
from tests.support.jobs import FINAL, finished, result, state, study_of, submit
from tests.support.processes import Worker, wait_for

ATTEMPTS = 2


def troubled(folder, redis, **settings):
    return Worker(folder, redis.url, program=trouble.PROGRAM, **settings)


def small(seed):
    return study_of(0.01, seed=seed)


class TestOnOneWorker:
    @pytest.fixture(scope="class")
    @classmethod
    def worker(cls, tmp_path_factory, redis):
        folder = tmp_path_factory.mktemp("worker")
        with troubled(folder, redis, job_lease_seconds=1, max_chunk_attempts=ATTEMPTS) as worker:
            yield worker

    def test_a_chunk_that_always_raises_fails_its_job_alone(self, client, worker):
        doomed, other = submit(client, small(trouble.ALWAYS_RAISES)), submit(client, small(1))
        job = finished(client, doomed)
        assert (job["status"], job["error"]["code"]) == ("failed", "internal_error")
        assert "ZeroDivisionError" in job["error"]["detail"]
        assert trouble.attempts(worker.folder, trouble.ALWAYS_RAISES) == ATTEMPTS
        refused = client.get(f"/v1/jobs/{doomed}/result")
        assert (refused.status_code, refused.json()["code"]) == (409, "job_failed")
        assert finished(client, other)["status"] == "succeeded"

    def test_a_chunk_that_raises_once_is_tried_again(self, client, worker):
        assert finished(client, submit(client, small(trouble.RAISES_ONCE)))["status"] == "succeeded"
        assert trouble.attempts(worker.folder, trouble.RAISES_ONCE) == 2

    def test_a_job_survives_the_loss_of_the_whole_queue(self, client, redis, worker):
        worker.popen.send_signal(signal.SIGSTOP)
        try:
            jobs = [submit(client, small(seed)) for seed in (2, 3)]
            assert redis.client.delete(*redis.client.keys("unitroot:queue:*"))
        finally:
            worker.popen.send_signal(signal.SIGCONT)
        assert [finished(client, job_id)["status"] for job_id in jobs] == ["succeeded"] * 2

    def test_a_chunk_that_always_kills_its_worker_fails_its_job_alone(self, client, worker):
        doomed, other = submit(client, small(trouble.ALWAYS_KILLS)), submit(client, small(4))

        def is_over():
            if not worker.is_running():
                worker.launch()
            return state(client, doomed)["status"] in FINAL

        wait_for(is_over, 120)
        job = state(client, doomed)
        assert (job["status"], job["error"]["code"]) == ("failed", "worker_lost")
        assert trouble.attempts(worker.folder, trouble.ALWAYS_KILLS) == ATTEMPTS
        assert finished(client, other)["status"] == "succeeded"


def stuck_in_a_chunk(client, worker):
    job_id = submit(client, small(trouble.HANGS_ONCE))
    wait_for(lambda: trouble.attempts(worker.folder, trouble.HANGS_ONCE), what="the chunk to start")
    return job_id


def test_a_killed_workers_chunk_is_redone_when_its_lease_ends(tmp_path, client, redis):
    with troubled(tmp_path, redis, job_lease_seconds=2) as worker:
        job_id = stuck_in_a_chunk(client, worker)
        worker.kill()
        worker.launch()
        redone = result(client, job_id)
        assert redone.content == result(client, submit(client, small(trouble.HANGS_ONCE))).content


def test_a_stopped_worker_hands_its_chunk_back_without_using_up_an_attempt(tmp_path, client, redis):
    with troubled(tmp_path, redis, max_chunk_attempts=1, job_lease_seconds=4) as worker:
        job_id = stuck_in_a_chunk(client, worker)
        assert worker.stop() == 0
        assert redis.client.xlen("unitroot:queue:stream") == 0, "nothing waits for a lease to end"
        worker.start()
        assert finished(client, job_id)["status"] == "succeeded"
