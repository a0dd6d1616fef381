import subprocess
import sys

import pytest

from tests.support.processes import run_command
from unitroot_service.cli import command_line


@pytest.mark.parametrize(
    ("arguments", "variable", "parameter", "text", "value"),
    [
        (["serve"], "PORT", "port", "81", 81),
        (["serve"], "WORKERS", "workers", "0", 0),
        (["worker"], "REDIS_URL", "redis_url", "unix:///socket", "unix:///socket"),
        (["analyze", "file"], "JSON", "as_json", "1", True),
        (["analyze", "file"], "DATE_ORDER", "date_order", "dmy", "dmy"),
    ],
)
def test_a_flag_is_also_a_variable(monkeypatch, arguments, variable, parameter, text, value):
    monkeypatch.setenv(f"UNITROOT_{variable}", text)
    name, *rest = arguments
    assert command_line().commands[name].make_context(name, rest).params[parameter] == value


def test_help_imports_nothing_slow():
    command = [sys.executable, "-X", "importtime", "-m", "unitroot_service", "--help"]
    shown = subprocess.run(command, capture_output=True, text=True, check=True)
    imported = {line.rpartition("|")[2].strip() for line in shown.stderr.splitlines()}
    assert "typer" in imported
    assert not imported & {"numba", "numpy", "fastapi", "docket", "redis"}


@pytest.mark.parametrize(
    ("arguments", "settings", "named"),
    [
        (["serve", "--workers", "-1"], {}, "--workers"),
        (["serve"], {"job_lease_seconds": "soon"}, "UNITROOT_JOB_LEASE_SECONDS"),
        (["worker", "--redis-url", "http://:hunter2@127.0.0.1"], {}, "not a Redis URL"),
        (["worker"], {}, "redis"),
        (["worker"], {"redis_url": "redis+sentinel://:hunter2@127.0.0.1:1"}, "not a Redis URL"),
        # The port is read first, so this also shows that Kubernetes' link is passed over.
        (["serve", "--workers", "-1"], {"port": "tcp://10.0.0.7:8000"}, "--workers"),
        (["serve"], {"redis_url": "redis://:hunter2@127.0.0.1:1?ssl_cert_reqs=none"}, "rediss://"),
        (["worker"], {"redis_url": "redis://:hunter2@127.0.0.1:1?db=0&pool=3"}, "`pool`"),
        (["worker"], {"redis_url": "rediss://127.0.0.1:1?ssl_cert_reqs=no"}, "`ssl_cert_reqs`"),
        (["serve", "--root-path", "/a b"], {}, "--root-path"),
    ],
)
def test_a_bad_setting_is_refused_by_name(tmp_path, arguments, settings, named):
    refused = run_command(*arguments, data_dir=tmp_path, **settings)
    assert refused.returncode != 0
    assert named in refused.stderr
    assert "Traceback" not in refused.stderr
    assert "hunter2" not in refused.stderr
    assert "PORT" not in refused.stderr
