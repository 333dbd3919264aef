"""What `trmdoc check` has to say about one file, as the JSON of it."""

import sys
from argparse import Namespace
from contextlib import suppress
from pathlib import Path
from typing import Any

from trmdoc.checking.handins import decoded, without_prose
from trmdoc.checking.marking import Finding, Mark, Task, mark
from trmdoc.cli.arguments import options_in
from trmdoc.cli.jobs import job_of
from trmdoc.errors import OptionError, SchemeSyntaxError, explanation
from trmdoc.reading.data import head_of
from trmdoc.reading.shapes import definitions_in
from trmdoc.reading.source import Source, bytes_in, read_source
from trmdoc.views.job import Job
from trmdoc.wording import counted_steps, say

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


def start_of(arguments: Namespace) -> Job | None:
    """Raises OptionError if the program that was set has nothing to evaluate."""
    job = arguments.start and job_of(
        read_source(arguments.start, options_in(arguments).limits), arguments
    )
    if job and all(head_of(form).startswith("define") for form in job.data):
        raise OptionError(
            f"{arguments.start} has no expression. For definitions alone, there is --use"
        )
    return job or None


def _marked(source: Source, arguments: Namespace) -> Mark:
    job, start = job_of(source, arguments), start_of(arguments)
    if start:
        job.root = start.root
        job.use(start.source, is_listed=False)
    known = {*job.settings.setup.model.dialect.standard, *definitions_in(job.given)}
    task = Task(
        job.settings,
        job.loader,
        job.given,
        start=start.data[len(start.given) :] if start else (),
        in_order=arguments.in_order,
        single_steps=arguments.single_steps,
        finish=arguments.finish,
        continues_after_fault=arguments.all,
    )
    if not arguments.all:  # what is right as it stands needs no guesses
        with suppress(SchemeSyntaxError):
            if not (as_written := mark(source, task)).fault:
                return as_written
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
        message = f"right. {say(counted_steps(len(shown)))}, {ending}."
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
