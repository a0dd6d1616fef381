"""Pins a release: `python -m tests.release.record NAME PYTHON`, where PYTHON has it installed."""

import sys
import tempfile
from pathlib import Path

from tests.release import cases, pinned
from tests.release.asking import ask, filled, program
from tests.release.stored_jobs import make_folder, read_jobs
from tests.support.processes import Service


def record(name: str, python: str, scratch: Path) -> None:
    target = pinned.FOLDER / name
    target.mkdir(parents=True, exist_ok=True)
    with Service(scratch / "document", program=program(python)) as service:
        pinned.write(target / "openapi.json.gz", service.client.get("/openapi.json").json())

    questions = {"series": cases.series(), "cases": cases.cases()}
    asked = filled(questions["cases"], questions["series"])
    found = ask({(name, case): asked[case] for case in asked}, python, scratch)
    answers = {case: answer for (_, case), answer in found.items()}
    for case, answer in answers.items():
        refused = answer.get("status", 0) not in (0, 200) or "code" in answer
        if "crash" in answer or refused != ("/refused/" in case):
            print(f"{case} is not what its name says: {answer}"[:400], file=sys.stderr)

    archive = target / "data_folder.zip"
    requests = filled(cases.JOBS, questions["series"])
    ids = make_folder(requests, python, scratch / "making", archive)
    questions["jobs"] = {job: {"id": ids[job], "request": cases.JOBS[job]} for job in requests}
    answers |= read_jobs(questions["jobs"], archive, python, scratch / "reading")
    pinned.write(target / "questions.json.gz", questions)
    pinned.write(target / "answers.json.gz", answers)
    print(f"Recorded {len(answers)} answers in {target}")


if __name__ == "__main__":
    if len(sys.argv) != 3:
        sys.exit(__doc__)
    with tempfile.TemporaryDirectory() as folder:
        record(sys.argv[1], str(Path(sys.argv[2]).absolute()), Path(folder))
