"""A job as Redis keeps it, and as callers see it."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from datetime import UTC, datetime, timedelta
from typing import Any, NamedTuple, Self

import orjson

# Each release has a format of its own, and reads all the earlier ones: see `formats`.
FORMAT = 3

_LONGEST_POLL_SECONDS = 5
_EPOCH = datetime.fromtimestamp(0, UTC)
_MOMENTS = ("created_at", "started_at", "finished_at", "expires_at")


class Step(NamedTuple):
    """One chunk of a job or, numbered after the last chunk, the merging of them all."""

    job_id: str
    number: int


@dataclass(frozen=True)
class NewJob:
    kind: str
    format: int
    """The oldest that has everything that the request uses."""
    request: bytes
    """The resolved request, without its series."""
    chunks: int
    seconds: float
    output_bytes: int
    fingerprint: str
    """Equal for two submissions that ask for the same thing."""
    inputs: Sequence[bytes] = ()
    repeats_earlier: Callable[["JobRecord", Sequence[bytes]], bool] | None = None
    """Whether this is the request of a job of format 1 or 2, given that job and its inputs."""

    @property
    def input_bytes(self) -> int:
        return sum(map(len, self.inputs))


@dataclass(frozen=True)
class JobRecord:
    """The fields of a job's hash. Times are milliseconds since 1970."""

    fields: dict[str, str]

    @classmethod
    def of(cls, reply: list[bytes] | dict[bytes, bytes]) -> Self:
        pairs = (
            reply.items() if isinstance(reply, dict) else zip(reply[::2], reply[1::2], strict=True)
        )
        return cls({name.decode(): value.decode() for name, value in pairs})

    @property
    def format(self) -> int:
        return int(self.fields["format"])

    @property
    def stored_by(self) -> int:
        """The format of the release that accepted it. Those up to 2 did not say."""
        return int(self.fields.get("stored_by", 2))

    @property
    def id(self) -> str:
        return self.fields["id"]

    @property
    def kind(self) -> str:
        return self.fields["kind"]

    @property
    def status(self) -> str:
        return self.fields["status"]

    @property
    def chunks(self) -> int:
        return int(self.fields["chunks"])

    @property
    def request(self) -> str:
        return self.fields["request"]

    @property
    def error(self) -> dict[str, str] | None:
        return orjson.loads(self.fields["error"]) if "error" in self.fields else None

    @property
    def is_finished(self) -> bool:
        return "finished_at" in self.fields

    @property
    def retry_after_seconds(self) -> int:
        """Short enough to keep a progress bar moving, and longer while the end is far off."""
        eta = self._progress()["eta_seconds"] or 0
        return min(max(1, int(eta / 20)), _LONGEST_POLL_SECONDS)

    def document(self) -> dict[str, Any]:
        """A `Job` for orjson. The request is not parsed, so an older release's still opens."""
        error = self.error
        return {
            "id": self.id,
            "kind": self.kind,
            "status": self.status,
            "progress": self._progress(),
            **{name: self._moment(name) for name in _MOMENTS},
            "request": orjson.Fragment(self.request),
            "error": error and {"code": error["code"], "detail": error["detail"]},
        }

    def _progress(self) -> dict[str, float | None]:
        if self.status == "succeeded":
            return {"fraction": 1.0, "eta_seconds": 0.0}
        shares = (float(share) for name, share in self.fields.items() if name.startswith("share:"))
        done = int(self.fields["done"]) + sum(shares)
        eta = None
        if "pace" in self.fields and not self.is_finished:
            eta = round((self.chunks - done) * float(self.fields["pace"]) / 1000, 1)
        # Only a job that has its result is whole.
        return {"fraction": min(round(done / self.chunks, 6), 0.999), "eta_seconds": eta}

    def _moment(self, name: str) -> str | None:
        if name not in self.fields:
            return None
        moment = _EPOCH + timedelta(milliseconds=int(self.fields[name]))
        return moment.isoformat(timespec="milliseconds").replace("+00:00", "Z")
