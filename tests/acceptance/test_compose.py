"""docker-compose.yml and the Dockerfile, as far as they can be tested with no Docker engine."""

import json
import os
import re
import shlex
import shutil
import subprocess
import sys
from contextlib import ExitStack
from pathlib import Path

import httpx
import pytest

from tests.support.jobs import result, study_of, submit, under_way, wait_for_workers
from tests.support.processes import START_SECONDS, Process, environment, free_port, wait_for

pytestmark = pytest.mark.acceptance

ROOT = Path(__file__).parents[2]


@pytest.fixture(scope="module")
def services():
    # `make test` collects this file without the acceptance tests' packages.
    import yaml

    command = ["docker-compose", "--file", ROOT / "docker-compose.yml", "config"]
    checked = subprocess.run(command, env=environment(), capture_output=True, text=True)
    assert checked.returncode == 0, checked.stderr
    return yaml.safe_load(checked.stdout)["services"]


@pytest.fixture(scope="module")
def instructions():
    lines = (ROOT / "Dockerfile").read_text().replace("\\\n", "").splitlines()
    return [line.split(maxsplit=1) for line in lines if line and not line.startswith("#")]


class Container(Process):
    """A service's own command and health check, moved to free ports on loopback."""

    def __init__(self, folder, service, ports, *options):
        self._ports = ports
        path = os.pathsep.join([str(Path(sys.executable).parent), os.environ["PATH"]])
        variables = {
            name: self._moved(text) for name, text in service.get("environment", {}).items()
        }
        command = [*map(self._moved, service["command"]), *options]
        super().__init__(folder, command, environment() | {"PATH": path} | variables)
        form, *check = service["healthcheck"]["test"]
        self._check = check if form == "CMD" else ["sh", "-c", *check]

    def _moved(self, text):
        text = text.replace("//redis:", "//127.0.0.1:").replace("0.0.0.0", "127.0.0.1")
        return re.sub("|".join(self._ports), lambda port: str(self._ports[port[0]]), text)

    def passes(self, check):
        command = list(map(self._moved, check))
        return subprocess.run(command, env=self.env, capture_output=True).returncode == 0

    def is_ready(self):
        return self.passes(self._check)


def test_redis_is_kept_and_not_published(services):
    assert "ports" not in services["redis"]
    assert set(services["redis"]["networks"]) == {"private"}
    assert any(":/data" in volume for volume in services["redis"]["volumes"])


def test_workers_can_be_scaled(services):
    assert not {"ports", "container_name", "hostname"} & set(services["worker"])


def test_the_image_copies_only_what_is_in_its_context(instructions):
    context = [line[1:] for line in (ROOT / ".dockerignore").read_text().split() if line[0] == "!"]
    copied = [path for name, rest in instructions if name == "COPY" for path in rest.split()[:-1]]
    assert sorted(copied) == sorted(context)
    assert all((ROOT / path).exists() for path in copied)


def test_the_image_is_pinned_has_an_init_and_stops_within_dockers_ten_seconds(instructions):
    last = dict(instructions)
    assert re.fullmatch(r"python:\d+\.\d+\.\d+-slim-[a-z]+", last["FROM"])
    installs = [rest for name, rest in instructions if name == "RUN" and "pip install" in rest]
    assert all("--requirement" in one or "--no-build-isolation" in one for one in installs)
    assert "hatchling==" in (ROOT / "requirements/build.txt").read_text()
    assert json.loads(last["ENTRYPOINT"])[0] == "tini"
    workers_and_redis = 4
    assert int(re.search(r"DRAIN_SECONDS=(\d+)", last["ENV"])[1]) + workers_and_redis < 10


def test_the_image_compiles_its_kernels_as_the_user_it_runs_as(instructions):
    ((position, user),) = [
        (i, rest) for i, (name, rest) in enumerate(instructions) if name == "USER"
    ]
    assert int(user) != 0
    (compiling,) = [rest for name, rest in instructions[position:] if name == "RUN"]
    _, *arguments = shlex.split(compiling)
    shown = subprocess.run([sys.executable, *arguments], capture_output=True, timeout=START_SECONDS)
    assert shown.returncode == 0
    assert b"adf" in shown.stdout


def test_the_services_run_a_job_through_a_crash_of_redis(tmp_path, services, instructions):
    assert shutil.which("redis-server"), "install Debian's redis-server"
    ports = {"6379": free_port(), "8000": free_port()}
    on_loopback = ("--bind", "127.0.0.1", "--port", str(ports["6379"]))
    redis = Container(tmp_path / "redis", services["redis"], ports, *on_loopback)
    api = Container(tmp_path / "api", services["api"], ports)
    workers = [Container(tmp_path / "worker", services["worker"], ports) for _ in range(2)]
    (image_check,) = [
        json.loads(rest[rest.index("[") :]) for name, rest in instructions if name == "HEALTHCHECK"
    ]
    client = httpx.Client(base_url=f"http://127.0.0.1:{ports['8000']}", trust_env=False, timeout=30)

    with ExitStack() as stack:
        for container in (redis, api, *workers):
            assert container is workers[1] or not container.is_ready()
            stack.enter_context(container)
        stack.enter_context(client)
        assert api.passes(image_check)
        wait_for_workers(client, 2)

        undisturbed = result(client, submit(client, study_of(6))).content
        job_id = submit(client, study_of(6))
        under_way(client, job_id)
        redis.kill()
        assert not workers[0].is_ready()
        redis.start()
        assert result(client, job_id).content == undisturbed

        assert [worker.stop() for worker in workers] == [0, 0]
        wait_for(lambda: not workers[0].is_ready(), 15, "the workers' health check to fail")
