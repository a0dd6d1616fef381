"""Runs the examples in the README and the manual, and follows their links."""

import json
import re
import shlex
from itertools import pairwise
from pathlib import Path

import pytest
from typer.testing import CliRunner

from unitroot.methods.catalogue import ALL_TESTS
from unitroot_service.cli import app

ROOT = Path(__file__).parents[1]
README = ROOT / "README.md"
PAGES = [README, *sorted((ROOT / "docs").rglob("*.md"))]


def blocks(page, language):
    return re.findall(rf"```{language}\n(.*?)```", page.read_text(), re.DOTALL)


def python_examples(page):
    """Each block of code, and the block of text right after it, if any."""
    return re.findall(r"```python\n(.*?)```(?:\s*```text\n(.*?)```)?", page.read_text(), re.DOTALL)


def commands(program, pages=PAGES):
    """Each command line that runs `program`, split into words. Quotes may span lines."""
    lines = [
        line
        for page in pages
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
def client(shared_service):
    return shared_service.client


def part_of(answer, shown):
    """`answer`, cut down to the fields of `shown` and rounded to its two decimals."""
    if isinstance(shown, dict):
        return {name: part_of(answer[name], value) for name, value in shown.items()}
    if isinstance(shown, list):
        return [part_of(*pair) for pair in zip(answer, shown, strict=True)]
    return round(answer, 2) if isinstance(shown, float) else answer


def test_the_readme_shows_the_answer_to_each_of_its_calls(client):
    answers = [json.loads(block) for block in blocks(README, "json")]
    assert "recipe" in answers[0]["results"][0]["analysis"]
    for curl, shown in zip(commands("curl", [README]), answers, strict=True):
        assert part_of(send(client, curl).json(), shown) == shown


def test_the_readme_counts_the_tests():
    assert f"It has {len(ALL_TESTS)} tests" in README.read_text()


@pytest.mark.parametrize("curl", commands("curl"))
def test_curl_examples_succeed(client, curl):
    response = send(client, curl)
    assert response.is_success, response.text


@pytest.mark.parametrize("command", commands("unitroot"))
def test_command_line_examples_succeed(command, monkeypatch):
    monkeypatch.chdir(ROOT)
    run = CliRunner().invoke(app, command[1:])
    assert run.exit_code == 0, run.output
    named = [name for flag, name in pairwise(command) if flag in ("--column", "--series")]
    assert run.stdout
    assert all(name in run.stdout for name in named)


@pytest.mark.parametrize("page", list(filter(python_examples, PAGES)), ids=lambda page: page.name)
def test_python_examples_print_what_is_shown(page, capsys, monkeypatch):
    monkeypatch.chdir(ROOT)
    names = {}
    for code, shown in python_examples(page):
        exec(code, names)
        printed = capsys.readouterr().out
        assert printed == shown if shown else printed


@pytest.mark.parametrize("page", [README, ROOT / "docs/tutorial.md"], ids=lambda page: page.name)
def test_the_first_pages_show_the_output_of_every_python_example(page):
    assert {bool(shown) for _, shown in python_examples(page)} == {True}


def links(page):
    """Each link within the repository, as a file and an anchor."""
    for link in re.findall(r"\]\((?!http)([^)]+)\)", page.read_text()):
        path, _, anchor = link.partition("#")
        yield (page.parent / path).resolve() if path else page.resolve(), anchor


def anchors(page):
    prose = re.sub(r"```.*?```", "", page.read_text(), flags=re.DOTALL)
    headings = re.findall(r"^#+ (.*)", prose, re.MULTILINE)
    return [re.sub(r"[^\w -]", "", text).lower().replace(" ", "-") for text in headings]


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    broken = [
        f"{target.name}#{anchor}"
        for target, anchor in links(page)
        if not target.exists() or (anchor and anchor not in anchors(target))
    ]
    assert broken == []


def test_the_readme_links_every_page():
    assert {page.resolve() for page in PAGES[1:]} <= {target for target, _ in links(README)}


@pytest.mark.parametrize("name", ALL_TESTS)
def test_methods_leads_to_a_page_with_each_test_and_its_references(name):
    index = (ROOT / "docs/methods.md").read_text()
    (path,) = re.findall(rf"^\| \[.*\]\((methods/.*)\) \|.*`{name}`", index, re.MULTILINE)
    text, _, references = (ROOT / "docs" / path).read_text().partition("## References")
    assert f"`{name}`" in text
    for source in ALL_TESTS[name].citation.split("; "):
        author = re.match(r"\w+", source)[0]
        for year in re.findall(r"\d{4}", source):
            assert re.search(rf"^- {author}, .*\({year}\)", references, re.MULTILINE), source
