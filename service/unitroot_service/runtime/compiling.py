"""Compiles the kernels, or loads them from the cache, while the API already answers."""

import gc
import logging
import math
import os
import threading
import time

from unitroot.kernels.interpreter import INTERPRETER
from unitroot.warmup import warm_up

logger = logging.getLogger(__name__)


class BackgroundCompiler:
    """Until it is done, small requests are interpreted, and large ones compile what they need."""

    def __init__(self) -> None:
        self._thread = threading.Thread(target=self._compile, name="compiler", daemon=True)
        INTERPRETER.seconds_left = math.inf

    def start(self) -> None:
        self._thread.start()

    def _compile(self) -> None:
        began = time.monotonic()
        try:
            warm_up(lambda part: logger.debug("Preparing the kernels for %s", part))
        except Exception:
            logger.exception("The kernels will be compiled as requests need them")
        finally:
            INTERPRETER.seconds_left = 0
        # A full collection would stop every thread to walk numba's million objects.
        gc.freeze()
        logger.debug("The kernels are ready after %.1f s", time.monotonic() - began)

    def abandon(self) -> None:
        """End the process if it is still at work: LLVM cannot be interrupted, nor shut down."""
        if self._thread.is_alive():
            logging.shutdown()
            os._exit(0)
