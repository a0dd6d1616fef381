"""The public names are imported on first use. Each test needs a process that has used none."""

import subprocess
import sys

import unitroot


def printed_by(code: str) -> str:
    return subprocess.check_output([sys.executable, "-c", code], text=True).strip()


def test_reading_a_file_does_not_import_the_compiler():
    code = """
import io, sys, unitroot
print(unitroot.read(io.BytesIO(b"y\\n1.5\\n2.5\\n")).series[0].values, "numba" in sys.modules)
"""
    assert printed_by(code) == "[1.5, 2.5] False"


def test_threads_can_each_be_the_first_to_use_a_name():
    code = """
from concurrent.futures import ThreadPoolExecutor
import unitroot
with ThreadPoolExecutor(len(unitroot.__all__)) as pool:
    print(*pool.map(lambda name: getattr(unitroot, name).__name__, unitroot.__all__))
"""
    assert printed_by(code).split() == unitroot.__all__


def test_names_are_listed_before_they_are_used():
    assert printed_by("import unitroot; print(*dir(unitroot))").split() == unitroot.__all__
