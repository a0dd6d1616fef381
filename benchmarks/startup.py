"""Seconds to the first answers of the library and the service, without compiled kernels and with.

python -m benchmarks.startup
"""

import subprocess
import sys
import time
from pathlib import Path
from tempfile import TemporaryDirectory

from tests.support.jobs import result, study_of, submit
from tests.support.processes import Service, environment
from unitroot_service.http.examples import REAL_GDP

FIRST_CALL = "import unitroot; unitroot.{function}({series})"
LIBRARY_TARGET_SECONDS = 3
SERVICE_TARGET_SECONDS = {"nothing": 10, "everything": 4}


def caches(compiled: str, folder: str) -> dict[str, str]:
    return {"NUMBA_CACHE_DIR": folder, "XDG_CACHE_HOME": folder} if compiled == "nothing" else {}


def first_call(function: str, compiled: str) -> float:
    """The whole process, with its imports."""
    with TemporaryDirectory() as folder:
        script = FIRST_CALL.format(function=function, series=list(REAL_GDP))
        began = time.perf_counter()
        variables = environment() | caches(compiled, folder)
        subprocess.run([sys.executable, "-c", script], env=variables, check=True)
        return time.perf_counter() - began


def library() -> None:
    print("Library, with compiled     adf  analyze  target")
    for compiled in SERVICE_TARGET_SECONDS:
        adf, analysis = (first_call(function, compiled) for function in ("adf", "analyze"))
        print(f"  {compiled:20} {adf:7.1f} {analysis:8.1f} {LIBRARY_TARGET_SECONDS:7}")


def serve() -> None:
    print("Service, with compiled     adf  target  then an analysis  then a job")
    job = study_of(0.01)
    for compiled, target in SERVICE_TARGET_SECONDS.items():
        with TemporaryDirectory() as folder:
            service = Service(Path(folder), workers=2, env=caches(compiled, folder))
            began, seconds = time.perf_counter(), []
            with service:
                for route in ("/v1/tests/adf", "/v1/analysis"):
                    service.client.post(route, json={"series": REAL_GDP}).raise_for_status()
                    seconds.append(time.perf_counter() - began)
                result(service.client, submit(service.client, job))
                finished = time.perf_counter() - began
        print(f"  {compiled:20} {seconds[0]:7.1f} {target:7} {seconds[1]:17.1f} {finished:11.1f}")


def main() -> None:
    subprocess.run([sys.executable, "-m", "unitroot.warmup"], check=True)
    library()
    serve()


if __name__ == "__main__":
    main()
