"""What a release answered, and how today's answers are compared with it.

An answer is split into three aspects, each a mapping from a path to what was there, so that a
correction to the wording or the warnings leaves the figures held.
"""

import gzip
import json
import math
from collections import Counter
from dataclasses import dataclass
from fnmatch import fnmatchcase
from functools import cached_property
from pathlib import Path

from tests.release.asking import filled

FOLDER = Path(__file__).parents[1] / "data" / "release"
ASPECTS = ("values", "warnings", "prose")
ABSENT = "<absent>"

_PROSE = {"conclusion", "description", "detail", "error_detail", "message", "question", "summary"}


def read(path: Path):
    return json.loads(gzip.decompress(path.read_bytes()))


def write(path: Path, content) -> None:
    path.write_bytes(gzip.compress(json.dumps(content).encode(), mtime=0))


@dataclass(frozen=True)
class Release:
    folder: Path

    @property
    def name(self) -> str:
        return self.folder.name

    @cached_property
    def document(self) -> dict:
        return read(self.folder / "openapi.json.gz")

    @cached_property
    def questions(self) -> dict:
        """`cases` by name, the `series` that they refer to, and the stored `jobs`."""
        return read(self.folder / "questions.json.gz")

    def cases(self, *patterns: str) -> dict[tuple[str, str], dict]:
        """The cases whose names match, with their series, by this release's name and their own."""
        chosen = _matching(self.questions["cases"], patterns)
        return {(self.name, name): self._filled(case) for name, case in chosen.items()}

    def jobs(self, *patterns: str) -> dict[str, dict]:
        """The `id` and the `request` of the stored jobs whose names match."""
        return self._filled(_matching(self.questions["jobs"], patterns))

    def _filled(self, value):
        return filled(value, self.questions["series"])

    @property
    def data_folder(self) -> Path:
        return self.folder / "data_folder.zip"

    @cached_property
    def expected(self) -> dict[str, dict[str, dict]]:
        return self.corrected(read(self.folder / "answers.json.gz"))

    def corrected(self, answers: dict) -> dict[str, dict[str, dict]]:
        """Each case's aspects, after the corrections in the order of their files' names."""
        expected = {case: aspects(answer) for case, answer in answers.items()}
        for file in sorted(self.folder.glob("corrections/*.json")):
            correction = json.loads(file.read_text())
            assert correction["reason"].strip(), f"{file} gives no reason"
            for case in correction["cases"].keys() & expected.keys():
                for aspect, paths in correction["cases"][case].items():
                    expected[case][aspect] |= {path: now for path, (_, now) in paths.items()}
        return expected

    def differences(self, case: str, aspect: str, answer) -> dict[str, tuple]:
        return differences(self.expected[case][aspect], aspects(answer)[aspect])

    def assert_kept(self, answers: dict, aspect: str) -> None:
        assert answers
        lines = [
            f"{case} {path}: was {was!r}, is {now!r}"
            for case, answer in answers.items()
            for path, (was, now) in self.differences(case, aspect, answer).items()
        ]
        advice = f"{len(lines)} differences from {self.name}; see tests/release/README.md"
        assert not lines, "\n".join([advice, *lines[:40]])


def _matching(named: dict, patterns: tuple[str, ...]) -> dict:
    return {name: named[name] for name in named if any(fnmatchcase(name, one) for one in patterns)}


# The oldest first.
RELEASES = [Release(FOLDER / name) for name in ("9df9ccd", "9e3d753")]


def aspects(answer) -> dict[str, dict]:
    found: dict[str, dict] = {aspect: {} for aspect in ASPECTS}

    def visit(value, path: str) -> None:
        name = path.rpartition("/")[2]
        if (
            name == "warnings"
            and isinstance(value, list)
            and all(isinstance(one, dict) for one in value)
        ):
            found["warnings"][path] = [notice["code"] for notice in value]
            seen = Counter()
            for notice in value:
                seen[notice["code"]] += 1
                found["prose"][f"{path}/{notice['code']}/{seen[notice['code']]}"] = notice[
                    "message"
                ]
        elif name == "warnings":  # Codes alone, in a row of a table.
            found["warnings"][path] = value
        elif isinstance(value, dict):
            found["values"][path] = "<object>"
            for key, item in value.items():
                visit(item, f"{path}/{key}")
        elif isinstance(value, list):
            found["values"][path] = f"<list of {len(value)}>"
            for index, item in enumerate(value):
                visit(item, f"{path}/{index}")
        else:
            found["prose" if name in _PROSE and value else "values"][path] = value

    visit(answer, "")
    return found


def differences(expected: dict, found: dict, *, exact: bool = False) -> dict[str, tuple]:
    """What was and what is, at each expected path where they differ. Added paths do not count."""
    pairs = {path: (was, found.get(path, ABSENT)) for path, was in expected.items()}
    return {path: pair for path, pair in pairs.items() if not _same(*pair, exact)}


def _same(was, now, exact: bool) -> bool:
    if type(was) is not type(now):
        return False
    if isinstance(was, float):
        if exact:
            return was.hex() == now.hex()
        # The last digits vary with the processor. Only rounding noise is as small as `abs_tol`.
        return math.isclose(was, now, rel_tol=1e-9, abs_tol=1e-13)
    return was == now
