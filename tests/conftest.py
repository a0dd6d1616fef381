"""What all the tests share: services that are dear to start, and an order that ends evenly."""

import pytest

from unitroot.kernels.interpreter import INTERPRETER

# Many tests compare two answers bit for bit, which holds only if both come from compiled code.
INTERPRETER.seconds_left = 0

# Files that start processes or simulate for long. Run last, one would leave the other core idle.
_FIRST = (
    "tests/release/test_answers.py",
    "tests/service/jobs/",
    "tests/service/runtime/",
    "tests/release/",
    "tests/validation/",
    "tests/core/kernels/",
    "tests/service/",
    "tests/core/readers/",
    "tests/core/panel/",
    "tests/core/simulation/",
    "tests/core/analysis/",
    "tests/core/breaks/",
)


@pytest.hookimpl(trylast=True)
def pytest_collection_modifyitems(items):
    def turn(item):
        starts = (index for index, start in enumerate(_FIRST) if item.nodeid.startswith(start))
        return next(starts, len(_FIRST))

    items.sort(key=turn)


@pytest.fixture(scope="session")
def shared_service(tmp_path_factory):
    """`unitroot serve` with default limits and no workers. It keeps other tests' jobs and logs."""
    from tests.support.processes import Service

    with Service(tmp_path_factory.mktemp("shared")) as service:
        yield service
