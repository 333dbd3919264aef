"""`trmdoc trace` and `trmdoc expand`"""

import os
import shutil
import sys
from argparse import Namespace

from trmdoc.cli.arguments import FAILED, TABLE_FORMATS
from trmdoc.cli.jobs import job_from, status_of
from trmdoc.errors import OptionError
from trmdoc.files import write_atomically
from trmdoc.interface.run import Run
from trmdoc.tracing.run import record
from trmdoc.views.job import Job
from trmdoc.views.options import Options
from trmdoc.views.tables.steps import step_table
from trmdoc.views.tables.styles import styled
from trmdoc.views.tables.table import Table
from trmdoc.writing.terminal import TextTable

_USUAL_LINE, _WIDEST_LINE = 90, 114  # characters, with all the columns of a table


def trace(arguments: Namespace) -> int:
    job = _job(arguments)
    if arguments.format == "json":
        import json

        chosen = job.trace()
        result, run = Run(*record(chosen)), chosen.stepper
        result.failed_checks = tuple(map(str, job.failed_checks))
        _deliver(json.dumps(result.to_dict()) + "\n", arguments)
        job.judge(run)
    else:
        table, run = step_table(job)
        _show(styled(table, job.options), arguments)
    is_told = job.options.style == "table" and not arguments.output
    if run.outcome not in ("value", job.options.outcome) and is_told:
        return FAILED  # the output has already said why there is no value
    return status_of(job)


def expand(arguments: Namespace) -> int:
    from trmdoc.views.tables.expansion import expansion_table

    job = _job(arguments)
    _show(styled(expansion_table(job), job.options), arguments)
    return status_of(job)


def _job(arguments: Namespace) -> Job:
    suffix = arguments.output.suffix[1:].lower() if arguments.output else ""
    by_suffix = {extension: format_ for format_, extension in TABLE_FORMATS.items()}
    arguments.format = arguments.format or by_suffix.get(suffix, "table")
    if arguments.format == "json" and arguments.run[1] == "expand":
        raise OptionError("an expansion cannot be written as JSON")
    job = job_from(arguments, arguments.file)
    if arguments.format == "table" and not arguments.output:
        others = _USUAL_LINE - Options(**job.options.given | {"width": 0}).term_width
        job.options.given.setdefault("width", max(24, min(_columns(), _WIDEST_LINE) - others))
    return job


def _columns() -> int:
    return shutil.get_terminal_size((110, 0)).columns


def _show(table: Table, arguments: Namespace) -> None:
    if arguments.format != "table":
        from trmdoc.writing.exports import exported

        return _deliver(exported(table, arguments.format), arguments)
    is_ascii = not arguments.output and "utf" not in (sys.stdout.encoding or "utf-8").lower()
    colour = "never" if arguments.output and arguments.color == "auto" else arguments.color
    text = TextTable(table, _columns(), _wants_colour(colour), is_ascii=is_ascii)
    return _deliver("".join(f"{line}\n" for line in text.lines()), arguments)


def _deliver(content: str | bytes, arguments: Namespace) -> None:
    if arguments.output:
        write_atomically(
            arguments.output, content.encode() if isinstance(content, str) else content
        )
    elif isinstance(content, str):
        sys.stdout.write(content)
    elif arguments.format in ("pdf", "png") and sys.stdout.isatty():
        raise OptionError(f"name a file for the {arguments.format.upper()}, with -o")
    else:
        sys.stdout.buffer.write(content)


def _wants_colour(choice: str) -> bool:
    if choice != "auto":
        return choice == "always"
    is_capable = sys.stdout.isatty() and os.environ.get("TERM") != "dumb"
    return not os.environ.get("NO_COLOR") and (is_capable or bool(os.environ.get("FORCE_COLOR")))
