"""`python tether.py PARENT_PID SIGNAL COMMAND...` becomes COMMAND, which gets SIGNAL if orphaned.

A parent that is killed outright cannot stop its children, so they have to notice by themselves.
This file runs as a script, on the standard library alone.
"""

import ctypes
import os
import signal
import sys
import time

_PR_SET_PDEATHSIG = 1


def tethered(command: list[str], stop: signal.Signals = signal.SIGTERM) -> list[str]:
    """`command`, tied to this process. Start it from a thread that outlives it.

    If `stop` is another signal, the command is made deaf to SIGTERM.
    """
    if os.name != "posix":
        return command
    return [sys.executable, "-I", "-S", __file__, str(os.getpid()), str(stop.value), *command]


def _is_alive(pid: int) -> bool:
    try:
        os.kill(pid, 0)
    except ProcessLookupError:
        return False
    return True


def _fork_watcher(parent: int, stop: int) -> None:
    """Do by polling what Linux does by itself."""
    child = os.getpid()
    if os.fork():
        return
    while os.getppid() == child:
        if not _is_alive(parent):
            os.kill(child, stop)
            break
        time.sleep(0.2)
    os._exit(0)


def _become(command: list[str], parent: int, stop: int) -> None:
    if stop != signal.SIGTERM:
        # Unlike a handler, the mask outlives `exec` and the command's own handlers.
        signal.pthread_sigmask(signal.SIG_BLOCK, [signal.SIGTERM])
    if os.uname().sysname == "Linux":
        ctypes.CDLL(None).prctl(_PR_SET_PDEATHSIG, ctypes.c_ulong(stop))
    else:
        _fork_watcher(parent, stop)
    # The parent may have died before the tie was made.
    if os.getppid() == parent:
        os.execvp(command[0], command)


if __name__ == "__main__":
    _become(sys.argv[3:], parent=int(sys.argv[1]), stop=int(sys.argv[2]))
