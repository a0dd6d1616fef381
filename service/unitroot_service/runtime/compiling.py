"""The first step of every long-running command."""

import logging
import signal

from unitroot.warmup import warm_up

logger = logging.getLogger(__name__)


def compile_kernels() -> None:
    """Compile or load the kernels. Call it before starting anything that needs stopping."""
    # The compiler can swallow KeyboardInterrupt, and there is nothing to clean up yet.
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    warm_up(lambda message: logger.info("%s", message))
