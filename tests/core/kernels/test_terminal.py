import io
import sys
from types import SimpleNamespace

import pytest

from unitroot.kernels.terminal import is_interactive


@pytest.mark.parametrize(
    ("shell", "expected"),
    [(SimpleNamespace(kernel=object()), True), (SimpleNamespace(), False), (None, False)],
    ids=["notebook", "IPython into a pipe", "IPython only imported"],
)
def test_a_notebook_counts_though_it_is_no_terminal(monkeypatch, shell, expected):
    monkeypatch.setattr(sys, "stderr", io.StringIO())
    monkeypatch.setitem(sys.modules, "IPython", SimpleNamespace(get_ipython=lambda: shell))
    assert is_interactive() is expected


def test_a_missing_or_closed_stream_is_no_terminal(monkeypatch):
    closed = io.StringIO()
    closed.close()
    for stream in (None, closed):
        monkeypatch.setattr(sys, "stderr", stream)
        assert not is_interactive()
