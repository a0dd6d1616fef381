"""The `unitroot` command of the release being pinned, made to leave its jobs half done.

A worker halts before a job's last chunk. Many series are cut into smaller chunks than usual,
which keeps the recording small, and is how a release with other cost formulas would cut them.
This alone reaches into a release, so it is written for the one that was pinned last.
"""

import time

from unitroot import interrupt
from unitroot.analysis import many
from unitroot.simulation import pairs
from unitroot_service.cli import main
from unitroot_service.features.jobs.kinds import KINDS


def _halting(run_chunk):
    def run(chunk, engine):
        if chunk.number == chunk.job.chunks - 1:
            print("Halted", flush=True)
            while True:
                interrupt.checkpoint()
                time.sleep(0.05)
        return run_chunk(chunk, engine)

    return run


if __name__ == "__main__":
    many._PART_SECONDS = 0.002
    getattr(pairs, "screen", pairs)._TILE_SECONDS = 0.0001  # 9e3d753 has one module.
    for kind in KINDS.values():
        kind.run_chunk = _halting(kind.run_chunk)
    main()
