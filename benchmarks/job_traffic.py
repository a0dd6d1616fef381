"""What one chunk costs Redis, and from that an estimate of the workers that one Redis can feed.

Everything Redis does during a job is charged to its chunks: heartbeats, leases and sweeps too.

python -m benchmarks.job_traffic
"""

import time

from benchmarks.job_bench import JobBench, job_bench
from tests.support.processes import RedisServer
from unitroot.simulation.studies import CriticalValuesStudy, PowerStudy

ADF = {"test": "adf"}
STUDIES = [
    (CriticalValuesStudy, {"kind": "critical_values", "test": ADF, "nobs": 250}),
    (
        PowerStudy,
        {"kind": "power", "tests": [ADF, {"test": "dfgls"}], "nobs": 250, "c": [0, -5, -10, -20]},
    ),
]
# Redis runs commands on one core; leave half of it for the API and for bursts.
USABLE_CORES = 0.5


def counters(redis: RedisServer) -> dict[str, float]:
    info = redis.client.info()
    return {
        "commands": info["total_commands_processed"],
        "bytes": info["total_net_input_bytes"] + info["total_net_output_bytes"],
        "cpu": info["used_cpu_sys"] + info["used_cpu_user"],
        "seconds": time.perf_counter(),
    }


def during(bench: JobBench, request: dict[str, object]) -> dict[str, float]:
    before = counters(bench.redis)
    bench.run(request)
    after = counters(bench.redis)
    return {name: after[name] - before[name] for name in before}


def main(seconds: float = 20) -> None:
    with job_bench() as bench:
        print("Per chunk        seconds  commands       kB  Redis CPU ms  workers (estimate)")
        for model, request in STUDIES:
            cost = model.parse(request | {"replications": 100_000}).cost()
            sized = request | {"replications": round(100_000 * seconds / cost)}
            chunks = model.parse(sized).chunk_count()
            used = {what: n / chunks for what, n in during(bench, sized).items()}
            print(
                f"{request['kind']:16} {used['seconds']:7.2f} {used['commands']:9,.0f} "
                f"{used['bytes'] / 1000:8.1f} {1000 * used['cpu']:13.1f} "
                f"{USABLE_CORES * used['seconds'] / used['cpu']:19,.0f}"
            )


if __name__ == "__main__":
    main()
