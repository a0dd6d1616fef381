"""What the job routes take and return."""

from datetime import datetime
from typing import TYPE_CHECKING, Annotated, Literal, Union

from pydantic import BaseModel, Field
from typing_extensions import TypeAliasType

from unitroot.models import Failure, Output
from unitroot_service.features.jobs.kinds import KINDS

# A type checker cannot follow unions that are made from a list.
if TYPE_CHECKING:
    JobKind = str
    JobRequest = BaseModel
    ResolvedRequest = BaseModel
    JobResult = BaseModel
else:
    _REQUESTS = Union[*(kind.request_type for kind in KINDS.values())]
    _SUMMARIES = Union[*(kind.summary_type for kind in KINDS.values())]
    _BY_KIND = Field(discriminator="kind")
    JobKind = TypeAliasType("JobKind", Literal[*KINDS])
    JobRequest = TypeAliasType("JobRequest", Annotated[_REQUESTS, _BY_KIND])
    ResolvedRequest = TypeAliasType("ResolvedRequest", Annotated[_SUMMARIES, _BY_KIND])
    JobResult = TypeAliasType("JobResult", Union[*(kind.result_type for kind in KINDS.values())])

JobStatus = TypeAliasType(
    "JobStatus", Literal["queued", "running", "succeeded", "failed", "canceled"]
)


class Progress(Output):
    """How far a job has come."""

    fraction: float = Field(ge=0, le=1)
    """The share of the work that is done. It is 1 only once the job has succeeded."""
    eta_seconds: float | None
    """The time left at the recent pace. Null until that is known, and if it ended early."""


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
    """Why it failed. Its `code` may also be `worker_lost`: a chunk kept killing its worker."""


class JobPage(Output):
    """Some of the caller's jobs, newest first."""

    jobs: list[Job]
    """The jobs on this page."""
    next_cursor: str | None
    """Pass it as `cursor` for the next page. Null on the last."""
