"""Redis as it is run in production: with a replica that takes over, Sentinel, or as a cluster."""

from contextlib import contextmanager

import pytest
import redis as redis_py

from tests.support.api import problem
from tests.support.jobs import result, study_of, submit, under_way
from tests.support.moving_address import moving_address
from tests.support.processes import Process, RedisServer, Worker, free_port, run_command, wait_for
from unitroot_service.runtime.embedded_redis import server_binary


@contextmanager
def replicated(folder):
    with (
        RedisServer(folder, "--repl-diskless-sync-delay", "0") as primary,
        RedisServer(folder, "--replicaof", "127.0.0.1", str(primary.port)) as replica,
    ):
        wait_for(lambda: replica.client.info("replication")["master_link_status"] == "up")
        yield primary, replica


def is_ready(client):
    return client.get("/readyz/jobs").is_success


def obstacle(client):
    state = client.get("/readyz")
    assert (state.status_code, state.json()["status"]) == (200, "degraded")
    detail = problem(client.get("/readyz/jobs"), 503, "unavailable")["detail"]
    assert detail == state.json()["reason"]
    return detail


def test_jobs_go_on_when_the_address_moves_to_the_replica(tmp_path, client_with):
    with replicated(tmp_path) as (old, new), moving_address(old.port) as address:
        client = client_with(redis_url=address.url)
        with Worker(tmp_path, address.url, job_lease_seconds=2):
            running = submit(client, study_of(3))
            under_way(client, running)
            old.client.execute_command("FAILOVER")
            wait_for(lambda: old.client.role()[0] == b"slave" and new.client.role()[0] == b"master")
            assert "read-only replica" in obstacle(client)

            address.target = new.port
            assert result(client, submit(client, study_of(0.01))).json()["quantiles"]
            assert result(client, running).json()["quantiles"]
            wait_for(lambda: is_ready(client))


def test_sentinel_names_the_primary_before_and_after_a_failover(tmp_path, client_with):
    port, settings = free_port(), tmp_path / "sentinel.conf"
    with replicated(tmp_path) as (old, new):
        settings.write_text(
            f"bind 127.0.0.1\nport {port}\nrequirepass p@ss\n"
            f"sentinel monitor jobs 127.0.0.1 {old.port} 1\n"
            "sentinel down-after-milliseconds jobs 1000\n"
        )
        hosts = f"127.0.0.1:{free_port()},127.0.0.1:{port}"
        url = f"redis+sentinel://{hosts}/jobs/2?sentinel_password=p%40ss"
        with Process(tmp_path, [server_binary(), str(settings), "--sentinel"]) as sentinel:
            wait_for(lambda: "+slave" in sentinel.log())
            client = client_with(redis_url=url)
            with Worker(tmp_path, url, job_lease_seconds=2):
                before = submit(client, study_of(0.01))
                answer = result(client, before).content
                assert "db2" in old.client.info("keyspace")
                wait_for(lambda: new.client.info("keyspace").keys() == {"db2"})
                old.client.wait(1, 10_000)
                old.kill()

                wait_for(lambda: "+switch-master" in sentinel.log())
                wait_for(lambda: is_ready(client))
                assert result(client, before).content == answer
                assert result(client, submit(client, study_of(0.01))).content == answer


def test_a_cluster_is_refused_at_the_start_and_whenever_it_is_met_later(tmp_path, client_with):
    options = ("--cluster-enabled", "yes", "--cluster-port", str(free_port()))
    with RedisServer(tmp_path, *options) as cluster:
        cluster.client.execute_command("CLUSTER", "ADDSLOTSRANGE", 0, 16383)
        for command in ("serve", "worker"):
            refused = run_command(command, redis_url=cluster.url, port=0)
            assert refused.returncode == 1
            assert "cluster mode" in refused.stderr
            assert "Traceback" not in refused.stderr

        def stores():
            try:
                return cluster.client.set("key", 1)
            except redis_py.ResponseError:
                return False

        wait_for(stores)
        client = client_with(redis_url=cluster.url)
        assert "cluster mode" in obstacle(client)
        refusal = problem(client.post("/v1/jobs", json=study_of(0.01)), 503, "unavailable")
        assert "cluster mode" in refusal["detail"]


@pytest.mark.parametrize(
    ("setting", "value", "cause"),
    [("maxmemory", 1, "Redis is full"), ("min-replicas-to-write", 1, "more of its replicas")],
)
def test_a_redis_that_refuses_changes_is_not_ready(redis, client_with, setting, value, cause):
    client = client_with()
    redis.client.config_set(setting, value)
    try:
        assert cause in obstacle(client)
    finally:
        redis.client.config_set(setting, 0)


def test_workers_that_cannot_run_every_job_do_not_make_it_ready(tmp_path, client_with):
    with RedisServer(tmp_path) as redis:
        client = client_with(redis_url=redis.url)
        assert "No worker" in obstacle(client)
        # All that a worker of an earlier release writes, here with no end to its life.
        redis.client.zadd("unitroot:workers", {"elsewhere#1": 10**15})
        assert "older release" in obstacle(client)
