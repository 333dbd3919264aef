"""`trmdoc check`"""

import json
from argparse import Namespace
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any

from trmdoc.checking import checker
from trmdoc.checking.derivation import read_derivation
from trmdoc.cli import explanation
from trmdoc.cli.arguments import BAD_INPUT, FAILED, FINE, options_in
from trmdoc.cli.jobs import job_from
from trmdoc.errors import OptionError, SchemeSyntaxError
from trmdoc.interface.run import FORMAT
from trmdoc.reading.lexemes import visible
from trmdoc.views.tables.derivations import complaint
from trmdoc.wording import Plural, say

_STATUS = {"right": FINE, "wrong": FAILED, "unreadable": BAD_INPUT}


def check(arguments: Namespace) -> int:
    options_in(arguments).variants  # noqa: B018 (bad options are not a fault of each file)
    reports = []
    for file in _files(arguments.files):
        reports.append(report := _report(file, arguments))
        if arguments.format == "text":
            place = f"{file}:{report['line']}" if report["line"] else file
            print(visible(f"{place}: {report['message']}"), flush=True)
    if arguments.format == "json":
        print(json.dumps({"format": FORMAT, "files": reports}, indent=1))
    return max(_STATUS[report["verdict"]] for report in reports)


def _files(names: Sequence[str]) -> Iterator[str]:
    for name in names:
        if name == "-" or not Path(name).is_dir():
            yield name
            continue
        inside = (
            path.relative_to(name) for path in sorted(Path(name).rglob("*")) if path.is_file()
        )
        found = [path for path in inside if not any(part.startswith(".") for part in path.parts)]
        if not found:
            raise OptionError(f"the folder {name} has no files")
        yield from (str(name / path) for path in found)


def _report(file: str, arguments: Namespace) -> dict[str, Any]:
    report: dict[str, Any] = {"file": file, "verdict": "unreadable", "line": None, "step": None}
    report |= {"rules": [], "finished": False, "could_follow": []}
    try:
        job = job_from(arguments, file)
        derivation = read_derivation(job.source, job.settings, job.loader, job.given)
    except SchemeSyntaxError as error:
        if error.file not in (file, str(Path(file)), None):
            return report | {"message": f"unreadable. {error}"}
        return report | {"line": error.line, "message": f"unreadable. {error.message}"}
    except OSError as error:
        return report | {"message": f"unreadable. {explanation(error)}"}
    verdicts = list(checker.check(derivation, job.settings))
    report["rules"] = [verdict.rule or None for verdict in verdicts if verdict.is_right]
    steps, last = len(verdicts), verdicts[-1]
    if last.is_right:
        finished = checker.final_value(derivation, job.settings) is not None
        ending = "to a value" if finished else "but the last program is not a value"
        message = f"right. {say(Plural('{count} step', '{count} steps', steps))}, {ending}."
        return report | {"verdict": "right", "finished": finished, "message": message}
    return report | {
        "verdict": "wrong",
        "line": derivation[steps].position.line,
        "step": steps,
        "could_follow": [suggestion._asdict() for suggestion in last.could_follow],
        "message": complaint(steps, last, job.settings),
    }
