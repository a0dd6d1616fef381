"""Cases for the command line and the settings."""

from tests.release import group_cases, option_sets
from tests.release.case_forms import DATA, Cases, encoded


def cases() -> Cases:
    tests = (*option_sets.SHIPPED, *group_cases.PANEL, *group_cases.COINTEGRATION)
    commands = ["", "serve", "worker", "check-worker", "analyze", "pairs", "test"]
    for command in (*commands, *(f"test {test}" for test in tests)):
        yield f"command/help/{command or 'unitroot'}", {"words": [*command.split(), "--help"]}
    file = encoded((DATA / "nelson_plosser.csv").read_bytes())
    words = ["analyze", "-", "--json", "--column", "wages"]
    yield "command/analysis/json", {"words": words, "file": file, "settings": {"transform": "log"}}
    for name, line in {
        "tests/json": "test dfgls input --column wages --transform log --trend ct --json",
        "tests/csv": "test kpss input --csv",
        "cointegration/json": "test johansen input --series wages --series real_gnp --json",
        "pairs/csv": "pairs input --trend ct --transform log --top 3 --csv",
    }.items():
        yield f"command/{name}", {"words": line.split(), "file": file}
    yield "command/refused/empty-file", {"words": ["analyze", "input"]}
    yield "command/refused/bad-port", {"words": ["serve", "--port", "70000"]}

    yield "settings/defaults/all", {}
    numbers = """port workers drain_seconds max_body_bytes max_unpacked_bytes max_json_depth
        max_series_length max_lags max_batch_series max_batch_results max_request_seconds
        heavy_concurrency heavy_queue max_buffered_bytes max_cached_tables table_ttl_seconds
        max_job_seconds max_queued_jobs max_job_results job_ttl_seconds job_lease_seconds
        max_chunk_attempts"""
    given = {name: 30 + index for index, name in enumerate(numbers.split())}
    given |= {"host": "localhost", "data_dir": "kept", "redis_url": "redis://localhost/1"}
    given |= {"log_level": "DEBUG", "api_keys": "one, two", "cors_origins": "https://App.example/"}
    yield "settings/given/all", given
    yield "settings/given/proxied", {"root_path": "/unitroot", "keep_alive_seconds": 31}
