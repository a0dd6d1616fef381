import socket
import threading
from contextlib import ExitStack, contextmanager

import httpx
import pytest
import uvicorn

from tests.support.processes import RedisServer, Service, wait_for
from unitroot_service.app import create_app
from unitroot_service.settings import Settings


@pytest.fixture(scope="module")
def redis(tmp_path_factory):
    with RedisServer(tmp_path_factory.mktemp("redis")) as server:
        yield server


@pytest.fixture(scope="module")
def service(tmp_path_factory, redis):
    """`unitroot serve` with default limits and no workers."""
    with Service(tmp_path_factory.mktemp("service"), redis_url=redis.url) as running:
        yield running


@pytest.fixture(scope="module")
def client(service):
    return service.client


@contextmanager
def _served(app):
    server = uvicorn.Server(uvicorn.Config(app, log_config=None, ws="none", lifespan="on"))
    with socket.create_server(("127.0.0.1", 0)) as listener:
        url = f"http://127.0.0.1:{listener.getsockname()[1]}"
        thread = threading.Thread(target=server.run, args=([listener],), daemon=True)
        thread.start()
        try:
            wait_for(lambda: server.started)
            with httpx.Client(base_url=url, timeout=300, trust_env=False) as client:
                client.app = app
                yield client
        finally:
            server.should_exit = True
            thread.join()


@pytest.fixture
def client_with(redis):
    """Serves an app with other settings from a thread, which is quicker than a process.

    It listens on loopback whatever `host` says. The client's `app` is the app.
    """
    with ExitStack() as stack:
        yield lambda **settings: stack.enter_context(
            _served(create_app(Settings(**{"redis_url": redis.url} | settings)))
        )
