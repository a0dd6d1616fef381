"""Mends the end of the embedded Redis's append-only file, which a power cut can leave damaged."""

import logging
import os
import re
import shlex
import shutil
import subprocess
import time
from pathlib import Path

from unitroot_service.runtime.errors import StartupError

logger = logging.getLogger(__name__)

# Every change to a job is a transaction, which ends with this.
_COMMIT = re.compile(rb"\r\nEXEC\r\n", re.IGNORECASE)


def mend_append_only_file(folder: Path, server_binary: str) -> None:
    """Cut off a damaged end, keeping a copy. Refuse if that would drop a completed change."""
    file = _file_in_use(folder)
    if file is None or (sound := _sound_bytes(file, server_binary)) is None:
        return
    with file.open("rb") as stream:
        stream.seek(sound)
        rest = stream.read()
    if not rest:
        return
    if _COMMIT.search(rest):
        raise StartupError(
            f"{file} is damaged after byte {sound}, and changes to jobs follow the damage. "
            "Restore the data folder from a backup. Or, to start without those changes, copy the "
            f"folder and run: truncate -s {sound} {shlex.quote(str(file))}"
        )
    copy = folder / f"{file.name}.damaged-{time.strftime('%Y%m%dT%H%M%SZ', time.gmtime())}"
    try:
        shutil.copy(file, copy)
        with copy.open("rb+") as kept:
            os.fsync(kept.fileno())
        os.truncate(file, sound)
    except OSError as error:
        raise StartupError(
            f"The end of {file} is damaged, and a copy could not be kept before repairing it: "
            f"{error.strerror}. Make room in that folder, and start again."
        ) from None
    logger.warning(
        "Repaired %s by cutting off %d damaged bytes, which held no completed change. "
        "The file as it was is kept as %s",
        *(file, len(rest), copy),
    )


def _file_in_use(folder: Path) -> Path | None:
    """The last one in the manifest, which is the only one that was being written."""
    manifest = folder / "appendonlydir" / "appendonly.aof.manifest"
    text = manifest.read_text(errors="replace") if manifest.exists() else ""
    names = re.findall(r"^file (\S+) .*\btype i\b", text, re.MULTILINE)
    return manifest.with_name(names[-1]) if names else None


def _sound_bytes(file: Path, server_binary: str) -> int | None:
    # Under this name the server is its own checking tool.
    check = subprocess.run(
        ["valkey-check-aof", file], executable=server_binary, capture_output=True, check=False
    )
    found = re.search(rb"\bok_up_to=(\d+)", check.stdout)
    return int(found[1]) if found else None
