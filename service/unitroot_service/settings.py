"""Every setting of the service. Each is also a variable: `port` is `UNITROOT_PORT`."""

import os
import re
from pathlib import Path
from typing import Annotated, Any, Literal

from pydantic import Field, PositiveFloat, PositiveInt, SecretStr, field_validator
from pydantic_settings import BaseSettings, NoDecode, SettingsConfigDict

MEGABYTE = 2**20
DAY = 24 * 60 * 60


def _cores() -> int:
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1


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
    workers: int = Field(default_factory=lambda: min(_cores(), 4), ge=0)
    redis_url: str | None = Field(default=None, repr=False)
    drain_seconds: PositiveInt = 25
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
    heavy_concurrency: PositiveInt = Field(default_factory=lambda: min(max(_cores(), 2), 8))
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

    @field_validator("log_level", mode="before")
    @classmethod
    def _in_lower_case(cls, level: Any) -> Any:
        return level.lower() if isinstance(level, str) else level
