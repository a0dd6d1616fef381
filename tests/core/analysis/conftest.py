import pytest

from tests.support.method_cases import generator


@pytest.fixture
def rng(request):
    return generator(request.node.name)
