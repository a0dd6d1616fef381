import shlex
import stat
import subprocess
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


HALF_A_CHANGE = b"*1\r\n$5\r\nMULTI\r\n*3\r\n$3\r\nSET\r\n$4\r\nke"


def file_with_changes(folder, *names):
    with embedded_redis(folder) as (_, url), redis.Redis.from_url(url) as client:
        for name in names:
            client.pipeline().set(name, "yes").set("other", "yes").execute()
    return next(folder.glob("appendonlydir/*.incr.aof"))


@pytest.mark.parametrize(
    "ending",
    [
        HALF_A_CHANGE,
        bytes(4096),
        HALF_A_CHANGE + bytes(100),
        # Redis itself would load this one, zeros and all.
        b"*3\r\n$3\r\nSET\r\n$4\r\nkept\r\n$3\r\nn" + bytes(4),
        b"another file's old contents\r\n",
    ],
    ids=["cut short", "zeros", "half, then zeros", "zeros in a value", "stale blocks"],
)
def test_a_damaged_end_is_cut_off_and_a_copy_is_kept(tmp_path, caplog, ending):
    file = file_with_changes(tmp_path, "kept")
    damaged = file.read_bytes() + ending
    file.write_bytes(damaged)
    with embedded_redis(tmp_path) as (_, url), redis.Redis.from_url(url) as client:
        assert client.get("kept") == b"yes"
    (copy,) = tmp_path.glob("*.damaged-*")
    assert copy.read_bytes() == damaged
    assert str(copy) in caplog.text


def test_damage_before_completed_changes_is_refused_with_a_remedy_that_works(tmp_path):
    file = file_with_changes(tmp_path, "kept", "damaged", "later")
    damaged = file.read_bytes().replace(b"$7\r\ndamaged", bytes(11))
    file.write_bytes(damaged)
    with pytest.raises(StartupError, match="backup") as refusal, embedded_redis(tmp_path):
        pass
    assert file.read_bytes() == damaged
    subprocess.run(shlex.split(str(refusal.value).partition("run: ")[2]), check=True)
    with embedded_redis(tmp_path) as (_, url), redis.Redis.from_url(url) as client:
        assert client.mget("kept", "later") == [b"yes", None]


def test_other_damage_is_reported_with_the_log(tmp_path):
    file_with_changes(tmp_path)
    next(tmp_path.glob("appendonlydir/*.base.*")).write_bytes(b"not a command\r\n")
    with pytest.raises(StartupError, match=r"redis\.log") as refusal, embedded_redis(tmp_path):
        pass
    assert "check-aof" not in str(refusal.value)


def test_a_folder_that_cannot_be_made_is_refused(tmp_path):
    (tmp_path / "file").touch()
    with (
        pytest.raises(StartupError, match="--data-dir"),
        claim_data_dir(tmp_path / "file" / "data"),
    ):
        pass
