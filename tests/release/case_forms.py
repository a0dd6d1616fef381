"""How a case is written down. `@name` stands for one of the series that are stored with it."""

import base64
from collections.abc import Iterator
from pathlib import Path

DATA = Path(__file__).parents[1] / "data"

Cases = Iterator[tuple[str, dict]]


def label(options: dict) -> str:
    return ",".join(f"{key}={value}" for key, value in options.items()) or "defaults"


def post(name: str, route: str, body: dict) -> tuple[str, dict]:
    return f"http/{name}", {"method": "POST", "url": f"/v1/{route}", "body": body}


def call(name: str, function: str | None, *arguments, **options) -> tuple[str, dict]:
    return f"library/{name}", {"function": function, "arguments": arguments, "options": options}


def with_frame(case: tuple[str, dict]) -> tuple[str, dict]:
    """The call, followed by its result's `to_frame()`."""
    return case[0], case[1] | {"then": {"to_frame": []}}


def members(*names: str, **fields) -> list[dict]:
    return [{"id": name, "values": f"@{name}"} | fields for name in names]


def encoded(content: bytes) -> str:
    return base64.b64encode(content).decode()
