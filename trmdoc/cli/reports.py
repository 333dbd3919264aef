"""What `trmdoc check` has to say about one file, as the JSON of it."""

import sys
from argparse import Namespace
from pathlib import Path
from typing import Any

from trmdoc.checking.handins import decoded, without_prose
from trmdoc.checking.marking import Finding, Mark, Task, mark
from trmdoc.cli import explanation
from trmdoc.cli.arguments import options_in
from trmdoc.cli.jobs import job_of
from trmdoc.errors import SchemeSyntaxError
from trmdoc.reading.shapes import definitions_in
from trmdoc.reading.source import Source, bytes_in, read_source
from trmdoc.wording import Plural, say

Report = dict[str, Any]


def report_on(file: str, arguments: Namespace) -> Report:
    model = options_in(arguments).variants[0].model
    report: Report = {"file": file, "verdict": "unreadable", "line": None, "step": None}
    report |= {"rules": [], "finished": False, "could_follow": [], "model": model, "steps": []}
    report |= dict.fromkeys(["right", "wrong", "missing", "score"], 0 if arguments.all else None)
    try:
        result = _marked(_source(file, arguments), arguments)
    except SchemeSyntaxError as error:
        is_elsewhere = error.file not in (str(Path(file)), None)
        report["line"] = None if is_elsewhere else error.line
        message = f"unreadable. {error if is_elsewhere else error.message}"
    except OSError as error:
        message = f"unreadable. {explanation(error)}"
    else:
        return report | _about(result, arguments.all)
    return report | {"message": message, "fault": message}


def _source(file: str, arguments: Namespace) -> Source:
    limits = options_in(arguments).limits
    if file == "-":
        return decoded(bytes_in(sys.stdin.buffer, None, limits), None)
    with Path(file).open("rb") as stream:
        return decoded(bytes_in(stream, str(Path(file)), limits), str(Path(file)))


def _marked(source: Source, arguments: Namespace) -> Mark:
    job = job_of(source, arguments)
    if arguments.start:
        job.use(read_source(arguments.start, job.options.limits), is_listed=False)
    start = [form for form in job.given if form.position.file == str(arguments.start)]
    known = {*job.settings.setup.model.dialect.standard, *definitions_in(job.given)}
    demands = arguments.in_order, arguments.single_steps, arguments.finish, arguments.all
    task = Task(job.settings, job.loader, job.given, start, *demands)
    return mark(without_prose(source, known, job.settings.syntax == "scheme"), task)


def _about(result: Mark, has_score: bool) -> Report:
    shown = [each for each in result.findings if each.step or not each.verdict.is_right]
    fault = result.fault
    before = shown[: shown.index(fault)] if fault else shown
    report: Report = {"rules": [each.verdict.rule or None for each in before]}
    report["steps"] = [*map(_about_step, shown)]
    if has_score:
        report |= {key: getattr(result, key) for key in ("right", "wrong", "missing", "score")}
    if not fault:
        ending = "to a value" if result.is_value else "but the last program is not a value"
        message = f"right. {say(Plural('{count} step', '{count} steps', len(shown)))}, {ending}."
        return report | {
            "verdict": "right",
            "finished": result.is_value,
            "message": message,
            "fault": "",
        }
    return report | {
        "verdict": "wrong",
        "line": fault.position.line,
        "step": fault.step,
        "could_follow": [suggestion._asdict() for suggestion in fault.verdict.could_follow],
        "message": fault.message,
        "fault": fault.message,
    }


def _about_step(finding: Finding) -> Report:
    step, position, verdict, message = finding
    is_missing = verdict.steps is not None or verdict.sentence is None
    outcome = "right" if verdict.is_right else "missing" if is_missing else "wrong"
    return {
        "step": step,
        "line": position.line,
        "verdict": outcome,
        "rule": verdict.rule or None,
        "message": message,
    }
