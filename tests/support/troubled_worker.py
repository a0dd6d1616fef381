"""The `unitroot` command, except that studies with certain seeds go wrong.

Run it as a script in a folder of its own, where it notes each such attempt in `attempts`.
"""

import os
import signal
import sys
import time
from pathlib import Path

from unitroot import interrupt
from unitroot.simulation.studies import CriticalValuesStudy

PROGRAM = (sys.executable, "-P", __file__)

ALWAYS_RAISES = 1001
ALWAYS_KILLS = 1002
RAISES_ONCE = 1003
HANGS_ONCE = 1004


def attempts(folder: Path, seed: int) -> int:
    notes = folder / "attempts"
    return notes.read_text().split().count(str(seed)) if notes.exists() else 0


def _main() -> None:
    from unitroot_service.cli import main

    run_chunk = CriticalValuesStudy.run_chunk

    def troubled(study, index, engine):
        if index == 0:
            with open("attempts", "a") as notes:
                print(study.seed, file=notes)
            is_first = attempts(Path(), study.seed) == 1
            if study.seed == ALWAYS_RAISES or (study.seed == RAISES_ONCE and is_first):
                raise ZeroDivisionError
            if study.seed == ALWAYS_KILLS:
                os.kill(os.getpid(), signal.SIGKILL)
            while study.seed == HANGS_ONCE and is_first:
                interrupt.checkpoint()
                time.sleep(0.01)
        return run_chunk(study, index, engine)

    CriticalValuesStudy.run_chunk = troubled
    main()


if __name__ == "__main__":
    _main()
