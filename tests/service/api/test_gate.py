import asyncio
import threading

import pytest

import unitroot
from unitroot_service.http.gate import Gate
from unitroot_service.http.problems import ProblemError


def test_closing_stops_work_that_is_still_running():
    started = threading.Event()

    def minutes_of_work():
        started.set()
        return unitroot.power_envelope(c=[-5], replications=10**7)

    async def close_midway():
        gate = Gate("heavy", threads=1, queue=0)
        running = asyncio.create_task(gate.run(minutes_of_work))
        await asyncio.to_thread(started.wait)
        gate.close()
        await running

    with pytest.raises(ProblemError, match="stopping"):
        asyncio.run(close_midway())
