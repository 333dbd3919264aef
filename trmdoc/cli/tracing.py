"""`trmdoc trace` and `trmdoc expand`"""

import os
import shutil
import sys
from argparse import Namespace

from trmdoc.cli.arguments import FAILED
from trmdoc.cli.jobs import job_from, status_of
from trmdoc.tracing.run import record
from trmdoc.views.job import Job
from trmdoc.views.tables.steps import step_table
from trmdoc.views.tables.table import Table
from trmdoc.views.tables.terminal import TextTable


def trace(arguments: Namespace) -> int:
    job = job_from(arguments, arguments.file)
    if arguments.format == "json":
        import json

        chosen = job.trace()
        result = record(chosen)
        result.failed_checks = tuple(map(str, job.failed_checks))
        print(json.dumps(result.to_dict()))
        run = chosen.stepper
        job.judge(run)
    else:
        table, run = step_table(_fitted(job))
        _print(table, arguments)
    if run.outcome not in ("value", job.options.outcome):
        return FAILED  # the output has already said why there is no value
    return status_of(job)


def expand(arguments: Namespace) -> int:
    from trmdoc.views.tables.expansion import expansion_table

    job = _fitted(job_from(arguments, arguments.file))
    _print(expansion_table(job), arguments)
    return status_of(job)


def _columns() -> int:
    return shutil.get_terminal_size((110, 0)).columns


def _fitted(job: Job) -> Job:
    job.options.given.setdefault("width", max(24, min(_columns() - 42, 72)))
    return job


def _print(table: Table, arguments: Namespace) -> None:
    is_plain = "utf" not in (sys.stdout.encoding or "utf-8").lower()
    text = TextTable(table, _columns(), _wants_colour(arguments.color), is_plain=is_plain)
    print(*text.lines(), sep="\n")


def _wants_colour(choice: str) -> bool:
    if choice != "auto":
        return choice == "always"
    is_capable = sys.stdout.isatty() and os.environ.get("TERM") != "dumb"
    return not os.environ.get("NO_COLOR") and (is_capable or bool(os.environ.get("FORCE_COLOR")))
