"""The service under a path prefix, behind a real nginx."""

import re
import shutil
from urllib.parse import urljoin

import httpx
import pytest

from tests.support.api import answer, problem, walk
from tests.support.jobs import study_of
from tests.support.processes import Process, Service, free_port

pytestmark = pytest.mark.acceptance

PREFIX = "/stats/unitroot"
KEY = "a-key-0123456789"
CONFIGURATION = """
daemon off;
master_process off;
pid nginx.pid;
events {{}}
http {{
    access_log off;
    {temporary_paths}
    server {{
        listen 127.0.0.1:{port};
        location {prefix}/ {{ proxy_pass {upstream}; }}
    }}
}}
"""


class Nginx(Process):
    def __init__(self, folder, upstream):
        port = free_port()
        self.url = f"http://127.0.0.1:{port}"
        binary = shutil.which("nginx") or "/usr/sbin/nginx"
        super().__init__(folder, [binary, "-p", str(folder), "-c", "nginx.conf", "-e", "stderr"])
        modules = ("client_body", "proxy", "fastcgi", "uwsgi", "scgi")
        paths = " ".join(f"{name}_temp_path {name};" for name in modules)
        (folder / "nginx.conf").write_text(
            CONFIGURATION.format(port=port, prefix=PREFIX, upstream=upstream, temporary_paths=paths)
        )

    def is_ready(self):
        try:
            return bool(httpx.get(self.url, trust_env=False))
        except httpx.TransportError:
            return False


@pytest.fixture(scope="module")
def service(tmp_path_factory):
    service = Service(tmp_path_factory.mktemp("service"), api_keys=KEY)
    service.command += ["--root-path", PREFIX]
    with service:
        yield service


@pytest.fixture(scope="module", params=["/", ""], ids=["prefix stripped", "prefix kept"])
def client(request, tmp_path_factory, service):
    with (
        Nginx(tmp_path_factory.mktemp("nginx"), service.url + request.param) as nginx,
        httpx.Client(base_url=nginx.url, headers={"X-API-Key": KEY}, trust_env=False) as client,
    ):
        yield client


@pytest.mark.parametrize("page", ["/", "/docs"])
def test_a_page_and_everything_that_it_links_to_open(client, page):
    links = re.findall(r"""(?:href=|src=|url: )["']([^"'#]+)""", client.get(PREFIX + page).text)
    assert len(links) >= 4
    for link in links:
        assert client.get(urljoin(PREFIX + page, link)).status_code == 200, link


def test_the_document_leads_a_client_to_the_routes(client):
    (server,) = answer(client.get(f"{PREFIX}/openapi.json"))["servers"]
    answer(client.post(f"{server['url']}/v1/tests/adf", json={"series": walk()}))


def test_a_job_is_at_its_location(client):
    accepted = client.post(f"{PREFIX}/v1/jobs", json=study_of(0.01))
    assert answer(client.get(accepted.headers["Location"])) == accepted.json()


def test_keys_are_still_needed(client):
    problem(client.get(f"{PREFIX}/v1/jobs", headers={"X-API-Key": ""}), 401, "unauthorized")
