"""A million rows with timestamps: time and peak memory against `pandas.read_csv`.

Each reading runs in a new process. "Process" includes starting Python and the imports; "reading"
is the call alone, and its memory is how much the call raises the peak. Times are processor time.
The readers take turns, and each figure is the least of its runs.
"""

import json
import os
import subprocess
import sys
import tempfile
from pathlib import Path

import numpy as np

ROWS, RUNS = 1_000_000, 5
# In a process of its own, because a child inherits its parent's peak memory.
WRITE = f"""
import sys, numpy as np, pandas as pd
values = 1000 + np.random.default_rng(1).standard_normal({ROWS}).cumsum()
times = pd.date_range("2020-01-01", periods={ROWS}, freq="min", name="timestamp")
pd.DataFrame({{"value": values.round(4)}}, times).to_csv(sys.argv[1])
"""
MEASURE = """
import json, resource, sys, time
{imports}
path, peak = sys.argv[1], lambda: resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024
before, began = peak(), time.process_time()
rows = {call}
ended = time.process_time()
assert rows == {rows}
print(json.dumps([ended, peak(), ended - began, peak() - before]))
"""
READERS = {
    "pandas.read_csv": ("import pandas", "len(pandas.read_csv(path, parse_dates=[0]))"),
    "unitroot.read": ("from unitroot import read", "read(path).series[0].count"),
    "unitroot.read, as a frame": (
        "import pandas; from unitroot import read",
        "len(read(path).to_frame())",
    ),
    "unitroot.read, as lists": (
        "from unitroot import read",
        "min(len((y := read(path).series[0]).values), len(y.dates))",
    ),
    "unitroot.read, then analyze": (
        "import pandas; from unitroot import analyze, read",
        "analyze(read(path).to_frame()).nobs",
    ),
}
# What `unitroot analyze --json` does.
COMMAND = """
import contextlib, io
from unitroot_service.cli import main

def analyzed(path):
    sys.argv = ["unitroot", "analyze", path, "--json"]
    with contextlib.redirect_stdout(io.StringIO()) as printed, contextlib.suppress(SystemExit):
        main()
    return json.loads(printed.getvalue())["results"][0]["analysis"]["nobs"]
"""
READERS["unitroot analyze"] = COMMAND, "analyzed(path)"


def measure(imports: str, call: str, path: Path) -> list[float]:
    """The process's seconds and MB, and the reading's."""
    code = MEASURE.format(imports=imports, call=call, rows=ROWS)
    # An installed package has its bytecode.
    settings = {**os.environ, "PYTHONDONTWRITEBYTECODE": ""}
    return json.loads(subprocess.check_output([sys.executable, "-c", code, path], env=settings))


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "minutes.csv"
        subprocess.run([sys.executable, "-c", WRITE, path], check=True)
        runs = [[measure(*reader, path) for reader in READERS.values()] for _ in range(RUNS)]
    least = np.min(runs, axis=0)
    print("| Call | Process, s | Process, MB | Reading, s | Reading, MB |")
    print("|---|---|---|---|---|")
    for name, figures in zip(READERS, least, strict=True):
        cells = (f"{a:.3g} ({a / b:.1f}×)" for a, b in zip(figures, least[0], strict=True))
        print(f"| `{name}` | {' | '.join(cells)} |")


if __name__ == "__main__":
    main()
