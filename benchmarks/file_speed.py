"""A million rows with timestamps: time and peak memory against `pandas.read_csv`.

Each reading runs in a new process. "Process" includes starting Python and the imports; "reading"
is the call alone, and its memory is how much the call raises the peak. Times are processor time.
"""

import json
import os
import subprocess
import sys
import tempfile
from pathlib import Path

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
import {module}
path, peak = sys.argv[1], lambda: resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024
before, began = peak(), time.process_time()
rows = {call}
ended = time.process_time()
assert rows == {rows}
print(json.dumps([ended, peak(), ended - began, peak() - before]))
"""
READERS = {
    "pandas.read_csv": ("pandas", "len(pandas.read_csv(path, parse_dates=[0]))"),
    "unitroot.read": ("unitroot", "unitroot.read(path).series[0].count"),
    "unitroot.read, as a frame": ("unitroot, pandas", "len(unitroot.read(path).to_frame())"),
    "unitroot.read, as lists": (
        "unitroot",
        "min(len((y := unitroot.read(path).series[0]).values), len(y.dates))",
    ),
    "unitroot.read, then analyze": (
        "unitroot, pandas",
        "unitroot.analyze(unitroot.read(path).to_frame()).nobs",
    ),
}


def measure(module: str, call: str, path: Path) -> list[float]:
    """The least, over the runs, of the process's seconds and MB, and of the reading's."""
    code = MEASURE.format(module=module, call=call, rows=ROWS)
    # An installed package has its bytecode.
    settings = {**os.environ, "PYTHONDONTWRITEBYTECODE": ""}
    command = [sys.executable, "-c", code, str(path)]
    runs = [json.loads(subprocess.check_output(command, env=settings)) for _ in range(RUNS)]
    return [min(figures) for figures in zip(*runs, strict=True)]


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "minutes.csv"
        subprocess.run([sys.executable, "-c", WRITE, path], check=True)
        print("| Call | Process, s | Process, MB | Reading, s | Reading, MB |")
        print("|---|---|---|---|---|")
        peer = None
        for name, (module, call) in READERS.items():
            figures = measure(module, call, path)
            peer = peer or figures
            cells = (f"{a:.3g} ({a / b:.1f}×)" for a, b in zip(figures, peer, strict=True))
            print(f"| `{name}` | {' | '.join(cells)} |", flush=True)


if __name__ == "__main__":
    main()
