"""Pins a release: `python -m tests.release.record NAME PYTHON`, where PYTHON has it installed."""

import json
import re
import sys
import tempfile
from pathlib import Path

from tests.release import cases, pinned
from tests.release.asking import ask, filled, program
from tests.release.stored_jobs import make_folder, read_jobs
from tests.support.processes import Service
from unitroot_service.features.jobs import formats
from unitroot_service.features.jobs.records import FORMAT

_NOT_RULES = {"description", "title", "examples", "default", "discriminator", "required"}


def request_schemas(document: dict) -> dict:
    """Those that `Job.request` refers to, without their prose: the record of a job format."""
    found, waiting = {}, ["ResolvedRequest"]
    while waiting:
        if (name := waiting.pop()) not in found:
            found[name] = _bare(document["components"]["schemas"][name])
            waiting += re.findall(r"#/components/schemas/([\w-]+)", json.dumps(found[name]))
    return dict(sorted(found.items()))


def _bare(schema: dict) -> dict:
    bare = {key: value for key, value in schema.items() if key not in _NOT_RULES}
    for key in bare.keys() & {"anyOf", "oneOf"}:
        bare[key] = [_bare(member) for member in bare[key]]
    if "items" in bare:
        bare["items"] = _bare(bare["items"])
    if "properties" in bare:
        bare["properties"] = {name: _bare(field) for name, field in bare["properties"].items()}
    return bare


def write_job_format(number: int, document: dict) -> None:
    lines = [f'"{name}": {json.dumps(one)}' for name, one in request_schemas(document).items()]
    file = Path(formats.__file__).with_name(f"{number}.json")
    file.write_text("{\n" + ",\n".join(lines) + "\n}\n")


def record(name: str, python: str, scratch: Path) -> None:
    target = pinned.FOLDER / name
    target.mkdir(parents=True, exist_ok=True)
    with Service(scratch / "document", program=program(python)) as service:
        document = service.client.get("/openapi.json").json()
    pinned.write(target / "openapi.json.gz", document)
    if name not in [release.name for release in pinned.RELEASES]:
        write_job_format(FORMAT, document)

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
