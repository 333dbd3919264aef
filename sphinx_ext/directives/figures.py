"""`trm-tree`, `trm-chart`, `trm-calls` and `trm-graph`"""

from collections.abc import Callable

from docutils import nodes
from sphinx.application import Sphinx

from trmdoc.views.figures.call_trees import calls_of
from trmdoc.views.figures.charts import comparison_chart
from trmdoc.views.figures.figure import Figure
from trmdoc.views.figures.graphs import graph_of
from trmdoc.views.figures.trees import tree_of
from trmdoc.views.job import Job

from .base import ProgramDirective


def _directive(draw: Callable[[Job], Figure], own: str) -> type[ProgramDirective]:
    class FigureDirective(ProgramDirective):
        groups = f"run ending page {own}"

        def show(self, job: Job) -> list[nodes.Node]:
            return [self.labelled(self.figure_node(draw(job), self.options.get("caption")))]

    return FigureDirective


def register(app: Sphinx) -> None:
    figures = {"tree": tree_of, "chart": comparison_chart, "calls": calls_of, "graph": graph_of}
    for name, draw in figures.items():
        app.add_directive(f"trm-{name}", _directive(draw, name))
