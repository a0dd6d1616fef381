"""Calls the service through a generated client.

It runs a test, handles an error and polls a job. It then reads a file, and takes its series
through a recipe, the tests of a group, a monitor and the table for a paper.

From the repository's root:

    openapi-python-client generate --path openapi/openapi.json --meta none \\
        --output-path build/unitroot_client
    PYTHONPATH=build python examples/python_client.py http://127.0.0.1:8000
"""

import os
import sys
import time
from pathlib import Path

from unitroot_client import Client, models
from unitroot_client.api.analysis import (
    analyze,
    analyze_cointegration,
    analyze_panel,
    apply_recipes,
    table,
    undo_recipes,
)
from unitroot_client.api.files import parse_file
from unitroot_client.api.groups import ardl_bounds, gregory_hansen
from unitroot_client.api.jobs import create_job, get_job, get_job_result
from unitroot_client.api.over_time import monitor, rolling
from unitroot_client.api.tests import adf
from unitroot_client.types import File

LOG = models.Transform.LOG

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


def read_file(client: Client) -> list[models.ParsedSeries]:
    with Path(__file__).with_name("west_germany.csv").open("rb") as file:
        return unwrap(parse_file.sync(client=client, body=File(file))).series


def follow_advice(client: Client, series: models.ParsedSeries) -> None:
    request = models.AnalysisRequest(series=series.values, dates=series.dates)
    analysis = unwrap(analyze.sync(client=client, body=request))
    print(f"Advice: {analysis.advice}")

    # A recipe is plain JSON, to be stored until it is needed.
    recipe = models.Recipe.from_dict(analysis.recipe.to_dict())
    stretch = {"id": series.id, "values": series.values, "dates": series.dates, "recipe": recipe}
    applying = models.ApplyRecipes(series=[models.RecipeSeries(**stretch)])
    (treated,) = unwrap(apply_recipes.sync(client=client, body=applying)).results

    # The simplest forecast: the next treated value repeats the last.
    forecast = models.ForecastSeries(**stretch, forecast=treated.values[-1:])
    undoing = models.UndoRecipes(series=[forecast])
    (restored,) = unwrap(undo_recipes.sync(client=client, body=undoing)).results
    print(f"Forecast {restored.values[0]:.1f}")


def relate(client: Client, *parsed: models.ParsedSeries) -> None:
    series = [models.GroupSeries(id=s.id, values=s.values, dates=s.dates) for s in parsed]
    group = models.GroupAnalysisRequest(series=series)
    relation = unwrap(analyze_cointegration.sync(client=client, body=group))
    panel = unwrap(analyze_panel.sync(client=client, body=group))
    print(f"As a relation {relation.finding}; as a panel {panel.finding}")

    request = models.ArdlBoundsRequest(series=series, transform=LOG)
    for bound in unwrap(ardl_bounds.sync(client=client, body=request)).bounds:
        print(f"Bounds p-value {bound.p_value:.3f} if the others are {bound.others}")

    shifting = models.GregoryHansenRequest(series=series, transform=LOG, spread=True)
    result = unwrap(gregory_hansen.sync(client=client, body=shifting))
    print(f"Gregory-Hansen {result.statistic:.3f}, z-score {result.spread.z_score:.2f}")


def watch(client: Client, series: models.ParsedSeries) -> None:
    growth = {"series": series.values, "dates": series.dates, "transform": LOG, "difference": 1}
    watched = unwrap(monitor.sync(client=client, body=models.MonitorRequest(**growth, history=60)))
    print(f"Monitor: {watched.conclusion}")

    request = models.RollingRequest(**growth, window=40, step=4, test=models.KpssSpec(test="kpss"))
    rolled = unwrap(rolling.sync(client=client, body=request))
    print(f"Rolling p-value {rolled.p_value:.3f} over {len(rolled.windows)} windows")


def tabulate(client: Client, *parsed: models.ParsedSeries) -> None:
    series = [models.BatchSeries(id=s.id, values=s.values) for s in parsed]
    request = models.TableRequest(series=series, transform=LOG, trend=models.AdfTrend.CT)
    for row in unwrap(table.sync(client=client, body=request)).series:
        print(f"Table: {row.id} is {row.label}")


if __name__ == "__main__":
    url = sys.argv[1] if len(sys.argv) > 1 else "http://127.0.0.1:8000"
    key = os.environ.get("API_KEY")
    with Client(url, headers={"Authorization": f"Bearer {key}"} if key else {}) as client:
        run_test(client)
        handle_error(client)
        poll_job(client)
        investment, income, consumption = read_file(client)
        follow_advice(client, income)
        relate(client, consumption, income)
        watch(client, income)
        tabulate(client, investment, income, consumption)
