"""Runs the benchmarks, each in a process of its own: `python -m benchmarks [NAME ...]`."""

import os
import platform
import subprocess
import sys

NAMES = (
    "peer_size",
    "library_speed",
    "long_series",
    "file_speed",
    "file_limits",
    "cointegration_speed",
    "gregory_hansen_speed",
    "pairs_screen",
    "unshipped_nulls",
    "over_time_speed",
    "breaks_speed",
    "breaks_accuracy",
    "order_accuracy",
    "probabilities",
    "real_series",
    "forecasts",
    "analysis_speed",
    "http_rate",
    "http_batch",
    "http_load",
    "shortcuts",
    "job_speed",
    "job_memory",
    "job_traffic",
    "startup",
)


def main() -> None:
    names = sys.argv[1:] or NAMES
    if unknown := set(names) - set(NAMES):
        sys.exit(f"No benchmark {', '.join(sorted(unknown))}. Choose from: {', '.join(NAMES)}.")
    print(f"{platform.machine()}, {os.cpu_count()} cores, Python {platform.python_version()}")
    failed = []
    for name in names:
        print(f"\n## {name}", flush=True)
        if subprocess.run([sys.executable, "-m", f"benchmarks.{name}"], check=False).returncode:
            failed.append(name)
    if failed:
        sys.exit(f"These did not finish: {', '.join(failed)}.")


if __name__ == "__main__":
    main()
