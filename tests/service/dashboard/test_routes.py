"""The files behind the page. tests/acceptance/dashboard tries the page itself."""

import re
import subprocess
import sys
from pathlib import Path
from urllib.parse import urljoin

import pytest
from starlette.testclient import TestClient

from tests.support.api import problem
from tests.support.files import DATA
from unitroot_service.app import create_app
from unitroot_service.features.dashboard import routes
from unitroot_service.settings import Settings

STATIC = Path(routes.__file__).with_name("static")


@pytest.fixture(scope="module")
def client():
    """These routes need neither Redis nor a key, so the app is not started."""
    return TestClient(create_app(Settings(api_keys="secret")))


def test_everything_that_the_page_loads_is_served_here(client):
    unread, seen = ["/"], set()
    while unread:
        response = client.get(unread.pop())
        assert response.status_code == 200, response.url
        if response.url.path.endswith(".js"):
            assert "javascript" in response.headers["content-type"]
        if not response.url.path.endswith("plotly.min.js"):
            assert not re.search(r"https?://(?!www\.w3\.org)", response.text), response.url
            names = re.findall(r'"((?:\.\.?|dashboard)/[\w./]+)"', response.text)
            # A module's imports are relative to it, and every other address to the page.
            paths = {urljoin(response.url.path if name[0] == "." else "/", name) for name in names}
            unread += paths - seen
            seen |= paths
    files = {path.relative_to(STATIC).as_posix() for path in STATIC.rglob("*.*")}
    assert seen == {f"/dashboard/{name}" for name in files - {"index.html"} | {"plotly.min.js"}}


def test_the_policy_allows_only_our_own_scripts(client):
    policy = client.get("/").headers["content-security-policy"]
    assert "default-src 'none'; script-src 'self';" in policy


def test_the_chart_library_is_downloaded_once(client):
    etag = client.head("/dashboard/plotly.min.js").headers["etag"]
    again = client.get("/dashboard/plotly.min.js", headers={"If-None-Match": etag})
    assert again.status_code == 304


def test_plotly_is_found_without_being_imported():
    program = (
        "import sys; from unitroot_service.features.dashboard import routes; "
        "routes._plotly_files(); sys.exit('plotly' in sys.modules)"
    )
    subprocess.run([sys.executable, "-c", program], check=True)


@pytest.mark.parametrize(
    "name",
    [
        "nothing.js",
        "widgetbundle.js",
        "..%2Froutes.py",
        "kit/..%2F..%2Froutes.py",
        "kit",
        "%2E%2E",
        "%00",
    ],
)
def test_nothing_else_is_served(client, name):
    problem(client.get(f"/dashboard/{name}"), 404, "not_found")


def test_the_sample_is_the_credited_data_set(client):
    assert client.get("/dashboard/us_macro.csv").content == (DATA / "us_macro.csv").read_bytes()
