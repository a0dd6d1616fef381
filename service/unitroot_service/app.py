"""Puts the routes, the middleware and a replica's shared parts together."""

import gc
import ipaddress
import logging
import sys
from collections.abc import AsyncIterator
from contextlib import AsyncExitStack, asynccontextmanager, closing
from functools import cache, partial

from fastapi import FastAPI
from fastapi_offline import FastAPIOffline
from starlette.middleware import Middleware

from unitroot.methods.engine import Engine
from unitroot_service.features.analysis.batch import router as batch_router
from unitroot_service.features.analysis.paper_table import router as table_router
from unitroot_service.features.analysis.recipes import router as recipes_router
from unitroot_service.features.analysis.routes import router as analysis_router
from unitroot_service.features.dashboard.routes import router as dashboard_router
from unitroot_service.features.files.routes import router as files_router
from unitroot_service.features.groups.analyses import router as group_analyses_router
from unitroot_service.features.groups.routes import router as groups_router
from unitroot_service.features.jobs.routes import router as jobs_router
from unitroot_service.features.jobs.service import JobService
from unitroot_service.features.over_time.routes import router as over_time_router
from unitroot_service.features.tests.critical_values import router as critical_values_router
from unitroot_service.features.tests.routes import router as tests_router
from unitroot_service.http.access import Access, Cors
from unitroot_service.http.body_limit import BodyLimit
from unitroot_service.http.content_encoding import ContentEncoding
from unitroot_service.http.context import Context
from unitroot_service.http.direct import include
from unitroot_service.http.document.build import build_document
from unitroot_service.http.errors import CatchErrors, handle_expected_errors
from unitroot_service.http.gate import Gate
from unitroot_service.http.health import router as health_router
from unitroot_service.http.metrics import Metrics
from unitroot_service.http.observe import Observe
from unitroot_service.http.prefix import Prefix
from unitroot_service.settings import Settings
from unitroot_service.tables import RedisTables

log = logging.getLogger(__name__)

# Routes are tried in order, so the busiest go first.
_ROUTERS = (
    tests_router,
    critical_values_router,
    analysis_router,
    batch_router,
    table_router,
    recipes_router,
    groups_router,
    group_analyses_router,
    over_time_router,
    health_router,
    files_router,
    jobs_router,
    dashboard_router,
)
_QUICK_THREADS = 2
_QUICK_QUEUE = 512


def create_app(settings: Settings) -> FastAPI:
    """The API. Nothing is opened until it starts, and `settings.redis_url` is needed by then."""
    metrics = Metrics()
    cors = [Middleware(Cors, settings.cors_origins)] if settings.cors_origins else []
    prefix = [Middleware(Prefix, settings.root_path)] if settings.root_path else []
    app = FastAPIOffline(
        title="unitroot",
        redoc_url=None,
        static_url="/docs/assets",
        # The page would otherwise show a badge from a validator on the internet.
        swagger_ui_parameters={"validatorUrl": None, "defaultModelsExpandDepth": 0},
        redirect_slashes=False,
        # FastAPI's own telemetry would hand request bodies to whatever exporter is installed.
        telemetry={"tracing": False, "metrics": False, "logs": False},
        lifespan=partial(_lifespan, settings, metrics),
        # Outermost first: errors must pass through CORS, or a page could not read them.
        middleware=[
            Middleware(Observe, metrics),
            *prefix,
            *cors,
            Middleware(CatchErrors),
            Middleware(Access, settings),
            Middleware(ContentEncoding, settings),
            Middleware(BodyLimit, settings),
        ],
    )
    handle_expected_errors(app)
    for router in _ROUTERS:
        include(app, router)
    app.openapi = cache(partial(build_document, app))  # type: ignore[method-assign]
    return app


@asynccontextmanager
async def _lifespan(settings: Settings, metrics: Metrics, app: FastAPI) -> AsyncIterator[None]:
    if settings.redis_url is None:
        raise ValueError("The API needs `redis_url`. `unitroot serve` starts a Redis for it.")
    if not settings.api_keys and not _is_loopback(settings.host):
        log.warning(
            "Listening on %s without API keys: anyone who can reach it can use it and see "
            "every job. Set UNITROOT_API_KEYS.",
            settings.host,
        )
    async with AsyncExitStack() as stack:
        tables = stack.enter_context(closing(RedisTables(settings.redis_url, settings)))
        heavy = Gate("heavy", settings.heavy_concurrency, settings.heavy_queue)
        quick = Gate("quick", _QUICK_THREADS, _QUICK_QUEUE)
        tabulating = Gate("table", settings.heavy_concurrency, settings.heavy_queue)
        jobs = app.state.jobs = await stack.enter_async_context(JobService(settings))
        app.state.context = Context(
            settings=settings,
            engine=Engine(tables),
            tables=tables,
            metrics=metrics,
            jobs_health=jobs.health,
            gate=stack.enter_context(closing(heavy)),
            quick_gate=stack.enter_context(closing(quick)),
            table_gate=stack.enter_context(closing(tabulating)),
        )
        tables.keep_shipped_loaded()
        _favour_the_event_loop()
        yield


def _is_loopback(host: str) -> bool:
    try:
        return ipaddress.ip_address(host).is_loopback
    except ValueError:
        return host == "localhost"


def _favour_the_event_loop() -> None:
    # The loop waits this long for a busy thread each time it needs the interpreter lock back.
    sys.setswitchinterval(0.0002)
    # A full collection would stop every thread to walk numba's million objects.
    gc.freeze()
    # At the default of 700, a batch sets off several walks over all its millions of values.
    gc.set_threshold(10_000)
