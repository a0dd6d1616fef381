from types import SimpleNamespace

import pytest

from tests.support.processes import RedisServer, Service, Worker


@pytest.fixture(scope="session")
def one_worker(tmp_path_factory):
    """The `client` and the `redis` of a service with one worker. Leave no job running on it."""
    folder = tmp_path_factory.mktemp("one_worker")
    with (
        RedisServer(folder) as redis,
        Service(folder, redis_url=redis.url, max_batch_series=2000) as api,
        Worker(folder, redis.url),
    ):
        yield SimpleNamespace(client=api.client, redis=redis)
