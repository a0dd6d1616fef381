"""Puts cases to an installation of unitroot, as its users would."""

import base64
import csv
import io
import json
import re
import subprocess
from pathlib import Path

import httpx

from tests.support.processes import Service, environment

_ROOT = Path(__file__).parents[2]


def program(python: str) -> tuple[str, ...]:
    return (python, "-P", "-m", "unitroot_service")


def ask(cases: dict, python: str, folder: Path) -> dict:
    """The answers to filled cases, by release and name. A name's first part says how to ask.

    Cases that are alike are asked once, and those of one way share a process.
    """
    first: dict[str, str] = {}
    asked_as = {
        (release, name): first.setdefault(json.dumps(case), f"{name} of {release}")
        for (release, name), case in cases.items()
    }
    answers = _ask({name: json.loads(case) for case, name in first.items()}, python, folder)
    return {key: answers[name] for key, name in asked_as.items()}


def _ask(cases: dict, python: str, folder: Path) -> dict:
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
    if helps := {name: case["words"] for name, case in under("command/help").items()}:
        pages = _module(python, "tests.release.help_pages", json.dumps(helps))
        answers |= {name: _offers(**page) for name, page in pages.items()}
    for name, case in under("command").items():
        if name not in helps:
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
        answer = {
            entry["name"]: _catalogue_entry(entry) | {"listed under": family}
            for family, entries in answer.items()
            for entry in entries
        }
    if url == "/metrics":
        answer = dict(re.findall(r"^# TYPE (unitroot\w+) (\w+)", response.text, re.MULTILINE))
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
        env=environment(**settings) | {"COLUMNS": "400", "TERMINAL_WIDTH": "400"},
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
        env=environment(**settings or {}),
        capture_output=True,
    )
    printed = done.stdout.decode()
    answer = {"status": done.returncode, "json": None}
    if printed[:1] == "{":
        answer["json"] = json.loads(printed)
    if "--csv" in words:
        answer["csv"] = csv_rows(printed)
    return answer


def _offers(status: int, text: str) -> dict:
    """The commands, flags and variables on a page of help."""
    text = re.sub(r"\x1b\[[\d;]*m", "", text)
    names = re.findall(r"^\W[ *]+(-{0,2}[a-z][a-z-]*) {2,}", text, re.MULTILINE)
    variables = re.findall(r"env var: (\w+)", text)
    return {"status": status, "offers": dict.fromkeys(names + variables, True)}


def csv_rows(table: str) -> list[dict]:
    rows = csv.DictReader(io.StringIO(table))
    return [{column: _cell(text) for column, text in row.items()} for row in rows]


def _cell(text: str) -> float | str:
    try:
        return float(text)
    except (TypeError, ValueError):
        return text
