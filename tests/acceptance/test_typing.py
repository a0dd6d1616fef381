"""What mypy says of a user's file."""

import re
import subprocess
import sys
from pathlib import Path

import pytest

pytestmark = pytest.mark.acceptance

ROOT = Path(__file__).parents[2]
PROGRAM = """
import numpy as np
import unitroot

y = np.zeros(100)
result = unitroot.adf(y, trend="ct", lags=None, dates=range(100))
chance: float = unitroot.ng_perron([1.0, None], **result.settings).p_value
unitroot.adfuller(y)  # attr-defined
unitroot.adf(y, trnd="ct")  # arg-type
unitroot.adf(y, trend="linear")  # arg-type
unitroot.kpss(y, trend="n")  # arg-type
unitroot.adf(3.0)  # arg-type
unitroot.power_study(["adf"], nobs=100, c=range(-9, 1)).rows[0].rho
unitroot.batch(np.zeros((100, 2)), "adf", adjust="fdr")  # arg-type
result.pvalue  # attr-defined
"""


def test_mypy_flags_each_mistake_and_nothing_else(tmp_path):
    (tmp_path / "user.py").write_text(PROGRAM)
    # From the root, mypy shares the cache of `make lint`.
    command = [sys.executable, "-m", "mypy", tmp_path / "user.py"]
    run = subprocess.run(command, cwd=ROOT, capture_output=True, text=True)
    found = re.findall(r"user\.py:(\d+): error: .*\[([\w-]+)\]$", run.stdout, re.MULTILINE)
    lines = enumerate(PROGRAM.splitlines(), 1)
    expected = [(str(number), line.split("# ")[1]) for number, line in lines if "# " in line]
    assert found == expected, run.stdout + run.stderr
