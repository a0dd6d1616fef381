"""Small calls run as Python until their kernels are compiled, and give the same answers."""

import json
import math
import os
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest

import unitroot
from tests.release.pinned import aspects, differences
from tests.support.processes import Service
from unitroot.kernels import interpreter
from unitroot.kernels.interpreter import GaveUpError, Interpreter
from unitroot.methods.catalogue import ALL_TESTS, TESTS

RNG = np.random.default_rng(3)
WALK, NOISE = RNG.standard_normal(120).cumsum() + 50, RNG.standard_normal(120)
WALKS = RNG.standard_normal((100, 3)).cumsum(axis=0)

WITHOUT_A_COMPILER = """
import json, math
from unitroot.kernels.dispatchers import Kernel
from unitroot.kernels.interpreter import INTERPRETER
from tests.core.kernels.test_interpreter import answers

def refuse(kernel, arguments):
    raise AssertionError(f"{kernel.__name__} had to be compiled")

Kernel._compile, INTERPRETER.seconds_left = refuse, math.inf
print(json.dumps(answers()))
"""


def answers():
    seasonal = WALK + 5 * np.sin(np.arange(120) * np.pi / 6)
    results = {
        "analysis": unitroot.analyze(WALK),
        "seasonal analysis": unitroot.analyze(seasonal, transform="auto"),
        "root": unitroot.root_interval(WALK),
    }
    for name, test in ALL_TESTS.items():
        options = dict(test.example) | ({"period": 4} if test.needs_period else {})
        options |= {"covariates": [NOISE]} if test.takes_covariates else {}
        # Its units' tables are not shipped, and simulating is left to compiled code.
        options |= {"inference": "asymptotic"} if name == "hadri" else {}
        data = WALK if name in TESTS else WALKS
        results[name] = getattr(unitroot, name.replace("-", "_"))(data, **options)
    return {name: json.loads(result.model_dump_json()) for name, result in results.items()}


def differing(compiled, interpreted):
    found = aspects(interpreted)
    return [one for key, was in aspects(compiled).items() if (one := differences(was, found[key]))]


def test_every_test_and_the_analysis_answer_alike_with_nothing_compiled(tmp_path):
    empty = {"NUMBA_CACHE_DIR": str(tmp_path), "XDG_CACHE_HOME": str(tmp_path)}
    command = [sys.executable, "-W", "error::RuntimeWarning", "-c", WITHOUT_A_COMPILER]
    printed = subprocess.check_output(
        command, cwd=Path(__file__).parents[3], env=os.environ | empty
    )
    compiled, interpreted = answers(), json.loads(printed)
    # Rounding moves the place of a likelihood's maximum by its square root.
    one, other = compiled.pop("leybourne-mccabe"), interpreted.pop("leybourne-mccabe")
    assert one["statistic"] == pytest.approx(other["statistic"], rel=np.finfo(float).eps ** 0.5)
    assert differing(compiled, interpreted) == []
    assert not list(tmp_path.rglob("*.nbc"))


def test_a_fresh_service_answers_and_stops_while_it_compiles(tmp_path):
    empty = {"NUMBA_CACHE_DIR": str(tmp_path / "cache"), "XDG_CACHE_HOME": str(tmp_path / "cache")}
    with Service(tmp_path, env=empty, log_level="debug") as service:
        answer = service.client.post("/v1/tests/gsadf", json={"series": WALK.tolist()}).json()
        assert service.stop() == 0
    assert differing(json.loads(unitroot.gsadf(WALK).model_dump_json()), answer) == []
    assert "kernels are ready" not in service.log()
    assert not list(tmp_path.rglob("scan_windows-*.nbc"))


def test_a_call_that_python_cannot_finish_leaves_its_arguments_as_they_were():
    def logarithms(values, pair):
        pair[0][:] = 0
        for index, value in enumerate(values):
            values[index] = math.log(value)

    values, other = np.array([2.0, 0.0]), np.ones(2)
    with pytest.raises(GaveUpError):
        Interpreter().run(logarithms, (values, (other, 1)))
    assert (values.tolist(), other.tolist()) == ([2, 0], [1, 1])


def test_a_long_call_is_given_up_and_uses_up_the_time_for_the_process(monkeypatch):
    monkeypatch.setattr(interpreter, "_LONGEST_CALL_SECONDS", 0.01)
    own = Interpreter()

    def endless():
        while True:
            own.step_into(abs, 1)

    assert own.would_take(())
    with pytest.raises(GaveUpError):
        own.run(endless, ())
    assert not own.would_take(())


def test_large_arrays_and_draws_go_to_the_compiler():
    own = Interpreter()
    assert own.would_take((np.zeros((2, 10_000)), 1))
    assert not own.would_take((np.zeros((2, 10_000)), (np.zeros(1),)))
    assert not own.would_take((RNG, 1))
    with own.switched_off():
        assert not own.would_take(())
