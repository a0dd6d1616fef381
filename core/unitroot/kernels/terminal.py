"""Whether a person is there to read a notice or a progress bar."""

import sys


def is_interactive() -> bool:
    """True if standard error is a terminal or a notebook's cell, and not a pipe or a log."""
    # A notebook has already imported IPython, and its shell is the kind that has a kernel.
    ipython = sys.modules.get("IPython")
    if ipython is not None and hasattr(ipython.get_ipython(), "kernel"):
        return True
    try:
        return sys.stderr.isatty()
    except (AttributeError, ValueError):  # There is none, or it is closed.
        return False
