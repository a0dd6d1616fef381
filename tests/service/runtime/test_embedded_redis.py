import stat
from pathlib import Path
from urllib.parse import unquote

import pytest
import redis

from unitroot_service.runtime.embedded_redis import claim_data_dir, embedded_redis
from unitroot_service.runtime.errors import StartupError


@pytest.mark.parametrize("name", ["data", 'a "b" 50%25 é?#', "long" * 50])
def test_data_outlives_a_killed_server(tmp_path_factory, name):
    with claim_data_dir(tmp_path_factory.mktemp("d") / name) as folder:
        with embedded_redis(folder) as (server, url), redis.Redis.from_url(url) as client:
            client.set("kept", "yes")
            server.process.kill()
        with embedded_redis(folder) as (_, again), redis.Redis.from_url(again) as client:
            assert client.get("kept") == b"yes"
    assert again == url


def test_the_server_is_private_and_syncs_every_write(tmp_path):
    with embedded_redis(tmp_path) as (_, url), redis.Redis.from_url(url) as client:
        socket = Path(unquote(url.removeprefix("unix://")))
        assert stat.S_IMODE(socket.stat().st_mode) == 0o600
        assert client.config_get("port", "appendfsync") == {"port": "0", "appendfsync": "always"}
    assert not socket.exists()


def test_a_write_cut_short_does_not_stop_the_next_start(tmp_path):
    with embedded_redis(tmp_path) as (_, url), redis.Redis.from_url(url) as client:
        client.set("kept", "yes")
    with next(tmp_path.glob("appendonlydir/*.incr.aof")).open("ab") as log:
        log.write(b"*1\r\n$5\r\nMULTI\r\n*3\r\n$3\r\nSET\r\n$4\r\nke")
    with embedded_redis(tmp_path) as (_, url), redis.Redis.from_url(url) as client:
        assert client.get("kept") == b"yes"


def test_damaged_data_is_reported_with_the_log(tmp_path):
    with embedded_redis(tmp_path):
        pass
    next(tmp_path.glob("appendonlydir/*.incr.aof")).write_bytes(b"not a command\r\n")
    with pytest.raises(StartupError, match=r"redis\.log"), embedded_redis(tmp_path):
        pass


def test_a_folder_that_cannot_be_made_is_refused(tmp_path):
    (tmp_path / "file").touch()
    with (
        pytest.raises(StartupError, match="--data-dir"),
        claim_data_dir(tmp_path / "file" / "data"),
    ):
        pass
