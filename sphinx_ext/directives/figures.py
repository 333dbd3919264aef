"""`trm-tree`, `trm-chart`, `trm-calls` and `trm-graph`"""

from collections.abc import Callable, Sequence

from docutils import nodes
from sphinx.application import Sphinx

from trmdoc.views import exhibits, options
from trmdoc.views.charts import comparison_chart
from trmdoc.views.figure import Figure
from trmdoc.views.job import Job

from .base import PROGRAM, ProgramDirective


def _directive(
    draw: Callable[[Job], Figure], own: Sequence[options.Option]
) -> type[ProgramDirective]:
    class FigureDirective(ProgramDirective):
        declared = (*PROGRAM, *own)

        def show(self, job: Job) -> list[nodes.Node]:
            return [self.labelled(self.figure_node(draw(job), self.options.get("caption")))]

    return FigureDirective


def register(app: Sphinx) -> None:
    app.add_directive("trm-tree", _directive(exhibits.tree, options.TREE))
    app.add_directive("trm-chart", _directive(comparison_chart, options.CHART))
    app.add_directive("trm-calls", _directive(exhibits.calls, options.CALLS))
    app.add_directive("trm-graph", _directive(exhibits.graph, [options.MAX_NODES]))
