"""Compares today's answers to some cases with a release's, and lists the differences."""

import argparse
import sys
import tempfile
from pathlib import Path

from tests.release.asking import ask
from tests.release.pinned import ASPECTS, RELEASES, Release, aspects, differences
from tests.release.stored_jobs import read_jobs


def answers_of(python: str, releases: list[Release], patterns: list[str]) -> dict[Release, dict]:
    """What the installation in `python` makes of each release's cases and jobs that match."""
    cases = {key: case for release in releases for key, case in release.cases(*patterns).items()}
    answers = {}
    with tempfile.TemporaryDirectory() as scratch:
        found = ask(cases, python, Path(scratch))
        for release in releases:
            answers[release] = {case: found[of, case] for of, case in found if of == release.name}
            if jobs := release.jobs(*patterns):
                folder = Path(scratch) / release.name
                answers[release] |= read_jobs(jobs, release.data_folder, python, folder)
    return answers


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("patterns", nargs="*", default=["*"], help="such as 'library/tests/adf/*'")
    parser.add_argument(
        "--beside",
        metavar="PYTHON",
        help="has the latest release installed: run it too, and compare floats bit for bit",
    )
    options = parser.parse_args()
    releases = RELEASES
    if options.beside:
        releases = RELEASES[-1:]
        theirs = answers_of(str(Path(options.beside).absolute()), releases, options.patterns)
    compared = values = differing = 0
    for release, answers in answers_of(sys.executable, releases, options.patterns).items():
        expected = release.corrected(theirs[release]) if options.beside else release.expected
        for case, answer in answers.items():
            was, now = expected[case], aspects(answer)
            lines = [
                f"  {aspect} {path}: was {pair[0]!r}, is {pair[1]!r}"
                for aspect in ASPECTS
                for path, pair in differences(
                    was[aspect], now[aspect], exact=bool(options.beside)
                ).items()
            ]
            compared, differing = compared + 1, differing + bool(lines)
            values += sum(isinstance(value, float) for value in was["values"].values())
            if lines:
                print(f"{release.name} {case}: {len(lines)} differences", *lines[:5], sep="\n")
    print(f"{differing} of {compared} cases differ; they hold {values:,} floats.")
    sys.exit(bool(differing or not compared))


if __name__ == "__main__":
    main()
