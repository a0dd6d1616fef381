"""Seconds until `unitroot serve` is ready, with no compiled kernels and then with them.

python -m benchmarks.startup
"""

import time
from pathlib import Path
from tempfile import TemporaryDirectory

from tests.support.jobs import wait_for_workers
from tests.support.processes import Service
from unitroot_service.http.examples import REAL_GDP

TARGET_SECONDS = {"cold": 90, "warm": 5}


def main() -> None:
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


if __name__ == "__main__":
    main()
