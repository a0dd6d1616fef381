"""`unitroot serve` as an operator meets it."""

import json
import signal
import socket
import subprocess

import pytest

from tests.support.jobs import finished, study_of, submit, under_way, wait_for_workers
from tests.support.processes import (
    UNITROOT,
    RedisServer,
    Service,
    Worker,
    environment,
    free_port,
    still_running,
    wait_for,
)


def run(*arguments, **settings):
    command = [*UNITROOT, *map(str, arguments)]
    return subprocess.run(
        command, env=environment(**settings), capture_output=True, text=True, timeout=60
    )


@pytest.fixture(scope="module")
def service(tmp_path_factory):
    folder = tmp_path_factory.mktemp("serve")
    with Service(folder, workers=1, data_dir=folder / ("a long name " * 15)) as service:
        wait_for_workers(service.client, 1)
        yield service


def test_it_says_what_it_is_doing_in_json_lines(service):
    messages = [json.loads(line)["message"] for line in service.log().splitlines()]
    assert "kernels" in messages[0]
    assert f"Ready on {service.url}" in messages


def test_a_data_folder_in_use_is_refused(service):
    second = run("serve", "--port", free_port(), "--data-dir", service.env["UNITROOT_DATA_DIR"])
    assert second.returncode == 1
    assert "Another `unitroot serve` is using the data folder" in second.stderr
    assert finished(service.client, submit(service.client, study_of(0.01)))["status"] == "succeeded"


def test_a_taken_port_is_refused_and_a_flag_beats_its_variable(service, tmp_path):
    second = run("serve", "--port", service.port, port=free_port(), data_dir=tmp_path)
    assert second.returncode == 1
    assert f"port {service.port}: Address already in use" in second.stderr
    assert "Traceback" not in second.stderr


def test_ctrl_c_during_a_job_leaves_no_process(service):
    under_way(service.client, submit(service.client, study_of(600)))
    children = service.children()
    assert len(children) == 2
    assert service.stop(signal.SIGINT) == 0
    assert still_running(children) == []
    assert {json.loads(line)["level"] for line in service.log().splitlines()} == {"info"}


def test_sigterm_lets_a_request_in_flight_finish(tmp_path):
    body = json.dumps(study_of(0.01)).encode()
    head = (
        "POST /v1/jobs HTTP/1.1\r\nHost: 127.0.0.1\r\nContent-Type: application/json\r\n"
        f"Expect: 100-continue\r\nContent-Length: {len(body)}\r\n\r\n"
    )
    with (
        Service(tmp_path) as service,
        socket.create_connection(("127.0.0.1", service.port)) as call,
    ):
        children = service.children()
        call.sendall(head.encode())
        assert b" 100 " in call.recv(100)
        service.popen.terminate()
        wait_for(lambda: not service.is_ready(), what="new requests to be turned away")
        call.sendall(body)
        assert b" 202 " in call.recv(100)
        assert service.popen.wait(20) == 0
        assert still_running(children) == []


def test_the_api_and_a_worker_can_start_before_their_redis(tmp_path):
    redis = RedisServer(tmp_path)
    worker = Worker(tmp_path, redis.url).launch()
    try:
        with Service(tmp_path, redis_url=redis.url) as api:
            assert api.children() == []
            assert api.client.get("/readyz").json()["redis"] is False
            wait_for(lambda: "waiting for Redis" in worker.log())
            with redis:
                assert (
                    run("check-worker", redis_url=f"redis://127.0.0.1:{redis.port}/1").returncode
                    == 1
                )
                assert (
                    finished(api.client, submit(api.client, study_of(0.01)))["status"]
                    == "succeeded"
                )
                assert run("check-worker", redis_url=redis.url).returncode == 0
    finally:
        assert worker.stop() == 0
