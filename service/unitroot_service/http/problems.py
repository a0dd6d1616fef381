"""Problem documents (RFC 9457): the one shape of every error.

A route raises `ProblemError`, or lets the core's `UnitRootError` pass, and declares what it
can answer with `responses=problem_responses(404, 409)`.
"""

from collections.abc import Iterable, Mapping, Sequence
from http import HTTPStatus
from typing import Any, Literal, Self

from starlette.exceptions import HTTPException
from starlette.responses import Response
from typing_extensions import TypeAliasType

from unitroot.errors import ErrorCode, UnitRootError
from unitroot.models import Output
from unitroot_service import logs

PROBLEM_MEDIA_TYPE = "application/problem+json"
RETRY_AFTER_SECONDS = 2

ProblemCode = TypeAliasType(
    "ProblemCode",
    Literal[
        "malformed_json",
        "unauthorized",
        "forbidden",
        "not_found",
        "method_not_allowed",
        "job_not_finished",
        "job_failed",
        "job_canceled",
        "idempotency_conflict",
        "unsupported_media_type",
        ErrorCode,
        "busy",
        "internal_error",
        "unavailable",
    ],
)

# Every other code is a 422.
_STATUSES: dict[ProblemCode, int] = {
    "malformed_json": 400,
    "unauthorized": 401,
    "forbidden": 403,
    "not_found": 404,
    "method_not_allowed": 405,
    "job_not_finished": 409,
    "job_failed": 409,
    "job_canceled": 409,
    "idempotency_conflict": 409,
    "too_large": 413,
    "unsupported_media_type": 415,
    "busy": 429,
    "internal_error": 500,
    "unavailable": 503,
}

# Python 3.13 renames these two, and an answer must not depend on the interpreter.
_TITLES = {413: "Request Entity Too Large", 422: "Unprocessable Entity"}

_MEANINGS = {
    400: "The body is not JSON.",
    401: "The service has API keys, and none of them was sent.",
    403: "A page sent this from an origin that CORS does not allow.",
    404: "There is no such thing, or it belongs to another key.",
    409: "The job's state does not allow this.",
    413: "The request is over a limit, which `detail` names.",
    415: "The body has a media type that this route does not read.",
    422: "The request has no trustworthy answer; `code` and `detail` say why.",
    429: "The service is full. Try again after `Retry-After` seconds.",
    500: "A fault in the service. Its log has the `request_id`.",
    503: "The replica is stopping, or jobs cannot use Redis. Try again after `Retry-After`.",
}


class FieldError(Output):
    """What is wrong with one field."""

    pointer: str
    """A JSON pointer into the body, such as `/series/3`, or `/` and a parameter's name."""
    detail: str
    """The cause and the remedy."""


class Problem(Output):
    """An error, as RFC 9457 describes it."""

    type: str = "about:blank"
    """Always `about:blank`; tell problems apart by `code`."""
    title: str
    """The name of the HTTP status."""
    status: int
    """The HTTP status."""
    code: ProblemCode
    """A stable name for the kind of error."""
    detail: str
    """The cause and the remedy."""
    errors: list[FieldError]
    """The fields at fault; empty when the error is not about a field."""
    request_id: str
    """The id under which the service logged this request."""


class ProblemError(HTTPException):
    """Ends the request with a problem document. The status follows from the code."""

    def __init__(
        self,
        code: ProblemCode,
        detail: str,
        *,
        errors: Sequence[FieldError] = (),
        headers: Mapping[str, str] | None = None,
    ) -> None:
        status = _STATUSES.get(code, 422)
        retry = {"Retry-After": str(RETRY_AFTER_SECONDS)} if status in (429, 503) else {}
        super().__init__(status, detail, {**retry, **(headers or {})})
        self.code = code
        self.errors = list(errors)

    @classmethod
    def of(cls, error: UnitRootError) -> Self:
        errors = [FieldError(pointer=json_pointer(error.field), detail=error.detail)]
        return cls(error.code, error.detail, errors=errors if error.field else ())

    def response(self) -> Response:
        problem = Problem(
            title=_TITLES.get(self.status_code, HTTPStatus(self.status_code).phrase),
            status=self.status_code,
            code=self.code,
            detail=self.detail,
            errors=self.errors,
            request_id=logs.request_id.get() or "",
        )
        return Response(
            problem.model_dump_json(), self.status_code, self.headers, PROBLEM_MEDIA_TYPE
        )


def stopping() -> ProblemError:
    return ProblemError("unavailable", "This replica is stopping. Try again shortly.")


def json_pointer(path: Iterable[str | int]) -> str:
    return "".join("/" + str(step).replace("~", "~0").replace("/", "~1") for step in path)


def problem_responses(*statuses: int) -> dict[int | str, dict[str, Any]]:
    """OpenAPI entries for these errors.

    The document adds by itself those that follow from the kind of route: 401, 403, 500, and
    400, 413, 415, 422, 429 and 503 where there is a body.
    """
    responses: dict[int | str, dict[str, Any]] = {}
    for status in statuses:
        responses[status] = {
            "description": _MEANINGS[status],
            "content": {PROBLEM_MEDIA_TYPE: {"schema": {"$ref": "#/components/schemas/Problem"}}},
        }
        if status in (429, 503):
            responses[status]["headers"] = {
                "Retry-After": {"description": "Seconds to wait.", "schema": {"type": "integer"}}
            }
    return responses
