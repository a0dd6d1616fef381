"""What is compiled, and how often. These fail if numba changes under `kernels.dispatchers`."""

import json
import subprocess
import sys

import numba
import pytest
from numba.core.codegen import JITCodeLibrary

from unitroot.kernels.dispatchers import Helper
from unitroot.kernels.vectors import total

VARIANTS = """
import json
import numpy as np
import unitroot
from unitroot.kernels.dickey_fuller import _fit, _search_lags
from unitroot.kernels.interpreter import INTERPRETER
from unitroot.warmup import warm_up

INTERPRETER.seconds_left = 0

def count():
    return [len(kernel.signatures) for kernel in (_search_lags, _fit)]

noise = np.random.default_rng(0).standard_normal(200)
unitroot.adf(noise.cumsum())
counts = [count()]
warm_up(lambda stage: None)
counts.append(count())
unitroot.adf(np.sin(np.arange(200) / 9) + 1e-7 * noise)
print(json.dumps([*counts, count()]))
"""


def test_the_fallback_is_left_out_of_a_first_answer_but_not_of_the_warm_up():
    first, warm, later = json.loads(subprocess.check_output([sys.executable, "-c", VARIANTS]))
    assert first == [1, 1]
    assert warm == later == [2, 2]


def test_a_helper_is_compiled_once_and_becomes_machine_code_only_in_its_caller(monkeypatch):
    finished = []
    for step in ("_optimize_final_module", "_finalize_specific"):
        original = getattr(JITCodeLibrary, step)

        def noting(library, original=original):
            finished.append(library.name.rpartition(".")[2])
            original(library)

        monkeypatch.setattr(JITCodeLibrary, step, noting)

    def scale(value, pair):
        return value * pair[0] + pair[1]

    scaled = Helper(scale, {"nopython": True, "no_cfunc_wrapper": True})

    @numba.njit
    def caller(value):
        return scaled(2, (3, value)) + scaled(value, pair=(value, 1))

    assert caller(5) == 37
    assert len(scaled.overloads) == 1
    assert "caller" in finished
    assert "scale" not in finished


def test_python_cannot_call_a_helper():
    with pytest.raises(TypeError, match="only a kernel can call"):
        total([1.0])
