"""The commands that draw a figure, such as `trmdoc tree`."""

from argparse import Namespace

from trmdoc.cli.jobs import job_from, status_of
from trmdoc.files import write_atomically
from trmdoc.tracing.settings import one_of
from trmdoc.views.drawing import figure_of
from trmdoc.views.figures.converting import convert
from trmdoc.views.figures.figure import FORMATS


def draw(arguments: Namespace) -> int:
    format_ = one_of("the output's extension", arguments.output.suffix[1:].lower(), FORMATS)
    job = job_from(arguments, arguments.file)
    svg = figure_of(arguments.kind, job).svg()
    write_atomically(arguments.output, svg if format_ == "svg" else convert(svg, format_))
    return status_of(job)
