"""The piecewise parser against the standard library's, with pieces made tiny."""

import json
import math
import random

import pytest

from unitroot_service.http import json_reader
from unitroot_service.http.problems import ProblemError

AWKWARD_TEXT = ['"', "\\", "\\\\", ",", "[", "]", "{", "}", ":", " ", "é", "NaN", "\n", "a"]


def read(text: str, max_depth: int = 16, max_items: int = 1000):
    return json_reader.read_json(text.encode(), max_depth=max_depth, max_items=max_items)


def random_text(rng: random.Random) -> str:
    return "".join(rng.choices(AWKWARD_TEXT, k=rng.randrange(12)))


def random_value(rng: random.Random, depth: int):
    match rng.randrange(6 if depth else 3):
        case 0:
            return rng.choice([None, True, False, math.nan, 0, -17])
        case 1:
            return rng.gauss(0, 1) * 10 ** rng.randrange(-300, 300)
        case 2:
            return random_text(rng)
        case 3:
            return {random_text(rng): random_value(rng, depth - 1) for _ in range(rng.randrange(5))}
    return [random_value(rng, depth - 1) for _ in range(rng.randrange(6))]


def random_document(rng: random.Random) -> str:
    value = [random_value(rng, 3), {"x": random_value(rng, 3)}]
    return json.dumps(value, indent=rng.choice([None, 1, 9]), ensure_ascii=rng.random() < 0.5)


def expected(text: str):
    return json.loads(text, parse_constant=lambda name: None if name == "NaN" else float(name))


@pytest.fixture(params=[1, 7, 40, 2**18])
def piece_bytes(request, monkeypatch):
    monkeypatch.setattr(json_reader, "PIECE_BYTES", request.param)


@pytest.mark.usefixtures("piece_bytes")
class TestAtEveryPieceSize:
    def test_valid_documents_give_the_same_value(self):
        rng = random.Random(1)
        for _ in range(150):
            text = random_document(rng)
            assert read(text) == expected(text), text

    def test_damaged_documents_get_the_same_verdict(self):
        rng = random.Random(2)
        refused = 0
        for _ in range(400):
            text = random_document(rng)
            at = rng.randrange(len(text))
            text = text[:at] + rng.choice(["", *',[]{}": ']) + text[at + rng.randrange(2) :]
            try:
                value = expected(text)
            except ValueError:
                refused += 1
                with pytest.raises(ProblemError, match="not valid JSON"):
                    read(text)
            else:
                assert read(text) == value, text
        assert 100 < refused < 400

    @pytest.mark.parametrize(
        "text",
        ["", "   ", "[1,]", "[,1]", "[1,,2]", "[1 2]", "[1}", '{"a":1,}', "[1] 2", '"\\ud800"'],
    )
    def test_malformed_text_is_refused(self, text):
        with pytest.raises(ProblemError) as caught:
            read(text)
        assert caught.value.code == "malformed_json"

    def test_depth_is_limited_exactly(self):
        assert read("[[[[1], [2]]]]", max_depth=4) == [[[[1], [2]]]]
        with pytest.raises(ProblemError, match="limit of 4 levels"):
            read('[[[[1], {"a": [2]}]]]', max_depth=4)

    def test_brackets_in_strings_are_not_nesting(self):
        assert read(json.dumps(['\\"' + "[" * 50])) == ['\\"' + "[" * 50]

    def test_infinities_are_kept_for_the_field_to_refuse(self):
        assert read("[Infinity, -1e999, NaN]") == [math.inf, -math.inf, None]

    def test_a_byte_order_mark_is_skipped(self):
        assert read("\ufeff[1]") == [1]


def test_a_long_list_is_refused_before_the_rest_is_read():
    with pytest.raises(ProblemError, match="more than 1,000 items"):
        read("[" + "0," * 500_000 + "never reached")
