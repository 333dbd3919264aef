"""`trmdoc tree` and `trmdoc chart`"""

from argparse import Namespace
from collections.abc import Callable

from trmdoc.cli.jobs import job_from, status_of
from trmdoc.tracing.settings import one_of
from trmdoc.views.figures.charts import comparison_chart
from trmdoc.views.figures.figure import FORMATS, Figure, convert, write_atomically
from trmdoc.views.figures.trees import tree_of
from trmdoc.views.job import Job


def tree(arguments: Namespace) -> int:
    return _draw(tree_of, arguments)


def chart(arguments: Namespace) -> int:
    return _draw(comparison_chart, arguments)


def _draw(make: Callable[[Job], Figure], arguments: Namespace) -> int:
    format_ = one_of("the output's extension", arguments.output.suffix[1:].lower(), FORMATS)
    job = job_from(arguments, arguments.file)
    svg = make(job).svg()
    write_atomically(arguments.output, svg if format_ == "svg" else convert(svg, format_))
    return status_of(job)
