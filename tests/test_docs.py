"""Runs the examples in the README and the manual, and follows their links."""

import json
import re
import shlex
import subprocess
from itertools import pairwise
from pathlib import Path

import pytest

from tests.support.processes import UNITROOT, Service

ROOT = Path(__file__).parents[1]
README = ROOT / "README.md"
PAGES = [README, *sorted((ROOT / "docs").rglob("*.md"))]


def blocks(page, language):
    return re.findall(rf"```{language}\n(.*?)```", page.read_text(), re.DOTALL)


def python_examples(page):
    """Each block of code, and the block of text right after it, if any."""
    return re.findall(r"```python\n(.*?)```(?:\s*```text\n(.*?)```)?", page.read_text(), re.DOTALL)


def commands(program):
    """Each command line that runs `program`, split into words. Quotes may span lines."""
    lines = [
        line
        for page in PAGES
        for block in blocks(page, "sh")
        for line in re.findall(r"(?:[^'\n]|'[^']*')+", block)
    ]
    return [words for line in lines if (words := shlex.split(line, True))[0].endswith(program)]


def send(client, curl):
    """What curl would send, so that the tests need no curl."""
    words = iter(word for word in curl[1:] if word != "-i")
    request = {"headers": {"Content-Type": "application/x-www-form-urlencoded"}}
    for word in words:
        if word == "-H":
            request["headers"].update([next(words).split(": ")])
        elif word in ("-d", "--data-binary"):
            data = next(words)
            request["content"] = (ROOT / data[1:]).read_bytes() if data[0] == "@" else data
        elif word == "-F":
            name, path = next(words).split("=@")
            request |= {"files": {name: (ROOT / path).read_bytes()}, "headers": {}}
        else:
            request["url"] = word.partition(":8000")[2]
    return client.post(**request)


@pytest.fixture(scope="module")
def client(tmp_path_factory):
    with Service(tmp_path_factory.mktemp("docs")) as service:
        yield service.client


def test_the_first_call_gives_the_answer_that_the_readme_shows(client):
    answer, shown = send(client, commands("curl")[0]).json(), json.loads(blocks(README, "json")[0])
    assert {name: answer[name] for name in shown} == pytest.approx(shown, abs=0.005)


@pytest.mark.parametrize("curl", commands("curl"))
def test_curl_examples_succeed(client, curl):
    response = send(client, curl)
    assert response.is_success, response.text


@pytest.mark.parametrize("command", commands("unitroot"))
def test_command_line_examples_succeed(command):
    run = subprocess.run([*UNITROOT, *command[1:]], cwd=ROOT, capture_output=True, text=True)
    assert run.returncode == 0, run.stderr
    named = [name for flag, name in pairwise(command) if flag in ("--column", "--series")]
    assert run.stdout
    assert all(name in run.stdout for name in named)


@pytest.mark.parametrize(
    ("code", "shown"), [example for page in PAGES for example in python_examples(page)]
)
def test_python_examples_print_what_is_shown(code, shown, capsys, monkeypatch):
    monkeypatch.chdir(ROOT)
    exec(code, {})
    printed = capsys.readouterr().out
    assert printed == shown if shown else printed


def test_the_readme_shows_the_output_of_its_python_example():
    assert python_examples(README)[0][1]


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    for link in re.findall(r"\]\((?!http)([^)]+)\)", page.read_text()):
        path, _, anchor = link.partition("#")
        target = page.parent / path if path else page
        assert target.exists(), link
        if anchor:
            headings = re.findall(r"^#+ (.*)", target.read_text(), re.MULTILINE)
            slugs = [re.sub(r"[^\w -]", "", text).lower().replace(" ", "-") for text in headings]
            assert anchor in slugs, link
