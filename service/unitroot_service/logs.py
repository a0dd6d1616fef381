"""Logs: one JSON object a line on standard error, or a few plain lines on a terminal.

Fields passed as `extra=` become keys. Nothing that callers send as data may be passed.
"""

import logging
import sys
import traceback
from contextvars import ContextVar
from datetime import UTC, datetime
from typing import Any

import orjson

from unitroot_service.settings import Settings

request_id: ContextVar[str | None] = ContextVar("request_id", default=None)

_NOT_FIELDS = {*vars(logging.makeLogRecord({})), "message", "asctime", "color_message"}


class JsonFormatter(logging.Formatter):
    def format(self, record: logging.LogRecord) -> str:
        entry: dict[str, Any] = {
            "time": datetime.fromtimestamp(record.created, UTC),
            "level": record.levelname.lower(),
            "logger": record.name,
            "message": record.getMessage(),
        }
        if (current := request_id.get()) is not None:
            entry["request_id"] = current
        entry |= {key: value for key, value in vars(record).items() if key not in _NOT_FIELDS}
        if record.exc_info and (error := record.exc_info[1]) is not None:
            # An exception's message may quote the series, so only its type and place are kept.
            entry["exception"] = type(error).__qualname__
            entry["trace"] = [
                f"{frame.filename}:{frame.lineno} in {frame.name}"
                for frame in traceback.extract_tb(error.__traceback__)
            ]
        return orjson.dumps(entry, default=str).decode()


class PlainFormatter(JsonFormatter):
    """The message alone. Trouble also shows its level and fields, such as where it was raised."""

    def format(self, record: logging.LogRecord) -> str:
        entry = orjson.loads(super().format(record))
        level, message = entry.pop("level"), entry.pop("message")
        del entry["time"], entry["logger"]
        fields = f" {orjson.dumps(entry).decode()}" if entry else ""
        line = message if level == "info" else f"{level.capitalize()}: {message}{fields}"
        return "".join(letter if letter.isprintable() else " " for letter in line)


def is_plain(settings: Settings) -> bool:
    """Whether a person is watching, who did not ask for every line."""
    return sys.stderr.isatty() and settings.log_level.lower() != "debug"


def configure_logging(settings: Settings, *, plain_from: str = "unitroot_service") -> None:
    """Send this process's logs, uvicorn's included, to standard error.

    A terminal gets plain lines: warnings, errors, and whatever loggers under `plain_from` say.
    """
    handler = logging.StreamHandler(sys.stderr)
    handler.setFormatter(JsonFormatter())
    if is_plain(settings):
        handler.setFormatter(PlainFormatter())
        handler.addFilter(
            lambda each: each.levelno > logging.INFO or each.name.startswith(plain_from)
        )
    logging.basicConfig(handlers=[handler], level=logging.WARNING, force=True)
    logging.captureWarnings(True)
    for name in ("unitroot", "unitroot_service", "uvicorn", "uvicorn.error"):
        logger = logging.getLogger(name)
        logger.handlers.clear()
        logger.propagate = True
        logger.setLevel(settings.log_level.upper())
    # The API writes its own line for each request, without the query string.
    logging.getLogger("uvicorn.access").disabled = True
