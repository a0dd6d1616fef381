"""Seconds to the first answers of the library and the service, without compiled kernels and with.

python -m benchmarks.startup
"""

import subprocess
import sys
import time
from pathlib import Path
from tempfile import TemporaryDirectory

from tests.support.jobs import wait_for_workers
from tests.support.processes import Service, environment
from unitroot_service.http.examples import REAL_GDP

TARGET_SECONDS = {"cold": 90, "warm": 5}
FIRST_CALL_TARGET_SECONDS = 8

FIRST_CALLS = """
import time
import numpy as np
import unitroot

walk = np.random.default_rng(0).standard_normal(200).cumsum()
for function in (unitroot.adf, unitroot.analyze):
    began = time.process_time()
    function(walk)
    print(time.process_time() - began)
"""


def library() -> None:
    print("CPU seconds of  first adf  then analyze  target for adf")
    with TemporaryDirectory() as folder:
        for start, target in (("cold", FIRST_CALL_TARGET_SECONDS), ("warm", "")):
            printed = subprocess.check_output(
                [sys.executable, "-c", FIRST_CALLS], env=environment() | {"NUMBA_CACHE_DIR": folder}
            )
            adf, analysis = map(float, printed.split())
            print(f"  {start:12} {adf:10.1f} {analysis:13.1f} {target:15}")


def serve() -> None:
    print("Seconds to  first answer  two workers  target  share of it")
    with TemporaryDirectory() as name:
        folder = Path(name)
        for start, target in TARGET_SECONDS.items():
            service = Service(folder, workers=2, env={"NUMBA_CACHE_DIR": str(folder / "kernels")})
            began = time.perf_counter()
            with service:
                service.client.post("/v1/tests/adf", json={"series": REAL_GDP}).raise_for_status()
                answered = time.perf_counter() - began
                wait_for_workers(service.client, 2)
                staffed = time.perf_counter() - began
            print(
                f"  {start:8} {answered:13.1f} {staffed:12.1f} {target:7} {answered / target:12.2f}"
            )


def main() -> None:
    library()
    serve()


if __name__ == "__main__":
    main()
