"""Child processes that are restarted when they die and never outlive their parent."""

import logging
import signal
import subprocess
import time
from collections.abc import Callable, Sequence
from typing import Any

from unitroot_service.runtime.tether import tethered

logger = logging.getLogger(__name__)

_FIRST_DELAY_SECONDS = 0.25
_LONGEST_DELAY_SECONDS = 8.0
# A child that lived this long was not in a crash loop.
_STEADY_SECONDS = 10.0


class Child:
    """One supervised command. `options` go to `subprocess.Popen`."""

    def __init__(
        self, name: str, command: list[str], stop: signal.Signals = signal.SIGTERM, **options: Any
    ) -> None:
        self.name = name
        self.stop_signal = stop
        self._spawn: Callable[[], subprocess.Popen[bytes]] = lambda: subprocess.Popen(
            tethered(command, stop),
            stdin=subprocess.DEVNULL,
            # Ctrl-C then reaches the parent alone, which stops its children in order.
            start_new_session=True,
            **options,
        )
        self._delay = _FIRST_DELAY_SECONDS
        self._start()

    def _start(self) -> None:
        self.process = self._spawn()
        self._started_at = time.monotonic()
        self._restart_at: float | None = None

    def revive(self) -> None:
        """Restart the process if it has died, pausing longer each time that it dies young."""
        status = self.process.poll()
        if status is None:
            return
        now = time.monotonic()
        if self._restart_at is None:
            if now - self._started_at > _STEADY_SECONDS:
                self._delay = _FIRST_DELAY_SECONDS
            logger.warning(
                "%s ended with status %d; restarting it in %g s", self.name, status, self._delay
            )
            self._restart_at = now + self._delay
            self._delay = min(2 * self._delay, _LONGEST_DELAY_SECONDS)
        elif now >= self._restart_at:
            try:
                self._start()
            except OSError as error:
                logger.error("%s could not be restarted: %s", self.name, error)
                self._restart_at = None
                self._started_at = now


def stop_together(children: Sequence[Child], grace_seconds: float = 10.0) -> None:
    """Ask every child to stop, and kill those that outstay the grace period."""
    for child in children:
        child.process.send_signal(child.stop_signal)
    deadline = time.monotonic() + grace_seconds
    for child in children:
        try:
            child.process.wait(max(0.0, deadline - time.monotonic()))
        except subprocess.TimeoutExpired:
            logger.warning("%s did not stop in time and is being killed", child.name)
            child.process.kill()
            child.process.wait()
