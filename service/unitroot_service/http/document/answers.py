"""Gives each response its examples, from answers that the service really gave.

They are recorded, since computing them would need kernels, Redis and a worker. `make openapi`
records them again, and a test holds them to what the service answers now.
"""

import json
from collections.abc import Iterator
from pathlib import Path
from typing import Any

Node = dict[str, Any]

RECORDED = Path(__file__).with_name("answers.json")


def add_answers(document: Node) -> None:
    recorded = json.loads(RECORDED.read_text(encoding="utf-8"))
    document["components"]["examples"] = problems = recorded["problems"]
    for operation in operations_of(document):
        answers = recorded["answers"].get(operation["operationId"], {})
        for status, response in operation["responses"].items():
            for media_type, content in response.get("content", {}).items():
                if int(status) >= 400:
                    content["examples"] = _with_status(problems, int(status))
                elif media_type in answers:
                    content["examples"] = answers[media_type]


def operations_of(document: Node) -> Iterator[Node]:
    for operations in document["paths"].values():
        yield from operations.values()


def _with_status(problems: Node, status: int) -> Node:
    return {
        name: {"$ref": f"#/components/examples/{name}"}
        for name, example in problems.items()
        if example["value"]["status"] == status
    }
