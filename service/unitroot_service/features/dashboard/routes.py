"""Serves the dashboard's files. The chart library comes from the installed plotly package."""

from functools import cache
from importlib.util import find_spec
from pathlib import Path

from fastapi import APIRouter
from starlette.requests import Request
from starlette.responses import Response
from starlette.staticfiles import StaticFiles

from unitroot_service.http.problems import ProblemError

router = APIRouter(include_in_schema=False)

_OWN_FILES = StaticFiles(directory=Path(__file__).with_name("static"))
_HEADERS = {
    "Content-Security-Policy": (
        "default-src 'none'; script-src 'self'; connect-src 'self'; img-src 'self'; "
        # plotly writes its own style sheets into the page.
        "style-src 'self' 'unsafe-inline'; "
        "base-uri 'none'; form-action 'none'; frame-ancestors 'none'"
    ),
    # Ask each time, so that modules of two versions never meet.
    "Cache-Control": "no-cache",
}


@cache
def _plotly_files() -> StaticFiles:
    # Importing plotly would cost every replica time and memory for the sake of one file.
    spec = find_spec("plotly")
    if spec is None or spec.origin is None:
        raise ProblemError("not_found", "Charts need the package plotly. Install it.")
    return StaticFiles(directory=Path(spec.origin).with_name("package_data"))


async def _serve(files: StaticFiles, name: str, request: Request) -> Response:
    response = await files.get_response(name, request.scope)
    response.headers.update(_HEADERS)
    return response


@router.api_route("/", methods=["GET", "HEAD"])
async def page(request: Request) -> Response:
    return await _serve(_OWN_FILES, "index.html", request)


@router.api_route("/dashboard/{name:path}", methods=["GET", "HEAD"])
async def asset(request: Request, name: str) -> Response:
    return await _serve(_plotly_files() if name == "plotly.min.js" else _OWN_FILES, name, request)
