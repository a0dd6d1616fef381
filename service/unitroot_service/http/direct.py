"""Routes that go around FastAPI's dependency solver and its included routers.

Together those cost a small test a quarter of its time: see `python -m benchmarks.shortcuts`.
"""

from typing import Any

from fastapi import APIRouter, FastAPI
from fastapi.routing import APIRoute
from starlette.requests import Request
from starlette.types import Receive, Scope, Send


class DirectRoute(APIRoute):
    """A route whose endpoint takes the request and returns the response, with nothing between."""

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.app = self._respond

    async def _respond(self, scope: Scope, receive: Receive, send: Send) -> None:
        response = await self.endpoint(Request(scope, receive))
        await response(scope, receive, send)


def include(app: FastAPI, router: APIRouter) -> None:
    if router.route_class is DirectRoute:
        # `include_router` would put the solver back in front of each endpoint.
        app.routes.extend(router.routes)
    else:
        app.include_router(router)
