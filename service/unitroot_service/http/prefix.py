"""Serves the API under a path prefix, whether or not the proxy strips it."""

from fastapi.routing import iter_route_contexts
from starlette.responses import RedirectResponse
from starlette.types import ASGIApp, Receive, Scope, Send


class Prefix:
    def __init__(self, app: ASGIApp, root_path: str) -> None:
        self._app = app
        self._root = root_path
        self._is_also_ours: bool | None = None

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] == "http":
            # Starlette wants both: the prefix, and a path that begins with it.
            scope["root_path"] = self._root
            if not self._has_prefix(scope):
                scope["path"] = self._root + scope["path"]
            elif scope["path"] == self._root:
                # The dashboard's links are relative to a folder.
                return await RedirectResponse(f"{self._root}/")(scope, receive, send)
        return await self._app(scope, receive, send)

    def _has_prefix(self, scope: Scope) -> bool:
        """A prefix such as /v1 begins our own paths too, so the proxy has to strip that one."""
        if self._is_also_ours is None:
            routes = iter_route_contexts(scope["app"].routes)
            self._is_also_ours = any(self._is_under_root(route.path or "") for route in routes)
        return not self._is_also_ours and self._is_under_root(scope["path"])

    def _is_under_root(self, path: str) -> bool:
        return f"{path}/".startswith(f"{self._root}/")
