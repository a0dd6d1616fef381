import pytest


@pytest.fixture(scope="module")
def service(shared_service):
    return shared_service
