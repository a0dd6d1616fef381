"""Runs a test, handles an error and polls a job, through a generated client.

From the repository's root:

    openapi-python-client generate --path openapi/openapi.json --meta none \\
        --output-path build/unitroot_client
    PYTHONPATH=build python examples/python_client.py http://127.0.0.1:8000
"""

import os
import sys
import time

from unitroot_client import Client, models
from unitroot_client.api.jobs import create_job, get_job, get_job_result
from unitroot_client.api.tests import adf

# United States, percent, fourth quarters of 1969 to 2008 (BLS).
# fmt: off
UNEMPLOYMENT = [
    3.6, 5.8, 6.0, 5.3, 4.8, 6.6, 8.3, 7.8, 6.6, 5.9, 5.9, 7.4, 8.2, 10.7,
    8.5, 7.3, 7.0, 6.8, 5.9, 5.3, 5.4, 6.1, 7.1, 7.4, 6.6, 5.6, 5.6, 5.3,
    4.7, 4.4, 4.1, 3.9, 5.5, 5.8, 5.8, 5.4, 4.9, 4.4, 4.8, 6.9,
]
# fmt: on


def unwrap(answer):
    if isinstance(answer, models.Problem):
        sys.exit(f"{answer.code}: {answer.detail}")
    return answer


def run_test(client: Client) -> None:
    result = unwrap(adf.sync(client=client, body=models.AdfRequest(series=UNEMPLOYMENT, lags=0)))
    print(f"ADF statistic {result.statistic:.3f}. {result.conclusion}")


def handle_error(client: Client) -> None:
    match adf.sync(client=client, body=models.AdfRequest(series=UNEMPLOYMENT[:5])):
        case models.Problem(code=models.ProblemCode.SERIES_TOO_SHORT) as problem:
            print(f"Refused with {problem.code}: {problem.detail}")
        case _:
            sys.exit("Five values should be too few")


def poll_job(client: Client) -> None:
    study = models.CriticalValuesStudy(
        kind="critical_values",
        test=models.AdfSpec(test="adf", lags=0),
        nobs=100,
        probabilities=[0.05],
        replications=50_000,
        seed=1,
    )
    response = create_job.sync_detailed(client=client, body=study)
    job = unwrap(response.parsed)
    while job.status in (models.JobStatus.QUEUED, models.JobStatus.RUNNING):
        time.sleep(int(response.headers["retry-after"]))
        response = get_job.sync_detailed(job.id, client=client)
        job = unwrap(response.parsed)
    result = unwrap(get_job_result.sync(job.id, client=client))
    print(f"Simulated 5% critical value {result.quantiles[0].value:.3f}")


if __name__ == "__main__":
    url = sys.argv[1] if len(sys.argv) > 1 else "http://127.0.0.1:8000"
    key = os.environ.get("API_KEY")
    with Client(url, headers={"Authorization": f"Bearer {key}"} if key else {}) as client:
        run_test(client)
        handle_error(client)
        poll_job(client)
