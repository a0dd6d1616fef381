"""The same request and seed give the same bytes, whatever is killed on the way."""

import numpy as np
import psutil
import pytest

import unitroot
from tests.support.groups import entries
from tests.support.jobs import result, state, study_of, submit, under_way, wait_for_workers
from tests.support.over_time import wanders_from
from tests.support.processes import Service, still_running, wait_for

LEASE = 2
STUDY = study_of(5)


@pytest.fixture(scope="module")
def undisturbed(one_worker):
    return result(one_worker.client, submit(one_worker.client, STUDY)).content


@pytest.fixture(scope="module")
def service(tmp_path_factory, undisturbed):
    folder = tmp_path_factory.mktemp("recovery")
    with Service(folder, workers=2, job_lease_seconds=LEASE) as service:
        wait_for_workers(service.client, 2)
        yield service


def workers_of(service):
    return [child for child in service.children() if "worker" in child.cmdline()]


def redis_of(service):
    (server,) = [child for child in service.children() if "valkey" in child.name()]
    return server


def start_a_job(service):
    job_id = submit(service.client, STUDY)
    under_way(service.client, job_id)
    return job_id


def test_two_workers_share_one_job(service, undisturbed):
    workers = workers_of(service)
    before = [worker.cpu_times().user for worker in workers]
    assert result(service.client, submit(service.client, STUDY)).content == undisturbed
    spent = [worker.cpu_times().user - start for worker, start in zip(workers, before, strict=True)]
    assert min(spent) > 0.2 * sum(spent)


def test_killing_redis(service, undisturbed):
    workers = workers_of(service)
    job_id = start_a_job(service)
    redis_of(service).kill()
    assert result(service.client, job_id).content == undisturbed
    assert still_running(workers) == workers


def test_killing_a_worker(service, undisturbed):
    job_id = start_a_job(service)
    victim = workers_of(service)[0]
    victim.kill()
    assert result(service.client, job_id).content == undisturbed
    assert len(set(workers_of(service)) - {victim}) == 2


def test_killing_a_worker_in_a_job_of_monitors(service):
    series = [
        {"id": str(seed), "values": wanders_from(150, 200, seed).tolist()} for seed in range(4)
    ]
    request = {"series": series, "history": 100, "replications": 110_000, "paths": True}
    wait_for_workers(service.client, 2)
    job_id = submit(service.client, {"kind": "monitor", **request})
    under_way(service.client, job_id)
    workers_of(service)[0].kill()
    expected = unitroot.monitor_many(**request).model_dump(mode="json")
    assert result(service.client, job_id).json() == expected


def long_group_job(kind):
    """A panel in two chunks, or a pair whose last step is a long bootstrap."""
    count, nobs = (1100, 30) if kind == "panel_analysis" else (2, 1000)
    steps = np.random.default_rng(0).standard_normal((count, nobs))
    options = {}
    if kind == "cointegration_analysis":
        steps[:, : nobs // 2] *= 5
        options = {"level": 0.001}
    series = entries({f"s{place}": row for place, row in enumerate(steps.cumsum(axis=1))})
    return {"kind": kind, "series": series, **options}


@pytest.mark.parametrize("kind", ["panel_analysis", "cointegration_analysis"])
def test_killing_the_worker_of_a_groups_analysis(service, one_worker, kind):
    wait_for_workers(service.client, 2)
    request, workers = long_group_job(kind), workers_of(service)
    job_id = submit(service.client, request)
    under_way(service.client, job_id)
    # The one that is computing now holds a step.
    before = {worker: worker.cpu_times().user for worker in workers}
    busy = wait_for(lambda: [w for w in workers if w.cpu_times().user > before[w] + 0.05])
    busy[0].kill()
    assert state(service.client, job_id)["status"] == "running"
    reference = result(one_worker.client, submit(one_worker.client, request))
    assert result(service.client, job_id).content == reference.content


def test_killing_the_api_alone_leaves_no_orphan(service, undisturbed):
    job_id = start_a_job(service)
    children = service.children()
    service.kill()
    service.start()
    assert result(service.client, job_id).content == undisturbed
    wait_for(lambda: not still_running(children), what="the orphans to end")


def test_killing_everything_just_after_a_job_is_accepted(service, undisturbed):
    everything = [psutil.Process(service.pid), *service.children()]
    running = start_a_job(service)
    accepted = submit(service.client, study_of(0.01))
    # Frozen first, so that none of them sees another die and tidies up.
    for process in everything:
        process.suspend()
    for process in reversed(everything):
        process.kill()
    service.popen.wait()
    service.start()
    assert result(service.client, running).content == undisturbed
    assert result(service.client, accepted).json()["quantiles"]
