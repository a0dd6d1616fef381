"""Every setting of the service. Each is also a variable: `port` is `UNITROOT_PORT`."""

import math
import os
import re
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path
from typing import Annotated, Any, Literal

from pydantic import Field, PositiveFloat, PositiveInt, SecretStr, field_validator
from pydantic_settings import BaseSettings, NoDecode, SettingsConfigDict

MEGABYTE = 2**20
DAY = 24 * 60 * 60


def usable_cores(root: Path = Path("/")) -> int:
    """A container sees all the machine's cores, but may have a quota of fewer."""
    if hasattr(os, "sched_getaffinity"):
        visible = len(os.sched_getaffinity(0))
    else:
        visible = os.cpu_count() or 1
    return min([visible, *map(math.ceil, _quotas(root))])


def _quotas(root: Path) -> Iterator[float]:
    for group in _control_groups(root):
        # Versions 2 and 1 of cgroups, which write no quota as `max` and as -1.
        for names in (["cpu.max"], ["cpu.cfs_quota_us", "cpu.cfs_period_us"]):
            with suppress(OSError, ValueError):
                quota, period = " ".join((group / name).read_text() for name in names).split()
                if int(quota) > 0:
                    yield int(quota) / int(period)


def _control_groups(root: Path) -> Iterator[Path]:
    """This process's groups and those above them, whose quotas bind it too."""
    with suppress(OSError):
        for line in (root / "proc/self/cgroup").read_text().splitlines():
            _, controllers, path = line.split(":", 2)
            if not controllers or "cpu" in controllers.split(","):
                group = Path(path.lstrip("/"))
                for above in (group, *group.parents):
                    yield root / "sys/fs/cgroup" / controllers / above


class Settings(BaseSettings):
    model_config = SettingsConfigDict(
        env_prefix="UNITROOT_",
        env_ignore_empty=True,
        frozen=True,
        # Keys and Redis passwords must not reach a terminal or a log.
        hide_input_in_errors=True,
    )

    # Processes
    host: str = "127.0.0.1"
    port: int = Field(default=8000, ge=0, le=65535)
    data_dir: Path = Path(".unitroot")
    workers: int = Field(default_factory=lambda: min(usable_cores(), 4), ge=0)
    redis_url: str | None = Field(default=None, repr=False)
    root_path: str = ""
    drain_seconds: PositiveInt = 25
    # Longer than the 60 s for which nginx and most load balancers reuse an idle connection.
    keep_alive_seconds: PositiveInt = 75
    log_level: Literal["debug", "info", "warning", "error"] = "info"

    # Access
    api_keys: Annotated[tuple[SecretStr, ...], NoDecode] = ()
    cors_origins: Annotated[tuple[str, ...], NoDecode] = ()

    # One request
    max_body_bytes: PositiveInt = 64 * MEGABYTE
    max_unpacked_bytes: PositiveInt = 256 * MEGABYTE
    max_json_depth: int = Field(default=16, ge=8, le=100)
    max_series_length: PositiveInt = 1_000_000
    max_lags: PositiveInt = 500
    max_batch_series: PositiveInt = 10_000
    max_batch_results: PositiveInt = 100_000
    max_request_seconds: PositiveFloat = 20.0

    # All requests of one replica
    heavy_concurrency: PositiveInt = Field(default_factory=lambda: min(max(usable_cores(), 2), 8))
    heavy_queue: int = Field(default=64, ge=0)
    max_buffered_bytes: PositiveInt = 1024 * MEGABYTE

    # Tables simulated on demand
    max_cached_tables: PositiveInt = 20_000
    table_ttl_seconds: PositiveInt = 30 * DAY

    # Jobs
    max_job_seconds: PositiveFloat = 7200.0
    max_queued_jobs: PositiveInt = 100
    max_job_results: PositiveInt = 250_000
    job_ttl_seconds: PositiveInt = 7 * DAY
    job_lease_seconds: PositiveFloat = 15.0
    max_chunk_attempts: PositiveInt = 3

    @field_validator("api_keys", "cors_origins", mode="before")
    @classmethod
    def _split_at_commas(cls, value: Any) -> Any:
        if not isinstance(value, str):
            return value
        items = [item.strip() for item in value.split(",") if item.strip()]
        if not items or value.lstrip().startswith("["):
            raise ValueError("give one or more values separated by commas, without brackets")
        return items

    @field_validator("cors_origins")
    @classmethod
    def _as_browsers_send_them(cls, origins: tuple[str, ...]) -> tuple[str, ...]:
        origins = tuple(origin.lower().rstrip("/") for origin in origins)
        for origin in origins:
            if not re.fullmatch(r"\*|[a-z][a-z0-9+.-]*://[^/\s*]+", origin):
                raise ValueError(f"{origin!r} is no origin; write https://host[:port], or *")
        return origins

    @field_validator("root_path")
    @classmethod
    def _as_a_plain_path(cls, path: str) -> str:
        steps = [step for step in path.split("/") if step]
        if not all(re.fullmatch(r"[\w.~-]+", step, re.ASCII) and step.strip(".") for step in steps):
            raise ValueError("write a path such as /unitroot, of letters, digits and -._~")
        return "".join(f"/{step}" for step in steps)

    @field_validator("log_level", mode="before")
    @classmethod
    def _in_lower_case(cls, level: Any) -> Any:
        return level.lower() if isinstance(level, str) else level
