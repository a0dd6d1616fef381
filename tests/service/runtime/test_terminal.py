"""What the commands print when standard error is a terminal."""

import os
import pty
import re
import select
import subprocess
import time
from contextlib import contextmanager, suppress

import httpx

from tests.support.files import DATA
from tests.support.processes import UNITROOT, environment


@contextmanager
def on_a_terminal(*arguments: str, cwd):
    """The process, and a function that reads its standard error until a pattern, or the end."""
    ours, theirs = pty.openpty()
    process = subprocess.Popen(
        [*UNITROOT, *arguments],
        cwd=cwd,
        env=environment() | {"TERM": "xterm"},
        stdout=subprocess.PIPE,
        stderr=theirs,
    )
    os.close(theirs)

    def read_until(pattern: str = "$^.") -> str:
        shown, deadline = "", time.monotonic() + 300
        with suppress(OSError):
            while not re.search(pattern, shown) and time.monotonic() < deadline:
                if select.select([ours], [], [], 1)[0]:
                    shown += os.read(ours, 4096).decode(errors="replace")
        return shown

    with process:
        try:
            yield process, read_until
        finally:
            process.terminate()
            os.close(ours)


def test_serve_prints_plain_lines_that_end_with_the_dashboard(tmp_path):
    arguments = "serve", "--port", "0", "--workers", "1"
    with on_a_terminal(*arguments, cwd=tmp_path) as (process, read_until):
        lines = read_until(r"dashboard.*\n").splitlines()
        assert not any(line.startswith("{") for line in lines)
        address = lines[-1].split()[-1]
        assert "<html" in httpx.get(address).text
        deadline = time.monotonic() + 120
        while not httpx.get(address + "readyz").json()["workers"]:
            assert time.monotonic() < deadline
            time.sleep(0.2)
        process.terminate()
        assert read_until().split() in ([], ["Stopped"])


def test_many_series_get_a_progress_bar_that_stays_out_of_the_output(tmp_path):
    arguments = "test", "pp", str(DATA / "nelson_plosser.csv"), "--csv", "--inference", "asymptotic"
    with on_a_terminal(*arguments, cwd=tmp_path) as (process, read_until):
        assert re.search("14 series.*100%", read_until())
        assert len(process.stdout.read().splitlines()) == 15
