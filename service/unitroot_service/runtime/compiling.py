"""The first step of every long-running command."""

import logging
import signal
import time

from unitroot.warmup import warm_up

logger = logging.getLogger(__name__)

# Loading from the cache is over by then, and needs no commentary.
_QUIET_SECONDS = 3.0


def compile_kernels() -> None:
    """Compile or load the kernels. Call it before starting anything that needs stopping."""
    # The compiler can swallow KeyboardInterrupt, and there is nothing to clean up yet.
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    began = time.monotonic()

    def report(part: str) -> None:
        if time.monotonic() - began > _QUIET_SECONDS:
            logger.info("Preparing the kernels for %s", part)

    logger.info("Loading the kernels. The first start compiles them, which takes about a minute")
    warm_up(report)
    logger.info("The kernels are ready after %.1f s", time.monotonic() - began)
