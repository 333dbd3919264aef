"""Making a job from the command line, and an exit status from a finished one."""

import sys
from argparse import Namespace
from pathlib import Path

from trmdoc.cli.arguments import FAILED, FINE, options_in
from trmdoc.reading.lexemes import visible
from trmdoc.reading.source import Source, read_source, read_stream
from trmdoc.views.job import Job


def job_from(arguments: Namespace, file: str | None) -> Job:
    """With no file, the program is the expression."""
    options = options_in(arguments)
    limits = options.limits
    root = Path.cwd()
    if file is None:
        source = Source(arguments.expression)
    elif file == "-":
        source = read_stream(sys.stdin.buffer, None, limits)
    else:
        source = read_source(Path(file), limits)
        if not Path(file).resolve().is_relative_to(root):
            root = Path(file).parent
    job = Job(source, options, arguments.root or root)
    for path in arguments.use:
        job.use(read_source(path, limits), is_listed=False)
    return job


def status_of(job: Job) -> int:
    problems = [*job.problems, *map(str, job.failed_checks)]
    for problem in problems:
        print(f"trmdoc: {visible(problem)}", file=sys.stderr)
    return FAILED if problems else FINE
