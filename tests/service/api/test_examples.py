"""The examples of answers in the OpenAPI document."""

import pytest

from tests.support.documented_answers import ask, differences, recorded
from unitroot_service.app import create_app
from unitroot_service.http.document.answers import operations_of
from unitroot_service.settings import Settings


def test_the_examples_are_what_the_service_answers(tmp_path):
    stale = list(differences(recorded(), ask(tmp_path)))
    assert not stale, "\n".join(["If these changes are meant, run `make openapi`:", *stale])


def test_every_response_with_a_body_has_an_example():
    bare = [
        (operation["operationId"], status, media_type)
        for operation in operations_of(create_app(Settings.model_construct()).openapi())
        for status, response in operation["responses"].items()
        for media_type, content in response.get("content", {}).items()
        if not content.get("examples")
    ]
    assert bare == []


@pytest.mark.parametrize(
    ("shown", "real", "differs"),
    [
        ({"p": 0.123457}, {"p": 0.12345678901}, False),
        ({"p": 0.123457}, {"p": 0.12347}, True),
        ("a,0.12345678901\r\n", "a,0.12345678902\r\n", False),
        ("p = 0.04", "p = 0.05", True),
        ("p = 0.04", "p = 0.04 or 0.05", True),
        ("2026-03-02T09:30:00.123Z", "2027-01-01T00:00:07.5Z", False),
        ("2026-03-02T09:30:00.123Z", None, True),
        ({"lags": 1}, {"lags": True}, True),
        ({"lags": 1}, {"lags": 1, "new": None}, True),
        ([1, 2], [1, 2, 3], True),
    ],
)
def test_only_last_digits_ids_and_times_may_differ(shown, real, differs):
    assert any(differences(shown, real)) == differs
