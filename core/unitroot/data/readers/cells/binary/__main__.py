"""Turns a binary file into text, under a cap on memory and time.

It takes a `Task` as its argument and the file on standard input, and prints JSON.
"""

import contextlib
import json
import sys
from typing import Any

from unitroot.data.readers.cells.binary.frames import read_parquet
from unitroot.data.readers.cells.binary.stata import read_stata
from unitroot.data.readers.cells.binary.task import ExcessError, Task
from unitroot.data.readers.cells.binary.workbooks import read_workbook


def _answer(task: Task) -> dict[str, Any]:
    try:
        data = sys.stdin.buffer.read()
        if read := {"parquet": read_parquet, "stata": read_stata}.get(task.kind):
            return {"names": [], "sheets": [read(data, task)]}
        names, sheets = read_workbook(data, task)
        return {"names": names, "sheets": sheets}
    except ModuleNotFoundError:
        detail = f"Reading this file needs an extra: pip install 'unitroot[{task.kind}]'."
    except ExcessError as excess:
        return {"error": ("too_large", str(excess))}
    except MemoryError:
        raise
    except BaseException as error:  # A panic in Rust code is no `Exception`.
        if "limit exceeded" in str(error):
            excess_text = f"A sheet is over the limit of {task.max_cells:,} cells"
            return {"error": ("too_large", f"{excess_text} or {task.max_bytes:,} bytes of text.")}
        detail = f"The {task.kind} file is damaged or has a password. Save it again, or as CSV."
    return {"error": ("unreadable", detail)}


if __name__ == "__main__":
    given = Task(*json.loads(sys.argv[1]))
    for which, cap in {"CORE": 0, "CPU": given.seconds, "DATA": given.memory}.items():
        # Windows has no such limits, and one that is already lower cannot be raised.
        with contextlib.suppress(ImportError, ValueError):
            import resource

            resource.setrlimit(getattr(resource, f"RLIMIT_{which}"), (cap, cap))
    print(json.dumps(_answer(given)))
