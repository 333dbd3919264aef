"""`trm-tree`, `trm-boxes` and the other directives that draw one figure."""

from docutils import nodes
from sphinx.application import Sphinx

from trmdoc.views.drawing import figure_of
from trmdoc.views.job import Job
from trmdoc.views.options import FIGURES

from .base import ProgramDirective


def _directive(kind: str, own_groups: str) -> type[ProgramDirective]:
    class FigureDirective(ProgramDirective):
        groups = f"run ending page page-figure {own_groups}"

        def show(self, job: Job) -> list[nodes.Node]:
            figure = figure_of(kind, job)
            return [self.labelled(self.figure_node(figure, self.options.get("caption")))]

    return FigureDirective


def register(app: Sphinx) -> None:
    for kind, (groups, _) in FIGURES.items():
        app.add_directive(f"trm-{kind}", _directive(kind, groups))
