"""Today's code gives the answers that each release gave, and has its flags and settings."""

import math
import sys
from functools import cache

import pytest

from tests.release.compare import answers_of
from tests.release.contract import choices
from tests.release.pinned import ABSENT, ASPECTS, FOLDER, RELEASES, aspects, differences


def _group(case):
    return "/".join(case.split("/")[:2])


GROUPS = [
    pytest.param(release, group, id=f"{release.name}/{group}")
    for release in RELEASES
    for group in dict.fromkeys(map(_group, release.questions["cases"]))
]


@pytest.fixture(scope="module")
def answers():
    """All the answers of one way of asking, by release. They share a process."""
    return cache(lambda way: answers_of(sys.executable, RELEASES, [f"{way}/*"]))


@pytest.mark.parametrize("aspect", ASPECTS)
@pytest.mark.parametrize(("release", "group"), GROUPS)
def test_released_answers_are_kept(answers, release, group, aspect):
    found = answers(group.partition("/")[0])[release]
    release.assert_kept({case: found[case] for case in found if _group(case) == group}, aspect)


def test_every_recording_is_held():
    assert {release.folder for release in RELEASES} == set(FOLDER.glob("*/"))


@pytest.mark.parametrize("release", RELEASES, ids=lambda release: release.name)
def test_every_option_of_every_test_is_pinned(release):
    cases = release.questions["cases"]
    answered = [cases[name] for name in cases if "body" in cases[name] and "/refused/" not in name]
    for route, operations in release.document["paths"].items():
        if route.startswith(("/v1/tests/", "/v1/panel/", "/v1/cointegration/")):
            schema = operations["post"]["requestBody"]["content"]["application/json"]["schema"]
            (request,) = choices(release.document, schema).values()
            used = {option for case in answered if case["url"] == route for option in case["body"]}
            unused = request["properties"].keys() - used - {"test"}
            inference = request["properties"]["inference"]
            if "bootstrap" not in str(choices(release.document, inference)):
                unused -= {"replications", "seed"}
            assert not unused, route


ANSWER = {
    "p_value": 0.25,
    "lags": 1,
    "bandwidth": None,
    "rows": [1, 2],
    "summary": "Difference it.",
    "warnings": [{"code": "low_power", "message": "Short."}],
}


def _differing(answer):
    before, after = aspects(ANSWER), aspects(answer)
    return {aspect for aspect in ASPECTS if differences(before[aspect], after[aspect])}


@pytest.mark.parametrize(
    ("change", "noticed_in"),
    [
        ({"p_value": 0.25 + 1e-12, "added": 1}, set()),
        ({"p_value": 0.25 + 1e-8}, {"values"}),
        ({"p_value": float("nan")}, {"values"}),
        ({"lags": 1.0}, {"values"}),
        ({"lags": True}, {"values"}),
        ({"rows": [1, 2, 3]}, {"values"}),
        ({"summary": "Detrend it."}, {"prose"}),
        ({"warnings": [{"code": "low_power", "message": "Brief."}]}, {"prose"}),
        ({"warnings": [*ANSWER["warnings"], {"code": "new", "message": "New."}]}, {"warnings"}),
    ],
)
def test_a_change_is_noticed_in_its_own_aspect(change, noticed_in):
    assert _differing(ANSWER | change) == noticed_in


def test_the_exact_comparison_notices_the_last_bit():
    was, now = {"/p": 0.25}, {"/p": math.nextafter(0.25, 1)}
    assert (differences(was, now), differences(was, was, exact=True)) == ({}, {})
    assert list(differences(was, now, exact=True)) == ["/p"]


def test_a_missing_field_is_not_taken_for_null():
    assert differences({"/bandwidth": None}, {}) == {"/bandwidth": (None, ABSENT)}
