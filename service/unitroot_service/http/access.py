"""Who may call: API keys, CORS, and the refusal of writes from pages on other origins."""

import hashlib
import hmac
from collections.abc import Sequence

from starlette.datastructures import Headers
from starlette.middleware.cors import CORSMiddleware
from starlette.responses import Response
from starlette.types import ASGIApp, Receive, Scope, Send

from unitroot_service.http.context import ANONYMOUS, CALLER_KEY
from unitroot_service.http.errors import route_path
from unitroot_service.http.problems import ProblemError
from unitroot_service.settings import Settings

KEYED_PREFIX = "/v1/"
READING_METHODS = ("GET", "HEAD", "OPTIONS")

_EXPOSED_HEADERS = ("Content-Disposition", "ETag", "Location", "Retry-After", "X-Request-ID")
_FOREIGN_PAGE = (
    "Pages on this origin may not call the service. Add the origin to UNITROOT_CORS_ORIGINS."
)


class Cors(CORSMiddleware):
    def __init__(self, app: ASGIApp, origins: Sequence[str]) -> None:
        super().__init__(
            app,
            allow_origins=origins,
            allow_methods=("GET", "POST", "DELETE"),
            allow_headers=("*",),
            expose_headers=_EXPOSED_HEADERS,
        )

    def preflight_response(self, request_headers: Headers) -> Response:
        response = super().preflight_response(request_headers)
        if response.status_code < 400:
            return response
        return ProblemError("forbidden", _FOREIGN_PAGE, headers={"Vary": "Origin"}).response()


class Access:
    def __init__(self, app: ASGIApp, settings: Settings) -> None:
        self._app = app
        self._origins = settings.cors_origins
        self._key_digests = [_digest(key.get_secret_value().encode()) for key in settings.api_keys]

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] == "http":
            headers = dict(scope["headers"])
            if scope["method"] not in READING_METHODS and self._is_from_foreign_page(headers):
                raise ProblemError("forbidden", _FOREIGN_PAGE)
            if route_path(scope).startswith(KEYED_PREFIX):
                scope[CALLER_KEY] = self._identify(headers) if self._key_digests else ANONYMOUS
        await self._app(scope, receive, send)

    def _identify(self, headers: dict[bytes, bytes]) -> str:
        scheme, _, token = headers.get(b"authorization", b"").partition(b" ")
        bearer = token.strip() if scheme.lower() == b"bearer" else b""
        offered = _digest(headers.get(b"x-api-key") or bearer)
        # Digests have one length and all are compared, so the time taken tells nothing.
        if not sum(hmac.compare_digest(offered, known) for known in self._key_digests):
            raise ProblemError(
                "unauthorized",
                "The API key is missing or unknown. "
                "Send it as `Authorization: Bearer KEY` or `X-API-Key: KEY`.",
                headers={"WWW-Authenticate": "Bearer"},
            )
        return offered.hex()[:32]

    def _is_from_foreign_page(self, headers: dict[bytes, bytes]) -> bool:
        """CORS only hides answers from such a page; a form could still post to us."""
        origin = headers.get(b"origin", b"").lower()
        site = headers.get(b"sec-fetch-site")
        if "*" in self._origins or origin.decode("latin-1") in self._origins:
            return False
        if site is not None:
            return site not in (b"same-origin", b"none")
        # Browsers leave that header out on plain HTTP. Another origin cannot set either of
        # the X- headers without passing a preflight, so both hold behind any proxy.
        if not origin or b"x-requested-with" in headers:
            return False
        hosts = (headers.get(b"host", b""), *headers.get(b"x-forwarded-host", b"").split(b","))
        return origin.partition(b"://")[2] not in {host.strip().lower() for host in hosts if host}


def _digest(key: bytes) -> bytes:
    return hashlib.sha256(key).digest()
