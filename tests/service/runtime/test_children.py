import os
import subprocess
import sys
import time

import psutil
import pytest

from tests.support.processes import still_running, wait_for
from unitroot_service.runtime.children import Child, stop_together

PARENT = """
import subprocess, sys, time
from unitroot_service.runtime.tether import tethered
_, *options, script, parent, stop, sleep, seconds = tethered(["sleep", "60"])
as_if_on = (
    "import os, runpy, sys, types;"
    f"os.uname = lambda: types.SimpleNamespace(sysname={sys.argv[1]!r});"
    f"runpy.run_path({script!r}, run_name='__main__')"
)
child = subprocess.Popen([sys.executable, *options, "-c", as_if_on, parent, stop, sleep, seconds])
print(child.pid, flush=True)
time.sleep(60)
"""


@pytest.mark.parametrize("system", sorted({os.uname().sysname, "Darwin"}))
def test_a_tethered_child_ends_when_its_parent_is_killed(system):
    with subprocess.Popen([sys.executable, "-c", PARENT, system], stdout=subprocess.PIPE) as parent:
        child = psutil.Process(int(parent.stdout.readline()))
        wait_for(lambda: child.name() == "sleep")
        family = [child, *child.children()]
        assert still_running(family) == family
        parent.kill()
    wait_for(lambda: not still_running(family), 30)


def test_a_child_that_keeps_dying_is_restarted_ever_more_slowly():
    child = Child("failing", ["false"])
    starts = {child.process.pid: time.monotonic()}

    def started_four_times():
        child.revive()
        starts.setdefault(child.process.pid, time.monotonic())
        return len(starts) == 4

    wait_for(started_four_times, 20)
    stop_together([child])
    *_, third, fourth = starts.values()
    assert fourth - third >= 1


def test_a_child_that_ignores_sigterm_is_killed():
    child = Child("deaf", ["sh", "-c", "trap '' TERM; exec sleep 60"])
    wait_for(lambda: psutil.Process(child.process.pid).name() == "sleep")
    stop_together([child], grace_seconds=0.2)
    assert child.process.returncode == -9
