"""Checks a job's request against the limits, and cuts it into chunks."""

import hashlib
import secrets

from pydantic_core import to_json

from unitroot.errors import UnitRootError
from unitroot.methods.engine import Engine
from unitroot.models import SEED_LIMIT
from unitroot.simulation.studies import CriticalValuesStudy, PowerStudy
from unitroot_service.features.jobs.schemas import AnyStudy, BatchJob
from unitroot_service.features.jobs.store import NewJob
from unitroot_service.http.limits import check_cost, check_lags, check_length
from unitroot_service.settings import Settings


def plan_job(request: AnyStudy | BatchJob, engine: Engine, settings: Settings) -> NewJob:
    if isinstance(request, BatchJob | PowerStudy):
        for index, spec in enumerate(request.tests):
            check_lags(spec, settings, "tests", index)
    elif isinstance(request, CriticalValuesStudy):
        check_lags(request.test, settings, "test")
    if isinstance(request, BatchJob):
        return _plan_batch(request, engine, settings)
    return _plan_study(request, settings)


def _plan_study(study: AnyStudy, settings: Settings) -> NewJob:
    check_length(range(study.nobs), settings, "nobs")
    remedy = "Ask for fewer replications, or split it into several jobs."
    check_cost(study.cost(), settings, remedy, as_job=True)
    # Taken before a seed is drawn, so that a repeated request still matches.
    fingerprint = _fingerprint(to_json(study))
    if study.seed is None:
        study = study.model_copy(update={"seed": secrets.randbelow(SEED_LIMIT)})
    return NewJob(study.kind, to_json(study), study.chunk_count(), fingerprint)


def _plan_batch(batch: BatchJob, engine: Engine, settings: Settings) -> NewJob:
    results = len(batch.series) * len(batch.tests)
    if results > settings.max_job_results:
        raise UnitRootError(
            "too_large",
            f"The batch has {results:,} results (series × tests), and the limit for a job is "
            f"{settings.max_job_results:,}. Split it into several jobs.",
            ("series",),
        )
    for index, series in enumerate(batch.series):
        check_length(series.values, settings, "series", index, "values")
    check_cost(batch.cost(engine), settings, "Split it into several jobs.", as_job=True)

    options = batch.model_dump(mode="json", exclude={"series"})
    summary = to_json({**options, "series_count": len(batch.series)})
    # A model would write Infinity as null, turning a bad series into one with a gap.
    inputs = [
        b"[%s]" % b",".join(to_json(dict(batch.series[i]), inf_nan_mode="constants") for i in part)
        for part in batch.parts(engine)
    ]
    return NewJob(batch.kind, summary, len(inputs), _fingerprint(summary, *inputs), inputs)


def _fingerprint(*pieces: bytes) -> str:
    digest = hashlib.sha256()
    for piece in pieces:
        digest.update(piece)
    return digest.hexdigest()
