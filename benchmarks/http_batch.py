"""10,000 series of 250 values through /v1/batch: `python -m benchmarks.http_batch`."""

import statistics
import tempfile
import time
from pathlib import Path

import numpy as np
import orjson

from benchmarks.bare_routes import arch_adf
from tests.support.processes import Service
from unitroot_service.features.analysis.batch import values_as_array
from unitroot_service.http.json_reader import read_json


def request_for(walks: np.ndarray) -> bytes:
    series = [{"id": str(index), "values": y} for index, y in enumerate(walks)]
    body = {"series": series, "tests": [{"test": "adf"}]}
    return orjson.dumps(body, option=orjson.OPT_SERIALIZE_NUMPY)


def through_http(service: Service, route: str, walks: np.ndarray) -> list[float]:
    """The statistics, from arrays to numbers: the client's JSON work is part of the time."""
    response = service.client.post(
        route,
        content=request_for(walks),
        headers={"Content-Type": "application/json"},
    )
    rows = orjson.loads(response.raise_for_status().content)["results"]
    return [row.get("result", row)["statistic"] for row in rows]


def json_alone(walks: np.ndarray) -> float:
    """The seconds to write the request, parse it and get arrays back, with no HTTP and no test."""
    started = time.perf_counter()
    read_json(request_for(walks), max_depth=8, max_items=len(walks), shrink=values_as_array)
    return time.perf_counter() - started


def main(count: int = 10_000, rounds: int = 5) -> None:
    walks = np.random.default_rng(0).standard_normal((count, 250)).cumsum(axis=1)
    arch_adf(walks[0])
    started = time.perf_counter()
    expected = [arch_adf(y)["statistic"] for y in walks]
    arch = time.perf_counter() - started
    print(f"{count:,} series of 250 in a loop over arch: {arch:.1f} s")
    floor = statistics.median(json_alone(walks) for _ in range(rounds))
    print(f"  the request's JSON alone: {floor:.2f} s; ratio {arch / floor:.1f}")

    with tempfile.TemporaryDirectory() as folder, Service(Path(folder)) as service:
        for route in ("/v1/batch", "/v1/batch/compact"):
            times = []
            for _ in range(rounds):
                started = time.perf_counter()
                found = through_http(service, route, walks)
                times.append(time.perf_counter() - started)
            np.testing.assert_allclose(found, expected, atol=1e-7)
            ours = statistics.median(times)
            print(f"  {route}: {ours:.2f} s; ratio {arch / ours:.1f} (target 50)")


if __name__ == "__main__":
    main()
