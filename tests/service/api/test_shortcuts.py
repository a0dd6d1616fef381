"""What the service's two shortcuts assume of the libraries that they go around."""

import asyncio
import gc
import operator
import threading
import time
from functools import partial

import httpx
import orjson
import pytest
from fastapi import APIRouter, Depends, FastAPI, HTTPException
from fastapi.routing import APIRoute
from starlette.requests import Request
from starlette.responses import PlainTextResponse

from unitroot_service.http import json_reader
from unitroot_service.http.direct import DirectRoute, include

LARGE_BODY = orjson.dumps({"series": [{"values": [0.123456789] * 250}] * 2000})


def served_by(route_class):
    """The answers and the document of a small app, and how often its solver ran."""
    solved = []
    router = APIRouter(route_class=route_class, dependencies=[Depends(lambda: solved.append(1))])

    @router.post("/things/{name}")
    async def echo(request: Request) -> PlainTextResponse:
        if not (body := await request.body()):
            raise HTTPException(422)
        return PlainTextResponse(f"{request.scope['route'].path} {request.path_params} {body}")

    app = FastAPI()
    include(app, router)

    async def ask():
        transport = httpx.ASGITransport(app)
        async with httpx.AsyncClient(transport=transport, base_url="http://app") as client:
            return [
                await client.post("/things/a", content=b"body"),
                await client.post("/things/a"),
                await client.get("/things/a"),
            ]

    answers = [(answer.status_code, answer.text) for answer in asyncio.run(ask())]
    return answers, app.openapi(), len(solved)


def test_a_direct_route_answers_as_fastapis_own_but_skips_the_solver():
    answers, document, solved = served_by(APIRoute)
    assert ([status for status, _ in answers], solved) == ([200, 422, 405], 2)
    assert served_by(DirectRoute) == (answers, document, 0)


@pytest.fixture
def turns_during():
    """Counts another thread's turns during a call, with no bytecode of ours around it."""
    turns, done = [], threading.Event()

    def take_turns():
        while not done.wait(0.0001):
            turns.append(1)

    def count(call):
        before, _, after = list(map(operator.call, [turns.__len__, call, turns.__len__]))
        return after - before

    thread = threading.Thread(target=take_turns)
    thread.start()
    gc.disable()  # A collection runs the finalizers of other tests' garbage, which are bytecode.
    yield count
    gc.enable()
    done.set()
    thread.join()


def test_orjson_still_keeps_other_threads_waiting(turns_during):
    """Once it does not, it can read large bodies by itself."""
    assert any(turns_during(partial(time.sleep, 0.05)) for _ in range(100))
    assert turns_during(partial(orjson.loads, LARGE_BODY)) == 0


def test_orjson_is_given_a_large_body_in_small_pieces(monkeypatch):
    sizes, loads = [], orjson.loads
    monkeypatch.setattr(orjson, "loads", lambda text: sizes.append(len(text)) or loads(text))
    assert json_reader.read_json(LARGE_BODY, max_depth=8, max_items=2000) == loads(LARGE_BODY)
    assert max(sizes) < len(LARGE_BODY) / 20
