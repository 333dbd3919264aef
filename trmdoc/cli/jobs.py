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
    limits = options_in(arguments).limits
    if file is None:
        return job_of(Source(arguments.expression), arguments)
    if file == "-":
        return job_of(read_stream(sys.stdin.buffer, None, limits), arguments)
    return job_of(read_source(Path(file), limits), arguments)


def job_of(source: Source, arguments: Namespace) -> Job:
    options, root = options_in(arguments), Path.cwd()
    if source.file and not Path(source.file).resolve().is_relative_to(root):
        root = Path(source.file).parent
    job = Job(source, options, arguments.root or root)
    for path in arguments.use:
        job.use(read_source(path, options.limits), is_listed=False)
    return job


def status_of(job: Job) -> int:
    problems = [*job.problems, *map(str, job.failed_checks)]
    for problem in problems:
        print(f"trmdoc: {visible(problem)}", file=sys.stderr)
    return FAILED if problems else FINE
