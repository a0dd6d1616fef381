"""Records today's answers to some cases as corrections of a release's, with the reason."""

import argparse
import json
import sys

from tests.release.compare import answers_of
from tests.release.pinned import ASPECTS, RELEASES, Release


def changes(release: Release, answers: dict, aspects: list[str]) -> dict:
    found: dict[str, dict] = {}
    for case, answer in answers.items():
        for aspect in aspects:
            if paths := release.differences(case, aspect, answer):
                found.setdefault(case, {})[aspect] = paths
    return found


def _text(reason: str, cases: dict) -> str:
    """JSON with a line for each case and aspect, so that a diff shows what was corrected."""
    blocks = []
    for case, aspects in cases.items():
        lines = [f'   "{aspect}": {json.dumps(paths)}' for aspect, paths in aspects.items()]
        blocks.append(f"  {json.dumps(case)}: {{\n" + ",\n".join(lines) + "}")
    return f'{{"reason": {json.dumps(reason)},\n "cases": {{\n' + ",\n".join(blocks) + "}}\n"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("name", help="of the correction's file, such as seasonal-analysis")
    parser.add_argument("patterns", nargs="+", help="of cases, such as '*/analysis/*'")
    parser.add_argument("--aspect", action="append", choices=ASPECTS, required=True)
    parser.add_argument("--reason", required=True, help="why the released answer was wrong")
    options = parser.parse_args()
    for release, answers in answers_of(sys.executable, RELEASES, options.patterns).items():
        cases = changes(release, answers, options.aspect)
        print(f"{release.name}: {len(cases)} cases differ", *cases, sep="\n  ")
        if cases:
            folder = release.folder / "corrections"
            folder.mkdir(exist_ok=True)
            last = max((int(file.name[:3]) for file in folder.glob("*.json")), default=0)
            (folder / f"{last + 1:03}-{options.name}.json").write_text(_text(options.reason, cases))


if __name__ == "__main__":
    main()
