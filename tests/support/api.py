"""Data and checks for tests of the HTTP interface."""

import numpy as np


def walk(length: int = 100, seed: int = 0) -> list[float]:
    return np.random.default_rng(seed).standard_normal(length).cumsum().tolist()


def answer(response) -> dict:
    assert response.status_code == 200, response.text
    return response.json()


def problem(response, status: int, code: str) -> dict:
    """The problem document in `response`, which must have this status and code."""
    assert response.status_code == status, response.text
    assert response.headers["content-type"] == "application/problem+json"
    document = response.json()
    assert (document["status"], document["code"]) == (status, code), document
    assert document["request_id"] == response.headers["x-request-id"]
    return document


def pointers(document: dict) -> list[str]:
    return [error["pointer"] for error in document["errors"]]


def post_text(client, path: str, text):
    return client.post(path, content=text, headers={"Content-Type": "application/json"})


def metric(client, sample: str) -> float:
    """The value of one sample, named with its labels as /metrics prints them."""
    lines = client.get("/metrics").text.splitlines()
    return float(dict(line.rsplit(" ", 1) for line in lines if line[0] != "#")[sample])
