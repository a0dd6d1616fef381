"""Prints the help of many commands from one process: their words in, their pages out, as JSON."""

import contextlib
import io
import json
import runpy
import sys


def _page(words: list[str]) -> dict:
    sys.argv = ["unitroot", *words]
    status = 0
    with contextlib.redirect_stdout(io.StringIO()) as printed:
        try:
            runpy.run_module("unitroot_service", run_name="__main__")
        except SystemExit as end:
            status = end.code or 0
    return {"status": status, "text": printed.getvalue()}


if __name__ == "__main__":
    print(json.dumps({name: _page(words) for name, words in json.load(sys.stdin).items()}))
