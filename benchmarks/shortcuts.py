"""What the service gains by going around its libraries: `python -m benchmarks.shortcuts`.

A shortcut stays only while it saves a tenth of a request. Times are CPU time in this process.
"""

import os
import statistics
import threading
import time
import timeit
from collections.abc import Callable
from contextlib import redirect_stderr
from pathlib import Path
from tempfile import TemporaryDirectory
from unittest.mock import patch

import numpy as np
import orjson
import uvloop
from fastapi import FastAPI

import unitroot
from tests.support.processes import RedisServer
from unitroot.models import Output
from unitroot_service.app import create_app
from unitroot_service.http.json_reader import read_json
from unitroot_service.logs import configure_logging
from unitroot_service.settings import Settings

WALKS = np.random.default_rng(0).standard_normal((10_000, 250)).cumsum(axis=1).tolist()


async def seconds_a_request(app: FastAPI, path: str, count: int = 50) -> float:
    message = {"type": "http.request", "body": orjson.dumps({"series": WALKS[0]})}
    scope = {"type": "http", "method": "POST", "path": path, "query_string": b""}

    async def receive() -> dict:
        return message

    async def send(answer: dict) -> None:
        assert answer.get("status", 200) == 200

    started = time.thread_time()
    for _ in range(count):
        await app(scope | {"headers": [(b"content-type", b"application/json")]}, receive, send)
    return (time.thread_time() - started) / count


async def compare_routing(settings: Settings, rounds: int = 40) -> None:
    direct = create_app(settings)
    with patch("unitroot_service.app.include", FastAPI.include_router):
        plain = create_app(settings)
    async with direct.router.lifespan_context(direct):
        plain.state = direct.state
        for path in ("/v1/tests/adf", "/v1/tests/zivot-andrews"):
            turns = [
                (await seconds_a_request(direct, path), await seconds_a_request(plain, path))
                for _ in range(rounds)
            ]
            ours, theirs = map(statistics.median, zip(*turns, strict=True))
            print(
                f"{path}, T = 250: {ours * 1e6:.0f} µs on a direct route, {theirs * 1e6:.0f} µs "
                f"on FastAPI's own; saves {1 - ours / theirs:.0%} (target 10%)"
            )


def longest_stall(parse: Callable[[], object]) -> float:
    """The most CPU time that passes without this thread running, while another parses."""
    kept = []
    parser = threading.Thread(target=lambda: kept.append(parse()))
    moments = [time.process_time()]
    parser.start()
    while parser.is_alive():
        time.sleep(0.001)
        moments.append(time.process_time())
    return float(np.diff([*moments, time.process_time()]).max())


def compare_parsing() -> None:
    text = orjson.dumps({"series": [{"id": "x", "values": values} for values in WALKS]})
    ours = longest_stall(lambda: read_json(text, max_depth=16, max_items=len(WALKS)))
    theirs = longest_stall(lambda: orjson.loads(text))
    print(
        f"A body of {len(text) / 2**20:.0f} MB stalls other requests for {ours * 1e3:.0f} ms when "
        f"read in pieces, and for {theirs * 1e3:.0f} ms when read whole"
    )


def compare_results(rounds: int = 200) -> None:
    walk = np.array(WALKS[0])
    validating = classmethod(lambda kind, fields: kind.model_validate(fields))

    def seconds() -> float:
        return timeit.timeit(lambda: unitroot.adf(walk), number=20) / 20

    ours = theirs = seconds() + 1
    for _ in range(rounds):
        ours = min(ours, seconds())
        with patch.object(Output, "trusted", validating):
            theirs = min(theirs, seconds())
    print(
        f"`adf` in the library, T = 250: {ours * 1e6:.1f} µs, and {theirs * 1e6:.1f} µs with a "
        f"validated result; saves {1 - ours / theirs:.0%} (target 10%)"
    )


def main() -> None:
    compare_results()
    with (
        TemporaryDirectory() as folder,
        RedisServer(Path(folder)) as redis,
        open(os.devnull, "w") as nowhere,
    ):
        settings = Settings(redis_url=redis.url)
        with redirect_stderr(nowhere):
            configure_logging(settings)
        uvloop.run(compare_routing(settings))
    # After an app has started, so that threads and the collector are set as they are in service.
    compare_parsing()


if __name__ == "__main__":
    main()
