import pytest

from tests.support.processes import RedisServer, Service


@pytest.fixture(scope="module")
def redis(tmp_path_factory):
    with RedisServer(tmp_path_factory.mktemp("redis")) as server:
        yield server


@pytest.fixture(scope="module")
def client(tmp_path_factory, redis):
    """An API with no workers."""
    with Service(tmp_path_factory.mktemp("api"), redis_url=redis.url) as api:
        yield api.client
