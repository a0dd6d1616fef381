"""A bar is drawn for long work, and only for a person."""

import io
import sys

import pytest

import unitroot
from tests.support.method_cases import walk
from unitroot.api import progress

CALLS = {
    "Testing": lambda: unitroot.batch({"a": walk(), "b": walk()}, ["adf"]),
    "Simulating": lambda: unitroot.power_study(["adf"], nobs=100, c=[0], replications=100, seed=1),
}
SHOW_CURSOR = "\x1b[?25h"


class Stream(io.StringIO):
    def __init__(self, is_terminal):
        super().__init__()
        self.isatty = lambda: is_terminal


def watch(monkeypatch, *, is_terminal, quiet_seconds):
    monkeypatch.setenv("TERM", "xterm")
    monkeypatch.setattr(progress, "_QUIET_SECONDS", quiet_seconds)
    monkeypatch.setattr(sys, "stderr", Stream(is_terminal))
    return sys.stderr


@pytest.mark.parametrize("word", CALLS)
@pytest.mark.parametrize(
    ("is_terminal", "quiet_seconds", "drawn"),
    [(True, 0, True), (True, 600, False), (False, 0, False)],
)
def test_only_long_work_on_a_terminal_draws(monkeypatch, word, is_terminal, quiet_seconds, drawn):
    expected = CALLS[word]()
    stream = watch(monkeypatch, is_terminal=is_terminal, quiet_seconds=quiet_seconds)
    assert CALLS[word]() == expected
    assert word in stream.getvalue() if drawn else not stream.getvalue()


def test_an_interruption_gives_the_cursor_back(monkeypatch):
    stream = watch(monkeypatch, is_terminal=True, quiet_seconds=0)

    def work():
        with progress.progress("Working") as track:
            for _ in track(range(5)):
                raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        work()
    assert SHOW_CURSOR in stream.getvalue()
    assert sys.stderr is stream
