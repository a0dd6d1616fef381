"""What the job routes take and return."""

from datetime import datetime
from typing import Annotated, Literal

from pydantic import Field
from typing_extensions import TypeAliasType

from unitroot.data.series import SeriesOptions
from unitroot.methods.catalogue import AnySpec
from unitroot.models import Failure, Output
from unitroot.simulation.batches import Adjustment, Batch, BatchResult
from unitroot.simulation.studies import (
    CriticalValuesStudy,
    EnvelopeResult,
    EnvelopeStudy,
    PowerResult,
    PowerStudy,
    QuantilesResult,
)

JobKind = TypeAliasType("JobKind", Literal["critical_values", "power", "power_envelope", "batch"])
JobStatus = TypeAliasType(
    "JobStatus", Literal["queued", "running", "succeeded", "failed", "canceled"]
)


class BatchJob(Batch):
    """Many series by many tests, or a bootstrap too dear for a direct request."""

    kind: Literal["batch"] = "batch"
    """Always `batch`."""


class BatchSummary(SeriesOptions):
    """A batch job's request. Its series are left out, to keep polling light."""

    kind: Literal["batch"] = "batch"
    """Always `batch`."""
    series_count: int
    """How many series were sent."""
    tests: list[AnySpec]
    """The tests run on each series."""
    adjust: Adjustment
    """How p-values are adjusted across series."""


AnyStudy = CriticalValuesStudy | PowerStudy | EnvelopeStudy
JobRequest = TypeAliasType(
    "JobRequest", Annotated[AnyStudy | BatchJob, Field(discriminator="kind")]
)
ResolvedRequest = TypeAliasType(
    "ResolvedRequest", Annotated[AnyStudy | BatchSummary, Field(discriminator="kind")]
)
JobResult = TypeAliasType("JobResult", QuantilesResult | PowerResult | EnvelopeResult | BatchResult)


class Progress(Output):
    """How far a job has come."""

    fraction: float = Field(ge=0, le=1)
    """The share of the work that is done. It is 1 only once the job has succeeded."""
    eta_seconds: float | None
    """The time left at the recent pace. Null before the first chunk, and if it ended early."""


class Job(Output):
    """Work that was accepted, and its state."""

    id: str
    """Names the job in the other routes."""
    kind: JobKind
    """What the job computes."""
    status: JobStatus
    """`succeeded`, `failed` and `canceled` are final."""
    progress: Progress
    """How far it has come."""
    created_at: datetime
    """When it was accepted."""
    started_at: datetime | None
    """When a worker first took it up."""
    finished_at: datetime | None
    """When it reached a final status."""
    expires_at: datetime | None
    """When it and its result will be deleted. Null until it finishes: unfinished jobs are kept."""
    request: ResolvedRequest
    """The request with its defaults and its seed filled in."""
    error: Failure | None
    """Why it failed."""


class JobPage(Output):
    """Some of the caller's jobs, newest first."""

    jobs: list[Job]
    """The jobs on this page."""
    next_cursor: str | None
    """Pass it as `cursor` for the next page. Null on the last."""
