"""Puts cases to an installation of unitroot, as its users would."""

import base64
import json
import re
import subprocess
from pathlib import Path

import httpx

from tests.support.processes import Service, environment

_ROOT = Path(__file__).parents[2]


def program(python: str) -> tuple[str, ...]:
    return (python, "-P", "-m", "unitroot_service")


def ask(questions: dict, names: list[str], python: str, folder: Path) -> dict:
    """The answers to the named cases. The first part of a name says how it is asked."""
    cases = {name: filled(questions["cases"][name], questions["series"]) for name in names}

    def under(way: str) -> dict:
        return {name: case for name, case in cases.items() if name.startswith(f"{way}/")}

    answers = {}
    if requests := under("http"):
        with Service(folder, program=program(python)) as service:
            answers |= {name: _request(service.client, **case) for name, case in requests.items()}
    if calls := under("library"):
        answers |= _module(python, "tests.release.library_calls", json.dumps(calls))
    for name, case in under("settings").items():
        answers[name] = _module(python, "tests.support.settings", "", **case)
    for name, case in under("command").items():
        answers[name] = _command(python, folder, **case)
    return answers


def filled(value, series: dict):
    """`value` with each `@name` replaced by that series."""
    if isinstance(value, dict):
        return {key: filled(item, series) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [filled(item, series) for item in value]
    return series[value[1:]] if isinstance(value, str) and value.startswith("@") else value


def _request(client: httpx.Client, method, url, body=None, file=None, form=False, headers=None):
    content = None if file is None else base64.b64decode(file)
    payload = {"files": {"file": content}} if form else {"content": content, "json": body}
    response = client.request(method, url, headers=headers, **payload)
    media_type = response.headers["content-type"]
    answer = response.json() if "json" in media_type else {"text": response.text}
    if "request_id" in answer:
        answer["request_id"] = bool(answer["request_id"])
    if url == "/v1/tests" and response.is_success:
        answer = {entry["name"]: _catalogue_entry(entry) for entry in answer["tests"]}
    return {"status": response.status_code, "media_type": media_type, "body": answer}


def _catalogue_entry(entry: dict) -> dict:
    """Its lists may grow, but the first form, trend and inference are the defaults."""
    lists = {key: value for key, value in entry.items() if isinstance(value, list)}
    firsts = {f"first of {key}": lists[key][:1] for key in ("forms", "trends", "inference")}
    return entry | firsts | {key: dict.fromkeys(map(str, lists[key]), True) for key in lists}


def _module(python: str, module: str, text: str, **settings):
    done = subprocess.run(
        [python, "-m", module],
        input=text,
        cwd=_ROOT,
        env=environment(**settings),
        capture_output=True,
        text=True,
    )
    assert done.returncode == 0, done.stderr
    return json.loads(done.stdout)


def _command(python: str, folder: Path, words, file="", settings=None):
    content = base64.b64decode(file)
    (folder / "input").write_bytes(content)
    done = subprocess.run(
        [*program(python), *words],
        input=content,
        cwd=folder,
        env=environment(**settings or {}) | {"COLUMNS": "400", "TERMINAL_WIDTH": "400"},
        capture_output=True,
    )
    printed = re.sub(r"\x1b\[[\d;]*m", "", done.stdout.decode())
    if "--help" in words:
        names = re.findall(r"^\W[ *]+(-{0,2}[a-z][a-z-]*) {2,}", printed, re.MULTILINE)
        variables = re.findall(r"env var: (\w+)", printed)
        return {"status": done.returncode, "offers": dict.fromkeys(names + variables, True)}
    return {"status": done.returncode, "json": json.loads(printed) if printed[:1] == "{" else None}
